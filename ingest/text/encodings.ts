import { canonical } from "../../asl/canonical.js";
import { and, operandsOf as conjuncts } from "../../asl/logic.js";
import { parseExpression } from "../../asl/parse.js";
import { AslSyntaxError } from "../../asl/tokens.js";
import type { Expression } from "../../asl/tree.js";
import { visit } from "../../asl/walk.js";
import { parseRanges } from "../../schema/bits.js";
import type { EncodingInput } from "../../schema/instruction.js";
import { span, unique } from "../../support/collections.js";
import { textOf } from "../conditions/stored.js";
import { operandsOf } from "../operands/operands.js";
import type { Report } from "../report.js";
import type { Diagram } from "./diagram.js";
import { oneSpace, reportRepair } from "./lines.js";
import { lookAlike } from "./spelling.js";
import type { SymbolEntry } from "./symbols.js";

export const symbolsIn = (template: string): string[] => unique(template.match(/<[^<>]{1,40}>/g) ?? []);

function expressionIn(text: string): Expression | undefined {
  try {
    return parseExpression(text, /::|\[/.test(text) ? "ASL1" : "ASL0");
  } catch (error) {
    if (!(error instanceof AslSyntaxError)) throw error;
    return undefined;
  }
}

/** A heading such as `32-bit (sf == 0) (FEAT_X)`, in its parts. Brackets that hold prose stay in the name. */
export function readHeading(
  heading: string,
  report: Report,
): { name: string; when: string | undefined; test: string | undefined } {
  const text = heading.replace(/^Encoding for the (.*) variant\b/, "$1").replace(" Applies when ", " ");
  const features = text.search(/(?<!\()\(+FEAT_/);
  const lead = (features < 0 ? text : text.slice(0, features)).replace(/\(Armv[\d.]+\)/, "").trim();
  const tested = lead.search(/\([!(]{0,4}[\w<>:[\]]{1,40} (?:[=!]=|IN) /);
  const condition = features < 0 ? undefined : expressionIn(text.slice(features));
  if (features >= 0 && !condition) report.warning("the features in a heading are not understood", heading);
  return {
    name: (tested < 0 ? lead : lead.slice(0, tested)).trim(),
    when: condition && textOf(canonical(condition)),
    test: tested < 0 ? undefined : lead.slice(tested),
  };
}

/** A template without the spaces and look-alikes that a scan adds. */
export function repairedTemplate(written: string, explained: readonly string[], report: Report): string {
  const lines = written.split("\n").map(oneSpace).join("\n");
  const template = lines
    .replace(/> (?=[./,])| (?=,)/g, (match) => match.trim())
    .replace(/>\. /g, ">.")
    .replace(/--(?=<)/g, "-")
    .replace(/<[^<>]{1,40}>/g, (symbol) => lookAlike(symbol, explained) ?? symbol);
  if (template !== lines) reportRepair(report, `the template is read as ${template}`, written);
  return template;
}

export function isCut(template: string): boolean {
  const count = (character: string): number => template.split(character).length;
  return (
    ["<>", "{}", "[]", "()"].some(([open = "", close = ""]) => count(open) !== count(close)) ||
    /[,#./-]$/.test(template)
  );
}

/** The bits of a class's diagram, with those that a variant's test fixes. Nothing, if the test cannot be applied. */
export function bitsOf(
  diagram: Diagram,
  test: string | undefined,
): (Pick<EncodingInput, "mask" | "value" | "shouldBe" | "constraint"> & Pick<Diagram, "width" | "fields">) | undefined {
  const { width, fields } = diagram;
  const bits = [...diagram.bits];
  const constraints = diagram.constraints.map((constraint) => parseExpression(constraint));
  // Headings write bits without quotes.
  const tree = test === undefined ? and() : expressionIn(test.replace(/(?<=[=!]= \(?|[{,] ?)[01x]+\b/g, "'$&'"));
  if (!tree) return undefined;
  let isKnown = true;
  visit(tree, (node) => {
    if (node.kind === "name" && !Object.hasOwn(fields, node.name)) isKnown = false;
  });
  if (!isKnown) return undefined;
  for (const part of conjuncts(tree, "&&")) {
    if (part.kind !== "binary" || part.operator !== "==" || part.left.kind !== "name" || part.right.kind !== "bits") {
      constraints.push(part);
      continue;
    }
    const places = parseRanges(fields[part.left.name] ?? "").flatMap(({ msb, lsb }) =>
      span(width - 1 - msb, width - 1 - lsb),
    );
    if (places.length !== part.right.bits.length) return undefined;
    // In `Rm == (00000)`, the bits only should be so.
    const isAdvised = test?.includes(`${part.left.name} == (`);
    for (const [at, bit] of [...part.right.bits].entries())
      if (bit !== "x") bits[places[at] as number] = isAdvised ? `(${bit})` : bit;
  }
  const word = (...ones: string[]): number =>
    Number.parseInt(bits.map((bit) => Number(ones.includes(bit))).join(""), 2);
  const shouldBe = { mask: word("(0)", "(1)"), value: word("(1)") };
  return {
    width,
    mask: word("0", "1"),
    value: word("1"),
    shouldBe: shouldBe.mask === 0 ? undefined : shouldBe,
    fields,
    constraint: textOf(and(...constraints.map(canonical))),
  };
}

export function readAlias([, equivalent, preference = ""]: readonly string[], report: Report): EncodingInput["alias"] {
  if (equivalent === undefined) return undefined;
  if (/always the preferred/.test(preference)) return { equivalent };
  const tree = expressionIn(/preferred disassembly when (.*?)\.?$/.exec(preference)?.[1] ?? "");
  if (!tree && !/\bnever\b/.test(preference))
    report.warning("an alias's condition is not understood, so the alias is never preferred", preference);
  return { equivalent, preferred: tree ? textOf(canonical(tree)) : "FALSE" };
}

/** The operands of an A64 encoding. */
export function readOperands(
  entries: readonly SymbolEntry[],
  { template, fields, alias }: Pick<EncodingInput, "template" | "alias"> & Pick<Diagram, "fields">,
  report: Report,
): EncodingInput["operands"] {
  const spelt = (text: string): string =>
    text.replace(/"[\w:]{1,80}"/g, (quoted) =>
      quoted.replace(/\w+/g, (name) => {
        const field = lookAlike(name, Object.keys(fields)) ?? name;
        if (field !== name) reportRepair(report, `"${name}" is read as the field ${field}`, text);
        return field;
      }),
    );
  const missing = symbolsIn(template).filter((symbol) => !entries.some((entry) => entry.symbol === symbol));
  const explanations = [
    ...entries.map((entry) => ({ ...entry, text: spelt(entry.text) })),
    ...missing.map((symbol) => ({ symbol, text: "" })),
  ];
  return operandsOf(explanations, { fields, equivalent: alias?.equivalent }, report);
}
