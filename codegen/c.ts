import type { ReservedMasks } from "../exec/index.js";
import type { BitRange } from "../query/index.js";
import { genericName, type Move, moveOf, operandsOf, packed } from "./assembly.js";
import { encodingNotes, fieldNotes, registerNotes } from "./notes.js";
import type { Plan, PlannedEncoding, PlannedField, PlannedRegister } from "./plan/types.js";
import { bitsText, comments, grouped, hex, identifier, Namespace, ones, partsOf } from "./text.js";

const PREAMBLE = `#ifndef ARMDB_COMMON
#define ARMDB_COMMON
/* Masks are in place. ARMDB_GET(SCTLR_EL1_M, r) gives a field, and ARMDB_SET(SCTLR_EL1_M, r, v) the new register. */
#define ARMDB_GET(field, r) (((r) & field##_MASK) >> field##_SHIFT)
#define ARMDB_SET(field, r, v) ARMDB_INSERT(r, v, field##_MASK, field##_SHIFT)
#define ARMDB_INSERT(r, v, mask, shift) ((r) ^ (((r) ^ ((((mask) & 0) | (v)) << (shift))) & (mask)))
/* A constant with bits above 63. It needs a compiler with 128-bit integers. */
#define ARMDB_U128(high, low) (((armdb_u128)(high) << 64) | (low))
#if defined(__GNUC__) && !defined(__ASSEMBLER__)
typedef __UINT32_TYPE__ armdb_u32;
typedef __UINT64_TYPE__ armdb_u64;
#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 armdb_u128;
#endif
#endif
#endif`;

const comment = (texts: readonly (string | undefined)[]): string[] => comments(texts, "/* ", " */");
const constant = (value: bigint): string =>
  value >> 64n ? `ARMDB_U128(${hex(value >> 64n)}ULL, ${hex(value & ones(64))}ULL)` : `${hex(value)}ULL`;
const maskOf = ({ lsb, width }: { lsb: number; width: number }): bigint => ones(width) << BigInt(lsb);

/** What follows a macro's stem, with its parameters, and its value. */
type Definition = readonly [suffix: string, value: string | number];

class Header {
  readonly lines: string[] = [];
  readonly #names = new Namespace(PREAMBLE.match(/ARMDB_\w+/g) ?? []);

  define(wanted: string, definitions: readonly Definition[]): string {
    const stem = this.#names.claim(wanted, (name) => definitions.map(([suffix]) => name + suffix.replace(/\(.*/, "")));
    for (const [suffix, value] of definitions) this.lines.push(`#define ${stem}${suffix} ${value}`);
    return stem;
  }

  bits(wanted: string, ranges: readonly BitRange[]): string {
    const parts = partsOf(ranges);
    const mask = parts.reduce((all, part) => all | maskOf(part), 0n);
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    const whole: Definition[] = [
      ["_WIDTH", width],
      ["_MASK", constant(mask)],
    ];
    if (parts.length === 1) return this.define(wanted, [["_SHIFT", parts[0]?.lsb ?? 0], ...whole]);
    const get = parts.map((part) => `((((r) & ${constant(maskOf(part))}) >> ${part.lsb}) << ${part.below})`);
    const set = parts.reduce(
      (register, part) =>
        `ARMDB_INSERT(${register}, ${part.below ? `((v) | ${part.below < 64 ? "0ULL" : "(armdb_u128)0"}) >> ${part.below}` : "v"}, ${constant(maskOf(part))}, ${part.lsb})`,
      "r",
    );
    this.lines.push(...comment([`Split over bits ${bitsText(ranges)}, so it has _GET and _SET instead of _SHIFT.`]));
    return this.define(wanted, [...whole, ["_GET(r)", `(${get.join(" | ")})`], ["_SET(r, v)", set]]);
  }

  masks(stem: string, { res0, res1 }: ReservedMasks): void {
    this.define(stem, [
      ["_RES0", constant(res0)],
      ["_RES1", constant(res1)],
    ]);
  }

  field(stem: string, field: PlannedField): void {
    this.lines.push(...comment(fieldNotes(field)));
    const name = this.bits(`${stem}_${field.id}`, field.ranges);
    for (const { id, value, description } of field.values) {
      this.lines.push(...comment([description]));
      this.define(`${name}_${id}`, [["", constant(value)]]);
    }
  }

