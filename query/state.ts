import { simplify } from "../asl/evaluate.js";
import { numberOf } from "../asl/literals.js";
import { widthOf } from "../schema/bits.js";
import { ArmdbError, NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { fieldNames, placesOf } from "./field-places.js";
import { storedLibrary } from "./pseudocode.js";
import { type Located, locatePages, noSuchRegister } from "./registers.js";
import type { Store } from "./store.js";

/** Values by name: `HCR_EL2`, `MDCR_EL2.TPMS` or `PSTATE.EL`. What is not given is unknown. */
export type State = Readonly<Record<string, bigint | number>>;

/** The widths of PSTATE's fields, from its declaration. */
export function pstateFields(store: Store): ReadonlyMap<string, number> {
  return store.memo("pstate", () => {
    const library = storedLibrary(store);
    let [type] = library
      .declarations("PSTATE")
      .map((declaration) => ("type" in declaration ? declaration.type : undefined));
    if (type?.kind === "named")
      [type] = library
        .declarations(type.name)
        .map((declaration) => ("type" in declaration ? declaration.type : undefined));
    const fields = type?.kind === "record" ? type.fields : [];
    return new Map(
      fields.map(({ name, type: own }) => [name, own.kind === "bits" ? Number(numberOf(simplify(own.width))) : 1]),
    );
  });
}

/** A register that holds a value. A banked copy, such as SCTLR_NS, has the layout of its page. */
export function locateStorage(store: Store, name: string): Located | undefined {
  const holds = ({ row, index }: Located): boolean => row.array_variable === null || index !== undefined;
  const own = locatePages(store, name).find(holds);
  const [, page, bank] = own ? [] : (/^(.+)_(N?S)$/i.exec(name) ?? []);
  const banked = page === undefined ? undefined : locatePages(store, page).find(holds);
  return own ?? (banked && { ...banked, name: `${banked.name}_${bank?.toUpperCase()}` });
}

export interface StateItem {
  /** In the database's spelling. */
  readonly register: string;
  readonly field?: string | undefined;
  readonly width: number;
  readonly located?: Located | undefined;
}

export function stateItem(store: Store, key: string): StateItem {
  const dot = key.indexOf(".");
  const [name, field] = dot < 0 ? [key, undefined] : [key.slice(0, dot), key.slice(dot + 1)];
  if (name.toUpperCase() === "PSTATE" && field !== undefined) {
    const found = [...pstateFields(store)].find(([known]) => known.toUpperCase() === field.toUpperCase());
    if (!found) throw new NotFoundError(`PSTATE has no field ${field}`, suggest(field, pstateFields(store).keys()));
    return { register: "PSTATE", field: found[0], width: found[1] };
  }
  const located = locateStorage(store, name);
  if (!located) throw noSuchRegister(store, name);
  if (field === undefined) return { register: located.name, width: located.row.width ?? 64, located };
  const [place] = placesOf(store, located.row.id, field);
  if (!place)
    throw new NotFoundError(`${located.name} has no field ${field}`, suggest(field, fieldNames(store, located.row.id)));
  return { register: located.name, field: place.name, width: widthOf(place.ranges), located };
}

export function fitting(value: bigint | number, width: number, what: string): bigint {
  if (typeof value === "number" && !Number.isSafeInteger(value))
    throw new ArmdbError(`${what} must be a whole number, and a bigint if it is above 2^53`);
  if (value < 0 || BigInt(value) >> BigInt(width) !== 0n)
    throw new ArmdbError(
      `${value < 0 ? value : `0x${value.toString(16)}`} does not fit ${what}, which has ${width} bit${width === 1 ? "" : "s"}`,
    );
  return BigInt(value);
}

/** The values of a state, under names in the database's spelling. */
export function checkedState(store: Store, state: State): Map<string, bigint> {
  return new Map(
    Object.entries(state).map(([key, value]) => {
      const { register, field, width } = stateItem(store, key);
      const name = field === undefined ? register : `${register}.${field}`;
      return [name, fitting(value, width, name)];
    }),
  );
}
