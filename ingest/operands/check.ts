import { termsOf } from "../../asl/terms.js";
import type { OperandModel } from "../../schema/operand.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { treeOf } from "../conditions/stored.js";
import type { Fields } from "./explanation.js";

const namesByText = new Map<string, string[]>();

function namesIn(text: string | undefined): string[] {
  if (text === undefined) return [];
  if (namesByText.size > 100_000) namesByText.clear();
  return cached(namesByText, text, () =>
    termsOf(treeOf(text)).flatMap(({ kind, name }) => (kind === "name" ? [name] : [])),
  );
}

/** Why an operand cannot be worked out from these fields, if it cannot. */
export function problemOf({ kind, expression, when, values = [] }: OperandModel, fields: Fields): string | undefined {
  if (expression === undefined) return kind === "unknown" || kind === "fixed" ? undefined : "it has no expression";
  try {
    const names = [...namesIn(expression), ...namesIn(when)];
    for (const value of values) names.push(...namesIn(value.expression), ...namesIn(value.when));
    const stray = names.find((name) => !Object.hasOwn(fields, name));
    return stray === undefined ? undefined : `the encoding has no field ${stray}`;
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    return error.message;
  }
}
