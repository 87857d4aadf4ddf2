import { z } from "zod";
import { bitRanges, dialect, file, incomplete, name, notes, prose, when } from "./common.js";
import { operandSchema } from "./operand.js";
import { ISAS } from "./vocabulary.js";

const word = z.int().min(0).max(0xffffffff);

const encoding = z.strictObject({
  name,
  label: prose,
  mnemonic: name,
  width: z.union([z.literal(16), z.literal(32)]).default(32),
  mask: word.describe("The bits that are fixed"),
  value: word,
  shouldBe: z
    .strictObject({ mask: word, value: word })
    .optional()
    .describe("Bits that are CONSTRAINED UNPREDICTABLE with another value"),
  fields: z.record(z.string().regex(/^[A-Za-z_]\w*$/), bitRanges).default({}),
  constraint: prose.describe("What else the fields must satisfy, such as Rm != '11111'"),
  when,
  template: z.string(),
  operands: z.array(operandSchema).default([]),
  alias: z
    .strictObject({
      of: name.optional().describe("The encoding that this is another way to write"),
      equivalent: prose,
      preferred: prose.describe("When a disassembler prints the alias. Absent when always"),
    })
    .optional(),
  unverified: z.boolean().optional().describe("The bits come from damaged text, and no other source confirms them"),
});

const instructionClass = z.strictObject({
  name: prose,
  isa: z.enum(ISAS).default("A64"),
  when,
  decode: prose,
  encodings: z.array(encoding),
});

export const instructionSchema = z.strictObject({
  id: name.describe("Unique among the instructions of its Execution state"),
  name: name.describe("The page's heading, such as FCVT (predicated)"),
  state: z.enum(["AArch64", "AArch32"]).default("AArch64"),
  aliasOf: name.optional().describe("For an alias page, the id of the instruction"),
  brief: prose,
  description: prose,
  dit: z
    .strictObject({ when })
    .optional()
    .describe("Present if its timing is independent of the data while PSTATE.DIT is 1"),
  movprfx: z.enum(["unpredicated", "predicated", "merging"]).optional().describe("Which MOVPRFX may come before it"),
  properties: z.record(z.string(), z.string()).default({}),
  notes,
  classes: z.array(instructionClass),
  postdecode: prose.describe("Decode pseudocode that all classes share"),
  execute: prose,
  dialect,
  incomplete,
  file,
});

export type InstructionInput = z.input<typeof instructionSchema>;
export type InstructionModel = z.output<typeof instructionSchema>;
export type ClassInput = z.input<typeof instructionClass>;
export type ClassModel = z.output<typeof instructionClass>;
export type EncodingInput = z.input<typeof encoding>;
export type EncodingModel = z.output<typeof encoding>;
