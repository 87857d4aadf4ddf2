import type { Tables } from "../db/rows.js";
import { arrayKeys, elementName, nameKey } from "../schema/names.js";
import type { ExecutionState } from "../schema/vocabulary.js";
import { NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { accessorsAt, parseGenericName, selectAccessors } from "./accessors.js";
import { readLayouts } from "./layouts.js";
import { provenanceOf } from "./sources.js";
import { optional, type Store } from "./store.js";
import type { Address, Block, Register, RegisterSummary } from "./types.js";

type Row = Tables["registers"];

/** A register's row, and which element of it a name meant. */
export interface Located {
  readonly row: Row;
  readonly index?: number | undefined;
  /** The element's name, or the page's. */
  readonly name: string;
}

function rowsNamed(store: Store, kind: "register" | "array", key: string): Row[] {
  return store.named(kind, key).flatMap((id) => store.rows("registers", "id = ?", id));
}

export function elementOf(row: Row, index: number): Located | undefined {
  const [from, to] = [row.array_from ?? 0, row.array_to ?? -1];
  const inside = row.array_variable !== null && index >= Math.min(from, to) && index <= Math.max(from, to);
  return inside ? { row, index, name: elementName(row.name, row.array_variable ?? "", index) } : undefined;
}

/** The array that pseudocode indexes by this name, as in `DBGWCR_EL1(1)`. */
export function locateArray(store: Store, name: string): Row | undefined {
  return store.memo(`array ${name}`, () => rowsNamed(store, "array", nameKey(name))[0]);
}

/** The pages that have this name, as their own or as one of their elements. Rows are in the order AArch64, AArch32, ext. */
export function locatePages(store: Store, name: string): Located[] {
  return store.memo(`pages ${name}`, () =>
    [
      ...rowsNamed(store, "register", nameKey(name)).map((row) => ({ row, name: row.name })),
      ...arrayKeys(name).flatMap(({ key, index }) =>
        rowsNamed(store, "register", key).flatMap((row) => elementOf(row, index) ?? []),
      ),
    ].sort((a, b) => a.row.id - b.row.id),
  );
}

/** Also by an accessor's name, such as SCTLR_EL12, by an encoding, such as S3_3_C0_C0_7, or as `PMU.PMCR_EL0`. */
export function locate(store: Store, name: string, state?: ExecutionState): Located | undefined {
  const inState = (candidates: readonly Located[]): Located | undefined =>
    candidates.find(({ row }) => state === undefined || row.state === state);
  const page = inState(locatePages(store, name));
  if (page) return page;
  const [, block, member] = /^(\w+)\.(.+)$/.exec(name) ?? [];
  if (block && member)
    return locatePages(store, member).find(({ row }) => row.block?.toUpperCase() === block.toUpperCase());
  const generic = parseGenericName(name);
  const accessors = generic
    ? accessorsAt(store, generic).filter((accessor) => !accessor.name.startsWith("S1_") || generic.op0 === 1)
    : selectAccessors(store, "key = ? AND +is_primary", nameKey(name));
  return inState([
    ...accessors.flatMap(({ register, index, state: own }) =>
      locatePages(store, register).flatMap((found) =>
        found.row.state !== own ? [] : [(index === undefined ? undefined : elementOf(found.row, index)) ?? found],
      ),
    ),
    ...rowsNamed(store, "array", nameKey(name)).map((row) => ({ row, name: row.name })),
  ]);
}

export function noSuchRegister(store: Store, name: string, state?: ExecutionState): NotFoundError {
  const elsewhere = state && locate(store, name);
  if (elsewhere) return new NotFoundError(`${elsewhere.name} is a register of ${elsewhere.row.state}, not of ${state}`);
  return new NotFoundError(
    `there is no register ${name}`,
    suggest(
      name,
      store.column("SELECT name FROM registers UNION SELECT name FROM accessors WHERE array_index IS NOT NULL"),
    ),
  );
}

export function summaryOf(row: Row): RegisterSummary {
  const { name, state, kind, array_variable: variable } = row;
  const array = variable === null ? undefined : { variable, from: row.array_from ?? 0, to: row.array_to ?? 0 };
  return {
    name,
    state,
    kind,
    width: optional(row.width),
    longName: optional(row.long_name),
    condition: optional(row.condition),
    array,
    block: optional(row.block),
  };
}

function readAddresses(store: Store, registerId: number): Address[] {
  return store.rows("addresses", "register_id = ?", registerId).map((row) => ({
    component: optional(row.component),
    frame: optional(row.frame),
    offset: row.offset,
    instance: optional(row.instance),
    bits: optional(row.bits),
    condition: optional(row.condition),
    access: store
      .rows("address_access", "address_id = ?", row.id)
      .map(({ type, condition }) => ({ type, condition: optional(condition) })),
  }));
}

export function readRegister(store: Store, { row, index, name }: Located): Register {
  const page = store.memo(`register ${row.id}`, (): Register => {
    const notes = store.rows("register_notes", "register_id = ?", row.id).map(({ topic, text }) => ({ topic, text }));
    return {
      ...summaryOf(row),
      purpose: optional(row.purpose),
      otherwise: optional(row.otherwise),
      incomplete: optional(row.incomplete),
      groups: notes.filter(({ topic }) => topic === "group").map(({ text }) => text),
      notes: notes.filter(({ topic }) => topic !== "group"),
      mappings: store.rows("mappings", "register_id = ?", row.id).map((mapping) => ({
        register: mapping.to_register,
        state: mapping.to_state,
        type: mapping.type,
        bits: optional(mapping.bits),
        toBits: optional(mapping.to_bits),
        security: optional(mapping.security),
        condition: optional(mapping.condition),
      })),
      addresses: readAddresses(store, row.id),
      layouts: readLayouts(store, row.id),
      accessors: selectAccessors(store, "t.register_id = ?", row.id),
      ...provenanceOf(store, row),
    };
  });
  if (index === undefined) return page;
  return {
    ...page,
    element: { name, index },
    accessors: page.accessors.filter((accessor) => (accessor.index ?? index) === index),
  };
}

export function readBlocks(store: Store): Block[] {
  return store.rows("blocks", "1").map((row) => ({
    name: row.name,
    size: optional(row.size),
    description: optional(row.description),
    defaultAccess: optional(row.default_access),
    members: store.rows("block_members", "block_id = ?", row.id).map(({ register, offset, bits, condition }) => ({
      register,
      offset,
      bits: optional(bits),
      condition: optional(condition),
    })),
    ...provenanceOf(store, row),
  }));
}
