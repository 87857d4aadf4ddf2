import { z } from "zod";
import { name, prose } from "./common.js";

export const operandSchema = z.strictObject({
  symbol: name,
  kind: z.string().default("unknown"),
  expression: prose,
  description: prose,
});

export type OperandInput = z.input<typeof operandSchema>;
export type OperandModel = z.output<typeof operandSchema>;
