import { dialectOf } from "../../asl/parse.js";
import type { ClassInput, EncodingInput, InstructionInput } from "../../schema/instruction.js";
import { unique } from "../../support/collections.js";
import type { Report } from "../report.js";
import { type ClassDraft, splitClasses } from "./classes.js";
import { Damage } from "./damage.js";
import { readDiagram } from "./diagram.js";
import { bitsOf, isCut, readAlias, readHeading, readOperands, repairedTemplate, symbolsIn } from "./encodings.js";
import { quotedFields, statedWidths } from "./field-widths.js";
import { type Line, proseOfLines, reportRepairs, unwrapped } from "./lines.js";
import { readCode } from "./operation.js";
import { OPERATION, SYMBOLS, sectionsOf } from "./pages.js";
import { Speller } from "./spelling.js";
import { entriesFor, readSymbols, type SymbolEntry } from "./symbols.js";

/** The topic of a note that keeps the template of an encoding whose bits could not be read. */
export const WITHOUT_BITS = "an encoding without a readable diagram";

const HEADINGS = {
  symbols: SYMBOLS,
  aliases: /^Alias conditions$/i,
  shared: /^Shared decode$/i,
  operation: OPERATION,
  information: /^Operational information$/i,
};

interface PageContext {
  readonly id: string;
  readonly entries: readonly SymbolEntry[];
  readonly speller: Speller;
  readonly damage: Damage;
  /** The pseudocode that all classes share. */
  readonly shared: readonly Line[];
  readonly notes: { topic: string; text: string }[];
}

const slug = (text: string): string =>
  text
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join("_")
    .slice(0, 80) ?? "";

function readClass(
  draft: ClassDraft,
  position: number,
  { id, entries, speller, damage, notes, shared }: PageContext,
): ClassInput {
  const { report } = damage;
  const { name, when } = readHeading(speller.spell(draft.heading, report), report);
  const isa = /^A\d$/.test(name) ? "A32" : /^T\d$/.test(name) ? "T32" : "A64";
  const where = name ? ` of "${name}"` : "";
  const explained = entries.map(({ symbol }) => symbol);
  const variants = draft.variants.map((variant) => {
    const heading = readHeading(speller.spell(variant.heading, report), report);
    const template = repairedTemplate(variant.template, explained, report);
    const own = entriesFor(entries, template, [heading.name, `${heading.name} ${name}`, name].filter(Boolean));
    return { ...heading, template, own, alias: readAlias(variant.alias, report) };
  });
  if (variants.length === 0) damage.add(`the template${where} is missing`, proseOfLines(draft.diagram));
  const own = variants.flatMap((variant) => variant.own);
  const tests = [
    ...[...shared, ...draft.decode].map(({ text }) => text),
    ...variants.map(({ test }) => test ?? ""),
  ].join("\n");
  const needed = unique(own.flatMap(quotedFields));
  // In A32 and T32, the kind of a register does not give the width of its field.
  const isA64 = isa === "A64";
  const diagram = readDiagram(
    draft.diagram,
    { widths: statedWidths(isA64 ? own : own.filter(({ table }) => table), tests), needed },
    report,
  );
  if (typeof diagram === "string") damage.add(`the diagram${where} ${diagram}`, proseOfLines(draft.diagram));
  const encodings = variants.flatMap(
    ({ name: label, when: needs, test, template: written, own: symbols, alias }, at): EncodingInput[] => {
      const isDistinct = test !== undefined || variants.length === 1;
      const bits = typeof diagram === "string" || !isDistinct ? undefined : bitsOf(diagram, test);
      if (!bits) {
        if (typeof diagram !== "string")
          damage.add(`the diagram${where} does not show which bits select ${written}`, test);
        notes.push({ topic: WITHOUT_BITS, text: `${name}\n${written}` });
        return [];
      }
      const template = isCut(written) ? "" : written;
      if (template === "") damage.add(`the template${where} is cut short`, written);
      const encoding = {
        ...bits,
        name: `${id}_${position + 1}${variants.length > 1 ? `_${at + 1}` : ""}`,
        template,
        alias,
      };
      return [
        {
          ...encoding,
          label: label || undefined,
          mnemonic: /^\w+/.exec(written)?.[0] ?? id,
          when: needs,
          operands:
            isa === "A64"
              ? readOperands(symbols, encoding, report)
              : symbols.map(({ symbol, text }) => ({ symbol, description: text })),
          unverified: true,
        },
      ];
    },
  );
  return { name: name || undefined, isa, when, encodings };
}

/** Text has no ids. Pages that share a heading, such as the two of FCVTL, mostly differ in their first register. */
function idOf(name: string, classes: readonly ClassDraft[]): string {
  const banks = symbolsIn(classes[0]?.variants[0]?.template ?? "").flatMap(
    (symbol) => /^<([A-SU-Z])/.exec(symbol)?.[1] ?? [],
  );
  return slug(`${name} ${banks[0] ?? ""}`);
}

