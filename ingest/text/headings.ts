import { type BitRange, parseRanges, RANGES_FORM } from "../../schema/bits.js";
import { span } from "../../support/collections.js";
import { LIMITS } from "../../support/limits.js";
import { specifiedRanges } from "../sysreg/field-array.js";
import type { Damage } from "./damage.js";
import { type Line, oneSpace, reportRepair } from "./lines.js";

/** `EN, bit [3]`, `Bits [7:4]`, `WU, bits [1:0] of bits [20:16]` or `E<n>, bit [n], for n = 7 to 0`. */
export interface FieldHeading {
  readonly kind: "field";
  readonly name: string | undefined;
  /** From the bit 0 of its layout. */
  readonly ranges: readonly BitRange[];
  readonly array?: { readonly variable: string; readonly indexes: readonly number[] } | undefined;
}

export type Heading =
  | FieldHeading
  | { readonly kind: "condition" }
  /** `ISS encoding for a Data Abort` */
  | { readonly kind: "sublayout"; readonly field: string; readonly name: string };

/** A heading of the field descriptions, with the lines up to the next. */
export type Headed<Kind = Heading> = Kind & { readonly line: Line; readonly body: Line[] };

const FIELD =
  /^(?:([^\s,][^,\t]{0,80}), bits?|Bits?) ?\[([^\]]{1,200})\](?: of bits? ?\[\d{1,3}(?::(\d{1,3}))?\])?(?:, for ([a-z]) ?= ?([\d, to]{1,200}?))?(?: (When .*:|Otherwise:))?$/;
const CONDITION = /^(?:When .*|Otherwise):$/;
const SUBLAYOUT = /^(\w{1,40}) encoding (?:for (.*[^.:])|(when .*[^.:]))$/;

function fieldHeading(match: RegExpExecArray, damage: Damage): FieldHeading | undefined {
  const [line, written, bits = "", offset = "0", variable, list = ""] = match;
  const isOpen = written?.toUpperCase() === "IMPLEMENTATION DEFINED";
  const name = isOpen ? written.toUpperCase() : written?.replace(/\[ /g, "[").replaceAll(" ", "_");
  if (!isOpen && name !== written) reportRepair(damage.report, `"${written}" is read as ${name}`, line);
  const indexes = list.split(",").flatMap((range) => {
    const [from = 0, to = from] = range.split("to").map(Number);
    return Math.max(from, to) < 4 * LIMITS.registerWidth ? span(from, to) : [];
  });
  const ranges =
    variable === undefined
      ? RANGES_FORM.test(bits) && parseRanges(bits)
      : specifiedRanges(bits.replace(/[<>]/g, ""), variable, indexes, 0);
  if (!ranges || ranges.length === 0 || ranges.some(({ msb, lsb }) => msb < lsb || msb >= LIMITS.registerWidth)) {
    damage.add(`the bits of the heading "${line.slice(0, 80)}" cannot be read`, line);
    return undefined;
  }
  return {
    kind: "field",
    name,
    ranges: ranges.map(({ msb, lsb }) => ({ msb: msb + Number(offset), lsb: lsb + Number(offset) })),
    array: variable === undefined ? undefined : { variable, indexes },
  };
}

/** Everything that may be a heading. Whether a "When ...:" is one depends on what surrounds it. */
export function headingsOf(lines: readonly Line[], damage: Damage): { before: Line[]; headings: Headed[] } {
  const before: Line[] = [];
  const headings: Headed[] = [];
  const names = new Set<string | undefined>();
  for (const line of lines) {
    const text = oneSpace(line.text);
    const match = FIELD.exec(text);
    const field = match && fieldHeading(match, damage);
    const [, parent = "", title, condition] = (!line.spaced.includes("\t") && SUBLAYOUT.exec(text)) || [];
    if (field) {
      names.add(field.name);
      headings.push({ ...field, line, body: [] });
      if (match[6]) headings.push({ kind: "condition", line: { ...line, text: match[6], spaced: match[6] }, body: [] });
    } else if (CONDITION.test(text) && !line.text.includes("\t"))
      headings.push({ kind: "condition", line: { ...line, text }, body: [] });
    else if (names.has(parent))
      headings.push({ kind: "sublayout", field: parent, name: title ?? condition ?? "", line, body: [] });
    else (headings.at(-1)?.body ?? before).push(line);
  }
  return { before, headings };
}

/** Where a register's diagram lies among these lines: from a row of bit numbers to the first sentence. */
export function splitDiagram(lines: readonly Line[]): { diagram: Line[]; prose: Line[] } {
  const isDrawn = ({ text }: Line): boolean => !/\b[a-z]{2,20} [a-z]{2}|[a-z]{3}[.:]$|^Reserved/.test(text);
  return { diagram: lines.filter(isDrawn), prose: lines.filter((line) => !isDrawn(line)) };
}

export const isBitNumbers = ({ text }: Line): boolean => /^[\d\s]{12,}$/.test(text);
