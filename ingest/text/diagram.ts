import { printRanges } from "../../schema/bits.js";
import type { Report } from "../report.js";
import { cellsOf, type Line, reportRepair } from "./lines.js";
import { lookAlike } from "./spelling.js";

export interface Diagram {
  readonly width: 16 | 32;
  /** One for each bit, the highest first: `0`, `1`, `(0)`, `(1)`, or `x` where it is free. */
  readonly bits: readonly string[];
  readonly fields: Readonly<Record<string, string>>;
  /** Such as `Rm != '11111'`. */
  readonly constraints: readonly string[];
}

/** What the rest of the page says of the diagram's fields. */
export interface Evidence {
  readonly widths: ReadonlyMap<string, number>;
  /** The fields that the operands are encoded in. */
  readonly needed: readonly string[];
}

interface Box {
  readonly text: string;
  /** Its first column, if the table has kept its columns. */
  readonly column?: number;
}

const BIT = /^(?:[01x]|\([01]\))$/;
const NAME = /^[A-Za-z]\w{0,30}(?:[<[]\d{1,2}(?::\d{1,2})?[>\]])?$/;
const EXCLUDED = /^!= ?([01x]{1,32})$/;

const numbers = (count: number): string => Array.from({ length: count }, (_, at) => count - 1 - at).join("");
const RULERS: readonly [digits: string, width: 16 | 32][] = [
  [numbers(32), 32],
  [numbers(16).repeat(2), 32],
  [numbers(16), 16],
];

/** The width that a row of bit numbers gives, and what follows it on its line. */
function readRuler(text: string): { width: 16 | 32; rest: string } | undefined {
  const places = [...text.matchAll(/[^\s|]/g)];
  const written = places.map(([character]) => character).join("");
  const [digits, width] = RULERS.find(([each]) => written.startsWith(each)) ?? [];
  return digits && width ? { width, rest: text.slice((places[digits.length - 1]?.index ?? 0) + 1) } : undefined;
}

const wordsOf = (text: string): string[] =>
  (text.match(/!= ?[01x]+|[^\s|]+/g) ?? []).flatMap((word) => (/^[01]+$/.test(word) ? [...word] : [word]));

function ownWidth(text: string, { widths }: Evidence): number | undefined {
  const [, high, low = high] = /[<[](\d+)(?::(\d+))?[>\]]$/.exec(text) ?? [];
  if (high !== undefined) return Number(high) - Number(low) + 1;
  const counted = /^(?:imm|off|i)([1-9]\d?)[hl]?$/.exec(text);
  const named = counted && !/[hl]$/.test(text) ? Number(counted[1]) : undefined;
  return BIT.test(text) ? 1 : (EXCLUDED.exec(text)?.[1]?.length ?? widths.get(text) ?? named);
}

/** The boxes' widths: by their columns if those agree with the page, or else by the page, with at most one left over. */
function widthsOf(
  boxes: readonly Box[],
  total: number,
  evidence: Evidence,
): { widths: number[]; byColumns: boolean } | undefined {
  const stated = boxes.map(({ text }) => ownWidth(text, evidence));
  const drawn = boxes.map(({ column = Number.NaN }, at) => (boxes[at + 1]?.column ?? total) - column);
  if (boxes[0]?.column === 0 && drawn.every((width, at) => width > 0 && width === (stated[at] ?? width)))
    return { widths: drawn, byColumns: true };
  const left = stated.reduce((sum: number, width) => sum - (width ?? 0), total);
  const open = stated.filter((width) => width === undefined).length;
  const widths = stated.map((width) => width ?? (left === open ? 1 : left));
  const fits = open === 0 ? left === 0 : open === 1 || left === open;
  return fits && widths.every((width) => width > 0) ? { widths, byColumns: false } : undefined;
}

