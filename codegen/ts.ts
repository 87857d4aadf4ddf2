import { operandsOf } from "./assembly.js";
import { encodingNotes, fieldNotes, registerNotes } from "./notes.js";
import type { Plan, PlannedField, PlannedRegister } from "./plan/types.js";
import { comments, grouped, hex, Namespace } from "./text.js";

const RUNTIME = `export type RegisterName = keyof typeof REGISTERS;
export type FieldName<R extends RegisterName> = keyof (typeof REGISTERS)[R]["fields"] & string;

/** The ranges of a field, as [msb, lsb], with its most significant part first. */
type Ranges = readonly (readonly [number, number])[];

function rangesOf(register: string, field: string): Ranges {
  const pages: Readonly<Record<string, { readonly fields: object } | undefined>> = REGISTERS;
  const fields = pages[register]?.fields as Readonly<Record<string, { readonly bits?: Ranges } | undefined>> | undefined;
  const ranges = fields?.[field]?.bits;
  if (!ranges) throw new RangeError(\`there is no field \${register}.\${field}\`);
  return ranges;
}

/** A field's value within a value of its register. */
export function getField<R extends RegisterName>(register: R, field: FieldName<R>, value: bigint): bigint {
  let result = BigInt(0);
  for (const [msb, lsb] of rangesOf(register, field))
    result = (result << BigInt(msb - lsb + 1)) | BigInt.asUintN(msb - lsb + 1, value >> BigInt(lsb));
  return result;
}

/** The register's value with a field replaced. A field value that does not fit is an error. */
export function setField<R extends RegisterName>(register: R, field: FieldName<R>, value: bigint, fieldValue: bigint): bigint {
  let [result, rest] = [value, fieldValue];
  for (const [msb, lsb] of [...rangesOf(register, field)].reverse()) {
    result ^= BigInt.asUintN(msb - lsb + 1, (result >> BigInt(lsb)) ^ rest) << BigInt(lsb);
    rest >>= BigInt(msb - lsb + 1);
  }
  if (rest !== BigInt(0)) throw new RangeError(\`\${fieldValue} does not fit in \${register}.\${field}\`);
  return result;
}`;

const documentation = (texts: readonly (string | undefined)[], indent = ""): string[] =>
  comments([texts.filter(Boolean).join(" ")], `${indent}/** `, " */");
/** Not a literal, so that the module compiles for any target. */
const big = (value: bigint): string => `BigInt("${hex(value)}")`;
const key = (id: string): string => (/^\d/.test(id) ? `"${id}"` : id);
const entries = (items: readonly string[]): string => (items.length > 0 ? `{ ${items.join(", ")} }` : "{}");

function fieldLines(field: PlannedField): string[] {
  const bits = field.ranges.map(({ msb, lsb }) => `[${msb}, ${lsb}]`).join(", ");
  const values = field.values.map(({ id, value, description }) =>
    [...documentation([description]), `${key(id)}: ${big(value)}`].join(" "),
  );
  const members = [
    `bits: [${bits}]`,
    `mask: ${big(field.field.mask)}`,
    ...(values.length > 0 ? [`values: ${entries(values)}`] : []),
  ];
  return [...documentation(fieldNotes(field), "    "), `    ${field.id}: ${entries(members)},`];
}

function registerLines(register: PlannedRegister): string[] {
  const masks = ({ masks: { res0, res1 } }: Pick<PlannedRegister, "masks">): string[] => [
    `res0: ${big(res0)}`,
    `res1: ${big(res1)}`,
  ];
  const layouts = register.layouts.map((layout) => `${layout.id}: ${entries(masks(layout))}`);
  const offsets = register.offsets.map(
    ({ id, offset, stride }) =>
      `${id}: ${entries([`offset: ${hex(offset)}`, ...(stride === undefined ? [] : [`stride: ${stride}`])])}`,
  );
  return [
    ...documentation(registerNotes(register)),
    `const page_${register.id} = {`,
    `  width: ${register.width}, ${masks(register).join(", ")},`,
    ...(layouts.length > 0 ? [`  layouts: ${entries(layouts)},`] : []),
    ...(offsets.length > 0 ? [`  offsets: ${entries(offsets)},`] : []),
    "  fields: {",
    ...register.fields.flatMap(fieldLines),
    "  },",
    "} as const;",
    "",
  ];
}

/** A module without dependencies, in which a wrong register or field name fails to compile. */
export function typeScriptModule({ banner, registers, encodings }: Plan): string {
  const names = new Namespace(registers.map(({ id }) => id));
  const pages = registers.flatMap(({ id, accessors }) => {
    const elements = new Set(
      accessors.flatMap((each) => (each.accessor.index === undefined || each.id === id ? [] : [each.id])),
    );
    return [id, ...[...elements].map((element) => names.claim(element))].map((name) => [name, `page_${id}`] as const);
  });
  const accessors = grouped(
    registers.flatMap((register) => register.accessors),
    ({ id }) => id,
  ).map(([{ id, accessor }]) => {
    const operands = operandsOf(accessor).map(([name, value]) => `${name.toLowerCase()}: ${value}`);
    return `  ${id}: ${entries(operands)},`;
  });
  const instructions = encodings.flatMap((planned) => [
    ...documentation(encodingNotes(planned), "  "),
    `  ${planned.id}: { mask: ${hex(planned.encoding.mask)}, value: ${hex(planned.encoding.value)} },`,
  ]);
  return [
    ...comments(banner, "// "),
    '/// <reference lib="es2020" />',
    "",
    ...registers.flatMap(registerLines),
    // The compiler refuses to write a declaration for an inferred type of this size.
    "export const REGISTERS: {",
    ...pages.map(([name, page]) => `  readonly ${name}: typeof ${page};`),
    "} = {",
    ...pages.map(([name, page]) => `  ${name}: ${page},`),
    "};",
    "",
    "/** The operands of each system register and instruction. */",
    "export const ENCODINGS = {",
    ...accessors,
    "} as const;",
    "",
    ...(instructions.length > 0 ? ["export const INSTRUCTIONS = {", ...instructions, "} as const;", ""] : []),
    RUNTIME,
    "",
  ].join("\n");
}
