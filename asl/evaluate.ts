import { canonicalCall } from "./canonical.js";
import { foldBinary, foldSlice, foldStandardCall, literalsEqual } from "./fold.js";
import { inlineCall } from "./inline.js";
import {
  binary,
  bits,
  boolean,
  FALSE,
  fact,
  fieldOf,
  integer,
  isLiteral,
  named,
  numberOf,
  truthOf,
} from "./literals.js";
import { and, choose, equivalent, implies, not, or } from "./logic.js";
import type { Declaration, Expression, ExpressionOf, Pattern } from "./tree.js";
import { mapChildren, mapSlice, sameTree } from "./walk.js";

/** What is known. Whatever a scope leaves open stays in the result as written. */
export interface Scope {
  /** The value of a feature or constant (a name), a register's field, a fact (a string) or a call. */
  resolve?(term: Expression): Expression | undefined;
  /** The whole value of the register that a name or a call refers to. */
  contents?(reference: Expression): Expression | undefined;
  declarations?(name: string): readonly Declaration[];
  isLabel?(name: string): boolean;
  /** Whether a call reads better than what its body comes to. */
  prefersCall?(inlined: Expression): boolean;
}

export type Variables = ReadonlyMap<string, Expression>;
const NO_VARIABLES: Variables = new Map();

/** Partial evaluation: the result is a literal where the scope decides it, and otherwise what remains to be decided. */
export class Evaluator {
  readonly scope: Scope;
  /** The functions being inlined, outermost first. */
  readonly calls: string[] = [];
  steps = 0;

  constructor(scope: Scope = {}) {
    this.scope = scope;
  }

  value(expression: Expression, variables: Variables = NO_VARIABLES): Expression {
    return this.#dereference(this.reference(expression, variables));
  }

  /** Like `value`, but a register stays a name, so that a field of it can still be taken. */
  reference(node: Expression, variables: Variables): Expression {
    switch (node.kind) {
      case "name":
        return variables.get(node.name) ?? this.scope.resolve?.(node) ?? this.#global(node.name) ?? node;
      case "string":
        return this.scope.resolve?.(node) ?? node;
      case "cast":
        return this.reference(node.value, variables);
      case "unary":
        return this.#unary(node, this.value(node.operand, variables));
      case "binary":
        return this.#binary(node, variables);
      case "conditional": {
        const test = this.value(node.test, variables);
        const decided = truthOf(test);
        if (decided !== undefined) return this.reference(decided ? node.consequent : node.alternative, variables);
        return choose(test, this.reference(node.consequent, variables), this.reference(node.alternative, variables));
      }
      case "in":
        return this.matches(this.value(node.value, variables), node.patterns, variables);
      case "field":
        return this.#field(this.reference(node.target, variables), filled(node.name, variables));
      case "fields": {
        const target = this.reference(node.target, variables);
        const parts = node.names.map((name) => this.#field(target, name));
        if (parts.every((part, at) => sameTree(part, fieldOf(target, node.names[at] ?? ""))))
          return { ...node, target };
        return parts.reduce((left, right) => foldBinary("::", left, right));
      }
      case "slice": {
        const slices = node.slices.map((slice) => mapSlice(slice, (bound) => this.value(bound, variables)));
        return distribute(this.value(node.target, variables), (target) => foldSlice({ kind: "slice", target, slices }));
      }
      case "call":
        return this.#call(node, variables);
      default:
        return mapChildren(node, (child) => this.reference(child, variables));
    }
  }

  matches(value: Expression, patterns: readonly Pattern[], variables: Variables): Expression {
    const tests = patterns.map(({ value: low, upTo }) => {
      if (low.kind === "discard") return boolean(true);
      if (!upTo) return this.#equal(value, this.value(low, variables));
      return and(
        foldBinary(">=", value, this.value(low, variables)),
        foldBinary("<=", value, this.value(upTo, variables)),
      );
    });
    const untouched = tests.every((test) =>
      test.kind === "in"
        ? test.value === value
        : test.kind === "binary" && test.operator === "==" && test.left === value,
    );
    if (!untouched || tests.length < 2) return or(...tests);
    return {
      kind: "in",
      value,
      patterns: patterns.map((pattern) => ({ value: this.value(pattern.value, variables) })),
    };
  }

  #dereference(node: Expression): Expression {
    if (!this.scope.contents) return node;
    if (node.kind === "conditional")
      return choose(node.test, this.#dereference(node.consequent), this.#dereference(node.alternative));
    return node.kind === "name" || node.kind === "call" ? (this.scope.contents(node) ?? node) : node;
  }

  #global(name: string): Expression | undefined {
    const declarations = this.scope.declarations?.(name) ?? [];
    if (declarations.every((declaration) => declaration.kind === "global" && declaration.storage === "var"))
      return undefined;
    return inlineCall(this, { kind: "call", name, args: [] });
  }

