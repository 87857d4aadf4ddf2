import { conditionText } from "../../asl/canonical.js";
import { TRUE } from "../../asl/literals.js";
import { parseExpression } from "../../asl/parse.js";
import type { Expression } from "../../asl/tree.js";
import { cached } from "../../support/collections.js";

const trees = new Map<string, Expression>();

/** The tree of a condition that the model holds as text. */
export function treeOf(condition: string | undefined): Expression {
  if (trees.size > 100_000) trees.clear();
  return condition === undefined ? TRUE : cached(trees, condition, () => parseExpression(condition));
}

/** The text of a condition, remembered so that it need not be parsed again. */
export function textOf(condition: Expression): string | undefined {
  const text = conditionText(condition);
  if (text !== undefined) trees.set(text, condition);
  return text;
}
