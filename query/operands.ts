import type { OperandKind } from "../schema/operand.js";
import { optional, type Store } from "./store.js";
import type { Optional } from "./types.js";

/** A row of an operand's table. With an `expression`, `text` is what comes before the number. */
export interface OperandValue extends Optional<{ text: string; expression: string; condition: string }> {
  /** The value of the operand's own expression, with `x` for either digit. */
  readonly bits: string;
  readonly reserved: boolean;
}

/** An assembler symbol. `expression` is ASL1 over the encoding's fields, and `kind` says how its value is written. */
export interface Operand
  extends Optional<{
    expression: string;
    prefix: string;
    register31: string;
    width: number;
    minimum: number;
    maximum: number;
    default: string;
    condition: string;
    description: string;
  }> {
  readonly symbol: string;
  readonly kind: OperandKind;
  /** Empty unless the kind is `table`. */
  readonly values: readonly OperandValue[];
}

function readValues(store: Store, operandId: number): OperandValue[] {
  return store.rows("operand_values", "operand_id = ?", operandId).map((row) => ({
    bits: row.bits,
    text: optional(row.text),
    expression: optional(row.expression),
    reserved: row.reserved === 1,
    condition: optional(row.condition),
  }));
}

export function readOperands(store: Store, encodingId: number): Operand[] {
  return store.rows("operands", "encoding_id = ?", encodingId).map((row) => ({
    symbol: row.symbol,
    kind: row.kind,
    expression: optional(row.expression),
    prefix: optional(row.prefix),
    register31: optional(row.register31),
    width: optional(row.width),
    minimum: optional(row.minimum),
    maximum: optional(row.maximum),
    default: optional(row.default_text),
    condition: optional(row.condition),
    values: row.kind === "table" ? readValues(store, row.id) : [],
    description: optional(row.description),
  }));
}