  register(register: PlannedRegister): void {
    const { id } = register;
    this.lines.push("", ...comment(registerNotes(register)));
    for (const [{ id: name, accessor }] of grouped(register.accessors, (each) => each.id)) {
      const operands = operandsOf(accessor).map(([operand, value]): Definition => [`_${operand}`, value]);
      const isA64 = accessor.coproc === undefined;
      this.define(`SYS_${name}`, isA64 ? [["", hex(packed(accessor))], ...operands] : operands);
      if (isA64 && (accessor.op0 ?? 0) > 1) this.define(`REG_${name}`, [["", genericName(accessor)]]);
    }
    for (const { id: name, offset, stride } of register.offsets)
      this.define(`${id}_${name}`, [
        stride === undefined ? ["", hex(offset)] : ["(n)", `(${hex(offset)} + ${stride} * (n))`],
      ]);
    if (register.register.layouts.length > 0) this.masks(id, register.masks);
    for (const layout of register.layouts) {
      this.lines.push(
        ...comment([
          `The layout ${layout.id}${layout.condition ? `, when ${layout.condition}` : ""}`,
          layout.description,
        ]),
      );
      this.masks(`${id}_${layout.id}`, layout.masks);
    }
    for (const field of register.fields) this.field(id, field);
  }

  encoding(planned: PlannedEncoding): void {
    const { mask, value, fields } = planned.encoding;
    this.lines.push("", ...comment(encodingNotes(planned)));
    const stem = this.define(planned.id, [
      ["_MASK", `${hex(mask)}U`],
      ["_VALUE", `${hex(value)}U`],
    ]);
    for (const { name, ranges } of fields) this.bits(`${stem}_${identifier(name)}`, ranges);
  }
}

function accessFunction({ name, reads, bits, isA64, text }: Move): string {
  const type = `armdb_u${bits}`;
  const asm = (code: string, outputs: string, inputs: string): string =>
    `__asm__ __volatile__("${code}" : ${outputs} : ${inputs} : "memory");`;
  const head = `static __inline__ ${reads ? `${type} ${name}(void)` : `void ${name}(${bits ? `${type} v` : "void"})`}`;
  if (bits === 128) {
    const pair = (low: string, high: string): string =>
      `register armdb_u64 low __asm__("x0")${low}, high __asm__("x1")${high};`;
    return reads
      ? `${head} { ${pair("", "")} ${asm(text("", ""), '"=r"(low), "=r"(high)', "")} return ARMDB_U128(high, low); }`
      : `${head} { ${pair(" = (armdb_u64)v", " = (armdb_u64)(v >> 64)")} ${asm(text("", ""), "", '"r"(low), "r"(high)')} }`;
  }
  const code = isA64 || bits === 32 ? text("%0", "") : text("%Q0", "%R0");
  return reads
    ? `${head} { ${type} v; ${asm(code, '"=r"(v)', "")} return v; }`
    : `${head} { ${asm(code, "", bits ? '"r"(v)' : "")} }`;
}

/** FNV-1a. Headers with different contents get different guards, so that several can be included together. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).toUpperCase();
}

/** A freestanding header, in the convention of Linux and Trusted Firmware. */
export function cHeader({ banner, registers, encodings }: Plan): string {
  const header = new Header();
  for (const register of registers) header.register(register);
  for (const encoding of encodings) header.encoding(encoding);
  const moves = registers.flatMap(({ accessors }) => accessors.map(moveOf));
  const functions = grouped(moves, ({ isA64 }) => isA64).flatMap((alike) => [
    "",
    `#if defined(${alike[0].isA64 ? "__aarch64__" : "__arm__"}) && defined(__GNUC__) && !defined(__ASSEMBLER__)`,
    ...alike.map(accessFunction),
    "#endif",
  ]);
  const body = [...header.lines, ...functions].join("\n");
  const guard = `ARMDB_${digest(body)}_H`;
  return [...comment(banner), `#ifndef ${guard}`, `#define ${guard}`, "", PREAMBLE, body, "", "#endif", ""].join("\n");
}
