import type { BitRange } from "../query/index.js";
import { dim, terminalWidth } from "./output.js";

export interface Box extends BitRange {
  readonly label: string;
  /** One character for each bit. */
  readonly digits?: string | undefined;
}

interface Cell {
  readonly box: Box;
  readonly width: number;
}

function cellOf(box: Box, room: number): Cell {
  const numbers = box.msb === box.lsb ? String(box.msb).length : `${box.msb} ${box.lsb}`.length;
  return { box, width: Math.min(room, Math.max(numbers, box.label.length, box.digits?.length ?? 0)) };
}

function centred(text: string, width: number): string {
  const shown = text.length > width ? `${text.slice(0, width - 1)}…` : text;
  return shown.padStart(Math.floor((width + shown.length) / 2)).padEnd(width);
}

/** Cuts a box whose digits would not fit one line. */
function fitted(box: Box, room: number): Box[] {
  if (box.digits === undefined || box.digits.length <= room) return [box];
  const size = 2 ** Math.floor(Math.log2(room));
  const upper = { ...box, lsb: box.msb - size + 1, digits: box.digits.slice(0, size) };
  return [upper, ...fitted({ ...box, msb: box.msb - size, digits: box.digits.slice(size) }, room)];
}

function drawRow(cells: readonly Cell[]): string[] {
  const rule = (left: string, middle: string, right: string): string =>
    dim(left + cells.map(({ width }) => "─".repeat(width)).join(middle) + right);
  const line = (text: (box: Box) => string): string =>
    dim("│") + cells.map(({ box, width }) => centred(text(box), width) + dim("│")).join("");
  const numbers = cells.map(({ box: { msb, lsb }, width }) =>
    msb === lsb ? centred(String(msb), width) : String(msb) + String(lsb).padStart(width - String(msb).length),
  );
  const digits = cells.some(({ box }) => box.digits !== undefined) ? [line((box) => box.digits ?? "")] : [];
  return [
    dim(` ${numbers.join(" ")}`.trimEnd()),
    rule("┌", "┬", "┐"),
    line((box) => box.label),
    ...digits,
    rule("└", "┴", "┘"),
  ];
}

/** A bit diagram, in as many rows as the terminal needs. Boxes with the same bits are alternatives, and share one. */
export function drawDiagram(boxes: readonly Box[]): string[] {
  const room = terminalWidth() - 2;
  const kept: Box[] = [];
  for (const box of boxes) {
    const at = kept.findIndex((other) => other.lsb <= box.msb && box.lsb <= other.msb);
    const other = kept[at];
    if (!other) kept.push(box);
    else if (other.msb === box.msb && other.lsb === box.lsb && !other.label.split("/").includes(box.label))
      kept[at] = { ...other, label: `${other.label}/${box.label}` };
  }
  const rows: Cell[][] = [];
  let used = Infinity;
  for (const cell of kept
    .sort((a, b) => b.msb - a.msb)
    .flatMap((box) => fitted(box, room))
    .map((box) => cellOf(box, room))) {
    if (used + cell.width > room) {
      rows.push([]);
      used = 0;
    }
    rows.at(-1)?.push(cell);
    used += cell.width + 1;
  }
  return rows.flatMap(drawRow);
}
