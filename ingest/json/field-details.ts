import { canonical } from "../../asl/canonical.js";
import { numberOf, TRUE } from "../../asl/literals.js";
import { and } from "../../asl/logic.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Expression } from "../../asl/tree.js";
import { hex, VALUE_FORM } from "../../schema/bits.js";
import type { FieldInput, ResetInput } from "../../schema/register.js";
import { ArmdbError } from "../../support/errors.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { conditionOf, expressionOf } from "./expression.js";
import { attempt, child, children, isNode, type Json, proseIn, text, typeOf, unknownNode } from "./tree.js";

export type ListedValue = NonNullable<FieldInput["values"]>[number] & {
  readonly value: string;
  /** The names of the layouts that the value selects, by the field that has them. */
  readonly links?: Json | undefined;
};

/** `'01x'` is `0b01x`. */
export function numberIn(node: Json | undefined): string {
  const value = (text(node, "value") ?? "").replaceAll(" ", "").replace(/^'(.*)'$/, "0b$1");
  if (!VALUE_FORM.test(value)) throw new ArmdbError(`${JSON.stringify(node?.value)} is not a value`);
  return value;
}

function valuesIn(node: Json, condition: Expression, report: Report): ListedValue[] {
  const listed = (value: string): ListedValue[] => [
    {
      value,
      meaning: proseIn([node.name, node.meaning]) ?? "",
      when: textOf(condition),
      links: child(node, "links"),
    },
  ];
  switch (typeOf(node)) {
    case "Values.Value":
    case "Values.NamedValue":
    case "Values.Link":
      return listed(numberIn(node));
    case "Values.ValueRange":
      return listed(`${numberIn(child(node, "start"))}..${numberIn(child(node, "end"))}`);
    case "Values.ConditionalValue":
      return readValues(child(node, "values"), report, and(condition, conditionOf(node, report))).map((value) => ({
        ...value,
        meaning: value.meaning || (proseIn(node.meaning) ?? ""),
      }));
    case "Values.ImplementationDefined":
      return readValues(child(node, "constraints"), report, condition);
    case "Valuesets.Values":
    case "Valuesets.ImplementationDefined":
      return children(node, "values").flatMap((value) => readValues(value, report, condition));
    default:
      throw unknownNode(node);
  }
}

/** The values of a set of values, or of one. */
export function readValues(node: Json | undefined, report: Report, condition: Expression = TRUE): ListedValue[] {
  return (node && attempt(report, "a listed value is left out", () => valuesIn(node, condition, report))) ?? [];
}

function resetValue(reset: unknown): Pick<ResetInput, "kind" | "value"> {
  const type = isNode(reset) ? typeOf(reset) : "";
  if (type === "Resets.Unknown" || type === "Resets.ArchitecturallyUnknown") return { kind: "unknown" };
  if (type === "Resets.ImplementationDefined") return { kind: "implementation-defined" };
  const expression = canonical(expressionOf(reset));
  const constant = numberOf(expression);
  if (constant !== undefined) return { kind: "constant", value: hex(constant) };
  if (expression.kind === "string") return { kind: "text", value: expression.value };
  return { kind: expression.kind === "field" ? "field" : "expression", value: printExpression(expression) };
}

export function readResets(resets: Json | undefined, report: Report): ResetInput[] {
  const alternatives = (reset: unknown, type: string, condition: Expression): ResetInput[] =>
    isNode(reset) && typeOf(reset) === "Resets.ConditionalReset"
      ? children(reset, "resets").flatMap((branch) =>
          alternatives(branch.reset, type, and(condition, conditionOf(branch, report))),
        )
      : [{ type, ...resetValue(reset), when: textOf(condition) }];
  const prose = proseIn(resets?.text);
  return [
    ...Object.entries(child(resets, "domains") ?? {}).flatMap(
      ([type, reset]) => attempt(report, `its ${type} reset is left out`, () => alternatives(reset, type, TRUE)) ?? [],
    ),
    ...(prose ? [{ type: "Any", kind: "text", value: prose } as const] : []),
  ];
}
