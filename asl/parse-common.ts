import { parseExpression } from "./parse-expression.js";
import type { Tokens } from "./tokens.js";
import type { Expression, Statement, StatementOf } from "./tree.js";

/** Drops the keys that hold `undefined`, so that equal trees have equal keys. */
export function compact<T extends object>(node: T): T {
  const kept: Partial<T> = {};
  for (const key in node) if (node[key] !== undefined) kept[key] = node[key];
  return kept as T;
}

export function expressionAfter(tokens: Tokens, keyword: string): Expression | undefined {
  return tokens.accept(keyword) ? parseExpression(tokens) : undefined;
}

export function perform(name: string, args: readonly Expression[] = []): Statement {
  return { kind: "perform", call: { kind: "call", name, args } };
}

/** `for` up to its body. */
export function parseForHeader(tokens: Tokens): Omit<StatementOf<"for">, "body"> {
  const variable = tokens.word();
  tokens.expect("=");
  const from = parseExpression(tokens);
  const down = tokens.accept("downto");
  if (!down) tokens.expect("to");
  return { kind: "for", variable, from, to: parseExpression(tokens), down };
}

/** The names of `(a, -, b)`, after its opening bracket. */
export function parseDestructuredNames(tokens: Tokens): string[] {
  return tokens.listUntil(")", () => (tokens.accept("-") ? "-" : tokens.word()));
}

/** The statements that both dialects write alike, without their semicolon. */
export function parseSimpleStatement(tokens: Tokens): Statement {
  if (tokens.accept("return"))
    return tokens.at(";") ? { kind: "return" } : { kind: "return", value: parseExpression(tokens) };
  if (tokens.accept("assert")) return { kind: "assert", test: parseExpression(tokens) };
  if (tokens.accept("throw")) return { kind: "throw", value: parseExpression(tokens) };
  const target = parseExpression(tokens);
  if (tokens.accept("=")) return { kind: "assign", target, value: parseExpression(tokens) };
  return target.kind === "call" ? { kind: "perform", call: target } : tokens.fail("'='");
}