  #unary(node: ExpressionOf<"unary">, operand: Expression): Expression {
    if (node.operator === "!") return not(operand);
    const number = numberOf(operand);
    if (number === undefined) return { ...node, operand };
    return operand.kind === "bits"
      ? bits(node.operator === "-" ? -number : ~number, operand.bits.length)
      : integer(-number);
  }

  #binary({ operator, left: first, right: second }: ExpressionOf<"binary">, variables: Variables): Expression {
    const left = this.value(first, variables);
    const decided = truthOf(left);
    if ((operator === "&&" && decided === false) || (operator === "||" && decided === true)) return left;
    const right = this.value(second, variables);
    switch (operator) {
      case "&&":
        return and(left, right);
      case "||":
        return or(left, right);
      case "==>":
        return implies(left, right);
      case "<=>":
        return equivalent(left, right);
      case "==":
        return this.#equal(left, right);
      case "!=":
        return not(this.#equal(left, right));
      default:
        if (isLiteral(right)) return distribute(left, (value) => foldBinary(operator, value, right));
        return isLiteral(left)
          ? distribute(right, (value) => foldBinary(operator, left, value))
          : binary(operator, left, right);
    }
  }

  #isConstant(node: Expression): boolean {
    return isLiteral(node) || (node.kind === "name" && this.scope.isLabel?.(node.name) === true);
  }

  #equal(left: Expression, right: Expression): Expression {
    if (!this.#isConstant(right)) return this.#isConstant(left) ? this.#equal(right, left) : binary("==", left, right);
    const literal = literalsEqual(left, right);
    if (literal !== undefined) return boolean(literal);
    if (left.kind === "name" && right.kind === "name" && this.#isConstant(left))
      return boolean(left.name === right.name);
    if (left.kind === "conditional") return distribute(left, (value) => this.#equal(value, right));
    if (right.kind === "boolean") return right.value ? left : not(left);
    if (right.kind !== "bits") return binary("==", left, right);
    if (!/[01]/.test(right.bits)) return boolean(true);
    return (
      this.#equalParts(left, right.bits) ??
      (right.bits.includes("x") ? { kind: "in", value: left, patterns: [{ value: right }] } : binary("==", left, right))
    );
  }

  /** Compares a concatenation part by part, so that one known part can decide. */
  #equalParts(value: Expression, pattern: string): Expression | undefined {
    const parts = concatenated(value);
    const widths = parts.map(knownWidth);
    const open = widths.filter((width) => width === undefined).length;
    const spare = pattern.length - widths.reduce<number>((sum, width) => sum + (width ?? 0), 0);
    if (parts.length < 2 || spare < open || (open > 1 && spare !== open)) return undefined;
    let at = 0;
    const tests = parts.map((part, position) => {
      const from = at;
      at += widths[position] ?? spare / open;
      return this.#equal(part, { kind: "bits", bits: pattern.slice(from, at) });
    });
    return at === pattern.length ? and(...tests) : FALSE;
  }

  #field(target: Expression, name: string): Expression {
    if (target.kind === "conditional") return distribute(target, (chosen) => this.#field(chosen, name));
    if (target.kind === "call" && target.name === "ZeroExtend" && target.args[0])
      return this.#field(target.args[0], name);
    if (target.kind === "record")
      return target.fields.find((field) => field.name === name)?.value ?? fieldOf(target, name);
    const term = fieldOf(target, name);
    return this.scope.resolve?.(term) ?? term;
  }

  #call(node: ExpressionOf<"call">, variables: Variables): Expression {
    const [first] = node.args;
    if (first?.kind === "string" && (node.name === "ImpDefBool" || node.name === "Text"))
      return this.reference(fact(first.value), variables);
    const applied = mapChildren(node, (child) =>
      child.kind === "string" ? child : this.reference(child, variables),
    ) as typeof node;
    const spelled = canonicalCall(applied);
    if (spelled) return this.reference(spelled, NO_VARIABLES);
    const given = this.scope.resolve?.(applied);
    if (given) return given;
    const values = { ...applied, args: applied.args.map((argument) => this.#dereference(argument)) };
    const [only] = values.args;
    if (only?.kind === "conditional" && ["UInt", "IsZero", "HaveEL"].includes(node.name)) {
      return distribute(only, (value) => this.#call({ ...values, args: [value] }, NO_VARIABLES));
    }
    const folded = foldStandardCall(values);
    if (folded) return folded;
    const inlined = inlineCall(this, applied);
    if (inlined === undefined)
      return applied.args.length === 0 && /^[A-Z\d_]+$/.test(node.name) && !node.parameters
        ? named(node.name)
        : applied;
    return this.calls.length === 0 && this.scope.prefersCall?.(inlined)
      ? { ...applied, args: applied.args.map((argument, at) => writtenAs(node.args[at], argument, variables)) }
      : inlined;
  }
}

/** A constant's name, such as `EL2`, reads better than its value. */
function writtenAs(written: Expression | undefined, value: Expression, variables: Variables): Expression {
  return written?.kind === "name" && !variables.has(written.name) ? written : value;
}

function filled(name: string, variables: Variables): string {
  return name.includes("<")
    ? name.replace(/<(\w+)>/, (whole, variable: string) => String(numberOf(variables.get(variable)) ?? whole))
    : name;
}

function distribute(value: Expression, apply: (value: Expression) => Expression): Expression {
  if (value.kind !== "conditional") return apply(value);
  return choose(value.test, distribute(value.consequent, apply), distribute(value.alternative, apply));
}

function concatenated(value: Expression): Expression[] {
  if (value.kind === "fields") return value.names.map((name) => fieldOf(value.target, name));
  return value.kind === "binary" && value.operator === "::"
    ? [...concatenated(value.left), ...concatenated(value.right)]
    : [value];
}

/** The width of a value, where the tree alone shows it. */
export function knownWidth(value: Expression): number | undefined {
  if (value.kind === "bits") return value.bits.length;
  if (value.kind === "conditional") return knownWidth(value.consequent) ?? knownWidth(value.alternative);
  if (value.kind === "binary" && value.operator === "::") {
    const [left, right] = [knownWidth(value.left), knownWidth(value.right)];
    return left === undefined || right === undefined ? undefined : left + right;
  }
  const sliced = value.kind === "slice" ? foldSlice({ ...value, target: integer(0) }) : undefined;
  return sliced?.kind === "bits" ? sliced.bits.length : undefined;
}

export function simplify(expression: Expression, scope: Scope = {}, variables?: Variables): Expression {
  return new Evaluator(scope).value(expression, variables);
}
