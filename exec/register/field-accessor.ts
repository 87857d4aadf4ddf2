import { fitting } from "../../query/state.js";
import type { Field } from "../../query/types.js";
import { type BitRange, hex, ones } from "../../schema/bits.js";

export interface FieldAccessor {
  readonly name: string;
  readonly ranges: readonly BitRange[];
  readonly width: number;
  readonly mask: bigint;
  /** The field's value within a value of the register. */
  get(register: bigint): bigint;
  /** The register's value with the field replaced. A value that does not fit is an error. */
  set(register: bigint, value: bigint): bigint;
}

/** Compiles the shifts and masks as literals, which is what lets the engine treat them as it does hand-written ones. */
export function compileField({ name = "", ranges, width, mask }: Field, registerWidth: number): FieldAccessor {
  let below = width;
  const parts = ranges.map(({ msb, lsb }) => {
    below -= msb - lsb + 1;
    return { lsb, below, mask: `${hex(ones(msb - lsb + 1))}n` };
  });
  const shifted = (code: string, operator: string, by: number): string =>
    by === 0 ? code : `(${code} ${operator} ${by}n)`;
  const get = parts
    .map((part) => shifted(`(${shifted("r", ">>", part.lsb)} & ${part.mask})`, "<<", part.below))
    .join(" | ");
  const put = parts
    .map((part) =>
      shifted(parts.length === 1 ? "v" : `(${shifted("v", ">>", part.below)} & ${part.mask})`, "<<", part.lsb),
    )
    .join(" | ");
  const source = `return [(r) => ${get}, (r, v) => (v & ${hex(ones(width))}n) === v ? (r & ${hex(ones(registerWidth) ^ mask)}n) | ${put} : refuse(v)];`;
  const [getter, setter] = new Function("refuse", source)((value: bigint) => fitting(value, width, name)) as [
    FieldAccessor["get"],
    FieldAccessor["set"],
  ];
  return { name, ranges, width, mask, get: getter, set: setter };
}
