import type { BinaryOperator } from "./tree.js";

export const COMPARISON = 4;
export const SUM = 5;
export const POWER = 7;

const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ["==>", "<=>"],
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["+", "-", "OR", "XOR", "::", "++"],
  ["*", "/", "DIV", "DIVRM", "MOD", "<<", ">>", "AND"],
  ["^"],
];

/** Higher binds tighter. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level + 1] as const)),
);