function movprfxIn(information: string): InstructionInput["movprfx"] {
  if (!/preceded in program order by a MOVPRFX/.test(information)) return undefined;
  return /merging variant/i.test(information)
    ? "merging"
    : /or be predicated|can be predicated/.test(information)
      ? "predicated"
      : "unpredicated";
}

export function readInstruction(page: readonly Line[], outer: Report): InstructionInput {
  const name = (page[0]?.text ?? "").replace(/ -- \w+$/, "");
  const sections = sectionsOf(page.slice(1), HEADINGS);
  const section = (key: keyof typeof HEADINGS | ""): Line[] => sections.get(key) ?? [];
  const { prose, classes: drafts } = splitClasses(section(""), name.replace(/\(.*/, "").match(/[A-Z][A-Z\d]*/g) ?? []);
  const id = idOf(name, drafts);
  const report = outer.about(id);
  reportRepairs(page, report);
  const [damage, speller] = [new Damage(report), new Speller(page)];
  const spelt = (lines: readonly Line[]): Line[] => lines.map((line) => speller.line(line, report));
  const used = drafts.flatMap(({ variants }) => variants.flatMap(({ template }) => symbolsIn(template)));
  const entries = readSymbols(spelt(section("symbols")), used, report);
  const notes: PageContext["notes"] = [];
  const classes = drafts.map((draft, at) =>
    readClass(draft, at, {
      id,
      entries,
      speller,
      damage,
      notes,
      shared: [...section("shared"), ...section("operation")],
    }),
  );

  const paragraphs = spelt([...prose.slice(0, 1), ...unwrapped(prose.slice(1))]);
  const [first = "", ...others] = paragraphs.map(({ text }) => text);
  const announced = Number(/It has encodings from (\d+) classes/.exec(others.join("\n"))?.[1] ?? classes.length);
  if (announced !== classes.length || announced === 0)
    damage.add(`${classes.length} classes are found, and the page announces ${announced || "some"}`);
  const unused = entries.find(
    ({ symbol }) =>
      symbol.startsWith("<") &&
      !used.some((other) => other.toLowerCase() === symbol.toLowerCase()) &&
      !entries.some(({ text }) => text.includes(symbol)),
  );
  if (unused) report.warning(`no template uses ${unused.symbol}, so one may be cut short`);

  const isAlias = drafts.some(({ variants }) => variants.some(({ alias }) => alias.length > 0));
  const operation = isAlias ? [] : section("operation");
  const dialect = dialectOf(
    [...drafts.flatMap(({ decode }) => decode), ...section("shared"), ...operation].map(({ text }) => text).join("\n"),
  );
  const fields = classes.flatMap(({ encodings }) =>
    encodings.flatMap((encoding) => Object.keys(encoding.fields ?? {})),
  );
  const context = { dialect, speller, damage, fields: unique(fields), scope: new Set(fields) };
  const decoded = classes.map((owner, at) => {
    const decode = readCode(drafts[at]?.decode ?? [], `the decode${owner.name ? ` of "${owner.name}"` : ""}`, context);
    if (decode === undefined && !isAlias) damage.add(`the decode${owner.name ? ` of "${owner.name}"` : ""} is missing`);
    return { ...owner, decode };
  });
  const postdecode = readCode(section("shared"), "the shared decode", context);
  const execute = readCode(operation, "the Operation", context);
  if (execute === undefined && !isAlias) damage.add("the Operation is missing");

  const information = proseOfLines(unwrapped(spelt(section("information")))) ?? "";
  const topics = { operation: information, aliases: proseOfLines(section("aliases")) };
  const aliasOf = isAlias
    ? /is (?:an alias|a pseudo-instruction) of ([^.]{1,150})\./.exec([first, ...others].join(" "))?.[1]
    : undefined;
  const isBrief = !first.endsWith(".");
  return {
    id,
    name,
    state: classes.some(({ isa }) => isa !== "A64") ? "AArch32" : "AArch64",
    aliasOf,
    brief: (isBrief ? first : first.split(/[.:] /)[0]) || undefined,
    description:
      (isBrief ? others : [first, ...others]).filter((text) => !text.startsWith("It has encodings")).join("\n") ||
      undefined,
    dit: /\b(PSTATE|CPSR)\.DIT is 1|data-independent-time/.test(information) ? {} : undefined,
    movprfx: movprfxIn(information),
    notes: [...notes, ...Object.entries(topics).flatMap(([topic, text]) => (text ? [{ topic, text }] : []))],
    classes: decoded,
    postdecode,
    execute,
    dialect,
    incomplete: damage.incomplete,
    file: report.file,
  };
}
