import { type Scope, simplify } from "../../asl/evaluate.js";
import { numberOf, truthOf } from "../../asl/literals.js";
import { parseExpression } from "../../asl/parse.js";
import type { Field, Reset } from "../../query/types.js";
import { deposit, ones } from "../../schema/bits.js";
import { readsAsOne, readsAsZero } from "../../schema/vocabulary.js";
import { type Judge, leafFields, type ResolvedLayout } from "./resolve.js";

/** A value, with a mask of the bits that are not known. Those are zero in the value. */
export interface PartialValue {
  readonly value: bigint;
  readonly unknown: bigint;
}

/** Joins what each possible field would make of its bits. `undefined` among the results is "anything". */
function agreed(
  layouts: readonly ResolvedLayout[],
  width: number,
  results: (field: Field, judge: Judge) => (bigint | undefined)[],
): PartialValue {
  let [canBeOne, canBeZero] = [0n, 0n];
  for (const { field, judge } of leafFields(layouts)) {
    for (const result of results(field, judge)) {
      canBeOne |= (result ?? -1n) & field.mask;
      canBeZero |= ~(result ?? 0n) & field.mask;
    }
  }
  const widths = layouts.map((resolved) => resolved.layout.width);
  const whole = ones(widths.length > 0 ? Math.max(...widths) : width);
  if (widths.length > 0) canBeZero |= whole & ~ones(Math.min(...widths));
  return { value: canBeOne & ~canBeZero, unknown: whole & ~(canBeOne ^ canBeZero) };
}

/** The alternatives that can apply, up to the first that surely does, and `undefined` if perhaps none does. */
function firstMatches<Entry>(
  entries: readonly Entry[],
  conditionOf: (entry: Entry) => string | undefined,
  judge: Judge,
): (Entry | undefined)[] {
  const possible: Entry[] = [];
  for (const entry of entries) {
    const holds = truthOf(judge(conditionOf(entry)));
    if (holds !== false) possible.push(entry);
    if (holds) return possible;
  }
  return [...possible, undefined];
}

const fixedBits = (kind: string): bigint | undefined =>
  readsAsZero(kind) || kind.endsWith("/RAZ") ? 0n : readsAsOne(kind) ? -1n : undefined;

/** Without a type, the reset is a power-on. A Cold reset includes a Warm one. */
function resetsOfType({ resets }: Field, type: string | undefined): readonly Reset[] {
  const order =
    type === undefined
      ? ["cold", "warm", resets[0]?.type]
      : type.toLowerCase() === "cold"
        ? ["cold", "warm", "any"]
        : [type, "any"];
  return (
    order
      .map((wanted) => resets.filter((reset) => reset.type.toLowerCase() === wanted?.toLowerCase()))
      .find((found) => found.length > 0) ?? []
  );
}

export function possibleResets(field: Field, type: string | undefined, judge: Judge): (Reset | undefined)[] {
  return firstMatches(resetsOfType(field, type), ({ stated }) => stated, judge);
}

export function resetNumber(reset: Reset | undefined, scope: Scope): bigint | undefined {
  if (reset?.value === undefined) return undefined;
  if (reset.kind === "constant") return BigInt(reset.value);
  const computed = (reset.kind === "expression" || reset.kind === "field") && /^[\w.()]+$/.test(reset.value);
  return computed ? numberOf(simplify(parseExpression(reset.value), scope)) : undefined;
}

export function resetValue(
  layouts: readonly ResolvedLayout[],
  width: number,
  type: string | undefined,
  scope: Scope,
): PartialValue {
  return agreed(layouts, width, (field, judge) =>
    field.reserved
      ? [fixedBits(field.reserved)]
      : firstMatches(field.access, ({ condition }) => condition, judge).flatMap((access) => {
          const fixed = fixedBits(access?.type ?? "");
          if (fixed !== undefined) return [fixed];
          return possibleResets(field, type, judge).map((reset) => {
            const number = resetNumber(reset, scope);
            return number === undefined ? undefined : deposit(number, field.ranges);
          });
        }),
  );
}

function afterAccess(type: string, old: PartialValue, written: bigint, mask: bigint): (bigint | undefined)[] {
  const either = (change: (before: bigint) => bigint): bigint[] =>
    old.unknown & mask ? [change(old.value), change(old.value | old.unknown)] : [change(old.value)];
  if (fixedBits(type) !== undefined) return [fixedBits(type)];
  if (type === "RW" || type === "WO") return [written];
  if (type === "RO" || type === "WI" || type === "RC/WI") return either((before) => before);
  if (type === "W1C") return either((before) => before & ~written);
  if (type === "W1S") return either((before) => before | written);
  return type === "RO or RW" ? [written, ...either((before) => before)] : [undefined];
}

/** What a register holds after a write. */
export function afterWrite(
  layouts: readonly ResolvedLayout[],
  width: number,
  old: PartialValue,
  written: bigint,
): PartialValue {
  if (layouts.length === 0) return { value: written, unknown: 0n };
  return agreed(layouts, width, (field, judge) => {
    const types = field.reserved
      ? [field.reserved]
      : firstMatches(field.access, ({ condition }) => condition, judge).map((access) => access?.type ?? "RW");
    return types.flatMap((type) => afterAccess(type, old, written, field.mask));
  });
}

/** The bits that are reserved in every case that is still possible. */
export interface ReservedMasks {
  readonly res0: bigint;
  readonly res1: bigint;
  /** RAZ and RAZ/WI. */
  readonly raz: bigint;
  /** RAO and RAO/WI. */
  readonly rao: bigint;
  /** Reserved in some of the possible cases, but not in all or not in the same way. */
  readonly undecided: bigint;
}

export function reservedMasks(layouts: readonly ResolvedLayout[]): ReservedMasks {
  const fields = leafFields(layouts).map(({ field }) => field);
  const covered = (test: (field: Field) => boolean): bigint =>
    fields.reduce((mask, field) => (test(field) ? mask | field.mask : mask), 0n);
  const always = (prefix: string): bigint =>
    covered(({ reserved }) => reserved?.startsWith(prefix) === true) &
    ~covered(({ reserved }) => reserved?.startsWith(prefix) !== true);
  const [res0, res1, raz, rao] = [always("RES0"), always("RES1"), always("RAZ"), always("RAO")];
  return {
    res0,
    res1,
    raz,
    rao,
    undecided: covered(({ reserved }) => fixedBits(reserved ?? "") !== undefined) & ~(res0 | res1 | raz | rao),
  };
}
