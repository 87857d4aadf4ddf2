import { truthOf } from "../../asl/literals.js";
import { parseStatements } from "../../asl/parse.js";
import { printStatements } from "../../asl/print.js";
import type { Block, Expression } from "../../asl/tree.js";
import { printRanges } from "../../schema/bits.js";
import type { AccessorInput } from "../../schema/register.js";
import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";
import { instructionName } from "../sysreg/accessors.js";
import { expressionOf, rangesIn, whenOf } from "./expression.js";
import { attempt, child, children, isNode, type Json, text, typeOf, unknownNode } from "./tree.js";

/** Where no branch applies, nothing happens, as in the XML. The schema says UNDEFINED, which would make GCS no-ops trap. */
function branchesOf(nodes: readonly Json[]): Block {
  const branches: { test: Expression; body: Block }[] = [];
  let otherwise: Block | undefined;
  for (const node of nodes) {
    if (typeOf(node) !== "Accessors.Permission.SystemAccess") throw unknownNode(node);
    const [test, body] = [expressionOf(node.condition ?? true), blockOf(node.access)];
    if (truthOf(test)) {
      otherwise = body;
      break;
    }
    branches.push({ test, body });
  }
  return branches.length > 0 ? [{ kind: "if", branches, ...(otherwise && { otherwise }) }] : (otherwise ?? []);
}

function blockOf(access: unknown): Block {
  if (typeof access === "string") return parseStatements(access.trimEnd().replace(/;?$/, ";"));
  if (Array.isArray(access) && access.every(isNode)) return branchesOf(access);
  if (!isNode(access)) throw unknownNode(access);
  if (typeOf(access) === "AST.Assignment")
    return [{ kind: "assign", target: expressionOf(access.var), value: expressionOf(access.val) }];
  if (typeOf(access) === "AST.Return")
    return [access.val ? { kind: "return", value: expressionOf(access.val) } : { kind: "return" }];
  if (typeOf(access) !== "AST.Function") return branchesOf([access]);
  const performed = expressionOf(access);
  return performed.kind === "call" ? [{ kind: "perform", call: performed }] : [];
}

/** An operand as the XML writes it: `0b10:m[4:3]`. */
function operandOf(node: unknown): string {
  const value = isNode(node) ? text(node, "value") : undefined;
  if (!isNode(node) || value === undefined) throw unknownNode(node);
  if (typeOf(node) !== "Values.EquationValue")
    return value.replace(/'([01x]+)'/g, "0b$1").replace(/(?:(?<!\s)\s+)?::\s*/g, ":");
  return rangesIn(children(node, "slice"))
    .map((range) => `${value}[${printRanges([range])}]`)
    .join(":");
}

/** The runs of indexes of an array of registers or of accessors. */
export function indexRangesOf(node: Json): NonNullable<AccessorInput["array"]>[] {
  const variable = text(node, "index_variable") ?? "n";
  return rangesIn(children(node, "indexes")).map(({ msb, lsb }) => ({ variable, from: lsb, to: msb }));
}

export function readSystemAccessor(node: Json, outer: Report): AccessorInput[] {
  const kind = text(node, "name")?.replace(/^\w+\./, "");
  const encodings = children(node, "encoding");
  if (!kind || encodings.length === 0) throw new ArmdbError("it has no name or no encoding");
  const instruction = instructionName(kind);
  const nameOf = (encoding: Json | undefined): string => text(encoding, "asmvalue") ?? kind;
  const report = outer.about(`${instruction} ${nameOf(encodings[0])}`);
  const hasRules = node.access !== undefined && node.access !== null;
  const rules = hasRules
    ? attempt(report, "its rules are left out", () => printStatements(blockOf(node.access)))
    : undefined;
  const arrays = indexRangesOf(node);
  return encodings.flatMap((encoding) =>
    (arrays.length > 0 ? arrays : [undefined]).map((array) => ({
      instruction,
      name: nameOf(encoding),
      array,
      encoding: Object.fromEntries(
        Object.entries(child(encoding, "encodings") ?? {}).map(([name, value]) => [name, operandOf(value)]),
      ),
      when: whenOf(node, report),
      rules,
      incomplete: hasRules && rules === undefined ? "its rules in the JSON are not understood" : undefined,
    })),
  );
}
