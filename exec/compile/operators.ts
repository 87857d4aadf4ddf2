import type { BinaryOperator, UnaryOperator } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import { Real } from "../runtime/real.js";
import type { Compilation } from "./compilation.js";
import { arithmetic, bigOf, equalInts, lessThan } from "./integers.js";
import { negation, realCode } from "./shapes.js";
import { as, type Bool, bool, type Int, int, type Rational, type Value, YES } from "./values.js";

const REAL_METHODS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" } as const;

export function toReal(c: Compilation, value: Value | undefined): Rational {
  if (value?.kind !== "int") return as("real", value);
  return {
    kind: "real",
    code: value.value === undefined ? c.out.pure(`rt.real(${bigOf(c.out, value)})`) : new Real(value.value),
  };
}

/** Calls a method of Real: now if all is known, else in the code. */
export function realMethod(
  c: Compilation,
  { code }: Rational,
  method: "negate" | "abs" | "power" | "squareRoot" | (typeof REAL_METHODS)[keyof typeof REAL_METHODS],
  argument?: Rational | Int,
): Rational {
  const given = argument?.kind === "int" ? (argument.value ?? bigOf(c.out, argument)) : argument?.code;
  if (typeof code !== "string" && typeof given !== "string")
    return { kind: "real", code: code[method](given as Real & bigint) };
  const written =
    argument === undefined ? "" : argument.kind === "int" ? bigOf(c.out, argument) : realCode(c, argument.code);
  return { kind: "real", code: c.out.pure(`${realCode(c, code)}.${method}(${written})`) };
}

function compareReals(c: Compilation, operator: "<" | "===", left: Value, right: Value): Bool {
  const [a, b] = [toReal(c, left).code, toReal(c, right).code];
  if (typeof a !== "string" && typeof b !== "string")
    return bool(operator === "<" ? a.compare(b) < 0 : a.compare(b) === 0);
  return bool(c.out.pure(`${realCode(c, a)}.compare(${realCode(c, b)}) ${operator} 0`));
}

export function both(c: Compilation, a: Bool, b: Bool): Bool {
  if (typeof a.code === "boolean") return a.code ? b : a;
  return typeof b.code === "boolean" ? both(c, b, a) : bool(c.out.pure(`${a.code} && ${b.code}`));
}

export function either(c: Compilation, a: Bool, b: Bool): Bool {
  if (typeof a.code === "boolean") return a.code ? a : b;
  return typeof b.code === "boolean" ? either(c, b, a) : bool(c.out.pure(`${a.code} || ${b.code}`));
}

const asInt = (c: Compilation, value: Value): Int =>
  value.kind === "bits" ? c.bits.toInt(value, false) : as("int", value);

export function equal(c: Compilation, a: Value, b: Value): Bool {
  if (a.kind === "bits" && b.kind === "bits") return c.bits.equal(a, b);
  if (a.kind === "real" || b.kind === "real") return compareReals(c, "===", a, b);
  if (a.kind === "int" || a.kind === "bits") return equalInts(c.out, asInt(c, a), asInt(c, b));
  if (a.kind === "text") return bool(a.text === as("text", b).text);
  if (a.kind === "group")
    return a.items.reduce<Bool>(
      (all, item, at) => both(c, all, equal(c, item, as("group", b).items[at] as Value)),
      YES,
    );
  const other = as(a.kind, b).code;
  return bool(
    typeof a.code === "string" || typeof other === "string" ? c.out.pure(`${a.code} === ${other}`) : a.code === other,
  );
}

export function less(c: Compilation, a: Value, b: Value): Bool {
  return a.kind === "real" || b.kind === "real"
    ? compareReals(c, "<", a, b)
    : lessThan(c.out, asInt(c, a), asInt(c, b));
}

export function applyBinary(c: Compilation, operator: BinaryOperator, a: Value, b: Value): Value {
  switch (operator) {
    case "==":
    case "<=>":
      return equal(c, a, b);
    case "!=":
      return negation(c, equal(c, a, b));
    case "<":
      return less(c, a, b);
    case ">":
      return less(c, b, a);
    case "<=":
      return negation(c, less(c, b, a));
    case ">=":
      return negation(c, less(c, a, b));
    case "::":
    case "++":
      if (a.kind === "text") return { kind: "text", text: a.text + (b.kind === "text" ? b.text : "") };
      return c.bits.concatenate([as("bits", a), as("bits", b)]);
    default:
  }
  if (a.kind === "bits")
    return c.bits.combine(operator, a, b.kind === "int" ? c.bits.slice(b, int(0), a.width) : as("bits", b));
  if (b.kind === "bits") return c.bits.combine(operator, c.bits.slice(as("int", a), int(0), b.width), b);
  if (a.kind === "bool" && operator === "XOR") return negation(c, equal(c, a, b));
  if (a.kind === "int" && b.kind === "int" && operator !== "/") return arithmetic(c.out, operator, a, b);
  if (operator === "^") return realMethod(c, toReal(c, a), "power", as("int", b));
  if (!(operator in REAL_METHODS)) throw new Unsupported(`the operator ${operator} on ${a.kind}`);
  return realMethod(c, toReal(c, a), REAL_METHODS[operator as keyof typeof REAL_METHODS], toReal(c, b));
}

export function applyUnary(c: Compilation, operator: UnaryOperator, value: Value): Value {
  if (value.kind === "bool") return negation(c, value);
  if (value.kind === "real") return realMethod(c, value, "negate");
  return operator === "-" ? applyBinary(c, "-", int(0), value) : c.bits.not(as("bits", value));
}
