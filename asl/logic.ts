import { binary, boolean, FALSE, TRUE, truthOf } from "./literals.js";
import type { BinaryOperator, Expression } from "./tree.js";
import { sameTree } from "./walk.js";

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

export function not(operand: Expression): Expression {
  if (operand.kind === "boolean") return boolean(!operand.value);
  if (operand.kind === "unary" && operand.operator === "!") return operand.operand;
  if (operand.kind === "binary") {
    const { operator, left, right } = operand;
    if (operator === "==" && right.kind === "bits" && (right.bits === "0" || right.bits === "1")) {
      return binary("==", left, { kind: "bits", bits: right.bits === "0" ? "1" : "0" });
    }
    const opposite = OPPOSITES[operator];
    if (opposite) return binary(opposite, left, right);
  }
  return { kind: "unary", operator: "!", operand };
}

/** The operands of a chain of `&&` or of `||`. */
export function operandsOf(expression: Expression, operator: BinaryOperator): Expression[] {
  const operands: Expression[] = [];
  addOperands(expression, operator, operands);
  return operands;
}

function addOperands(expression: Expression, operator: BinaryOperator, operands: Expression[]): void {
  if (expression.kind === "binary" && expression.operator === operator) {
    addOperands(expression.left, operator, operands);
    addOperands(expression.right, operator, operands);
  } else operands.push(expression);
}

function chain(operator: "&&" | "||", wholes: readonly Expression[]): Expression {
  const decisive = operator === "||";
  const operands: Expression[] = [];
  for (const whole of wholes) addOperands(whole, operator, operands);
  const kept: Expression[] = [];
  for (const operand of operands) {
    if (operand.kind === "boolean") {
      if (operand.value === decisive) return operand;
    } else if (!kept.some((other) => sameTree(other, operand))) {
      const opposite = kept.length > 0 ? not(operand) : undefined;
      if (kept.some((other) => sameTree(other, opposite))) return boolean(decisive);
      kept.push(operand);
    }
  }
  return kept.length === 0 ? boolean(!decisive) : kept.reduce((left, right) => binary(operator, left, right));
}

export const and = (...operands: Expression[]): Expression => chain("&&", operands);
export const or = (...operands: Expression[]): Expression => chain("||", operands);

/** `if test then consequent else alternative`, as plain logic wherever that says the same. */
export function choose(test: Expression, consequent: Expression, alternative: Expression): Expression {
  const decided = truthOf(test);
  if (decided !== undefined) return decided ? consequent : alternative;
  if (sameTree(consequent, alternative)) return consequent;
  if (consequent.kind === "boolean") return consequent.value ? or(test, alternative) : and(not(test), alternative);
  if (alternative.kind === "boolean") return alternative.value ? or(not(test), consequent) : and(test, consequent);
  if (consequent.kind === "tuple" && alternative.kind === "tuple") {
    return {
      kind: "tuple",
      items: consequent.items.map((item, at) => choose(test, item, alternative.items[at] ?? item)),
    };
  }
  return { kind: "conditional", test, consequent, alternative };
}

export function implies(left: Expression, right: Expression): Expression {
  return left.kind === "boolean" || right.kind === "boolean" ? or(not(left), right) : binary("==>", left, right);
}

export function equivalent(left: Expression, right: Expression): Expression {
  if (left.kind === "boolean") return choose(right, left, left.value ? FALSE : TRUE);
  return right.kind === "boolean" ? equivalent(right, left) : binary("<=>", left, right);
}
