import type { Model, ModelInput, Source } from "../schema/model.js";
import { ArmdbError, messageOf } from "../support/errors.js";
import { decodeText } from "../support/text-file.js";
import { checkedModel } from "./checked-model.js";
import { type InputFile, releaseIn } from "./inputs/files.js";
import { readInstructionPage } from "./isa/page.js";
import { readFeatures } from "./json/features.js";
import { child, isNode, text as textIn, typeOf } from "./json/tree.js";
import { looksNative, readNative } from "./native/read.js";
import type { Part } from "./part.js";
import type { Report } from "./report.js";
import { readBlockPage, readRegisterPage } from "./sysreg/page.js";
import { type Element, parseXml, rootName } from "./xml/element.js";

const PROPRIETARY = "Arm's proprietary notice: not to be redistributed";

/** Pages of a release that only list or introduce the others. */
const INDEX_PAGES = new Set([
  "register_index",
  "sysregindex",
  "textsection",
  "architecture_info",
  "access_instruction_defs",
  "alphaindex",
  "encodingindex",
  "accounts",
  "constraint_text_mappings",
]);

type Contents = Omit<ModelInput, "armdb">;

function checked(contents: Contents, file: InputFile): Model {
  return checkedModel({ armdb: 1, ...contents }, ({ path, message }) => {
    throw new ArmdbError(`${file.path}: ${message} (at ${path.map(String).join(".")})`);
  });
}

const XML_READERS: Readonly<Record<string, (page: Element, report: Report) => [name: string, contents: Contents]>> = {
  register_page: (page, report) => ["SysReg", { registers: readRegisterPage(page, report) }],
  instructionsection: readInstructionPage,
  register_block_page: (page, report) => ["SysReg", { blocks: readBlockPage(page, report) }],
};

function readXml(text: string, root: string, file: InputFile, report: Report): Part | undefined {
  const reader = Object.hasOwn(XML_READERS, root) ? XML_READERS[root] : undefined;
  if (!reader) return undefined;
  const page = parseXml(text, file.path);
  const [name, contents] = reader(page, report);
  const release = releaseIn(page.text("commit_id") ?? "") ?? file.release;
  page.skip("timestamp");
  page.reportUnread(report);
  return { source: { name, format: "xml", release, licence: PROPRIETARY }, model: checked(contents, file) };
}

function readJson(text: string, file: InputFile, report: Report): Part | undefined {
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

/** Recognises a file by its content and reads it. "index" is a page that holds nothing of its own. */
export function readFile(file: InputFile, report: Report): Part | "index" | undefined {
  const text = decodeText(file.bytes(), file.path);
  const root = rootName(text);
  if (root !== undefined) return INDEX_PAGES.has(root) ? "index" : readXml(text, root, file, report);
  if (/^\s*[[{]/.test(text) && text.includes('"_type"')) return readJson(text, file, report);
  if (!looksNative(text)) return undefined;
  const model = readNative(text, file.path, report);
  return {
    source: {
      name: model.source?.name ?? file.name,
      format: "native",
      release: model.source?.release,
      licence: model.source?.licence,
    },
    model,
  };
}
