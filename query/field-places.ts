import { type Scope, simplify } from "../asl/evaluate.js";
import { bits, sliceOf, truthOf } from "../asl/literals.js";
import { and, choose } from "../asl/logic.js";
import type { Expression } from "../asl/tree.js";
import { type BitRange, maskOf, widthOf } from "../schema/bits.js";
import { readsAsOne } from "../schema/vocabulary.js";
import { groupBy } from "../support/collections.js";
import { rangesIn } from "./layouts.js";
import { conditionTree } from "./pseudocode.js";
import type { Store } from "./store.js";

/** Where a field lies, and when. */
export interface Place {
  readonly name: string;
  readonly ranges: readonly BitRange[];
  readonly condition: Expression;
  readonly layoutId: number;
}

interface Row {
  readonly name: string | null;
  readonly reserved: string | null;
  readonly bits: string;
  readonly condition: string | null;
  readonly layout_id: number;
  readonly layout_condition: string | null;
}

function rowsOf(store: Store, registerId: number): Row[] {
  const sql =
    "SELECT f.name, f.reserved, f.bits, f.condition, f.layout_id, l.condition AS layout_condition FROM fields f JOIN layouts l ON l.id = f.layout_id WHERE f.register_id = ? ORDER BY f.id";
  return store.memo(`field rows ${registerId}`, () => store.all<Row>(sql, registerId));
}

function placeOf(store: Store, row: Row): Place {
  return {
    name: row.name ?? "",
    ranges: rangesIn(store, row.bits),
    condition: and(conditionTree(store, row.layout_condition), conditionTree(store, row.condition)),
    layoutId: row.layout_id,
  };
}

/** The ranges of a field that a page gives in pieces, as M[4] and M[3:0] make M. */
export function joinPieces(
  name: string,
  pieces: readonly Readonly<{ name?: string | null | undefined; ranges: readonly BitRange[] }>[],
): BitRange[] | undefined {
  const ranges: BitRange[] = [];
  for (let next = 0; ; next = widthOf(ranges)) {
    const piece = pieces.find(
      (candidate) => candidate.name?.startsWith(`${name}[`) && new RegExp(`[[:]${next}\\]$`).test(candidate.name),
    );
    if (!piece) return ranges.length > 0 ? ranges : undefined;
    ranges.unshift(...piece.ranges);
  }
}

export function fieldNames(store: Store, registerId: number): string[] {
  return rowsOf(store, registerId).flatMap(({ name }) => name ?? []);
}

export function placesOf(store: Store, registerId: number, name: string): Place[] {
  return store.memo(`places ${registerId} ${name}`, () => {
    const rows = rowsOf(store, registerId);
    const exact = rows.filter((row) => row.name === name);
    const whole = exact.length > 0 ? exact : rows.filter((row) => row.name?.toUpperCase() === name.toUpperCase());
    if (whole.length > 0) return whole.map((row) => placeOf(store, row));
    const pieces = rows.filter((row) => row.name?.startsWith(`${name}[`)).map((row) => placeOf(store, row));
    return [...groupBy(pieces, ({ layoutId }) => layoutId).values()].flatMap((group) => {
      const ranges = joinPieces(name, group);
      return ranges ? [{ ...(group.at(-1) as Place), name, ranges }] : [];
    });
  });
}

/** What a field reads as on processors that lack it. */
function absentValue(store: Store, registerId: number, { ranges, layoutId }: Place, fixed: Scope): Expression {
  const filler = rowsOf(store, registerId).find(
    (row) =>
      row.layout_id === layoutId &&
      row.reserved !== null &&
      maskOf(rangesIn(store, row.bits)) & maskOf(ranges) &&
      truthOf(simplify(conditionTree(store, row.condition), fixed)) !== false,
  );
  return bits(readsAsOne(filler?.reserved ?? "") ? -1n : 0n, widthOf(ranges));
}

/** A field as bits of its register. `fixed` knows the profile alone: it rules out places, and the state chooses among the rest. */
export function fieldExpression(
  store: Store,
  registerId: number,
  name: string,
  register: Expression,
  fixed: Scope,
): Expression | undefined {
  const places = placesOf(store, registerId, name);
  const [first] = places;
  if (!first) return undefined;
  const possible = places
    .map((place) => ({ ...place, condition: simplify(place.condition, fixed) }))
    .filter(({ condition }) => truthOf(condition) !== false);
  const last = possible.pop();
  if (!last) return absentValue(store, registerId, first, fixed);
  return possible.reduceRight(
    (otherwise, { condition, ranges }) => choose(condition, sliceOf(register, ranges), otherwise),
    sliceOf(register, last.ranges),
  );
}
