import { printExpression } from "../../asl/print-expression.js";
import type { Expression } from "../../asl/tree.js";
import { printRanges } from "../../schema/bits.js";
import type { RegisterInput } from "../../schema/register.js";
import type { Report } from "../report.js";
import { expressionOf, rangesIn, whenOf } from "./expression.js";
import { readPermissions } from "./permissions.js";
import { child, children, type Json, text, typeOf, unknownNode } from "./tree.js";

export type Address = NonNullable<RegisterInput["addresses"]>[number] & { offset: string };

/** As the XML writes it: `0x400 + (8 * n)`. */
function offsetText(offset: Expression, isBase = true): string {
  if (offset.kind === "integer" && isBase) return `0x${offset.value.toString(16).toUpperCase().padStart(3, "0")}`;
  if (offset.kind !== "binary") return printExpression(offset);
  const side = (part: Expression, leads: boolean): string =>
    part.kind === "binary" && !(leads && part.operator === "+")
      ? `(${offsetText(part, false)})`
      : offsetText(part, leads && isBase);
  return `${side(offset.left, offset.operator === "+")} ${offset.operator} ${side(offset.right, false)}`;
}

export function readAddress(node: Json, report: Report): Address {
  const range = child(node, "range");
  return {
    component: text(node, "component"),
    frame: text(node, "frame"),
    offset: offsetText(expressionOf(node.offset)),
    instance: text(node, "instance"),
    bits: range && printRanges(rangesIn([range])),
    when: whenOf(node, report),
    access: readPermissions(node.access, report),
  };
}

export interface BlockPlace {
  readonly register: string;
  readonly address: Address;
  /** For an array, such as ` for n in 30:0`. */
  readonly indexes: string;
}

/** The places in a block that one of its accessors gives to a register, or to some of its bits. */
export function readBlockAccess(node: Json, block: string, report: Report): BlockPlace[] {
  if (!/^Accessors\.BlockAccess(Array)?$/.test(typeOf(node))) throw unknownNode(node);
  const reference = child(node, "references");
  const isPart = typeOf(reference) === "AST.SquareOp";
  const register = text(isPart ? child(reference, "var") : reference, "value");
  if (register === undefined) throw unknownNode(reference);
  const bits = isPart ? /^[^[]*\[(.*)\]$/.exec(printExpression(expressionOf(reference)))?.[1] : undefined;
  const indexes = printRanges(rangesIn(children(node, "indexes")));
  return children(node, "offset").map((offset) => ({
    register,
    indexes: indexes && ` for ${text(node, "index_variable")} in ${indexes}`,
    address: { ...readAddress({ ...node, offset }, report), frame: block, bits },
  }));
}
