import { canonical, levelOf } from "../../asl/canonical.js";
import { binary, boolean, call, fact, fieldOf, integer, named, numberOf, sliceOf, TRUE } from "../../asl/literals.js";
import { PRECEDENCE } from "../../asl/precedence.js";
import type { BinaryOperator, Expression, Slice, Type } from "../../asl/tree.js";
import { mapChildren, sameTree } from "../../asl/walk.js";
import type { BitRange } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { englishExpression } from "../conditions/english.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { child, children, isNode, type Json, number, strings, text, typeOf, unknownNode } from "./tree.js";

const OPERATORS: Readonly<Record<string, string>> = { "-->": "==>", "<->": "<=>", EOR: "XOR" };

export function rangesIn(ranges: readonly Json[]): BitRange[] {
  return ranges.map((range) => {
    const [start, width] = [number(range, "start"), number(range, "width")];
    if (start === undefined || width === undefined) throw unknownNode(range);
    if (!Number.isInteger(start + width) || start < 0 || width < 1 || start + width > LIMITS.arrayIndex + 1)
      throw new ArmdbError(`${width} from ${start} is not a range`);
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

const registerIn = (reference: Json | undefined): Expression =>
  registerReference(text(reference, "instance") ?? text(reference, "name") ?? text(reference, "register"));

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

function sliceIn(node: Json): Slice {
  if (typeOf(node) !== "AST.Slice") return { kind: "bit", at: expressionOf(node) };
  const [high, low] = [expressionOf(node.left), expressionOf(node.right)];
  // The JSON spells `low +: width` out as `low + width - 1 : low`, which hides that the width is constant.
  const end = high.kind === "binary" && high.operator === "-" && numberOf(high.right) === 1n ? high.left : undefined;
  return end?.kind === "binary" && end.operator === "+" && sameTree(end.left, low)
    ? { kind: "from", low, width: end.right }
    : { kind: "range", high, low };
}

function squareOperation(node: Json): Expression {
  const target = expressionOf(node.var);
  const parts = children(node, "arguments");
  // ASL0 wrote getters with square brackets, and the JSON writes slices with them too.
  const isGetter =
    typeOf(child(node, "var")) === "AST.Identifier" &&
    target.kind === "name" &&
    !parts.some((part) => typeOf(part) === "AST.Slice") &&
    // The fields of an encoding, such as Rm and CRn, have no getters.
    /^[A-Z]/.test(target.name) &&
    !/^[A-Z]{1,2}[a-z]{1,2}\d?$/.test(target.name);
  if (isGetter) return call(target.name, ...parts.map(expressionOf));
  const slices = parts.map(sliceIn);
  return slices.length > 0 ? { kind: "slice", target, slices } : target;
}

function member(target: Expression, part: Json): Expression {
  if (typeOf(part) === "AST.Identifier") return fieldReference(target, text(part, "value"));
  if (typeOf(part) !== "AST.Concat") throw unknownNode(part);
  return { kind: "fields", target, names: children(part, "values").map((name) => identifier(text(name, "value"))) };
}

function dotted(node: Json): Expression {
  const parts = children(node, "values");
  // A block's name, as in PMU.PMDEVID.EXTPMN, adds nothing to the register's.
  const [first, ...rest] = parts.length > 2 && typeOf(parts[0]) === "AST.Identifier" ? parts.slice(-2) : parts;
  return rest.reduce(member, expressionOf(first));
}

/** Fields of one register are written `R.[A, B]`, which can also be assigned to. */
function concatenation(parts: readonly Expression[]): Expression {
  const [first] = parts;
  if (!first) throw new ArmdbError("a concatenation has no parts");
  const names = parts.flatMap((part) =>
    part.kind === "field" && first.kind === "field" && sameTree(part.target, first.target) ? [part.name] : [],
  );
  return first.kind === "field" && names.length === parts.length && names.length > 1
    ? { kind: "fields", target: first.target, names }
    : parts.reduce((left, right) => binary("::", left, right));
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
      // JSON.parse has already rounded a larger number.
      if (!Number.isSafeInteger(node.value))
        throw new ArmdbError(`${JSON.stringify(node.value)} is not an exact integer`);
      return integer(node.value as number);
    case "AST.Identifier":
      return registerReference(text(node, "value"));
    case "Types.String":
      // The XML makes a link of a register's name that has its state before it.
      return fact(text(node, "value")?.replace(/\b(AArch32|AArch64|ext)-(?=[A-Z])/g, "") ?? "");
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
      return concatenation(each("values"));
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
      return sliced(fieldReference(registerIn(value), text(value, "field")), value);
    case "Types.RegisterType":
      return sliced(registerIn(value), value);
    case "Types.RegisterMultiFields":
      return sliced(
        concatenation(strings(value, "fields").map((name) => fieldReference(registerIn(value), name))),
        value,
      );
    case "Types.PstateField":
      return sliced(fieldReference(named("PSTATE"), text(value, "name")?.replace(/^PSTATE\./, "")), value);
    default:
      throw unknownNode(node);
  }
}

export function conditionIn(node: unknown): Expression {
  return node === undefined || node === null ? TRUE : canonical(expressionOf(node));
}

/** An object's `condition`. `Text("...")` holds the English of the XML, some of which has a formal meaning. */
export function conditionOf(owner: Json | undefined, report: Report): Expression {
  if (owner?.condition === undefined || owner.condition === null) return TRUE;
  const withEnglish = (node: Expression): Expression => {
    if (node.kind === "call" && node.name === "Text" && node.args[0]?.kind === "string")
      return englishExpression(node.args[0].value.trim().replace(/^where /, ""), report);
    if (node.kind === "call" && node.name === "Variant" && node.args[0]?.kind === "name") return node.args[0];
    // Registers of several levels come from one template, which leaves tests such as EL1 == EL2.
    const isLevelTest = node.kind === "binary" && node.operator === "==" && node.left.kind === "name";
    const [left, right] = isLevelTest ? [levelOf(node.left), levelOf(node.right)] : [];
    return left !== undefined && right !== undefined ? boolean(left === right) : mapChildren(node, withEnglish);
  };
  return canonical(withEnglish(expressionOf(owner.condition)));
}

export const whenOf = (owner: Json | undefined, report: Report): string | undefined =>
  textOf(conditionOf(owner, report));
