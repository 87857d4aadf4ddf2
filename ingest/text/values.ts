import { exactValue, ones, VALUE_FORM } from "../../schema/bits.js";
import type { FieldInput } from "../../schema/register.js";
import { englishCondition } from "../conditions/english.js";
import type { Report } from "../report.js";
import type { Link } from "../sublayout-links.js";
import { cellsOf, type Line, oneSpace, reportRepair } from "./lines.js";
import { binaryNumber, lookAlike } from "./spelling.js";

const HEADER = /^\S[^\t]{0,80}?\s{1,200}Meaning(?:\s[^.]{0,200})?$/;

const ROW = /^0[bx]\S{1,300}\t/;

/** A table that has lost its tabs still begins each row with a number. */
function rowOf(line: Line): string[] | undefined {
  if (line.spaced.includes("\t")) return cellsOf(line);
  const [, value, meaning = ""] = /^(0[bdx]\S+) +(?! )(.*)$/.exec(line.text) ?? [];
  if (value !== undefined) return [value, ...meaning.split(/(?<! ) {2,}(?=When )/)];
  return line.afterBlank || !/^[ a-z]/.test(line.spaced) ? undefined : ["", line.text];
}

function valueIn(cell: string, width: number, report: Report): string | undefined {
  const written = cell.replace(/\s/g, "");
  const isDecimal = /^\d+$/.test(written);
  if (VALUE_FORM.test(written) && !isDecimal) return (exactValue(written) ?? 0n) > ones(width) ? undefined : written;
  const repaired = binaryNumber(written, width);
  if (repaired !== undefined) reportRepair(report, `"${cell}" is read as ${repaired}`);
  return repaired;
}

export interface ValueTables extends Pick<FieldInput, "values" | "openValues"> {
  readonly links: Link[];
  /** The lines that are not in a table of values. */
  readonly rest: Line[];
}

export function readValueTables(body: readonly Line[], field: string, width: number, report: Report): ValueTables {
  const rows: { value: string; cells: string[] }[] = [];
  const rest: Line[] = [];
  let [inTable, isForeign, isDamaged] = [false, false, false];
  for (const line of body) {
    if (HEADER.test(line.text)) {
      // Other tables explain a part of the field, or a pattern of its bits.
      const subject = line.text.slice(0, line.text.indexOf("Meaning")).replace(/\s/g, "");
      inTable =
        field.startsWith("Bits[") ||
        subject === "Value" ||
        lookAlike(subject, [field.replace(/\s/g, "")]) !== undefined ||
        lookAlike(subject, [field.replaceAll("_", "")]) !== undefined;
      isForeign = !inTable;
      if (isForeign) report.note("a table that is not headed with the field's name is kept as prose", line.original);
      if (inTable) continue;
    }
    // A row may follow the paragraphs of the row before it.
    const [first, ...cells] =
      (inTable || (!isForeign && rows.length > 0 && ROW.test(line.text)) ? rowOf(line) : undefined) ?? [];
    inTable = first !== undefined;
    if (!inTable && !isForeign && ROW.test(line.text)) {
      report.warning("a table without the heading of a table of values is kept as prose", line.original);
      isForeign = true;
    }
    const value = first ? valueIn(first, width, report) : undefined;
    const last = rows.at(-1);
    if (first && value === undefined) {
      report.warning(`"${first.slice(0, 40)}" in a table of values is no value of the field`, line.original);
      isDamaged = true;
    }
    if (value !== undefined) rows.push({ value, cells });
    else if (last && first !== undefined && !/^\d/.test(first) && (first === "" || /^[a-z]/.test(cells[0] ?? "")))
      for (const [at, cell] of cells.entries()) last.cells[at] = `${last.cells[at] ?? ""} ${cell}`;
    else rest.push(line);
  }
  const links: Link[] = [];
  const values = rows.map(({ value, cells: [meaning = "", ...cells] }) => {
    const others = cells.map(oneSpace).filter(Boolean);
    const when = englishCondition(
      others.find((cell) => cell.startsWith("When ")),
      report,
    );
    const bits = /^0b([01x]+)$/.exec(value)?.[1];
    const isLink = (cell: string): boolean => /^\w+ encoding /.test(cell);
    if (bits && /^\w+$/.test(field))
      links.push(...others.filter(isLink).map((layout) => ({ field, bits, when, layout })));
    const more = others.filter((cell) => !isLink(cell) && !cell.startsWith("When "));
    return { value, meaning: [oneSpace(meaning), ...more].join(" | "), when };
  });
  // With a row lost, a value that is not listed cannot be called reserved.
  return { values, openValues: isDamaged || undefined, links, rest };
}
