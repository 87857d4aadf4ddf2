import { z } from "zod";
import { dialect, file, name, prose } from "./common.js";
import { erratumSchema } from "./erratum.js";
import { instructionSchema } from "./instruction.js";
import { blockSchema, registerSchema } from "./register.js";
import type { Format, Severity } from "./vocabulary.js";

const feature = z.strictObject({
  name: z.string().regex(/^\w+$/),
  description: prose,
  constraints: z.array(z.string()).default([]).describe("ASL1 expressions that hold on every processor"),
  file,
});

const pseudocode = z.strictObject({
  text: z.string().describe("Declarations of functions, accessors, types and constants"),
  dialect,
  section: prose,
  file,
});

/** What one source holds. It is also the native format, written as YAML or JSON. */
export const modelSchema = z.strictObject({
  $schema: prose,
  armdb: z.literal(1).describe("The version of the native format"),
  source: z.strictObject({ name: name.optional(), release: prose, licence: prose }).optional(),
  registers: z.array(registerSchema).default([]),
  blocks: z.array(blockSchema).default([]),
  instructions: z.array(instructionSchema).default([]),
  features: z.array(feature).default([]),
  constraints: z.array(z.string()).default([]).describe("Constraints that belong to no one feature"),
  pseudocode: z.array(pseudocode).default([]),
  errata: z.array(erratumSchema).default([]),
});

export type ModelInput = z.input<typeof modelSchema>;
export type Model = z.output<typeof modelSchema>;
export type FeatureModel = z.output<typeof feature>;
export type PseudocodeModel = z.output<typeof pseudocode>;

export interface Source {
  /** The package, such as `SysReg` or `A64`. */
  readonly name: string;
  readonly format: Format;
  readonly release?: string | undefined;
  readonly licence?: string | undefined;
}

export interface Diagnostic {
  readonly severity: Severity;
  /** The file. */
  readonly source: string;
  readonly subject: string;
  readonly message: string;
  /** The text that was not understood, as the source has it. */
  readonly original?: string | undefined;
}
