import type { OperandInput } from "../../schema/operand.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";

export function readOperands(page: Element, encodingName: string): OperandInput[] {
  return page
    .all("explanations", "explanation")
    .filter(({ attributes }) => (attributes.enclist ?? "").split(/,\s*/).includes(encodingName))
    .map((explanation) => {
      explanation.markRead();
      return {
        symbol: explanation.text("symbol") ?? "?",
        description: proseOf(explanation.first("account"), explanation.first("definition")),
      };
    });
}
