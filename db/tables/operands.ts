import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { OPERAND_KINDS } from "../../schema/operand.js";
import { flag, id, indexOn, reference } from "./columns.js";
import { encodings } from "./instructions.js";
import { view } from "./view.js";

export const operands = sqliteTable(
  "operands",
  {
    id: id(),
    encoding_id: reference(() => encodings.id),
    symbol: text().notNull(),
    kind: text({ enum: OPERAND_KINDS }).notNull(),
    /** ASL1 over the encoding's fields. */
    expression: text(),
    prefix: text(),
    register31: text(),
    width: integer(),
    minimum: integer(),
    maximum: integer(),
    default_text: text(),
    condition: text(),
    description: text(),
  },
  (t) => [indexOn("operands_encoding", t.encoding_id)],
);

/** The rows of an operand's table. A disassembler takes the first that matches; an assembler accepts any. */
export const operand_values = sqliteTable(
  "operand_values",
  {
    id: id(),
    operand_id: reference(() => operands.id),
    bits: text().notNull(),
    text: text(),
    expression: text(),
    reserved: flag(),
    condition: text(),
  },
  (t) => [indexOn("operand_values_operand", t.operand_id)],
);

export const v_operands = view(
  "v_operands",
  {
    encoding: "text",
    symbol: "text",
    kind: "text",
    expression: "text?",
    prefix: "text?",
    register31: "text?",
    width: "integer?",
    minimum: "integer?",
    maximum: "integer?",
    default_text: "text?",
    condition: "text?",
    description: "text?",
  },
  `SELECT e.name AS encoding, o.symbol, o.kind, o.expression, o.prefix, o.register31, o.width, o.minimum, o.maximum,
  o.default_text, o.condition, o.description
FROM operands o JOIN encodings e ON e.id = o.encoding_id`,
);

export const v_operand_values = view(
  "v_operand_values",
  {
    encoding: "text",
    symbol: "text",
    selector: "text?",
    bits: "text",
    text: "text?",
    expression: "text?",
    reserved: "integer",
    condition: "text?",
    id: "integer",
  },
  `SELECT e.name AS encoding, o.symbol, o.expression AS selector, v.bits, v.text, v.expression, v.reserved, v.condition,
  v.id
FROM operand_values v JOIN operands o ON o.id = v.operand_id JOIN encodings e ON e.id = o.encoding_id`,
);
