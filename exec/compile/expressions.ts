import { patternBits } from "../../asl/literals.js";
import type { Expression, ExpressionOf, Pattern, Slice } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import { Real } from "../runtime/real.js";
import { chooseValue } from "./branches.js";
import { callFunction, evaluateCall } from "./calls.js";
import type { Compilation, Frame, Place } from "./compilation.js";
import { readField } from "./fields.js";
import { arithmetic } from "./integers.js";
import { applyBinary, applyUnary, both, either, equal, less } from "./operators.js";
import { negation } from "./shapes.js";
import { emptyFrame, withType, zeroOf } from "./types.js";
import {
  as,
  type Bits,
  type Bool,
  bool,
  constantBits,
  type Int,
  int,
  knownNumber,
  label,
  NO,
  tuple,
  type Value,
  YES,
} from "./values.js";

const literals = new WeakMap<Expression, Value>();

function literal(node: Expression, make: () => Value): Value {
  const value = literals.get(node) ?? make();
  literals.set(node, value);
  return value;
}

export interface Bounds {
  readonly low: Int;
  readonly width: number;
}

/** The difference of two bounds such as `i + 7` and `i`, which is known even when they are not. */
function linearForm(c: Compilation, frame: Frame, node: Expression, scale: bigint, terms: Map<unknown, bigint>): void {
  const add = (key: unknown, amount: bigint): void => void terms.set(key, (terms.get(key) ?? 0n) + amount);
  const value = as("int", evaluate(c, frame, node));
  if (value.value !== undefined) add("", scale * value.value);
  else if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
    linearForm(c, frame, node.left, scale, terms);
    linearForm(c, frame, node.right, node.operator === "-" ? -scale : scale, terms);
  } else {
    const factors = node.kind === "binary" && node.operator === "*" ? [node.left, node.right] : [];
    const known = factors.map((factor) => as("int", evaluate(c, frame, factor)).value);
    const at = known.findIndex((factor) => factor !== undefined);
    if (at < 0) add(value.number ?? value.big ?? value, scale);
    else linearForm(c, frame, factors[1 - at] as Expression, scale * (known[at] as bigint), terms);
  }
}

export function boundsOf(c: Compilation, frame: Frame, slice: Slice): Bounds {
  const number = (node: Expression): Int => as("int", evaluate(c, frame, node));
  if (slice.kind === "bit") return { low: number(slice.at), width: 1 };
  if (slice.kind === "from") return { low: number(slice.low), width: knownNumber(number(slice.width)) };
  if (slice.kind === "element") {
    const width = number(slice.width);
    return { low: arithmetic(c.out, "*", number(slice.index), width), width: knownNumber(width) };
  }
  const [high, low] = [number(slice.high), number(slice.low)];
  if (high.value !== undefined || low.value !== undefined)
    return { low, width: knownNumber(high) - knownNumber(low) + 1 };
  const terms = new Map<unknown, bigint>();
  linearForm(c, frame, slice.high, 1n, terms);
  linearForm(c, frame, slice.low, -1n, terms);
  return {
    low,
    width: [...terms].every(([key, amount]) => key === "" || amount === 0n)
      ? Number(terms.get("") ?? 0n) + 1
      : knownNumber(high),
  };
}

const isCallable = (c: Compilation, name: string): boolean =>
  c.host.declarations(name).some(({ kind }) => kind === "function" || kind === "accessor");

/** The storage that an expression names, if it names any. */
export function placeOf(c: Compilation, frame: Frame, node: Expression): Place | undefined {
  switch (node.kind) {
    case "name":
      return frame.variables.has(node.name) || isCallable(c, node.name) ? undefined : c.host.place(node.name);
    case "call": {
      if (isCallable(c, node.name) || node.parameters || !c.host.place(node.name, node.args.length > 0 ? 0 : undefined))
        return undefined;
      const index = node.args.at(-1);
      return c.host.place(
        node.name,
        index && knownNumber(evaluate(c, frame, index), "a register that depends on data"),
      );
    }
    case "index":
      return placeOf(c, frame, node.target)?.element?.(c, as("int", evaluate(c, frame, node.index)));
    case "field":
      return node.target.kind === "name" && node.target.name === "PSTATE"
        ? c.host.place(`PSTATE.${node.name}`)
        : undefined;
    default:
      return undefined;
  }
}

/** How a global starts, if there is one of this name. */
export function globalNamed(c: Compilation, name: string): { changes: boolean; initial: () => Value } | undefined {
  const global = c.host.declarations(name).find((declaration) => declaration.kind === "global");
  if (!global) return undefined;
  const initial = (): Value => {
    const zero = global.type && zeroOf(c, emptyFrame(), global.type);
    return global.value
      ? evaluate(c, emptyFrame(), global.value, zero?.kind === "bits" ? zero.width : undefined)
      : (zero as Value);
  };
  return { changes: global.storage === "var", initial };
}

function evaluateName(c: Compilation, frame: Frame, node: ExpressionOf<"name">, wanted: number | undefined): Value {
  const { name } = node;
  const constant = c.host.constant(c, name);
  if (constant) return constant;
  if (c.host.enumerationOf(name)) return label(name);
  if (isCallable(c, name)) return callFunction(c, { name, parameters: [], args: [], wanted });
  const place = placeOf(c, frame, node);
  if (place) return place.load(c, 0, place.width);
  const global = globalNamed(c, name);
  if (!global) throw new Unsupported(/_EL\d$/.test(name) ? `${name}, which a register release may have` : name);
  return global.changes ? c.host.readGlobal(c, name, global.initial) : global.initial();
}

