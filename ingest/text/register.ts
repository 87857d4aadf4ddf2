import type { RegisterInput } from "../../schema/register.js";
import type { ExecutionState } from "../../schema/vocabulary.js";
import { englishCondition } from "../conditions/english.js";
import type { Report } from "../report.js";
import { readAccessSection } from "./accessors.js";
import { Damage } from "./damage.js";
import { readLayouts } from "./layouts.js";
import { type Line, oneSpace, proseOfLines, reportRepair, reportRepairs, unwrapped } from "./lines.js";
import { CHARACTERISTICS, sectionsOf } from "./pages.js";
import { Speller } from "./spelling.js";

const HEADINGS = {
  purpose: /^Purpose$/i,
  configuration: /^Configurations?$/i,
  attributes: /^Attributes$/i,
  fields: /^Field descriptions$/i,
  access: /^(?:Accessing|Executing) (?:the )?(?!this )[A-Z][^.:]{0,150}$/,
};
const MAPPING =
  /^(AArch64|AArch32|External) (?:System )?(?:register|instruction) \S+ (?:bits \[([\d:, ]+)\] )?(?:is|are) architecturally mapped to (AArch64|AArch32|External) (?:System )?(?:register|instruction) ([^\s[]{1,100}?)(?:\[([\d:, ]+)\])?(?: (when .*?))?\.?$/;

const stateNamed = (word: string): ExecutionState => (word === "AArch64" || word === "AArch32" ? word : "ext");

function readTitle(
  lines: readonly Line[],
  isInstruction: boolean,
  report: Report,
): Pick<RegisterInput, "name" | "longName" | "array"> {
  const at = lines.findIndex(({ text }) => CHARACTERISTICS.test(text));
  const stated = CHARACTERISTICS.exec(lines[at]?.text ?? "")?.[1] ?? "";
  const title = oneSpace(
    lines
      .slice(0, Math.max(at, 0))
      .map(({ text }) => text)
      .join(" "),
  );
  const [range = "", variable, from, to] = /, ([a-z]) = (\d{1,6}) ?- ?(\d{1,6})$/.exec(title) ?? [];
  const parts = title.slice(0, title.length - range.length).split(", ");
  const count = stated.split(", ").length;
  const written = parts.slice(0, count).join(", ") || stated;
  // Only a system instruction has spaces in its name.
  const name = isInstruction ? written : written.replaceAll(" ", "_");
  if (name !== written) reportRepair(report.about(name), `"${written}" is read as ${name}`, title);
  return {
    name,
    longName: parts.slice(count).join(", ") || undefined,
    array: variable === undefined ? undefined : { variable, from: Number(from), to: Number(to) },
  };
}

function readPresence(lines: readonly Line[], report: Report): Pick<RegisterInput, "when" | "otherwise"> {
  const text = [/\bThis \w+ is present only when /, /^Implementation of this register is optional/i]
    .map((form) => lines.find((line) => form.test(line.text))?.text)
    .find(Boolean);
  const [condition, rest = ""] = text?.split(". Otherwise, ") ?? [];
  const otherwise = / (?:are|is) (undefined|res0|res1|raz\/wi|unknown)\b/i.exec(rest)?.[1];
  return { when: englishCondition(condition, report), otherwise: otherwise?.toUpperCase() };
}

export function readRegister(page: readonly Line[], outer: Report): RegisterInput {
  const sections = sectionsOf(page, HEADINGS);
  const isInstruction = sections.get("attributes")?.some(({ text }) => /System instruction/.test(text)) ?? false;
  const title = readTitle(page, isInstruction, outer);
  const report = outer.about(title.name);
  reportRepairs(page, report);
  const damage = new Damage(report);
  const speller = new Speller(page, title.name);
  const prose = (key: keyof typeof HEADINGS): Line[] =>
    unwrapped(sections.get(key) ?? []).map((line) => speller.line(line, report));
  const [configuration, attributes] = [prose("configuration"), prose("attributes")];
  if (!sections.has("configuration")) damage.add("the Configuration section is missing");
  if (/<[a-z]>/.test(title.name) && !title.array) damage.add("the title does not give the indexes of the array");

  const { accessors, addresses, notes } = readAccessSection(sections.get("access") ?? [], title, speller, report);
  const mapped = configuration.map(({ text }) => MAPPING.exec(text)).filter((match) => match !== null);
  const operands = accessors.flatMap(({ encoding }) => Object.keys(encoding));
  const state =
    (mapped[0] && stateNamed(mapped[0][1] ?? "")) ??
    (operands.length > 0
      ? operands.includes("op0")
        ? "AArch64"
        : "AArch32"
      : addresses.length > 0
        ? "ext"
        : undefined);
  if (state === undefined) damage.add("no accessor, address or mapping shows the register's Execution state");
  else if (!sections.has("access")) report.warning("the section on accessing the register is missing");

  const widths = [...(proseOfLines(attributes) ?? "").matchAll(/\b(\d{1,3})-bit (?:register|System instruction)/g)];
  const fields = prose("fields");
  const layouts = readLayouts(
    fields,
    widths.map(([, width]) => Number(width)),
    damage,
  );
  if (layouts.length === 0 && !isInstruction) damage.add("the field descriptions are missing");
  const topics = {
    configuration: proseOfLines(configuration.filter(({ text }) => !MAPPING.test(text))),
    attributes: proseOfLines(attributes),
    fields: layouts.length === 0 ? proseOfLines(fields) : undefined,
    access: notes,
  };
  return {
    ...title,
    ...readPresence(configuration, report),
    state,
    kind: isInstruction ? "instruction" : "register",
    purpose: proseOfLines(prose("purpose")),
    block: /\bis part of the (\w+) block/.exec(topics.attributes ?? "")?.[1],
    notes: Object.entries(topics).flatMap(([topic, text]) => (text ? [{ topic, text }] : [])),
    mappings: mapped.map(([, , bits, other = "", register = "", toBits, when]) => ({
      register,
      state: stateNamed(other),
      bits,
      toBits,
      when: englishCondition(when, report),
    })),
    addresses,
    layouts,
    accessors,
    incomplete: damage.incomplete,
    file: report.file,
  };
}
