import { decodeText } from "../support/text-file.js";
import { type Contents, checked, PROPRIETARY } from "./contents.js";
import { isPdf, textOfPdf } from "./errata/pdf.js";
import { readKnownIssues } from "./errata/read.js";
import { type InputFile, releaseIn } from "./inputs/files.js";
import { readInstructionPage } from "./isa/page.js";
import { readJson } from "./json/read.js";
import { looksNative, readNative } from "./native/read.js";
import type { Part } from "./part.js";
import type { Report } from "./report.js";
import { readBlockPage, readRegisterPage } from "./sysreg/page.js";
import { readPageText } from "./text/read.js";
import { type Element, parseXml, rootName } from "./xml/element.js";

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

/** Recognises a file by its content and reads it. "index" is a page that holds nothing of its own. */
export async function readFile(file: InputFile, report: Report): Promise<Part | "index" | undefined> {
  const bytes = file.bytes();
  const onBlank = (pages: number[]): void => report.warning(`these pages hold no text: ${pages.join(", ")}`);
  const text = isPdf(bytes) ? await textOfPdf(bytes, file.path, onBlank) : decodeText(bytes, file.path);
  const root = rootName(text);
  if (root !== undefined && INDEX_PAGES.has(root)) return "index";
  if (root !== undefined && Object.hasOwn(XML_READERS, root)) return readXml(text, root, file, report);
  if (/^\s*[[{]/.test(text) && text.includes('"_type"')) return readJson(text, file, report);
  if (!looksNative(text)) return readKnownIssues(text, file, report) ?? readPageText(text, file, report);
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
