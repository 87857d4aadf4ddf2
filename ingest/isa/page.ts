import { canonical } from "../../asl/canonical.js";
import { and, or } from "../../asl/logic.js";
import { dialectOf, parseExpression } from "../../asl/parse.js";
import type { Dialect } from "../../asl/tree.js";
import type { ClassInput, EncodingInput, InstructionInput } from "../../schema/instruction.js";
import type { ModelInput } from "../../schema/model.js";
import { ISAS } from "../../schema/vocabulary.js";
import { ArmdbError } from "../../support/errors.js";
import { englishCondition } from "../conditions/english.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";
import { type Diagram, narrowed, readDiagram, shiftOf } from "./diagram.js";
import { type PageExplanation, readExplanations, readOperands } from "./operands.js";
import { variantCondition } from "./variants.js";

const PROPERTIES = [
  "predicated",
  "sm_policy",
  "is_load",
  "is_store",
  "is_gov_pred_pair",
  "is_wide_zm",
  "status",
  "alg",
];

function docvar(owner: Element, key: string): string | undefined {
  const found = owner.all("docvars", "docvar").findLast(({ attributes }) => attributes.key === key);
  return found && (found.attributes.value ?? "");
}

function pseudocodeOf(owner: Element, section: RegExp): string | undefined {
  const texts = owner
    .all("ps_section", "ps", "pstext")
    .filter(({ attributes }) => section.test(attributes.section ?? ""));
  return (
    texts
      .map((text) =>
        text
          .raw()
          .replace(/^\s*\n/, "")
          .trimEnd(),
      )
      .join("\n") || undefined
  );
}