function evaluateSlice(c: Compilation, frame: Frame, { target, slices }: ExpressionOf<"slice">): Value {
  const place = placeOf(c, frame, target);
  const whole = place ? undefined : evaluate(c, frame, target);
  const parts = slices.map((slice) => {
    const { low, width } = boundsOf(c, frame, slice);
    if (place && low.value === 0n) return place.load(c, 0, width);
    const source = whole ?? (place as Place).load(c, 0, (place as Place).width);
    return c.bits.slice(source.kind === "int" ? source : as("bits", source), low, width);
  });
  return parts.length === 1 ? (parts[0] as Bits) : c.bits.concatenate(parts);
}

function matchesOne(c: Compilation, frame: Frame, value: Value, { value: node, upTo }: Pattern): Bool {
  if (node.kind === "discard") return YES;
  if (upTo)
    return both(
      c,
      negation(c, less(c, value, evaluate(c, frame, node))),
      negation(c, less(c, evaluate(c, frame, upTo), value)),
    );
  if (node.kind === "tuple")
    return node.items.reduce<Bool>(
      (all, item, at) => both(c, all, matchesOne(c, frame, as("group", value).items[at] as Value, { value: item })),
      YES,
    );
  if (node.kind !== "bits" || !node.bits.includes("x")) return equal(c, value, evaluate(c, frame, node));
  const pattern = patternBits(node.bits);
  const { width } = as("bits", value);
  return c.bits.equal(
    c.bits.combine("AND", as("bits", value), constantBits(pattern.mask, width)),
    constantBits(pattern.value, width),
  );
}

export function matches(c: Compilation, frame: Frame, value: Value, patterns: readonly Pattern[]): Bool {
  let any = NO;
  for (let at = 0; at < patterns.length && any !== YES; at++)
    any = either(c, any, matchesOne(c, frame, value, patterns[at] as Pattern));
  return any;
}

/** In a condition, a string is a fact. */
export function evaluateTest(c: Compilation, frame: Frame, node: Expression): Bool {
  return as("bool", node.kind === "string" ? c.host.fact(c, node.value) : evaluate(c, frame, node));
}

function evaluateBinary(
  c: Compilation,
  frame: Frame,
  { operator, left, right }: ExpressionOf<"binary">,
  wanted: number | undefined,
): Value {
  if (operator === "&&" || operator === "||" || operator === "==>") {
    const rest = (): Value => evaluateTest(c, frame, right);
    return operator === "||"
      ? chooseValue(c, evaluateTest(c, frame, left), () => YES, rest)
      : chooseValue(c, evaluateTest(c, frame, left), rest, () => bool(operator === "==>"));
  }
  const a = evaluate(c, frame, left, operator === "::" ? undefined : wanted);
  if (operator !== "==" && operator !== "!=")
    return applyBinary(
      c,
      operator,
      a,
      evaluate(c, frame, right, a.kind === "bits" && operator !== "::" ? a.width : undefined),
    );
  const same = matchesOne(c, frame, a, { value: right });
  return operator === "==" ? same : negation(c, same);
}

/** `wanted` is the width that the context gives, for a call such as `Zeros{}` that leaves it out. */
export function evaluate(c: Compilation, frame: Frame, node: Expression, wanted?: number): Value {
  switch (node.kind) {
    case "name":
      return frame.variables.get(node.name) ?? evaluateName(c, frame, node, wanted);
    case "integer":
      return literal(node, () => int(node.value));
    case "bits":
      return literal(node, () => constantBits(patternBits(node.bits).value, node.bits.length));
    case "real":
      return literal(node, () => ({ kind: "real", code: Real.parse(node.text) }));
    case "boolean":
      return bool(node.value);
    case "string":
      return { kind: "text", text: node.value };
    case "binary":
      return evaluateBinary(c, frame, node, wanted);
    case "unary":
      return applyUnary(
        c,
        node.operator,
        node.operator === "!" && node.operand.kind === "string"
          ? evaluateTest(c, frame, node.operand)
          : evaluate(c, frame, node.operand, wanted),
      );
    case "conditional":
      return chooseValue(
        c,
        evaluateTest(c, frame, node.test),
        () => evaluate(c, frame, node.consequent, wanted),
        () => evaluate(c, frame, node.alternative, wanted),
      );
    case "call":
      return evaluateCall(c, frame, node, wanted);
    case "slice":
      return evaluateSlice(c, frame, node);
    case "field":
      return readField(c, frame, node.target, node.name);
    case "fields":
      return c.bits.concatenate(node.names.map((name) => as("bits", readField(c, frame, node.target, name))));
    case "index": {
      const place = placeOf(c, frame, node);
      if (place) return place.load(c, 0, place.width);
      const [target, index] = [evaluate(c, frame, node.target), as("int", evaluate(c, frame, node.index))];
      if (target.kind === "bits") return c.bits.slice(target, index, 1);
      const item = as("group", target).items[knownNumber(index, "an index that depends on data")];
      if (!item) throw new Unsupported("an index outside its array");
      return item;
    }
    case "in":
      return matches(c, frame, evaluate(c, frame, node.value), node.patterns);
    case "tuple":
      return tuple(...node.items.map((item) => evaluate(c, frame, item)));
    case "cast":
      return withType(c, evaluate(c, frame, node.value, wanted), node.type);
    case "arbitrary":
      return c.host.arbitrary(c, zeroOf(c, frame, node.type));
    case "record": {
      const zero = as("group", zeroOf(c, frame, { kind: "named", name: node.name }));
      const given = new Map(node.fields.map(({ name, value }) => [name, evaluate(c, frame, value)]));
      return { ...zero, items: zero.items.map((item, at) => given.get(zero.names?.[at] ?? "") ?? item) };
    }
    case "discard":
      throw new Unsupported("a discarded value that is read");
  }
}
