import type { Reading } from "./explanation.js";
import { statedRange } from "./numbers.js";

/**
 * The aliases of the bitfield moves explain their numbers only by the instruction that they stand for, whose last two
 * operands are immr and imms: `#(-<lsb> MOD 32), #(<width>-1)`. This solves those two for a symbol.
 */
export function solveEquivalent(symbol: string, text: string, equivalent: string): Reading | undefined {
  const [rotation = "", top = ""] = equivalent
    .replace(/[\s#()]/g, "")
    .split(",")
    .slice(-2);
  const reading = (expression: string, when?: string): Reading => ({
    kind: "integer",
    expression,
    when,
    ...statedRange(text),
  });
  const [, negated, size] = /^-(<\w+>)MOD(\d+)$/.exec(rotation) ?? [];
  const position = `(${size} - UInt(immr)) MOD ${size}`;
  const [, minuend, subtracted] = /^(\d+)-(<\w+>)$/.exec(top) ?? [];
  if (subtracted === symbol) return reading(`${minuend} - UInt(imms)`);
  if (rotation === symbol) return reading("UInt(immr)");
  if (negated === symbol) return reading(position);
  if (top === `${rotation}+${symbol}-1`) return reading("UInt(imms) - UInt(immr) + 1");
  if (top === `${symbol}-1` && negated) return reading("UInt(imms) + 1", `UInt(imms) + (${position}) < ${size}`);
  return undefined;
}

/** Whether the alias hands the instruction the complement of this symbol: `#(-<const> - 1)`. */
export const isComplemented = (symbol: string, equivalent: string): boolean =>
  equivalent.replace(/\s/g, "").includes(`(-${symbol}-1)`);
