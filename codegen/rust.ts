import { moveOf, operandsOf } from "./assembly.js";
import { encodingNotes, fieldNotes, registerNotes } from "./notes.js";
import type { Plan, PlannedAccessor, PlannedEncoding, PlannedField, PlannedRegister } from "./plan/types.js";
import { gates } from "./rust-features.js";
import { comments, grouped, hex, Namespace, ones, partsOf } from "./text.js";

/** The second line makes the file serve as a crate's root or as a module. */
const PREAMBLE = `#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unknown_lints, unexpected_cfgs, unused_attributes, unused_imports, clippy::all, rustdoc::all)]
#![no_std]

/// The operands of a system register or instruction. For AArch32, \`op0\` is the coprocessor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding { pub op0: u8, pub op1: u8, pub crn: u8, pub crm: u8, pub op2: u8 }

/// A word is this instruction if \`word & mask == value\`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction { pub mask: u32, pub value: u32 }`;

const KEYWORDS =
  `abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if impl in
  let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try type typeof
  unsafe unsized use virtual where while yield`.split(/\s+/);
const OWN_NAMES = "Encoding Instruction core bool u8 u32 u64 u128 usize value low high".split(" ");

const documentation = (texts: readonly (string | undefined)[]): string[] => comments(texts, "/// ");
const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
const typeOf = (width: number): string => (width > 64 ? "u128" : width > 32 ? "u64" : "u32");
const shifted = (code: string, operator: string, by: number): string =>
  by === 0 ? code : `(${code} ${operator} ${by})`;

function fieldItems(field: PlannedField, { width, register }: PlannedRegister, members: Namespace): string[] {
  const [type, parts, gate] = [typeOf(width), partsOf(field.ranges), gates(register.state, field.condition)];
  const lower = field.id.toLowerCase();
  const method = members.claim(KEYWORDS.includes(lower) ? `${lower}_` : lower, (name) => [name, `with_${name}`]);
  const stem = members.claim(field.id, (name) => [`${name}_SHIFT`, `${name}_WIDTH`, `${name}_MASK`]);
  const get = parts.map((part) =>
    shifted(`(${shifted("self.0", ">>", part.lsb)} & ${hex(ones(part.width))})`, "<<", part.below),
  );
  const put = parts.map((part) =>
    shifted(`(${shifted("value", ">>", part.below)} & ${hex(ones(part.width))})`, "<<", part.lsb),
  );
  const item = (code: string, notes: readonly (string | undefined)[] = []): string[] => [
    ...documentation(notes),
    [...gate, `pub const ${code}`].join(" "),
  ];
  return [
    ...(parts.length === 1 ? item(`${stem}_SHIFT: u32 = ${field.field.lsb};`) : []),
    ...item(`${stem}_WIDTH: u32 = ${field.field.width};`),
    ...item(`${stem}_MASK: ${type} = ${hex(field.field.mask)};`),
    ...field.values.flatMap(({ id, value, description }) =>
      item(`${members.claim(`${stem}_${id}`)}: ${type} = ${hex(value)};`, [description]),
    ),
    ...item(
      `fn ${method}(self) -> ${type} { ${parts.length === 1 ? get[0]?.slice(1, -1) : get.join(" | ")} }`,
      fieldNotes(field),
    ),
    ...item(
      `fn with_${method.replace(/_$/, "")}(self, value: ${type}) -> Self { Self((self.0 & !Self::${stem}_MASK) | ${put.join(" | ")}) }`,
    ),
  ];
}

function accessFunction(planned: PlannedAccessor, owner: string, width: number, names: Namespace): string[] {
  const { name, reads, bits, isA64, text } = moveOf(planned);
  const half = isA64 ? "u64" : "u32";
  const [isPair, type, shift] = [bits === (isA64 ? 128 : 64), typeOf(width), isA64 ? 64 : 32];
  const code = `"${bits === 128 ? text("", "") : text("{0}", "{1}")}"`;
  const [first, second] = bits === 128 ? ['"x0"', '"x1"'] : ["reg", "reg"];
  const asm = (...operands: string[]): string =>
    `unsafe { core::arch::asm!(${[code, ...operands].join(", ")}, options(nostack)) };`;
  const [wide, narrow] = [`u${bits}`, isPair ? [`out(${first}) low`, `out(${second}) high`] : ["out(reg) low"]];
  const read = isPair
    ? `let (low, high): (${half}, ${half}); ${asm(...narrow)} ${owner}(((high as ${wide}) << ${shift} | low as ${wide}) as ${type})`
    : `let low: ${half}; ${asm(...narrow)} ${owner}(low as ${type})`;
  const given = [
    `in(${first}) value.0 as ${half}`,
    ...(isPair ? [`in(${second}) (value.0 as ${wide} >> ${shift}) as ${half}`] : []),
  ];
  const signature = reads
    ? `() -> ${owner} { ${read} }`
    : bits
      ? `(value: ${owner}) { ${asm(...given)} }`
      : `() { ${asm()} }`;
  return [
    `#[cfg(target_arch = "${isA64 ? "aarch64" : "arm"}")] #[inline(always)]`,
    `pub unsafe fn ${names.claim(name)}${signature}`,
  ];
}

