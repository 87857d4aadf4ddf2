import { z } from "zod";
import { LIMITS } from "../support/limits.js";
import { VALUE_FORM } from "./bits.js";
import { bitRanges, dialect, file, incomplete, indexRange, name, notes, numberText, prose, when } from "./common.js";
import { RESERVED_KINDS, RESET_KINDS, STATES } from "./vocabulary.js";

const reservedKind = z.enum(RESERVED_KINDS);

const fieldValue = z.strictObject({
  value: numberText.pipe(z.string().regex(VALUE_FORM, "expected a value such as 0b01x, 0x41 or 0b001..0b111")),
  meaning: z.string(),
  when,
});

const reset = z.strictObject({
  type: name.default("Warm"),
  kind: z.enum(RESET_KINDS).default("constant"),
  value: numberText.optional(),
  when,
});

const access = z.strictObject({ type: name, when });

const plainField = z.strictObject({
  name: name.optional(),
  reserved: reservedKind.optional(),
  bits: bitRanges.describe("Absolute positions, also in a sub-layout"),
  when: when.describe("Among fields that share bits, the first whose condition holds is the one in force"),
  otherwise: reservedKind.optional().describe("What the bits are when no field is in force"),
  array: indexRange.optional().describe("Divides the bits among fields, with `from` the lowest"),
  elementOf: name.optional().describe("The field array that this field was expanded from"),
  title: prose,
  description: prose,
  openValues: z.boolean().optional().describe("Values that are not listed are not reserved"),
  values: z.array(fieldValue).default([]),
  resets: z.array(reset).default([]),
  access: z.array(access).default([]),
});

const plainLayout = z.strictObject({
  name: prose,
  when,
  width: z.int().min(1).max(LIMITS.registerWidth).optional(),
  description: prose,
  rest: reservedKind.optional().describe("What the bits are that no field covers"),
});

export type FieldInput = z.input<typeof plainField> & { layouts?: LayoutInput[] | undefined };
export type LayoutInput = z.input<typeof plainLayout> & { fields: FieldInput[] };
export type FieldModel = z.output<typeof plainField> & { layouts: LayoutModel[] };
export type LayoutModel = z.output<typeof plainLayout> & { fields: FieldModel[] };

type LayoutSchema = z.ZodType<LayoutModel, LayoutInput>;

const layoutOver = (subLayout: LayoutSchema): LayoutSchema =>
  plainLayout.extend({ fields: z.array(plainField.extend({ layouts: z.array(subLayout).default([]) })) });

const layout: LayoutSchema = layoutOver(z.lazy(() => layout));

const accessor = z.strictObject({
  instruction: z.string().regex(/^\w+$/),
  name: name.optional().describe("The register's own name by default"),
  array: indexRange.optional(),
  encoding: z.record(z.string().regex(/^\w+$/), numberText).describe("Such as op0: 3, or CRm: 0b10:m[4:3]"),
  syntax: prose,
  when,
  rules: prose.describe("Pseudocode that decides the access"),
  dialect,
  incomplete,
});

const mapping = z.strictObject({
  register: name,
  state: z.enum(STATES),
  type: name.default("Architectural"),
  bits: prose,
  toBits: prose,
  security: prose,
  when,
});

const address = z.strictObject({
  component: prose,
  frame: prose,
  offset: numberText,
  instance: prose,
  bits: prose,
  when,
  access: z.array(access).default([]),
});

export const registerSchema = z.strictObject({
  name,
  state: z.enum(STATES).default("AArch64"),
  kind: z.enum(["register", "instruction"]).default("register"),
  longName: prose,
  purpose: prose,
  when,
  otherwise: prose.describe("What an access does when the register is absent, such as UNDEFINED or RES0"),
  array: indexRange.optional(),
  block: name.optional(),
  groups: z.array(name).default([]),
  notes,
  mappings: z.array(mapping).default([]),
  addresses: z.array(address).default([]),
  layouts: z.array(layout).default([]),
  accessors: z.array(accessor).default([]),
  incomplete,
  file,
});

/** A register with at most one level of sub-layouts. It has no recursion, so zod can compile it. */
export const shallowRegisterSchema = registerSchema.extend({
  layouts: z.array(layoutOver(layoutOver(z.never()))).default([]),
});

export const blockSchema = z.strictObject({
  name,
  size: prose,
  description: prose,
  defaultAccess: prose,
  members: z.array(z.strictObject({ register: name, offset: z.string(), bits: prose, when })).default([]),
  file,
});

export type RegisterInput = z.input<typeof registerSchema>;
export type RegisterModel = z.output<typeof registerSchema>;
export type AccessorInput = z.input<typeof accessor>;
export type AccessorModel = z.output<typeof accessor>;
export type ResetInput = z.input<typeof reset>;
export type BlockInput = z.input<typeof blockSchema>;
export type BlockModel = z.output<typeof blockSchema>;
