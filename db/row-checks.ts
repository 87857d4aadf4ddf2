import { RANGES_FORM, VALUE_FORM } from "../schema/bits.js";
import { LIMITS } from "../support/limits.js";
import { COLUMN_TYPES } from "./column-types.js";

export type Check = (value: unknown) => boolean;

const between =
  (low: number, high: number): Check =>
  (value) =>
    (value as number) >= low && (value as number) <= high;
const like =
  (form: RegExp): Check =>
  (value) =>
    form.test(value as string);
const isBitRanges: Check = (value) =>
  RANGES_FORM.test(value as string) &&
  (value as string).split(",").every((range) => {
    const [msb = 0, lsb = msb] = range.split(":").map(Number);
    return lsb <= msb && msb < LIMITS.registerWidth;
  });
const [width, index, word] = [between(1, LIMITS.registerWidth), between(0, LIMITS.arrayIndex), between(0, 2 ** 32 - 1)];

/** What a type alone does not say, for the columns that give sizes, shifts and literals. */
const FORMS: Readonly<Record<string, Readonly<Record<string, Check>>>> = {
  registers: { width, array_from: index, array_to: index },
  layouts: { width },
  fields: { bits: isBitRanges },
  field_values: { value: like(VALUE_FORM) },
  accessor_templates: { array_from: index, array_to: index },
  accessors: { array_index: index },
  access_rules: { el: between(0, 3), target_el: between(0, 3) },
  encodings: { width: between(16, 32), mask: word, value: word, should_be_mask: word, should_be_value: word },
  encoding_fields: { msb: between(0, 31), lsb: between(0, 31) },
  operands: { width: between(32, 64) },
  operand_values: { bits: like(/^[01x]+$/) },
};

const isText: Check = (value) => typeof value === "string";

/**
 * What a column's values must be, or nothing for a column that the format lacks. SQLite lets any column hold any
 * value, and readers put numbers into generated code, so the file's own declarations are not trusted.
 */
export function checkOf(table: string, column: string): Check | undefined {
  const columns = Object.hasOwn(COLUMN_TYPES, table) ? COLUMN_TYPES[table] : undefined;
  const type = columns && Object.hasOwn(columns, column) ? columns[column] : undefined;
  if (type === undefined) return undefined;
  const [isNullable, name] = [type.endsWith("?"), type.replace("?", "")];
  const words: unknown[] = name.split("|");
  const hasType: Check =
    name === "number" ? Number.isSafeInteger : name === "string" ? isText : (value) => words.includes(value);
  const hasForm = FORMS[table]?.[column];
  return (value) => (value === null ? isNullable : hasType(value) && (hasForm === undefined || hasForm(value)));
}

export function misfit(table: string, column: string, value: unknown): string {
  const shown = value instanceof Uint8Array ? "bytes" : JSON.stringify(value).slice(0, 60);
  return `${table}.${column} holds ${shown}`;
}

/** The columns that hold an ASL1 expression, as pairs of table and column. */
export function expressionColumns(): [table: string, column: string][] {
  const names =
    /^(condition|stated|full_condition|dit_condition|field_constraint|undefined_when|preferred|expression)$/;
  return Object.entries(COLUMN_TYPES).flatMap(([table, columns]) =>
    Object.keys(columns)
      .filter((column) => names.test(column) || (table === "conditions" && column === "text"))
      .map((column): [string, string] => [table, column]),
  );
}