function registerItems(planned: PlannedRegister, names: Namespace): string[] {
  const { register, width, masks, condition } = planned;
  const [name, type, gate] = [names.claim(planned.id), typeOf(width), gates(register.state, condition)];
  const members = new Namespace(["RES0", "RES1"]);
  const constants = [
    `pub const RES0: ${type} = ${hex(masks.res0)};`,
    `pub const RES1: ${type} = ${hex(masks.res1)};`,
    ...planned.layouts.flatMap(({ id, masks: own }) => {
      const stem = members.claim(id, (each) => [`${each}_RES0`, `${each}_RES1`]);
      return [
        `pub const ${stem}_RES0: ${type} = ${hex(own.res0)};`,
        `pub const ${stem}_RES1: ${type} = ${hex(own.res1)};`,
      ];
    }),
    ...planned.offsets.flatMap(({ id, offset, stride }) => [
      `pub const ${members.claim(id)}: usize = ${hex(offset)};`,
      ...(stride === undefined ? [] : [`pub const ${members.claim(`${id}_STRIDE`)}: usize = ${stride};`]),
    ]),
  ];
  const accessors = grouped(planned.accessors, ({ id }) => id).flatMap((alike) => {
    const [{ id, accessor }] = alike;
    const { Coproc, Op0 = Coproc, Op1, CRn = 0, CRm, Op2 = 0 } = Object.fromEntries(operandsOf(accessor));
    return [
      ...gate,
      `pub const ${names.claim(`SYS_${id}`)}: Encoding = Encoding { op0: ${Op0}, op1: ${Op1}, crn: ${CRn}, crm: ${CRm}, op2: ${Op2} };`,
      ...(accessor.index !== undefined && id !== planned.id
        ? [...gate, `pub use self::${name} as ${names.claim(id)};`]
        : []),
      ...alike.flatMap((each) => [
        ...gates(register.state, condition, each.condition),
        ...accessFunction(each, name, width, names),
      ]),
    ];
  });
  return [
    "",
    ...documentation(registerNotes(planned)),
    ...gate,
    "#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)] #[repr(transparent)]",
    `pub struct ${name}(pub ${type});`,
    ...gate,
    `impl ${name} {`,
    ...indented([...constants, ...planned.fields.flatMap((field) => fieldItems(field, planned, members))]),
    "}",
    ...accessors,
  ];
}

function encodingItems(planned: PlannedEncoding, names: Namespace): string[] {
  const { mask, value, isa } = planned.encoding;
  return [
    ...documentation(encodingNotes(planned)),
    ...gates(isa === "A64" ? "AArch64" : "AArch32", planned.condition),
    `pub const ${names.claim(planned.id)}: Instruction = Instruction { mask: ${hex(mask)}, value: ${hex(value)} };`,
  ];
}

/** A `no_std` module with a type for each register. */
export function rustModule({ banner, registers, encodings }: Plan): string {
  const names = new Namespace([...KEYWORDS, ...OWN_NAMES]);
  const body = [
    ...registers.flatMap((register) => registerItems(register, names)),
    "",
    ...encodings.flatMap((encoding) => encodingItems(encoding, names)),
  ];
  const gated = body.filter((line) => line.trimStart().startsWith("#[cfg(")).join("");
  const features = [...new Set(gated.match(/(?<=feature = ")\w+/g))].sort();
  const listed = features.length > 0 ? `Features for Cargo.toml: ${features.join(" ")}` : undefined;
  return [...comments([...banner, listed], "// "), PREAMBLE, ...body, ""].join("\n");
}
