import { z } from "zod";
import { LIMITS } from "../support/limits.js";
import { RANGES_FORM } from "./bits.js";

export const name = z
  .string()
  .min(1)
  .max(200)
  // biome-ignore lint/suspicious/noControlCharactersInRegex: many JSON Schema validators do not know \p{Cc}
  .regex(/^[^\x00-\x1f\x7f-\x9f]*$/, "a name cannot hold control characters");
export const prose = z.string().optional();
export const numberText = z.union([z.string(), z.int().nonnegative().transform(String)]);
export const bitRanges = numberText.pipe(
  z.string().regex(RANGES_FORM, "expected bits such as 7, 31:16 or 15:10,26:25"),
);
export const when = z
  .string()
  .min(1)
  .optional()
  .describe("An ASL1 expression, or Arm's English for one. Absent when always true");
export const dialect = z.enum(["ASL0", "ASL1"]).optional().describe("The dialect of the pseudocode, ASL1 by default");
export const incomplete = z.string().optional().describe("Why this cannot be executed");
export const file = z.string().optional().describe("The file that this came from");
export const notes = z.array(z.strictObject({ topic: name, text: z.string() })).default([]);

const index = z.int().min(0).max(LIMITS.arrayIndex);
export const indexRange = z.strictObject({ variable: z.string().regex(/^[a-z]\w*$/), from: index, to: index });
