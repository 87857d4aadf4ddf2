import type { Encoding, Instruction, Operand, OperandValue } from "../../query/index.js";
import { maskOf, rangesOf } from "../../schema/bits.js";
import { type Box, drawDiagram } from "../diagram.js";
import { bold, columns, cyan, indented, section, wrap } from "../output.js";
import { labelled, type Page, sourceText, when } from "./page.js";

export const UNVERIFIED = "unverified: the bits come from page text, and no other source confirms them";

export const wordText = (word: number, digits = 8): string => `0x${word.toString(16).padStart(digits, "0")}`;

function boxesOf({ fields, mask, value, shouldBe, width }: Encoding): Box[] {
  const digit = (bit: number): string =>
    (mask >>> bit) & 1
      ? String((value >>> bit) & 1)
      : (shouldBe.mask >>> bit) & 1
        ? ("oi"[(shouldBe.value >>> bit) & 1] ?? "")
        : "x";
  const box =
    (label: string) =>
    ({ msb, lsb }: { msb: number; lsb: number }): Box => ({
      msb,
      lsb,
      label,
      digits: Array.from({ length: msb - lsb + 1 }, (_, at) => digit(msb - at)).join(""),
    });
  const unnamed = (2n ** BigInt(width) - 1n) & ~maskOf(fields.flatMap(({ ranges }) => ranges));
  return [...fields.flatMap(({ name, ranges }) => ranges.map(box(name))), ...rangesOf(unnamed).map(box(""))];
}

function valueText({ text = "", expression, reserved, condition }: OperandValue): string {
  const written = expression === undefined ? text || "(nothing)" : `${text}(${expression})`;
  return `${reserved ? "reserved" : written}${when(condition)}`;
}

function operandLines(operands: readonly Operand[], full: boolean): string[] {
  const rows = operands.flatMap(({ symbol, kind, expression, description, values }) => [
    [symbol, kind, [expression, full || !expression ? description : ""].filter(Boolean).join("\n")],
    ...values.map((value) => ["", "", `${value.bits}: ${valueText(value)}`]),
  ]);
  return columns(rows, "  ");
}

function encodingLines(encoding: Encoding, full: boolean): string[] {
  const { name, label, isa, mask, value, width, template, alias, operands } = encoding;
  return [
    "",
    ...wrap(`${bold(name)}${label ? `, ${label}` : ""}${isa === "A64" ? "" : `, ${isa}`}${when(encoding.condition)}`),
    ...wrap(cyan(template), "  "),
    ...drawDiagram(boxesOf(encoding)),
    ...labelled({
      Bits: `${wordText(value, width / 4)}, mask ${wordText(mask, width / 4)}${encoding.shouldBe.mask ? "; o and i should be 0 and 1" : ""}${encoding.unverified ? " (unverified: from page text)" : ""}`,
      Where: encoding.constraint,
      Reserved: encoding.undefinedWhen,
      Alias:
        alias &&
        `${alias.equivalent ?? alias.of ?? ""}, preferred ${alias.preferred === undefined ? "always" : alias.preferred === "FALSE" ? "never" : `if ${alias.preferred}`}`,
    }),
    ...operandLines(operands, full),
  ];
}

export function instructionPage(instruction: Instruction, full: boolean): Page {
  const { name, id, state, brief, description, dit, movprfx, classes } = instruction;
  const code = (title: string, text: string | undefined): string[] =>
    section(title, text === undefined ? [] : indented(text));
  const lines = (): string[] => [
    ...wrap(`${bold(name)}${brief ? `: ${brief}` : ""}`),
    ...labelled({
      Page: `${id}, ${state}${instruction.aliasOf ? `, an alias of ${instruction.aliasOf}` : ""}`,
      Purpose: full ? description : description?.split("\n")[0],
      Timing: dit && `independent of the data while PSTATE.DIT is 1${when(dit.condition)}`,
      MOVPRFX:
        movprfx &&
        {
          unpredicated: "an unpredicated one may come before it",
          predicated: "one may come before it, predicated or not",
          merging: "one may come before its merging form",
        }[movprfx],
      Missing: instruction.incomplete,
      Source: sourceText(instruction),
    }),
    ...classes.flatMap((owner) => [
      ...owner.encodings.flatMap((encoding) => encodingLines(encoding, full)),
      ...code(`Decode${owner.name ? `: ${owner.name}` : ""}`, owner.decode),
    ]),
    ...code("Decode, for all classes", instruction.postdecode),
    ...code("Operation", instruction.execute),
    ...(full ? instruction.notes.flatMap(({ topic, text }) => section(`Notes: ${topic}`, wrap(text, "  "))) : []),
  ];
  return { kind: "instruction", data: instruction, lines, summary: [id, name, brief ?? ""] };
}
