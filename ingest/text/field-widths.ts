import { quotedBits } from "../operands/explanation.js";
import type { SymbolEntry } from "./symbols.js";

/** The names of the fields that an entry quotes. */
export function quotedFields({ text, table }: SymbolEntry): string[] {
  const bits = table?.columns.join(" ") ?? quotedBits(text) ?? "";
  return bits.replace(/'[01]+'/g, "").match(/[A-Za-z]\w*/g) ?? [];
}

/** A field that alone names a register must be as wide as the choice of registers. */
function registerWidth({ symbol, text }: SymbolEntry): number | undefined {
  const [, low, high] = /\b[A-Z]{1,2}(\d{1,2}) ?(?:-|to) ?[A-Z]{1,2}(\d{1,2})\b(?! or)/.exec(text) ?? [];
  const isPlain =
    /^<[A-Z]|^Is the number /i.test(symbol.startsWith("<") && /^<[a-z]/.test(symbol) ? text : symbol) &&
    !/\d-[A-Z]|\btile\b/.test(text);
  const whole = /predicate/.test(text)
    ? 16
    : /(?:vector|SIMD&FP|general-purpose)[\w -]{0,30} register/.test(text)
      ? 32
      : undefined;
  const count = high === undefined ? (isPlain ? whole : undefined) : Number(high) - Number(low) + 1;
  const width = Math.log2((count ?? Number.NaN) / Number(/" times (\d)/.exec(text)?.[1] ?? 1));
  return Number.isInteger(width) && width > 0 ? width : undefined;
}

/** The widths of fields, as far as the rest of the page gives them. `tests` is code or conditions that compare fields. */
export function statedWidths(entries: readonly SymbolEntry[], tests: string): Map<string, number> {
  const widths = new Map<string, number>();
  for (const [, name = "", bits = ""] of tests.matchAll(
    /(?<![\w:.>])(?<!:: )([A-Za-z]\w{0,20}) [=!]= '?([01x]{1,32})\b(?!':| ::)/g,
  ))
    widths.set(name, bits.length);
  for (const [, name = "", bits = ""] of tests.matchAll(/\bcase (\w{1,20}) of\nwhen '([01x]{1,32})'/g))
    widths.set(name, bits.length);
  for (const entry of entries) {
    const { table, text } = entry;
    const [name = "", other] = quotedFields(entry);
    const isWhole = other === undefined && (table ? table.columns[0] : quotedBits(text)) === name;
    const width = table ? table.rows[0]?.bits.length : registerWidth(entry);
    if (isWhole && width !== undefined) widths.set(name, width);
    if (table && table.columns.length === table.rows[0]?.bits.length)
      for (const column of table.columns) widths.set(column, 1);
  }
  return widths;
}
