import { z } from "zod";
import { file, name } from "./common.js";

export const erratumSchema = z.strictObject({
  id: name,
  document: name.describe("The known-issues document that lists it"),
  file,
});

export type ErratumModel = z.output<typeof erratumSchema>;
