import { COMPARISON, POWER, PRECEDENCE, SUM } from "./precedence.js";
import type { Expression, ExpressionOf, Pattern, Slice, Type, TypedName } from "./tree.js";

const UNARY = POWER + 1;
const POSTFIX = POWER + 2;
const ARITHMETIC = new Set(["+", "-", "*"]);

const list = (items: readonly Expression[]): string => items.map(printExpression).join(", ");

function levelOf(expression: Expression): number {
  switch (expression.kind) {
    case "binary":
      return PRECEDENCE.get(expression.operator) ?? 0;
    case "in":
      return COMPARISON;
    case "unary":
      return UNARY;
    case "integer":
      return expression.value < 0n ? UNARY : POSTFIX;
    case "conditional":
    case "cast":
    case "arbitrary":
      return 0;
    default:
      return POSTFIX;
  }
}

function operand(expression: Expression, minimum: number): string {
  return levelOf(expression) < minimum ? `(${printExpression(expression)})` : printExpression(expression);
}

/** `IN` binds tighter than `!`, so a `!` just before it would take the whole test. */
function endsInNot(expression: Expression): boolean {
  if (expression.kind === "binary") return endsInNot(expression.right);
  return expression.kind === "unary" && expression.operator === "!";
}

/** Brackets go wherever ASL1 wants them or a reader would doubt, which is more often than the parser needs. */
function printBinary({ operator, left, right }: ExpressionOf<"binary">): string {
  const level = PRECEDENCE.get(operator) ?? 0;
  const side = (child: Expression, chains: boolean): string => {
    if (level < COMPARISON) return operand(child, chains ? level : COMPARISON);
    if (level === COMPARISON) return operand(child, SUM);
    if (child.kind === "binary" && ARITHMETIC.has(operator) && ARITHMETIC.has(child.operator)) {
      return operand(child, child === left && left !== right ? level : level + 1);
    }
    return operand(child, chains ? level : operator === "^" ? POSTFIX : UNARY);
  };
  const chains = left.kind === "binary" && left.operator === operator && operator !== "==>" && operator !== "^";
  return `${side(left, chains)} ${operator} ${side(right, false)}`;
}

export function printPatterns(patterns: readonly Pattern[]): string {
  return patterns
    .map(({ value, upTo }) => (upTo ? `${printExpression(value)}..${printExpression(upTo)}` : printExpression(value)))
    .join(", ");
}

function printSlice(slice: Slice): string {
  switch (slice.kind) {
    case "bit":
      return printExpression(slice.at);
    case "range":
      return `${operand(slice.high, 1)}:${operand(slice.low, 1)}`;
    case "from":
      return `${operand(slice.low, 1)} +: ${operand(slice.width, 1)}`;
    case "element":
      return `${operand(slice.index, POSTFIX)} *: ${operand(slice.width, 1)}`;
  }
}

function printCall({ name, parameters, elided, args }: ExpressionOf<"call">): string {
  if (parameters === undefined) return `${name}(${list(args)})`;
  return `${name}{${elided && parameters.length > 0 ? "," : ""}${list(parameters)}}(${list(args)})`;
}

/** Prints as ASL1, whichever dialect the tree came from. Parsing the text gives the same tree. */
export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case "integer":
      return expression.hex ? `0x${expression.value.toString(16).toUpperCase()}` : String(expression.value);
    case "real":
      return expression.text;
    case "bits":
      return `'${expression.bits}'`;
    case "boolean":
      return expression.value ? "TRUE" : "FALSE";
    case "string":
      return `"${expression.value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
    case "name":
      return expression.name;
    case "discard":
      return "-";
    case "unary":
      return `${expression.operator === "NOT" ? "NOT " : expression.operator}${operand(expression.operand, POSTFIX)}`;
    case "binary":
      return printBinary(expression);
    case "conditional":
      return `if ${operand(expression.test, 1)} then ${operand(expression.consequent, 1)} else ${printExpression(expression.alternative)}`;
    case "call":
      return printCall(expression);
    case "index":
      return `${operand(expression.target, POSTFIX)}[[${printExpression(expression.index)}]]`;
    case "field":
      return `${operand(expression.target, POSTFIX)}.${expression.name}`;
    case "fields":
      return `${operand(expression.target, POSTFIX)}.[${expression.names.join(",")}]`;
    case "slice":
      return `${operand(expression.target, POSTFIX)}[${expression.slices.map(printSlice).join(", ")}]`;
    case "tuple":
      return `(${list(expression.items)})`;
    case "in":
      return `${operand(expression.value, endsInNot(expression.value) ? POSTFIX : SUM)} IN {${printPatterns(expression.patterns)}}`;
    case "cast":
      return `${operand(expression.value, POSTFIX)} as ${printType(expression.type)}`;
    case "arbitrary":
      return `ARBITRARY : ${printType(expression.type)}`;
    case "record":
      return `${expression.name}{${expression.fields.map(({ name, value }) => `${name} = ${printExpression(value)}`).join(", ") || "-"}}`;
  }
}

export function printTypedName({ name, type }: TypedName): string {
  return `${name} : ${printType(type)}`;
}

export function printType(type: Type): string {
  switch (type.kind) {
    case "named":
      return type.name;
    case "integer":
      return type.constraints ? `integer{${printPatterns(type.constraints)}}` : "integer";
    case "bits": {
      const fields = type.fields?.map(({ name, slices }) => `[${slices.map(printSlice).join(", ")}] ${name}`);
      return `bits(${printExpression(type.width)})${fields ? ` {${fields.join(", ")}}` : ""}`;
    }
    case "tuple":
      return `(${type.items.map(printType).join(", ")})`;
    case "array":
      return `array [[${printExpression(type.length)}]] of ${printType(type.element)}`;
    case "enumeration":
      return `enumeration {${type.labels.join(", ")}}`;
    case "record":
      return `${type.keyword} {${type.fields.map(printTypedName).join(", ") || "-"}}`;
  }
}
