import type { BitRange } from "../../schema/bits.js";
import type { OperandDraft } from "../../schema/operand.js";
import { wordMask } from "./encoding-bits.js";

/** The widths at which a field holds a register's plain number. A narrower one may be scaled or offset. */
const PLAIN_WIDTHS = new Map([
  ["Z", [5]],
  ["P", [3, 4]],
]);

/**
 * The JSON does not say how operands are encoded. Only a vector or predicate register that has a field's own name is
 * taken to be that field. `open` has the bits that the encoding leaves to its operands.
 */
export function boundOperands(
  operands: readonly OperandDraft[],
  fields: ReadonlyMap<string, BitRange>,
  open: number,
): readonly OperandDraft[] {
  let unexplained = open;
  const bound = operands.map((operand): OperandDraft => {
    const name = operand.symbol.slice(1, -1);
    const range = fields.get(name);
    if (!range || !PLAIN_WIDTHS.get(operand.prefix ?? "")?.includes(range.msb - range.lsb + 1)) return operand;
    unexplained &= ~wordMask(range);
    return { ...operand, kind: "register", expression: `UInt(${name})` };
  });
  // A text that ignored some bits would stand for several words.
  return unexplained !== 0 && bound.every(({ kind }) => kind === "register") ? operands : bound;
}
