import { completedOperand, type OperandModel } from "../../schema/operand.js";
import { cached } from "../../support/collections.js";
import type { Report } from "../report.js";
import { problemOf } from "./check.js";
import { isComplemented, solveEquivalent } from "./equivalent.js";
import { bitCountOf, type Explanation, type Fields, joinedBits, type Reading } from "./explanation.js";
import { readSentence } from "./sentence.js";
import { readTable } from "./table.js";

export interface OperandContext {
  readonly fields: Fields;
  /** For an alias, the text of the instruction that it stands for. */
  readonly equivalent?: string | undefined;
}

const sentences = new Map<string, Reading | undefined>();

/** A release repeats a few hundred sentences. Of the fields, a reading depends only on those that its sentence names. */
function rememberedSentence(symbol: string, text: string, fields: Fields): Reading | undefined {
  if (sentences.size > 100_000) sentences.clear();
  const named = Object.entries(fields).filter(([name]) => text.includes(name));
  return cached(sentences, `${symbol}\n${named.join()}\n${text}`, () => readSentence(symbol, text, fields));
}

/**
 * An operand from its sentence or its table. The kind is `unknown` if the phrase is not understood.
 * @example operandOf({ symbol: "<Zd2>", text: 'The second register, encoded as "Zd" times 2 plus 1.' }, { fields })
 */
export function operandOf({ symbol, text, table }: Explanation, { fields, equivalent }: OperandContext): OperandModel {
  let reading = table ? readTable(symbol, text, table, fields) : rememberedSentence(symbol, text, fields);
  if (equivalent !== undefined) {
    reading ??= solveEquivalent(symbol, text, equivalent);
    if (reading && isComplemented(symbol, equivalent))
      reading = reading.kind === "bitmask" ? { ...reading, kind: "inverted-bitmask" } : undefined;
  }
  const operand = completedOperand({ symbol, ...reading, description: text });
  return problemOf(operand, fields) === undefined ? operand : { symbol, kind: "unknown", description: text };
}

/** `Restricted to the range 0 to 1, encoded in "CRm<0>", when <pstatefield> is ALLINT or PM.` */
function restricted(operand: OperandModel, others: readonly OperandModel[]): OperandModel {
  const [, bits, symbol, names = ""] =
    /Restricted to [^"]*encoded in "([^"]+)", when (<\w+>) is ([^.]+)/.exec(operand.description ?? "") ?? [];
  if (bits === undefined || operand.kind !== "integer") return operand;
  const table = others.find((other) => other.symbol === symbol);
  const rows = table?.values?.filter(({ text }) => text && names.split(/\W+/).includes(text)) ?? [];
  if (rows.length === 0) return operand;
  const test = `${table?.expression} IN {${rows.map((row) => `'${row.bits}'`).join(", ")}}`;
  return { ...operand, expression: `if ${test} then UInt(${joinedBits(bits)}) else ${operand.expression}` };
}

/** Some pages say of both <Zn1> and <Zn2> that they are "encoded in the Zn field". The second follows the first. */
function following(operand: OperandModel, others: readonly OperandModel[], fields: Fields): OperandModel {
  const { symbol, kind, expression = "" } = operand;
  const [, stem, place] = /^<([A-Za-z]+)([2-9])>$/.exec(symbol) ?? [];
  const bits = kind === "register" ? /^UInt\((\w+)\)$/.exec(expression)?.[1] : undefined;
  if (!stem || !bits || !others.some((other) => other.symbol === `<${stem}1>` && other.expression === expression))
    return operand;
  return { ...operand, expression: `(${expression} + ${Number(place) - 1}) MOD ${2 ** bitCountOf(bits, fields)}` };
}

/** All the operands of an A64 encoding, with a warning for each that is not understood. */
export function operandsOf(
  explanations: readonly Explanation[],
  context: OperandContext,
  report: Report,
): OperandModel[] {
  const operands = explanations.map((explanation) => operandOf(explanation, context));
  for (const { kind, symbol, description } of operands)
    if (kind === "unknown") report.warning(`the encoding of the operand ${symbol} is not understood`, description);
  return operands.map((operand) => following(restricted(operand, operands), operands, context.fields));
}
