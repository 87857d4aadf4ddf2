import type { Source } from "../../schema/model.js";
import { ArmdbError, messageOf } from "../../support/errors.js";
import { checked, PROPRIETARY } from "../contents.js";
import { type InputFile, releaseIn } from "../inputs/files.js";
import type { Part } from "../part.js";
import type { Report } from "../report.js";
import { readFeatures } from "./features.js";
import { child, isNode, text as textIn, typeOf } from "./tree.js";

export function readJson(text: string, file: InputFile, report: Report): Part | undefined {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (error) {
    throw new ArmdbError(`${file.path}: malformed JSON: ${messageOf(error)}`);
  }
  if (!isNode(root) || typeOf(root) !== "Features") return undefined;
  const meta = child(root, "_meta");
  const licence = /BSD/.test(textIn(child(meta, "license"), "info") ?? "") ? "BSD-3-Clause" : PROPRIETARY;
  const source: Source = {
    name: "AARCHMRS",
    format: "json",
    release: releaseIn(textIn(child(meta, "version"), "ref") ?? "") ?? file.release,
    licence,
  };
  return { source, model: checked(readFeatures(root, report), file) };
}
