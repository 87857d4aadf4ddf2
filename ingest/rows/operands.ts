import type { EncodingModel } from "../../schema/instruction.js";
import { problemOf } from "../operands/check.js";
import { Report } from "../report.js";
import type { RowContext } from "./context.js";

export function writeOperands(
  context: RowContext,
  { name, operands, fields }: EncodingModel,
  encoding_id: number,
): void {
  for (const operand of operands) {
    const { symbol, kind, expression, prefix, register31, width, minimum, maximum, description } = operand;
    const problem = problemOf(operand, fields);
    if (problem !== undefined) {
      new Report(context.diagnostics, name).error(`the operand ${symbol} is wrong: ${problem}`, expression);
      context.writer.add("operands", { encoding_id, symbol, kind: "unknown", description });
      continue;
    }
    const operand_id = context.writer.add("operands", {
      encoding_id,
      symbol,
      kind,
      expression,
      prefix,
      register31,
      width,
      minimum,
      maximum,
      description,
      default_text: operand.default,
      condition: operand.when,
    });
    for (const value of operand.values ?? [])
      context.writer.add("operand_values", {
        operand_id,
        bits: value.bits,
        text: value.text,
        expression: value.expression,
        reserved: Number(value.reserved ?? false),
        condition: context.condition(value.when),
      });
  }
}
