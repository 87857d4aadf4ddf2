import type { EncodingModel } from "../../schema/instruction.js";
import type { RowContext } from "./context.js";

export function writeOperands({ writer }: RowContext, { operands }: EncodingModel, encoding_id: number): void {
  for (const operand of operands) writer.add("operands", { encoding_id, ...operand });
}
