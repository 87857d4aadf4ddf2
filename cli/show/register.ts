import { accessorTitle } from "../../exec/access/compiled-access.js";
import { CompiledRegister, type PossibleLayout } from "../../exec/register/compiled-register.js";
import { genericName } from "../../query/accessors.js";
import type { Accessor, Block, Context, Database, Field, PlacedField, Register } from "../../query/index.js";
import { Knowledge } from "../../query/knowledge.js";
import { printRanges } from "../../schema/bits.js";
import { drawDiagram } from "../diagram.js";
import { bold, columns, dim, firstLine, section, wrap } from "../output.js";
import { labelled, type Page, sourceText, when } from "./page.js";

const summary = (field: Field): string => field.title ?? firstLine(field.description).replace(/(?<=\.) .*/, "");

function fieldDetails(field: Field): string[] {
  return [
    ...(field.description ? wrap(field.description, "  ") : []),
    ...columns(
      field.values.map(({ value, meaning, condition }) => [value, meaning + when(condition)]),
      "    ",
    ),
    ...field.resets.flatMap(({ type, kind, value, condition }) =>
      wrap(
        `${kind === "constant" ? value : [kind, value].filter(Boolean).join(": ")}${when(condition)}`,
        `  ${type} reset: `,
        4,
      ),
    ),
    ...field.access.flatMap(({ type, condition }) => wrap(type + when(condition), "  Access: ", 4)),
  ];
}

function layoutLines({ layout, condition, fields }: PossibleLayout, full: boolean): string[] {
  const hidden = (field: Field): boolean =>
    field.name === undefined && fields.some((other) => other.field.name !== undefined && other.field.mask & field.mask);
  const boxes = fields
    .filter(({ field }) => !hidden(field))
    .flatMap(({ field }) => field.ranges.map((range) => ({ ...range, label: field.name ?? field.reserved ?? "" })));
  const named = fields.filter(({ field }) => field.name !== undefined);
  const listing = full
    ? named.flatMap(({ field, condition: rest }) => [
        "",
        ...wrap(`${bold(field.name ?? "")} ${printRanges(field.ranges)}${when(rest)}`),
        ...fieldDetails(field),
      ])
    : columns(
        named.map(({ field, condition: rest, layouts }) => [
          dim(printRanges(field.ranges)),
          field.name ?? "",
          summary(field) + when(rest) + (layouts.length > 0 ? ` (${layouts.length} layouts)` : ""),
        ]),
      );
  const inner = full ? named.flatMap(({ layouts }) => layouts.flatMap((sub) => layoutLines(sub, full))) : [];
  const title = layout.label === "default" ? "Fields" : `Layout: ${layout.label}`;
  return [
    "",
    ...wrap(bold(title) + (condition === layout.label ? "" : when(condition))),
    ...drawDiagram(boxes),
    ...listing,
    ...inner,
  ];
}

function encodingText(accessor: Accessor): string {
  const operands = Object.entries({
    coproc: accessor.coproc,
    op0: accessor.op0,
    op1: accessor.op1,
    CRn: accessor.crn,
    CRm: accessor.crm,
    op2: accessor.op2,
  });
  const text = operands.flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`])).join(" ");
  return (
    text +
    ((accessor.op0 ?? 0) >= 2 && genericName(accessor) ? ` (${genericName(accessor)})` : "") +
    when(accessor.condition)
  );
}

export function registerPage(db: Database, register: Register, context: Context, full: boolean): Page {
  const { array, element, longName, purpose, condition, otherwise } = register;
  const lines = (): string[] => [
    ...wrap(`${bold(element?.name ?? register.name)}${longName ? `: ${longName}` : ""}`),
    ...labelled({
      State: [
        register.state,
        register.width && `${register.width} bits`,
        register.block && `in the block ${register.block}`,
      ]
        .filter(Boolean)
        .join(", "),
      Array: array && `${register.name}, ${array.variable} = ${array.from} to ${array.to}`,
      Present: condition && `if ${condition}${otherwise ? `, otherwise ${otherwise}` : ""}`,
      Purpose: purpose,
      Missing: register.incomplete,
      Source: sourceText(register),
    }),
    ...(full ? register.notes.flatMap(({ topic, text }) => section(topic, wrap(text, "  "))) : []),
    ...new CompiledRegister(register, Knowledge.of(db.store, context))
      .layouts()
      .flatMap((layout) => layoutLines(layout, full)),
    ...section(
      "Accessors",
      columns(
        register.accessors.map((accessor) => [accessorTitle(accessor), encodingText(accessor)]),
        "  ",
      ),
    ),
    ...section(
      "Addresses",
      columns(
        register.addresses.map((address) => [
          address.frame ?? address.component ?? "",
          address.offset + when(address.condition),
        ]),
        "  ",
      ),
    ),
    ...section(
      "Mappings",
      register.mappings.flatMap((mapping) =>
        wrap(
          `${mapping.bits ? `bits ${mapping.bits} are ` : ""}${mapping.state} ${mapping.register}${mapping.toBits ? `[${mapping.toBits}]` : ""}${when(mapping.condition)}`,
          "  ",
          4,
        ),
      ),
    ),
  ];
  return {
    kind: "register",
    data: {
      ...register,
      kind: undefined,
      page: register.name,
      name: element?.name ?? register.name,
      accessors: register.accessors.map(({ id, ...accessor }) => accessor),
    },
    lines,
  };
}

export function fieldPage(register: Register, places: readonly PlacedField[]): Page {
  const lines = (): string[] => [
    ...places.flatMap(({ field, layouts }) => [
      ...wrap(
        `${bold(`${register.element?.name ?? register.name}.${field.name}`)}, bit${field.width > 1 ? "s" : ""} ${printRanges(field.ranges)}`,
      ),
      ...labelled({
        Layout: layouts.at(-1)?.label.replace(/^default$/, ""),
        Present: field.condition && `if ${field.condition}`,
      }),
      ...fieldDetails(field),
      ...section(
        "Layouts",
        columns(
          field.layouts.map(({ label, condition }) => [label + when(condition)]),
          "  ",
        ),
      ),
      "",
    ]),
    ...labelled({ Source: sourceText(register) }),
  ];
  const data = {
    register: register.name,
    name: places[0]?.field.name,
    places: places.map(({ field, layouts }) => ({ layout: layouts.at(-1)?.label, ...field })),
    source: register.source,
  };
  return { kind: "field", data, lines };
}

export function blockPage(block: Block): Page {
  const members = (): string[] =>
    columns(
      block.members.map(({ offset, register, condition }) => [offset, register + when(condition)]),
      "  ",
    );
  return {
    kind: "block",
    data: block,
    lines: () => [
      bold(block.name),
      ...labelled({ Purpose: block.description, Source: sourceText(block) }),
      ...section("Registers", members()),
    ],
  };
}
