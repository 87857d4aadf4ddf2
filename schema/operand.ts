import { z } from "zod";
import { name, prose, when } from "./common.js";

/** docs/instructions.md says what `expression` gives for each. */
export const OPERAND_KINDS = [
  "register",
  "integer",
  "label",
  "page-label",
  "table",
  "fixed",
  "bitmask",
  "inverted-bitmask",
  "wide-immediate",
  "inverted-wide-immediate",
  "byte-mask",
  "float",
  "system-register",
  "tile-list",
  "unknown",
] as const;

export type OperandKind = (typeof OPERAND_KINDS)[number];

const fullValue = z.strictObject({
  bits: z
    .string()
    .regex(/^[01x]{1,30}$/)
    .describe("The value of the operand's expression. An x matches either digit"),
  text: prose.describe("What is written, which may be nothing. With an expression, what comes before the number"),
  expression: prose,
  reserved: z.boolean().optional(),
  when,
});

const shortValue = z
  .string()
  .regex(/^[01x]{1,30}( .*)?$/, 'expected bits and a text, such as "01 H" or "11 RESERVED"')
  .transform((line): z.output<typeof fullValue> => {
    const [bits = "", ...words] = line.split(" ");
    const text = words.join(" ").trim();
    return text === "RESERVED" ? { bits, reserved: true } : { bits, text };
  });

const fullOperand = z.strictObject({
  symbol: name.describe("As in the template, such as <Zd>"),
  kind: z.enum(OPERAND_KINDS).optional().describe("By default a table, a register or an integer, as the rest suggests"),
  expression: prose.describe("ASL1 over the encoding's fields, such as UInt(Zd) * 2 + 1"),
  prefix: prose.describe("What comes before a register's number. By default, the capitals that begin the symbol"),
  register31: prose.describe("The name of register 31, where it has one"),
  width: z
    .union([z.literal(32), z.literal(64)])
    .optional()
    .describe("The size of a bitmask or a wide immediate"),
  minimum: z.int().optional(),
  maximum: z.int().optional(),
  default: prose.describe("The text that leaving the operand out stands for"),
  when: when.describe("What the fields must satisfy for this operand to be the one that is written"),
  values: z.array(z.union([shortValue, fullValue])).optional(),
  description: prose,
});

export type OperandValueModel = z.output<typeof fullValue>;
export type OperandDraft = z.output<typeof fullOperand>;
export type OperandModel = OperandDraft & { kind: OperandKind };

function impliedKind({ symbol, expression, values }: OperandDraft): OperandKind {
  if (expression === undefined) return "unknown";
  if (values) return "table";
  return /^<[A-Z]/.test(symbol) ? "register" : "integer";
}

/** Fills in what the symbol says: `<Xn|SP>` is a register that is written X0 to X30, or SP. */
export function completedOperand(operand: OperandDraft): OperandModel {
  const { symbol, kind = impliedKind(operand) } = operand;
  // Adding keys after a spread is several times slower in V8.
  if (kind !== "register") return Object.assign({}, operand, { kind });
  const prefix = operand.prefix ?? /^<([A-Z]*)/.exec(symbol)?.[1] ?? "";
  const zero = prefix === "W" || prefix === "X" ? `${prefix}ZR` : undefined;
  const register31 = operand.register31 ?? /\|(\w+)>$/.exec(symbol)?.[1] ?? zero;
  return Object.assign({}, operand, { kind, prefix, register31 });
}

const shortOperand = z
  .string()
  .regex(/^\S{1,200} = .+$/, 'expected a symbol and its expression, such as "<Zd> = UInt(Zd)"')
  .transform((line) => {
    const [symbol = "", ...rest] = line.split(" = ");
    return completedOperand({ symbol, expression: rest.join(" = ") });
  });

export const operandSchema = z.union([fullOperand.transform(completedOperand), shortOperand]);

export type OperandInput = z.input<typeof operandSchema>;
