import { type Model, modelSchema, type Source } from "../../schema/model.js";
import { ArmdbError, messageOf } from "../../support/errors.js";
import { checkedModel } from "../checked-model.js";
import { type Contents, checked, PROPRIETARY } from "../contents.js";
import { type InputFile, releaseIn } from "../inputs/files.js";
import type { Part } from "../part.js";
import type { Report } from "../report.js";
import { readFeatures } from "./features.js";
import { readInstructions } from "./instructions.js";
import { readEntry } from "./registers.js";
import { attempt, child, children, isNode, type Json, text, typeOf } from "./tree.js";
import { reportUnread } from "./unread.js";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** Later files name their release. Earlier ones give a commit, and the time at which they were made. */
function releaseOf(version: Json | undefined): string | undefined {
  const timestamp = text(version, "timestamp") ?? "";
  const [, month = "", year] = /^\w+ (\w+) .* (20\d\d)\b/.exec(timestamp) ?? [];
  const made = MONTHS.includes(month)
    ? `${year}-${String(MONTHS.indexOf(month) + 1).padStart(2, "0")}`
    : /^20\d\d-\d\d/.exec(timestamp)?.[0];
  return releaseIn(text(version, "ref") ?? "") ?? made;
}

function sourceOf(meta: Json | undefined, file: InputFile): Source {
  return {
    name: "AARCHMRS",
    format: "json",
    release: releaseOf(child(meta, "version")) ?? file.release,
    licence: /BSD/.test(text(child(meta, "license"), "info") ?? "") ? "BSD-3-Clause" : PROPRIETARY,
  };
}

/** One file holds a whole release, so an object that the model refuses is left out and the others are kept. */
function addChecked(model: Model, contents: Contents, report: Report): void {
  const valid = attempt(report, "it is left out", () =>
    checkedModel({ armdb: 1, ...contents }, ({ path, message }) => {
      throw new ArmdbError(`${message} (at ${path.slice(2).map(String).join(".")})`);
    }),
  );
  model.registers.push(...(valid?.registers ?? []));
  model.blocks.push(...(valid?.blocks ?? []));
  model.instructions.push(...(valid?.instructions ?? []));
}

function registersIn(entries: readonly unknown[], report: Report): Model {
  const model = modelSchema.parse({ armdb: 1 });
  for (const entry of entries) {
    if (!isNode(entry)) {
      report.error("an entry is left out: it is not an object");
      continue;
    }
    reportUnread(entry, report.about(text(entry, "name") ?? report.subject));
    const { registers, blocks } = readEntry(entry, report);
    for (const register of registers) addChecked(model, { registers: [register] }, report.about(register.name));
    for (const block of blocks) addChecked(model, { blocks: [block] }, report.about(block.name));
  }
  return model;
}

function instructionsIn(root: Json, report: Report): Model {
  const model = modelSchema.parse({ armdb: 1 });
  for (const page of readInstructions(root, report)) addChecked(model, { instructions: [page] }, report.about(page.id));
  return model;
}

function readRoot(root: unknown, file: InputFile, report: Report): Part | undefined {
  const entries = children({ entries: [root] }, "entries");
  const source = sourceOf(entries.map((entry) => child(entry, "_meta")).find(Boolean), file);
  if (entries.some((entry) => /^Register(Array|Block)?$/.test(typeOf(entry))))
    return { source, model: registersIn([root].flat(), report) };
  if (!isNode(root) || !["Features", "Instruction.Instructions"].includes(typeOf(root))) return undefined;
  reportUnread(root, report);
  const isFeatures = typeOf(root) === "Features";
  return { source, model: isFeatures ? checked(readFeatures(root, report), file) : instructionsIn(root, report) };
}

/** Reads Registers.json, Instructions.json or Features.json. */
export function readJson(json: string, file: InputFile, report: Report): Part | undefined {
  let root: unknown;
  try {
    root = JSON.parse(json);
  } catch (error) {
    throw new ArmdbError(`${file.path}: malformed JSON: ${messageOf(error)}`);
  }
  try {
    return readRoot(root, file, report);
  } catch (error) {
    if (!(error instanceof ArmdbError) || error.message.startsWith(file.path)) throw error;
    throw new ArmdbError(`${file.path}: ${error.message}`);
  }
}
