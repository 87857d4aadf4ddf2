import type { OperandInput } from "../../schema/operand.js";
import { cached } from "../../support/collections.js";
import type { Explanation, ValueTable } from "../operands/explanation.js";
import { type OperandContext, operandsOf } from "../operands/operands.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";
import { variantCondition } from "./variants.js";

function readValueTable(table: Element, report: Report): ValueTable {
  const cells = (row: Element | undefined, kind: string): Element[] =>
    row?.all("entry").filter(({ attributes }) => attributes.class === kind) ?? [];
  const bitCells = (row: Element | undefined): string[] => cells(row, "bitfield").map((cell) => cell.line());
  return {
    columns: bitCells(table.first("tgroup", "thead", "row")),
    rows: table.all("tgroup", "tbody", "row").map((row) => {
      const [features] = cells(row, "feature");
      return {
        bits: bitCells(row).join(""),
        text: cells(row, "symbol")[0]?.line() ?? "",
        when: features && variantCondition(features, report),
      };
    }),
  };
}

function readExplanation(element: Element, report: Report): Explanation {
  element.markRead();
  const body = element.first("account") ?? element.first("definition");
  const table = body?.first("table");
  // Each part is read alone, so that the items of a list in it keep their lines.
  const parts = ["intro", "table", "after"].flatMap((name) => body?.all(name) ?? []);
  return {
    symbol: element.text("symbol") ?? "?",
    table: table && readValueTable(table, report),
    text: proseOf(...(parts.length > 0 ? parts : [body])) ?? "",
  };
}

/** A page's explanations, by the name of each encoding that they apply to. */
export function readExplanations(page: Element, report: Report): Map<string, Explanation[]> {
  const byEncoding = new Map<string, Explanation[]>();
  for (const element of page.all("explanations", "explanation")) {
    const explanation = readExplanation(element, report);
    for (const name of (element.attributes.enclist ?? "").split(/,\s*/))
      cached(byEncoding, name, () => []).push(explanation);
  }
  return byEncoding;
}

/** A32 and T32 operands keep only their English. */
export function readOperands(
  explanations: readonly Explanation[],
  context: OperandContext & Readonly<{ isa: string }>,
  report: Report,
): OperandInput[] {
  if (context.isa === "A64") return operandsOf(explanations, context, report);
  return explanations.map(({ symbol, text }) => ({ symbol, description: text || undefined }));
}
