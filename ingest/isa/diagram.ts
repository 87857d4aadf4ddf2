import { canonical } from "../../asl/canonical.js";
import { TRUE } from "../../asl/literals.js";
import { and, operandsOf } from "../../asl/logic.js";
import { parseExpression } from "../../asl/parse.js";
import type { Expression } from "../../asl/tree.js";
import { type BitRange, parseRanges, printRanges } from "../../schema/bits.js";
import { groupBy, span } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";

/** The bits of an encoding, as they are gathered from its class's diagram and then from its own boxes. */
export interface Diagram {
  mask: number;
  value: number;
  shouldBeMask: number;
  shouldBeValue: number;
  fields: Record<string, string>;
  constraint: Expression;
}

/** A field's name, or a part of it such as `opc<2:1>`. */
function partOf(name: string): { field: string; high?: number | undefined; low?: number | undefined } {
  const [, field = name, high, low = high] = /^(\w+)[<[](\d+)(?::(\d+))?[>\]]$/.exec(name) ?? [];
  return high === undefined ? { field } : { field, high: Number(high), low: Number(low) };
}

/** Diagrams write bits without quotes: `Rm != 11111`, `op2 IN {00x, 010}`. */
function diagramCondition(text: string): Expression {
  return parseExpression(text.replace(/(?=[01x])(?<=[=!]=\s*\(?|[{,]\s*)[01x]+\b/g, "'$&'"), "ASL0");
}

const rangeOf = ({ attributes }: Element, shift: number): BitRange => {
  const msb = Number(attributes.hibit) - shift;
  return { msb, lsb: msb - Number(attributes.width || 1) + 1 };
};

function applyBox(diagram: Diagram, box: Element, shift: number, report: Report): void {
  const { msb, lsb } = rangeOf(box, shift);
  if (!(lsb >= 0 && msb >= lsb && msb < 32))
    throw new ArmdbError(`${report.file}: ${report.subject} has a box at bits ${msb}:${lsb}`);
  // A box that is named after several fields lists their bits one after another, wherever they lie.
  const parts = (box.attributes.name ?? "").split(":").map((name) => diagram.fields[name]);
  const ranges =
    (parts.length > 1 || box.attributes.width === "") && !parts.includes(undefined)
      ? parseRanges(parts.join())
      : [{ msb, lsb }];
  const positions: number[] = [];
  for (const range of ranges) positions.push(...span(range.msb, range.lsb));
  let used = 0;
  for (const cell of box.all("c")) {
    const text = cell.line();
    const place = 2 ** (positions[used] ?? 32);
    used += Number(cell.attributes.colspan ?? 1);
    if (text === "0" || text === "1") {
      diagram.mask |= place;
      diagram.value = text === "1" ? diagram.value | place : diagram.value & ~place;
      diagram.shouldBeMask &= ~place;
    } else if (/^(\([01]\)|z|o)$/.test(text)) {
      diagram.shouldBeMask |= place;
      diagram.shouldBeValue =
        text === "(1)" || text === "o" ? diagram.shouldBeValue | place : diagram.shouldBeValue & ~place;
    } else if (!/^([xNZ]?|(!=|IN) .*)$/.test(text))
      report.error(`the cell ${JSON.stringify(text)} of an encoding diagram is not understood`);
  }
  if (used !== positions.length && used !== 0)
    report.error(`the cells of the box at bits ${msb}:${lsb} do not fill it`);
}

function fieldsOf(boxes: readonly Element[], shift: number): Record<string, string> {
  const parts = boxes
    .filter((box) => box.attributes.name)
    .map((box) => ({ range: rangeOf(box, shift), ...partOf(box.attributes.name ?? "") }));
  const entries = [...groupBy(parts, ({ field }) => field)].map(([field, group]) => {
    const ranges: BitRange[] = [];
    for (const { range } of group.toSorted((a, b) => (b.high ?? 0) - (a.high ?? 0))) {
      const last = ranges.at(-1);
      if (last?.lsb === range.msb + 1) ranges[ranges.length - 1] = { msb: last.msb, lsb: range.lsb };
      else ranges.push(range);
    }
    return [field, printRanges(ranges)] as const;
  });
  return Object.fromEntries(entries.filter(([field]) => /^[A-Za-z_]\w*$/.test(field)));
}

/** A 16-bit T32 encoding is drawn in the upper half of a word. */
export const shiftOf = (regdiagram: Element): number => (regdiagram.attributes.form === "16" ? 16 : 0);

export function readDiagram(regdiagram: Element, report: Report): Diagram {
  const boxes = regdiagram.all("box");
  const shift = shiftOf(regdiagram);
  const diagram: Diagram = {
    mask: 0,
    value: 0,
    shouldBeMask: 0,
    shouldBeValue: 0,
    fields: fieldsOf(boxes, shift),
    constraint: TRUE,
  };
  for (const box of boxes) {
    applyBox(diagram, box, shift, report);
    const { name = "", constraint } = box.attributes;
    if (!constraint) continue;
    const { msb, lsb } = rangeOf(box, shift);
    // A box without a name needs one for its constraint to refer to.
    const subject = name || `bits${msb}_${lsb}`;
    if (!name) diagram.fields[subject] = printRanges([{ msb, lsb }]);
    diagram.constraint = and(
      diagram.constraint,
      canonical(diagramCondition(`${subject.replace(/^([^[]*)\[(.*)\]/, "$1<$2>")} ${constraint}`)),
    );
  }
  return diagram;
}

/** An encoding's boxes give the bits that it fixes. Its `bitdiffs` also say which values it excludes. */
export function narrowed(diagram: Diagram, encoding: Element, shift: number, report: Report): Diagram {
  const own = { ...diagram };
  for (const box of encoding.all("box")) {
    if (!box.all("c").every((cell) => /^[xNZ]?$/.test(cell.line()))) applyBox(own, box, shift, report);
  }
  const differences = encoding.attributes.bitdiffs?.trim();
  const isExclusion = (test: Expression): boolean =>
    test.kind === "unary" || (test.kind === "binary" && test.operator !== "==");
  const tests = differences?.includes("!") ? operandsOf(diagramCondition(differences), "&&") : [];
  own.constraint = and(own.constraint, ...tests.filter(isExclusion).map(canonical));
  return own;
}
