import { and, or } from "../../asl/logic.js";
import { parseExpression } from "../../asl/parse.js";
import { printExpression } from "../../asl/print-expression.js";
import { hex, VALUE_FORM } from "../../schema/bits.js";
import type { FieldInput, ResetInput } from "../../schema/register.js";
import { englishCondition, englishExpression } from "../conditions/english.js";
import { textOf, treeOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";

export function readValues(field: Element, report: Report): NonNullable<FieldInput["values"]> {
  field.first("field_values")?.skip("field_value_name");
  return field.all("field_values", "field_value_instance").flatMap((instance) => {
    const written = instance.text("field_value") ?? "";
    const value = written.replace(/\s+/g, "");
    const meaning = proseOf(...instance.all("field_value_description")) ?? "";
    const when = englishCondition(instance.text("field_value_condition"), report);
    if (VALUE_FORM.test(value)) return [{ value, meaning, when }];
    report.warning("a listed value is not a number, a pattern or a range", `${written}: ${meaning}`);
    return [];
  });
}

function resetValue(reset: Element, report: Report): Pick<ResetInput, "kind" | "value"> {
  const standard = reset.text("field_reset_standard_text");
  const number = reset.text("field_reset_number");
  const other = reset.first("field_reset_other_field");
  const expression = reset.text("field_reset_expression");
  const text = proseOf(reset.first("field_reset_special_text"));
  if (standard === "AU" || standard === "U") return { kind: "unknown", value: text };
  if (standard === "ID") return { kind: "implementation-defined", value: text };
  if (number && /^('[01]+'|0b[01]+|0x[\da-f]+|\d+)$/i.test(number))
    return { kind: "constant", value: hex(BigInt(number.replace(/^'(.*)'$/, "0b$1"))) };
  if (other)
    return {
      kind: "field",
      value: `${other.text("field_reset_other_field_regname")}.${other.text("field_reset_other_field_fieldname")}`,
    };
  try {
    if (expression) return { kind: "expression", value: printExpression(parseExpression(expression, "ASL0")) };
  } catch {
    // It is kept as text, and reported below.
  }
  if (text) return { kind: "text", value: text };
  if (reset.attributes.impdef?.toLowerCase() === "true") return { kind: "implementation-defined" };
  report.warning("a reset value is not understood, and is kept as text", reset.line());
  return { kind: "text", value: reset.line() };
}

export function readResets(field: Element, report: Report): ResetInput[] {
  const alternatives = (reset: Element, type: string, outer: string | undefined): ResetInput[] => {
    const conditional = reset.all("field_reset_conditions", "field_reset_condition");
    if (conditional.length === 0) return [{ type, ...resetValue(reset, report), when: outer }];
    return conditional.flatMap((branch) => {
      const own = englishCondition(branch.attributes.condition, report);
      const when = outer === undefined ? own : textOf(and(treeOf(outer), treeOf(own)));
      return branch.all("field_reset").flatMap((inner) => alternatives(inner, type, when));
    });
  };
  return field
    .all("field_resets", "field_reset")
    .flatMap((reset) => alternatives(reset, reset.attributes.reset_type ?? "Any", undefined));
}

export function readAccess(field: Element, report: Report): NonNullable<FieldInput["access"]> {
  return field.all("field_access", "field_access_state").map((state) => {
    const level = state.first("field_access_level");
    const parts = level?.all("field_access_sublevel").map((part) => englishExpression(part.line(), report)) ?? [];
    const when =
      parts.length > 0
        ? textOf((level?.attributes.operand === "OR" ? or : and)(...parts))
        : englishCondition(level?.line(), report);
    return { type: state.text("field_access_type") ?? "RW", when };
  });
}
