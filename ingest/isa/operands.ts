import type { OperandInput } from "../../schema/operand.js";
import { unique } from "../../support/collections.js";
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

export interface PageExplanation extends Explanation {
  /** The names of the encodings that it applies to. */
  readonly encodings: readonly string[];
}

export function readExplanations(page: Element, report: Report): PageExplanation[] {
  return page.all("explanations", "explanation").map((element) => ({
    encodings: (element.attributes.enclist ?? "").split(/,\s*/),
    ...readExplanation(element, report),
  }));
}

interface EncodingContext extends OperandContext {
  readonly name: string;
  readonly isa: string;
  readonly template: string;
}

/** Some pages leave an encoding out of their lists. A symbol that the page explains only once is still clear. */
function unlisted(symbol: string, all: readonly PageExplanation[]): Explanation {
  const [only, other] = all.filter((explanation) => explanation.symbol === symbol);
  return only && !other ? only : { symbol, text: "" };
}

/** A32 and T32 operands keep only their English. */
export function readOperands(
  all: readonly PageExplanation[],
  context: EncodingContext,
  report: Report,
): OperandInput[] {
  const listed = all.filter(({ encodings }) => encodings.includes(context.name));
  if (context.isa !== "A64") return listed.map(({ symbol, text }) => ({ symbol, description: text || undefined }));
  const missing = unique(context.template.match(/<[^<>]+>/g) ?? []).filter(
    (symbol) => !listed.some((other) => other.symbol === symbol),
  );
  return operandsOf([...listed, ...missing.map((symbol) => unlisted(symbol, all))], context, report);
}
