import { sliceBounds } from "../../asl/fold.js";
import type { Expression } from "../../asl/tree.js";
import { mapChildren } from "../../asl/walk.js";
import type { Encoding } from "../../query/instructions.js";
import { span } from "../../support/collections.js";
import type { BitPattern } from "../decode/decode-tree.js";

/** A position in the word, or a constant digit. */
type Source = number | string;

/** Where each bit of fields, slices and literals joined by `::` comes from, the most significant first. */
export function sourcesOf(node: Expression, encoding: Encoding): Source[] | undefined {
  if (node.kind === "bits") return [...node.bits];
  if (node.kind === "name")
    return encoding.fields.find(({ name }) => name === node.name)?.ranges.flatMap(({ msb, lsb }) => span(msb, lsb));
  if (node.kind === "binary" && node.operator === "::") {
    const [left, right] = [sourcesOf(node.left, encoding), sourcesOf(node.right, encoding)];
    return left && right && [...left, ...right];
  }
  if (node.kind !== "slice" || node.slices.length !== 1) return undefined;
  const [whole, bounds] = [sourcesOf(node.target, encoding), node.slices.map(sliceBounds)[0]];
  return whole && bounds && whole.slice(whole.length - bounds.low - bounds.width, whole.length - bounds.low);
}

/** The bits of the word that an expression reads. */
export function bitsRead(node: Expression, encoding: Encoding): number {
  let mask = 0;
  const sources = sourcesOf(node, encoding);
  for (const source of sources ?? []) if (typeof source === "number") mask |= 1 << source;
  if (!sources)
    mapChildren(node, (child) => {
      mask |= bitsRead(child, encoding);
      return child;
    });
  return mask;
}

/** The words in which `sources` have these digits, or nothing if there is none. */
export function patternOf(sources: readonly Source[], digits: string): BitPattern | undefined {
  if (sources.length !== digits.length) return undefined;
  let [mask, value] = [0, 0];
  for (const [at, source] of sources.entries()) {
    if (digits[at] === "x") continue;
    if (typeof source === "number") {
      mask |= 1 << source;
      value |= Number(digits[at]) << source;
    } else if (source !== digits[at]) return undefined;
  }
  return { mask, value };
}

export function merged(a: BitPattern, b: BitPattern): BitPattern | undefined {
  return (a.value ^ b.value) & a.mask & b.mask ? undefined : { mask: a.mask | b.mask, value: a.value | b.value };
}

/** The bits of a mask, one by one, from the lowest. */
export function singleBits(mask: number): number[] {
  const bits: number[] = [];
  for (let rest = mask | 0; rest !== 0; rest &= rest - 1) bits.push(rest & -rest);
  return bits;
}

/** Every value of the bits of a mask, from the lowest. */
export function* settingsOf(mask: number): Generator<number> {
  let setting = 0;
  do {
    yield setting;
    setting = (setting - mask) & mask;
  } while (setting !== 0);
}