function assembled(
  boxes: readonly Box[],
  widths: readonly number[],
  labels: readonly Box[],
  width: 16 | 32,
  evidence: Evidence,
): Diagram {
  const bits: string[] = [];
  const parts: { name: string; msb: number; lsb: number }[] = [];
  const constraints: string[] = [];
  const place = (name: string, column: number, size: number): void => {
    if (column + size <= width) parts.push({ name, msb: width - 1 - column, lsb: width - column - size });
  };
  for (const [at, { text }] of boxes.entries()) {
    const [size = 1, column, excluded] = [widths[at], bits.length, EXCLUDED.exec(text)?.[1]];
    const name = excluded
      ? (labels.find((label) => label.column === column)?.text.replace(/\W+/g, "_") ??
        `bits${width - 1 - column}_${width - column - size}`)
      : text;
    if (excluded)
      constraints.push(excluded.includes("x") ? `!(${name} IN {'${excluded}'})` : `${name} != '${excluded}'`);
    if (!BIT.test(text)) place(name, column, size);
    bits.push(...Array<string>(size).fill(BIT.test(text) ? text : "x"));
  }
  // A label under fixed bits gives only where its field begins.
  for (const { text, column = 0 } of labels) {
    const isHemmedIn =
      column === width - 1 ||
      labels.some((other) => other.column === column + 1) ||
      parts.some(({ msb }) => msb === width - 2 - column);
    const size = ownWidth(text, evidence) ?? (isHemmedIn ? 1 : undefined);
    if (size !== undefined && size > 0 && !parts.some(({ name }) => name === text)) place(text, column, size);
  }
  const fields = new Map<string, typeof parts>();
  const highest = (name: string): number => Number(/[<[](\d+)/.exec(name)?.[1] ?? 0);
  for (const part of parts.toSorted((a, b) => highest(b.name) - highest(a.name))) {
    const name = part.name.replace(/[<[].*/, "");
    const ranges = fields.get(name) ?? [];
    const last = ranges.at(-1);
    fields.set(name, last?.lsb === part.msb + 1 ? ranges.with(-1, { ...last, lsb: part.lsb }) : [...ranges, part]);
  }
  return {
    width,
    bits,
    constraints,
    fields: Object.fromEntries([...fields].map(([name, ranges]) => [name, printRanges(ranges)])),
  };
}

/** A diagram from its ruler and the rows below, or why it cannot be read. */
export function readDiagram(lines: readonly Line[], evidence: Evidence, report: Report): Diagram | string {
  const [head, ...rows] = lines;
  if (!head) return "is missing";
  const ruler = readRuler(head.text);
  if (!ruler) return "has scrambled bit numbers";
  const isTable = ruler.rest.trim() === "" && head.text.includes("\t");
  const boxesOf = (line: Line): Box[] => {
    const cells = cellsOf(line)
      .map((text, column) => ({ text, column }))
      .filter(({ text }) => text !== "");
    return isTable && cells.every(({ text }) => wordsOf(text).length === 1)
      ? cells
      : wordsOf(line.text).map((text) => ({ text }));
  };
  const [first = [], ...lower] = [wordsOf(ruler.rest).map((text): Box => ({ text })), ...rows.map(boxesOf)].filter(
    (row) => row.length > 0,
  );
  const isDrawn = (name: string): boolean =>
    first.some(({ text }) => !BIT.test(text) && lookAlike(text, evidence.needed) === name);
  // Lower rows hold labels, or the end of a row that has wrapped.
  const wrapped = lower.flatMap((row) =>
    row.some(({ text }) => BIT.test(text))
      ? row
      : row.filter(({ text }) => evidence.needed.includes(text) && !isDrawn(text)),
  );
  let problem = `does not add up to ${ruler.width} bits`;
  for (const row of wrapped.length > 0 ? [first, [...first, ...wrapped].map(({ text }): Box => ({ text }))] : [first]) {
    const boxes = row.map((box) => ({
      ...box,
      text: /^[A-Za-z].*\d/.test(box.text) ? (lookAlike(box.text, evidence.needed) ?? box.text) : box.text,
    }));
    const stray = boxes.find(({ text }) => !BIT.test(text) && !NAME.test(text) && !EXCLUDED.test(text));
    if (stray) return `holds "${stray.text.slice(0, 40)}", which is no bit and no field`;
    const fit = boxes.length <= ruler.width ? widthsOf(boxes, ruler.width, evidence) : undefined;
    if (!fit) continue;
    const labels = fit.byColumns
      ? lower.flat().filter(({ text, column }) => column !== undefined && NAME.test(text) && !BIT.test(text))
      : [];
    const diagram = assembled(boxes, fit.widths, labels, ruler.width, evidence);
    const absent = evidence.needed.find((name) => lookAlike(name, Object.keys(diagram.fields)) === undefined);
    if (absent !== undefined) {
      problem = `lacks the field ${absent}`;
      continue;
    }
    if (!fit.byColumns)
      reportRepair(
        report,
        "a diagram has lost its columns, so the widths of its fields come from the rest of the page",
        lines.map(({ original }) => original).join("\n"),
      );
    return diagram;
  }
  return problem;
}
