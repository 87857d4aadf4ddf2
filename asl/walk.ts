import type { Block, Expression, Pattern, Slice, Statement, Type } from "./tree.js";

type Rewrite = (expression: Expression) => Expression;

export function mapSlice(slice: Slice, rewrite: Rewrite): Slice {
  switch (slice.kind) {
    case "bit":
      return { kind: "bit", at: rewrite(slice.at) };
    case "range":
      return { kind: "range", high: rewrite(slice.high), low: rewrite(slice.low) };
    case "from":
      return { kind: "from", low: rewrite(slice.low), width: rewrite(slice.width) };
    case "element":
      return { kind: "element", index: rewrite(slice.index), width: rewrite(slice.width) };
  }
}

export function mapPattern({ value, upTo }: Pattern, rewrite: Rewrite): Pattern {
  return upTo ? { value: rewrite(value), upTo: rewrite(upTo) } : { value: rewrite(value) };
}

/** A copy of the node with `rewrite` applied to each direct child. */
export function mapChildren(node: Expression, rewrite: Rewrite): Expression {
  const each = (items: readonly Expression[]): Expression[] => items.map((item) => rewrite(item));
  switch (node.kind) {
    case "unary":
      return { kind: "unary", operator: node.operator, operand: rewrite(node.operand) };
    case "binary":
      return { kind: "binary", operator: node.operator, left: rewrite(node.left), right: rewrite(node.right) };
    case "conditional":
      return {
        kind: "conditional",
        test: rewrite(node.test),
        consequent: rewrite(node.consequent),
        alternative: rewrite(node.alternative),
      };
    case "call":
      return node.parameters
        ? { ...node, parameters: each(node.parameters), args: each(node.args) }
        : { kind: "call", name: node.name, args: each(node.args) };
    case "index":
      return { ...node, target: rewrite(node.target), index: rewrite(node.index) };
    case "field":
      return { kind: "field", target: rewrite(node.target), name: node.name };
    case "fields":
      return { ...node, target: rewrite(node.target) };
    case "slice":
      return {
        kind: "slice",
        target: rewrite(node.target),
        slices: node.slices.map((slice) => mapSlice(slice, rewrite)),
      };
    case "tuple":
      return { ...node, items: each(node.items) };
    case "in":
      return {
        ...node,
        value: rewrite(node.value),
        patterns: node.patterns.map((pattern) => mapPattern(pattern, rewrite)),
      };
    case "cast":
      return { ...node, value: rewrite(node.value) };
    case "record":
      return { ...node, fields: node.fields.map(({ name, value }) => ({ name, value: rewrite(value) })) };
    default:
      return node;
  }
}

/** Visits a node before its children. Returning false skips the children. */
export function visit(expression: Expression, visitor: (node: Expression) => unknown): void {
  const step: Rewrite = (node) => {
    if (visitor(node) !== false) mapChildren(node, step);
    return node;
  };
  step(expression);
}

function typeExpressions(type: Type | undefined): Expression[] {
  return type?.kind === "bits" ? [type.width] : [];
}

/** The expressions and the blocks directly inside a statement. */
export function partsOf(statement: Statement): { expressions: readonly Expression[]; blocks: readonly Block[] } {
  const parts = (expressions: readonly (Expression | undefined)[], blocks: readonly (Block | undefined)[] = []) => ({
    expressions: expressions.filter((item) => item !== undefined),
    blocks: blocks.filter((item) => item !== undefined),
  });
  switch (statement.kind) {
    case "declare":
      return parts([...typeExpressions(statement.type), statement.value]);
    case "assign":
      return parts([statement.target, statement.value]);
    case "perform":
      return parts([statement.call]);
    case "if":
      return parts(
        statement.branches.map(({ test }) => test),
        [...statement.branches.map(({ body }) => body), statement.otherwise],
      );
    case "case": {
      const tests = statement.arms.flatMap(({ patterns, guard }) => [
        ...patterns.flatMap(({ value, upTo }) => [value, upTo]),
        guard,
      ]);
      return parts([statement.subject, ...tests], [...statement.arms.map(({ body }) => body), statement.otherwise]);
    }
    case "for":
      return parts([statement.from, statement.to], [statement.body]);
    case "while":
      return parts([statement.test], [statement.body]);
    case "repeat":
      return parts([statement.until], [statement.body]);
    case "return":
    case "throw":
      return parts([statement.value]);
    case "assert":
      return parts([statement.test]);
    case "try":
      return parts([], [statement.body, ...statement.catchers.map(({ body }) => body), statement.otherwise]);
    case "pass":
      return parts([]);
  }
}

/** Visits every statement of a block, nested ones too. */
export function visitStatements(
  block: Block,
  visitor: (statement: Statement, expressions: readonly Expression[]) => void,
): void {
  for (const statement of block) {
    const { expressions, blocks } = partsOf(statement);
    visitor(statement, expressions);
    for (const inner of blocks) visitStatements(inner, visitor);
  }
}

/** Whether two trees are the same, whichever way their integers were written. */
export function sameTree(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  if (left.kind !== right.kind) return false;
  if (left.kind === "integer" && "value" in left) return left.value === right.value;
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => sameTree(left[key], right[key]));
}
