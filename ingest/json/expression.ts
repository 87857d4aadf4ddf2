import { canonical } from "../../asl/canonical.js";
import { binary, boolean, call, fact, fieldOf, integer, named, sliceOf, TRUE } from "../../asl/literals.js";
import { PRECEDENCE } from "../../asl/precedence.js";
import type { BinaryOperator, Expression, Slice, Type } from "../../asl/tree.js";
import type { BitRange } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { child, children, isNode, type Json, number, text, typeOf, unknownNode } from "./tree.js";

const OPERATORS: Readonly<Record<string, string>> = { "-->": "==>", "<->": "<=>", EOR: "XOR" };

export function rangesIn(ranges: readonly Json[]): BitRange[] {
  return ranges.map((range) => {
    const [start, width] = [number(range, "start"), number(range, "width")];
    if (start === undefined || width === undefined) throw unknownNode(range);
    return { msb: start + width - 1, lsb: start };
  });
}

/** Names end up in text that is parsed again, so each must be one word. */
function identifier(name: string | undefined): string {
  const joined = name?.replace(/^(AArch32|AArch64)\./, "$1_") ?? "";
  if (!/^[A-Za-z_]\w*(<\w+>_\w+)?$/.test(joined)) throw new ArmdbError(`${JSON.stringify(name)} is not a name`);
  return joined;
}

function registerReference(name: string | undefined): Expression {
  const [, before, index, after] = /^(\w+)<(\w+)>(\w*)$/.exec(name ?? "") ?? [];
  return index ? call(identifier(`${before}${after}`), named(identifier(index))) : named(identifier(name));
}

function fieldReference(target: Expression, name: string | undefined): Expression {
  const [, stem, high, low = high] = /^(\w+)\[(\d+)(?::(\d+))?\]$/.exec(name ?? "") ?? [];
  return stem
    ? sliceOf(fieldOf(target, identifier(stem)), [{ msb: Number(high), lsb: Number(low) }])
    : fieldOf(target, identifier(name));
}

function sliced(target: Expression, value: Json | undefined): Expression {
  const slices = children(value, "slices");
  return slices.length > 0 ? sliceOf(target, rangesIn(slices)) : target;
}

function literalBits(value: string | undefined): Expression {
  const digits = /^(?:'([01x ]*)'|0b([01x]+))$/.exec(value ?? "");
  if (digits) return { kind: "bits", bits: (digits[1] ?? digits[2] ?? "").replaceAll(" ", "") };
  if (/^(0x[\da-f]+|\d+)$/i.test(value ?? "")) return integer(BigInt(value ?? 0));
  throw new ArmdbError(`${JSON.stringify(value)} is not a value`);
}

function squareOperation(node: Json): Expression {
  const target = expressionOf(node.var);
  const parts = children(node, "arguments");
  // ASL0 wrote getters with square brackets, and the JSON writes slices with them too.
  const isGetter =
    target.kind === "name" &&
    !parts.some((part) => typeOf(part) === "AST.Slice") &&
    /^[A-Z]/.test(target.name) &&
    !/^(CRm|CRn)$/.test(target.name);
  if (isGetter) return call(target.name, ...parts.map(expressionOf));
  const slices = parts.map(
    (part): Slice =>
      typeOf(part) === "AST.Slice"
        ? { kind: "range", high: expressionOf(part.left), low: expressionOf(part.right) }
        : { kind: "bit", at: expressionOf(part) },
  );
  return slices.length > 0 ? { kind: "slice", target, slices } : target;
}

function dotted(node: Json): Expression {
  const parts = children(node, "values");
  // A block's name, as in PMU.PMDEVID.EXTPMN, adds nothing to the register's.
  const [first, ...rest] = parts.length > 2 ? parts.slice(-2) : parts;
  return rest.reduce<Expression>(
    (target, part) => fieldReference(target, text(part, "value")),
    typeOf(first) === "AST.Identifier" ? registerReference(text(first, "value")) : expressionOf(first),
  );
}

function typeIn(node: unknown): Type {
  const type = expressionOf(isNode(node) && typeOf(node) === "AST.Type" ? node.name : node);
  if (type.kind === "call" && type.name === "bits" && type.args[0]) return { kind: "bits", width: type.args[0] };
  if (type.kind !== "name") throw unknownNode(node);
  return type.name === "integer" ? { kind: "integer" } : { kind: "named", name: type.name };
}

function operation(node: Json): Expression {
  const written = text(node, "op") ?? "";
  const operator = OPERATORS[written] ?? written;
  const left = expressionOf(node.left);
  if (operator === "IN") {
    const set = child(node, "right");
    return {
      kind: "in",
      value: left,
      patterns: (typeOf(set) === "AST.Set" ? children(set, "values") : [set]).map((value) => ({
        value: expressionOf(value),
      })),
    };
  }
  if (!PRECEDENCE.has(operator)) throw new ArmdbError(`the operator ${JSON.stringify(written)} is not understood`);
  return binary(operator as BinaryOperator, left, expressionOf(node.right));
}

export function expressionOf(node: unknown): Expression {
  if (typeof node === "boolean") return boolean(node);
  if (!isNode(node)) throw unknownNode(node);
  const value = child(node, "value");
  const each = (key: string): Expression[] => children(node, key).map(expressionOf);
  switch (typeOf(node)) {
    case "AST.Bool":
      return boolean(node.value === true);
    case "AST.Integer":
      return literalBits(String(node.value).replace("-", "")).kind === "integer"
        ? integer(BigInt(String(node.value)))
        : literalBits(String(node.value));
    case "AST.Identifier":
      return registerReference(text(node, "value"));
    case "Types.String":
      return fact(text(node, "value") ?? "");
    case "Values.Value":
      return literalBits(text(node, "value"));
    case "AST.BinaryOp":
      return operation(node);
    case "AST.UnaryOp": {
      const operator = (["!", "-", "NOT"] as const).find((known) => known === node.op);
      if (!operator) throw unknownNode(node);
      return { kind: "unary", operator, operand: expressionOf(node.expr) };
    }
    case "AST.Function": {
      const applied = call(identifier(text(node, "name")), ...each("arguments"));
      return each("parameters").length > 0 ? { ...applied, parameters: each("parameters") } : applied;
    }
    case "AST.Concat":
      return each("values").reduce((left, right) => binary("::", left, right));
    case "AST.Tuple":
      return { kind: "tuple", items: each("values") };
    case "AST.DotAtom":
      return dotted(node);
    case "AST.SquareOp":
      return squareOperation(node);
    case "AST.ArrayAccessOp": {
      const target = expressionOf(node.var);
      return target.kind === "name" && /^[A-Z]/.test(target.name)
        ? call(target.name, expressionOf(node.index))
        : { kind: "index", target, index: expressionOf(node.index) };
    }
    case "AST.TypeAnnotation": {
      const inner = expressionOf(node.var);
      return inner.kind === "name" && /^(UNKNOWN|ARBITRARY)$/.test(inner.name)
        ? { kind: "arbitrary", type: typeIn(node.type) }
        : inner;
    }
    case "Types.Field":
      return sliced(fieldReference(registerReference(text(value, "name")), text(value, "field")), value);
    case "Types.RegisterType":
      return sliced(registerReference(text(value, "name")), value);
    case "Types.PstateField":
      return sliced(fieldReference(named("PSTATE"), text(value, "name")?.replace(/^PSTATE\./, "")), value);
    default:
      throw unknownNode(node);
  }
}

export function conditionIn(node: unknown): Expression {
  return node === undefined || node === null ? TRUE : canonical(expressionOf(node));
}
