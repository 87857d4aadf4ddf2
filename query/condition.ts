import { isFeatureName } from "../asl/canonical.js";
import { operandsOf } from "../asl/logic.js";
import { parseExpression } from "../asl/parse.js";
import { printExpression } from "../asl/print-expression.js";
import type { Expression } from "../asl/tree.js";

/** The logical form of a condition. What has no kind of its own is `other`, with its text. */
export type Condition =
  | Readonly<{ kind: "all" | "any"; parts: readonly Condition[] }>
  | Readonly<{ kind: "not"; part: Condition }>
  | Readonly<{ kind: "feature" | "function"; name: string; text: string }>
  /** The field matches one of the patterns, such as `01x`. */
  | Readonly<{ kind: "field"; register: string; field: string; patterns: readonly string[] }>
  | Readonly<{ kind: "fact" | "other"; text: string }>;

function fieldTest(value: Expression, literals: readonly Expression[]): Condition | undefined {
  const patterns = literals.flatMap((literal) => (literal.kind === "bits" ? [literal.bits] : []));
  if (value.kind !== "field" || patterns.length < literals.length) return undefined;
  return { kind: "field", register: printExpression(value.target), field: value.name, patterns };
}

function formOf(node: Expression): Condition | undefined {
  switch (node.kind) {
    case "boolean":
      return { kind: node.value ? "all" : "any", parts: [] };
    case "string":
      return { kind: "fact", text: node.value };
    case "name":
      return isFeatureName(node.name) ? { kind: "feature", name: node.name, text: node.name } : undefined;
    case "call":
      return { kind: "function", name: node.name, text: printExpression(node) };
    case "unary":
      return node.operator === "!" ? { kind: "not", part: conditionOf(node.operand) } : undefined;
    case "in":
      if (node.patterns.some(({ upTo }) => upTo)) return undefined;
      return fieldTest(
        node.value,
        node.patterns.map(({ value }) => value),
      );
    case "binary":
      if (node.operator === "==") return fieldTest(node.left, [node.right]);
      if (node.operator === "!=") return { kind: "not", part: conditionOf({ ...node, operator: "==" }) };
      if (node.operator !== "&&" && node.operator !== "||") return undefined;
      return { kind: node.operator === "&&" ? "all" : "any", parts: operandsOf(node, node.operator).map(conditionOf) };
    default:
      return undefined;
  }
}

const conditionOf = (node: Expression): Condition => formOf(node) ?? { kind: "other", text: printExpression(node) };

/**
 * Takes apart the text of a condition, as any object of the database gives it. An absent one is `all` of no parts.
 * @example parseCondition("FEAT_SVE || FEAT_SME") // { kind: "any", parts: [{ kind: "feature", name: "FEAT_SVE" }, ...] }
 */
export function parseCondition(text: string | undefined): Condition {
  return text === undefined ? { kind: "all", parts: [] } : conditionOf(parseExpression(text));
}
