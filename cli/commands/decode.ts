import { compileRegister } from "../../exec/register/compiled-register.js";
import type { DecodedField, DecodedParts } from "../../exec/register/decode.js";
import { parseValue } from "../../query/values.js";
import { hex, printRanges, widthOf } from "../../schema/bits.js";
import { type Box, drawDiagram } from "../diagram.js";
import { contextOf, type Options, openDatabase } from "../options.js";
import { bold, columns, cyan, dim, firstLine, printJson, printLines, wrap, yellow } from "../output.js";

function boxes({ fields, reserved }: DecodedParts, value: bigint): Box[] {
  const box =
    (label: string) =>
    ({ msb, lsb }: { msb: number; lsb: number }): Box => {
      const width = msb - lsb + 1;
      return {
        msb,
        lsb,
        label,
        digits: BigInt.asUintN(width, value >> BigInt(lsb))
          .toString(2)
          .padStart(width, "0"),
      };
    };
  return [
    ...fields.flatMap(({ name, ranges }) => ranges.map(box(name))),
    ...reserved.flatMap(({ kind, ranges }) => ranges.map(box(kind))),
  ];
}

function shownValue({ value, ranges }: DecodedField): string {
  const width = widthOf(ranges);
  return width === 1
    ? String(value)
    : width <= 6
      ? `${hex(value)} (0b${value.toString(2).padStart(width, "0")})`
      : hex(value);
}

function rows({ fields, candidates }: DecodedParts, indent: string): string[][] {
  const own = fields.flatMap((field) => [
    [
      dim(printRanges(field.ranges)),
      indent + (field.value === 0n ? field.name : bold(field.name)),
      cyan(shownValue(field)),
      [firstLine(field.meaning).replace(/:$/, ": …") || field.layout, field.condition && dim(`[if ${field.condition}]`)]
        .filter(Boolean)
        .join(" "),
    ],
    ...rows(field, `${indent}  `),
  ]);
  return indent === ""
    ? own
    : [
        ...own,
        ...candidates.flatMap((candidate) => [
          ["", `${indent}either`, "", `${candidate.layout}, if ${candidate.condition}`],
          ...rows(candidate, `${indent}  `),
        ]),
      ];
}

function describe(parts: DecodedParts & { warnings: readonly string[] }, value: bigint): string[] {
  const warnings = parts.warnings.flatMap((warning) => wrap(warning, `${yellow("warning")}: `));
  return [...drawDiagram(boxes(parts, value)), ...columns(rows(parts, "")), ...warnings];
}

function partsAsJson({ layout, fields, reserved, candidates }: DecodedParts): object {
  return {
    layout,
    fields: fields.map(({ name, msb, lsb, ranges, value, meaning, condition, ...parts }) => ({
      name,
      msb,
      lsb,
      ranges,
      value,
      meaning: meaning ?? null,
      condition,
      ...partsAsJson(parts),
    })),
    reserved: reserved.length > 0 ? reserved : undefined,
    candidates:
      candidates.length > 0
        ? candidates.map((candidate) => ({
            ...partsAsJson(candidate),
            condition: candidate.condition,
            warnings: candidate.warnings,
          }))
        : undefined,
  };
}

export function run(name: string, text: string, options: Options): void {
  const db = openDatabase(options);
  const decoded = compileRegister(db, name, contextOf(db, options)).decode(parseValue(text));
  const { register, value, width, warnings, notes, access, candidates, layout } = decoded;
  if (options.json) {
    printJson({ register, value, width, ...partsAsJson(decoded), warnings, notes, access });
    return;
  }
  const body =
    candidates.length === 0
      ? describe(decoded, value)
      : [
          ...wrap(`The value and the state do not decide among ${candidates.length} layouts.`),
          ...candidates.flatMap((candidate) => [
            "",
            ...wrap(
              candidate.layout === candidate.condition
                ? bold(`Layout if ${candidate.condition}`)
                : `${bold(`Layout "${candidate.layout}"`)}, if ${candidate.condition}`,
            ),
            ...describe(candidate, value),
          ]),
        ];
  printLines([
    ...wrap(
      `${bold(register)} = ${cyan(hex(value))}${layout === undefined || layout === "default" ? "" : ` (layout: ${layout})`}`,
    ),
    ...body,
    ...(access ? wrap(access.text, `${bold("trapped")}: `) : []),
    ...notes.flatMap((note) => wrap(note, `${dim("note")}: `)),
  ]);
}
