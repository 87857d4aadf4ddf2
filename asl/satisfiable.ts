import { LIMITS } from "../support/limits.js";
import { simplify } from "./evaluate.js";
import { bits, FALSE, TRUE, truthOf } from "./literals.js";
import { not } from "./logic.js";
import type { Expression } from "./tree.js";
import { mapChildren, sameTree } from "./walk.js";

const CONNECTIVES = new Set(["&&", "||", "==>", "<=>"]);
const WIDEST_ENUMERATED = 6;

/** The first undecided part of a condition, and every value that it can take. */
function firstChoice(node: Expression): { term: Expression; values: Expression[] } {
  if (node.kind === "unary" && node.operator === "!") return firstChoice(node.operand);
  if (node.kind === "binary" && CONNECTIVES.has(node.operator)) return firstChoice(node.left);
  if (node.kind === "conditional") return firstChoice(node.test);
  const isEquality = node.kind === "binary" && (node.operator === "==" || node.operator === "!=");
  const [term, literal] = isEquality
    ? [node.left, node.right]
    : node.kind === "in"
      ? [node.value, node.patterns[0]?.value]
      : [];
  if (term && literal?.kind === "bits" && literal.bits.length <= WIDEST_ENUMERATED) {
    const width = literal.bits.length;
    return { term, values: Array.from({ length: 2 ** width }, (_, value) => bits(BigInt(value), width)) };
  }
  return { term: node, values: [TRUE, FALSE] };
}

/** False only if no values of its terms make the condition hold. When the search grows too long, the answer is true. */
export function satisfiable(condition: Expression): boolean {
  let budget = LIMITS.satisfiabilitySteps;
  const search = (node: Expression): boolean => {
    const decided = truthOf(node);
    if (decided !== undefined || budget-- <= 0) return decided ?? true;
    const { term, values } = firstChoice(node);
    // `a != b` is decided together with `a == b`.
    const opposite = term.kind === "binary" && values[0] === TRUE ? not(term) : undefined;
    return values.some((value) => {
      const replace = (part: Expression): Expression =>
        sameTree(part, term) ? value : opposite && sameTree(part, opposite) ? not(value) : mapChildren(part, replace);
      return search(simplify(replace(node)));
    });
  };
  return search(simplify(condition));
}
