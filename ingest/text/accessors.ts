import { dialectOf } from "../../asl/parse.js";
import type { AccessorInput, RegisterInput } from "../../schema/register.js";
import { OPERAND_WIDTHS, operandBits } from "../accessor-encoding.js";
import { englishCondition } from "../conditions/english.js";
import type { Report } from "../report.js";
import { Damage } from "./damage.js";
import { cellsOf, type Line, oneSpace, proseOfLines, reportRepair } from "./lines.js";
import { readRules } from "./rules.js";
import { binaryNumber, lookAlike, type Speller } from "./spelling.js";

type Title = Pick<RegisterInput, "name" | "array">;
type Addresses = NonNullable<RegisterInput["addresses"]>;

const OPERANDS = ["op0", "op1", "CRn", "CRm", "op2", "coproc", "opc1", "opc2", "CRd", "R", "M", "M1", "reg"];
const SYNTAX =
  /^(?:(When .*?) )??((?:MRS|MSR|MRRS|MSRR|MRC|MCR|MRRC|MCRR|VMRS|VMSR|LDC|STC)(?:\{| .{0,100}[<#]).*?|[A-Z][A-Z\d]{1,10}(?: [A-Z#<{][\w<>#{}, ]{0,100}?)?)(?: ?; ?Where ([a-z]) ?= ?(\d{1,4}) ?- ?(\d{1,4}))?$/;

const wordsOf = (line: Line | undefined): string[] => line?.text.split(/\s+/) ?? [];

function operandNames(line: Line | undefined): string[] | undefined {
  const names = wordsOf(line)
    .slice(0, 10)
    .map((word) => lookAlike(word, OPERANDS));
  return names.length > 0 && names.every((name) => name !== undefined) ? names : undefined;
}

function readEncoding(
  table: readonly Line[],
  array: AccessorInput["array"],
  report: Report,
): Record<string, string> | undefined {
  const [names, cells] = [operandNames(table[0]), wordsOf(table[1])];
  if (names?.length !== cells.length || new Set(names).size < names.length) return undefined;
  const entries = names.map((name, at) => {
    const [cell = "", width] = [cells[at], OPERAND_WIDTHS.get(name.toLowerCase())];
    const value = binaryNumber(cell, width) ?? cell;
    if (value !== cell) reportRepair(report, `"${cell}" is read as ${value}`, table[1]?.original);
    const bits = /^0b|\[/.test(value) ? operandBits(value, array && { variable: array.variable, index: 0 }) : undefined;
    // MRC and MCR have three bits of opc1.
    const fits =
      bits !== undefined && bits.length === (name === "opc1" && names.includes("opc2") ? 3 : (width ?? bits.length));
    return fits ? [name, value] : undefined;
  });
  return entries.every((entry) => entry !== undefined) ? Object.fromEntries(entries) : undefined;
}

/** The kind and the name of an accessor, as the XML has them. An AArch32 move does not spell its register out. */
function identify(syntax: string): { instruction: string; name: string | undefined } {
  const mnemonic = /^\w+/.exec(syntax)?.[0] ?? "";
  const operands = syntax
    .slice(mnemonic.length)
    .replace(/\{[^{}]*\}/g, "")
    .split(",");
  const name = operands.map((operand) => operand.trim()).find((operand) => /^[A-Za-z]/.test(operand));
  const kind = !/^(MRS|MSR)$/.test(mnemonic)
    ? ""
    : syntax.includes("{<c>}")
      ? "banked"
      : syntax.includes("#")
        ? "immediate"
        : "";
  const hasNone = name === undefined && !syntax.includes("{<c>}") && !syntax.includes("<op1>");
  return { instruction: mnemonic + kind, name: hasNone ? mnemonic : name?.replaceAll(" ", "_") };
}

function readAddresses(lines: readonly Line[], report: Report): Addresses {
  const addresses: Addresses = [];
  let columns: string[] = [];
  for (const line of lines) {
    const cells = cellsOf(line);
    const cell = (heading: string): string | undefined => cells[columns.indexOf(heading)] || undefined;
    const [, condition, type] =
      /^(?:- )?(?:(When .*|Otherwise),? a|A)ccesses (?:to this register|on this interface) are ([\w/ ]{1,40})\.$/.exec(
        line.text,
      ) ?? [];
    const offset = cells.length > 1 ? cell("Offset") : undefined;
    const block = /^Accessible at offset (.{1,80}?) from (\w+)$/.exec(line.text);
    if (cells.includes("Offset")) columns = cells;
    else if (offset !== undefined)
      addresses.push({
        component: cell("Component"),
        frame: cell("Frame"),
        offset,
        instance: cell("Instance"),
        bits: cell("Range"),
        access: [],
      });
    else if (block) addresses.push({ component: block[2], offset: block[1] ?? "", access: [] });
    else if (type !== undefined)
      addresses.at(-1)?.access?.push({ type: type.toUpperCase(), when: englishCondition(condition, report) });
  }
  return addresses;
}

const isSyntax = (lines: readonly Line[], at: number): boolean => {
  const text = lines[at]?.text ?? "";
  return (
    text.length < 600 &&
    !operandNames(lines[at]) &&
    SYNTAX.test(text) &&
    (operandNames(lines[at + 1]) !== undefined || /<[XR][tdn]>|\{<c>\}/.test(text))
  );
};

/** `BRB INJ` keeps its space, though the rules call `BRB_INJ`. */
function speltSyntax(text: string, speller: Speller, report: Report): string {
  const [first, ...rest] = oneSpace(text).split(" ");
  return `${first} ${speller.spell(rest.join(" "), report)}`.trim();
}

export function readAccessSection(
  lines: readonly Line[],
  title: Title,
  speller: Speller,
  outer: Report,
): { accessors: AccessorInput[]; addresses: Addresses; notes: string | undefined } {
  const isCondition = (at: number): boolean => /^When .*[^.]$/.test(lines[at]?.text ?? "") && !isSyntax(lines, at);
  const heads = [...lines.keys()].filter((at) => isSyntax(lines, at));
  const starts = heads.map((at) => (isCondition(at - 1) ? at - 1 : at));
  const dialect = dialectOf(
    lines
      .slice(starts[0])
      .map(({ text }) => text)
      .join(" "),
  );
  const accessors: AccessorInput[] = [];
  for (const [index, at] of heads.entries()) {
    const [, inline, written = "", variable, from, to] =
      SYNTAX.exec(speltSyntax(lines[at]?.text ?? "", speller, outer)) ?? [];
    const array = variable === undefined ? undefined : { variable, from: Number(from), to: Number(to) };
    const { instruction, name: spelt } = identify(written);
    const page = title.name.split(", ")[0]?.split(" ").at(-1) ?? title.name;
    const own = array && title.array ? page.replace(`<${title.array.variable}>`, `<${variable}>`) : page;
    const report = outer.about(`${instruction} ${spelt ?? own}`);
    const body = lines.slice(at + 1, starts[index + 1]);
    const encoding = readEncoding(body, array, report);
    if (!encoding || instruction === "") {
      report.warning("the accessor is left out: its table of operands is missing or damaged", proseOfLines(body));
      continue;
    }
    const isTaken =
      spelt === undefined && accessors.some((other) => other.instruction === instruction && other.name === own);
    const name = spelt ?? (isTaken ? `${own} as ${Object.values(encoding).join(",")}` : own);
    if (isTaken)
      report.warning(`the page does not name its further ${instruction} accessor, which is listed as "${name}"`);
    else if (spelt === undefined) report.note("the page does not name the accessor, so it is named after the page");
    const damage = new Damage(report);
    if (/<[a-z]>/.test(name) && !array && !name.includes(`<${title.array?.variable}>`))
      damage.add("the indexes of the array are missing");
    // An MSR of an immediate is defined with the instruction, and has no rules here.
    const rules =
      body.length === 2 && instruction === "MSRimmediate"
        ? undefined
        : readRules(body.slice(2), dialect, speller, damage);
    const condition = inline ?? (isCondition(at - 1) ? speller.spell(lines[at - 1]?.text ?? "", report) : undefined);
    accessors.push({
      instruction,
      name,
      array,
      encoding,
      syntax: written,
      when: englishCondition(condition, report),
      rules,
      dialect: rules === undefined ? undefined : dialect,
      incomplete: damage.incomplete,
    });
  }
  const intro = lines.slice(0, starts[0]).map((line) => speller.line(line, outer));
  if (intro.some(({ text }) => /use the following encodings/.test(text)) && heads.length === 0)
    outer.warning("the page text has lost the register's accessors");
  return {
    accessors,
    addresses: readAddresses(intro, outer),
    notes: proseOfLines(intro.filter(({ text }) => !/use the following encodings/.test(text))),
  };
}