function aliasOf(encoding: Element, report: Report): EncodingInput["alias"] {
  const equivalent = encoding.first("equivalent_to");
  const template = equivalent?.first("asmtemplate");
  const written = equivalent?.text("aliascond") ?? "Unconditionally";
  const of = template?.first("a")?.attributes.href?.split("#")[1];
  let preferred: string | undefined;
  try {
    const tree =
      written === "Unconditionally"
        ? and()
        : written === "Never"
          ? or()
          : parseExpression(written, /::|\[/.test(written) ? "ASL1" : "ASL0");
    preferred = textOf(canonical(tree));
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    report.warning("an alias's condition is not understood, so the alias is never preferred", written);
    preferred = "FALSE";
  }
  return { of, equivalent: template?.line(), preferred };
}

/** What the encodings of a class share. */
interface ClassContext {
  readonly page: Element;
  readonly explanations: readonly PageExplanation[];
  readonly isa: string;
  readonly diagram: Diagram;
  readonly shift: number;
}

function readEncoding(
  encoding: Element,
  { page, explanations, isa, diagram, shift }: ClassContext,
  outer: Report,
): EncodingInput {
  const name =
    encoding.attributes.name ||
    `${page.attributes.id}_${page.all("classes", "iclass", "encoding").indexOf(encoding) + 1}`;
  const report = outer.about(name);
  if (!encoding.attributes.name) report.note("the encoding has no name, so it is named after its page");
  const { mask, value, shouldBeMask, shouldBeValue, fields, constraint } = narrowed(diagram, encoding, shift, report);
  const [template = "", ...others] = encoding.all("asmtemplate").map((element) => element.line());
  const isAlias = page.attributes.type === "alias";
  const key = isAlias ? "alias_mnemonic" : "mnemonic";
  const alias = isAlias ? aliasOf(encoding, report) : undefined;
  return {
    name,
    label: encoding.attributes.label || undefined,
    mnemonic: docvar(encoding, key) ?? docvar(page, key) ?? /^[\w.]+/.exec(template || name)?.[0] ?? name,
    width: shift === 16 ? 16 : 32,
    mask: mask >>> 0,
    value: (value & mask) >>> 0,
    shouldBe:
      shouldBeMask === 0 ? undefined : { mask: shouldBeMask >>> 0, value: (shouldBeValue & shouldBeMask) >>> 0 },
    fields,
    constraint: textOf(constraint),
    when: variantCondition(encoding, report),
    template: [template, ...others].join("\n"),
    operands: readOperands(explanations, { name, isa, template, fields, equivalent: alias?.equivalent }, report),
    alias,
  };
}

function readClass(
  page: Element,
  element: Element,
  explanations: readonly PageExplanation[],
  report: Report,
): ClassInput {
  const regdiagram = element.first("regdiagram");
  if (!regdiagram) throw new ArmdbError(`${report.file}: a class of ${report.subject} has no diagram`);
  const diagram = readDiagram(regdiagram, report);
  element.skip("docvars", "iclassintro");
  const isa = ISAS.find((known) => known === element.attributes.isa) ?? "A64";
  const context = { page, explanations, isa, diagram, shift: shiftOf(regdiagram) };
  return {
    name: element.attributes.name,
    isa,
    when: variantCondition(element, report),
    decode: pseudocodeOf(element, /^/),
    encodings: element.all("encoding").map((encoding) => readEncoding(encoding, context, report)),
  };
}

function unpredictableCases(owner: Element): string[] {
  return owner.all("constrained_unpredictables", "cu_case").map((item) => {
    item.markRead();
    const choices = item.all("cu_type").map((choice) => choice.attributes.constraint ?? choice.line());
    return `If ${item.text("cu_cause")}: ${choices.filter(Boolean).join("; or ")}`;
  });
}

function readNotes(page: Element, description: Element | undefined): { topic: string; text: string }[] {
  const topics = {
    operation: proseOf(page.first("operationalnotes")),
    encoding: proseOf(description?.first("encodingnotes")),
    syntax: proseOf(description?.first("syntaxnotes")),
    "constrained unpredictable": [page, ...page.all("classes", "iclass")].flatMap(unpredictableCases).join("\n"),
  };
  return Object.entries(topics).flatMap(([topic, text]) => (text ? [{ topic, text }] : []));
}

function readInstruction(page: Element, outer: Report): InstructionInput {
  const id = page.attributes.id ?? "";
  const report = outer.about(id);
  const about = page.first("desc");
  const explanations = readExplanations(page, report);
  const classes = page.all("classes", "iclass").map((element) => readClass(page, element, explanations, report));
  const [postdecode, execute] = [pseudocodeOf(page, /^Postdecode$/), pseudocodeOf(page, /^(?!Postdecode$)/)];
  const notes = readNotes(page, about);
  const operation = notes.find(({ topic }) => topic === "operation")?.text ?? "";
  const flagged = (name: string): boolean => about?.text(name) === "True";
  const movprfx = (["merge_", "pred_", ""] as const).map((kind) => flagged(`takes_${kind}movprfx`));
  const hasDit = flagged("uses_dit") || /\b(PSTATE|CPSR)\.DIT is 1|data-independent-time/.test(operation);
  const properties = [
    ...PROPERTIES.map((name) => [name, about?.text(name)]),
    ["affected_by_sme", about?.first("affected_by_sme")?.attributes.output],
    ["class", docvar(page, "instr-class")],
  ];
  // Each alias's own page says when it is preferred.
  page.skip("alias_list", "aliastablehook");
  page.first("classes")?.skip("classesintro");
  page.first("aliasto")?.markRead();
  return {
    id,
    name: page.text("heading") ?? page.attributes.title ?? id,
    state: classes.some(({ isa }) => isa !== "A64") ? "AArch32" : "AArch64",
    aliasOf: page.first("aliasto")?.attributes.iformid,
    brief: proseOf(about?.first("brief")),
    description: proseOf(about?.first("authored"), about?.first("description"), about?.first("longer")),
    dit: hasDit ? { when: englishCondition(about?.first("uses_dit")?.attributes.condition, report) } : undefined,
    movprfx: (["merging", "predicated", "unpredicated"] as const).find((_, at) => movprfx[at]),
    properties: Object.fromEntries(properties.filter(([, value]) => value)),
    notes,
    classes,
    postdecode,
    execute,
    dialect: dialectOf([...classes.map(({ decode }) => decode), postdecode, execute].join("\n")),
    file: report.file,
  };
}

function readSharedPseudocode(page: Element, report: Report): NonNullable<ModelInput["pseudocode"]> {
  page.skip("docvars", "heading", "desc", "alias_list", "classes", "explanations");
  const blocks = page.all("ps_section", "ps").map((block) => ({
    section: block.attributes.name,
    text: block
      .all("pstext")
      .map((text) => text.raw())
      .join("\n"),
  }));
  const marked = blocks.filter(({ text }) => /^(func|accessor) /m.test(text)).length;
  const dialect: Dialect = marked > 0 ? "ASL1" : "ASL0";
  return blocks.map((block) => ({ ...block, dialect, file: report.file }));
}

/** Gives the name of the package that the page belongs to, and what the page holds. */
export function readInstructionPage(
  page: Element,
  report: Report,
): [string, Pick<ModelInput, "instructions" | "pseudocode">] {
  if (page.attributes.type === "pseudocode")
    return ["Shared pseudocode", { pseudocode: readSharedPseudocode(page, report) }];
  const instruction = readInstruction(page, report);
  return [instruction.state === "AArch32" ? "AArch32" : "A64", { instructions: [instruction] }];
}
