import { binary, fact, named, TRUE } from "./literals.js";
import { and, not, or } from "./logic.js";
import { printExpression } from "./print-expression.js";
import type { Expression, ExpressionOf } from "./tree.js";
import { mapChildren } from "./walk.js";

/** The number of the Exception level that `EL2` or `'10'` stands for. */
export function levelOf(expression: Expression | undefined): number | undefined {
  if (expression?.kind === "bits" && /^[01]{2}$/.test(expression.bits)) return Number.parseInt(expression.bits, 2);
  return expression?.kind === "name" && /^EL[0-3]$/.test(expression.name) ? Number(expression.name[2]) : undefined;
}

export const levelExists = (level: number): Expression => (level < 2 ? TRUE : named(`FEAT_EL${level}`));

export function levelIsHighest(level: number): Expression {
  return and(levelExists(level), ...[1, 2, 3].filter((above) => above > level).map((above) => not(levelExists(above))));
}

/** A call that only asks for a feature or a fact, as that feature or fact. */
export function canonicalCall({ name, args }: ExpressionOf<"call">): Expression | undefined {
  const [first] = args;
  const level = levelOf(first);
  switch (name) {
    case "IsFeatureImplemented":
      return first;
    case "ImpDefBool":
    case "Text":
      return first?.kind === "string" ? fact(first.value) : undefined;
    case "HaveAArch32":
    case "HaveAArch64":
      return first ? undefined : named(`FEAT_AA${name.slice(-2)}`);
    case "HaveEL":
      return level === undefined ? undefined : levelExists(level);
    case "HaveAArch32EL":
      return level === undefined ? undefined : named(`FEAT_AA32EL${level}`);
    case "IsHighestEL":
      return level === undefined ? undefined : levelIsHighest(level);
    default:
      return undefined;
  }
}

const REGISTER_NAME = /^[A-Z][A-Z0-9_]*(?:_[a-z]{3})?$/;

export const looksLikeRegister = (name: string): boolean => REGISTER_NAME.test(name) && !name.startsWith("FEAT_");
export const isFeatureName = (name: string): boolean => /^FEAT_\w+$|^v\d+Ap\d+$/.test(name);

function comparison(value: Expression, literal: Expression): Expression {
  if (literal.kind === "bits" && literal.bits.includes("x"))
    return { kind: "in", value, patterns: [{ value: literal }] };
  const isFlag = literal.kind === "integer" && literal.value <= 1n && !literal.hex;
  const isField =
    value.kind === "field" || value.kind === "slice" || (value.kind === "name" && /^(?!NUM_)[A-Z]/.test(value.name));
  return binary("==", value, isFlag && isField ? { kind: "bits", bits: String(literal.value) } : literal);
}

/** One spelling for what releases and dialects write differently, so that equal conditions have equal text. */
export function canonical(expression: Expression): Expression {
  const node = mapChildren(expression, canonical);
  switch (node.kind) {
    case "call":
      return (
        canonicalCall(node) ??
        (node.args.length === 0 && !node.parameters && looksLikeRegister(node.name) ? named(node.name) : node)
      );
    case "index":
      // Register pages write one bit of a field with square brackets in ASL0 too.
      return node.target.kind === "field"
        ? { kind: "slice", target: node.target, slices: [{ kind: "bit", at: node.index }] }
        : node;
    case "cast":
      return node.value;
    case "unary":
      return node.operator === "!" ? not(node.operand) : node;
    case "in": {
      const [only, ...others] = node.patterns;
      return only && !only.upTo && others.length === 0 ? comparison(node.value, only.value) : node;
    }
    case "binary":
      if (node.operator === "&&") return and(node.left, node.right);
      if (node.operator === "||") return or(node.left, node.right);
      if (node.operator === "==") return comparison(node.left, node.right);
      return node.operator === "!=" ? not(comparison(node.left, node.right)) : node;
    default:
      return node;
  }
}

/** How a condition is stored: its text, or nothing when it always holds. */
export function conditionText(condition: Expression): string | undefined {
  return condition.kind === "boolean" && condition.value ? undefined : printExpression(condition);
}

/** Facts match whatever their letter case, spacing and index brackets, and in pseudocode's wording or in English. */
export function factKey(text: string): string {
  return text
    .toLowerCase()
    .replace(/[<>]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^implemented_/, "an implementation implements ")
    .replace(/^(\w+) has (software lock)$/, "$1 $2 is implemented");
}

/** Puts an array's index into a condition: into names, into facts, and in place of the variable. */
export function withIndex(expression: Expression, variable: string, index: number): Expression {
  const fill = (text: string): string => text.replaceAll(`<${variable}>`, String(index));
  const rewrite = (node: Expression): Expression => {
    if (node.kind === "name" && node.name === variable) return { kind: "integer", value: BigInt(index) };
    if (node.kind === "string") {
      return fact(
        fill(node.value)
          .split(" ")
          .map((word) => (word === variable ? index : word))
          .join(" "),
      );
    }
    return mapChildren(node.kind === "field" ? { ...node, name: fill(node.name) } : node, rewrite);
  };
  return rewrite(expression);
}
