import type { Model } from "../../schema/model.js";
import { ArmdbError } from "../../support/errors.js";
import { checked, PROPRIETARY } from "../contents.js";
import type { InputFile } from "../inputs/files.js";
import type { Part } from "../part.js";
import type { Report } from "../report.js";
import { readInstruction } from "./instruction.js";
import { linesOf, proseOfLines } from "./lines.js";
import { type Page, splitPages } from "./pages.js";
import { readRegister } from "./register.js";

function readPage({ kind, lines }: Page, file: InputFile, report: Report): Model[] {
  try {
    const contents =
      kind === "register"
        ? { registers: [readRegister(lines, report)] }
        : { instructions: [readInstruction(lines, report)] };
    return [checked(contents, file)];
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    report.error(`a page is too damaged to read: ${error.message.replace(`${file.path}: `, "")}`, lines[0]?.original);
    return [];
  }
}

/** The register and instruction pages in a text, plain or Markdown. Nothing, if it holds no page. */
export function readPageText(text: string, file: InputFile, report: Report): Part | undefined {
  const { pages, before } = splitPages(linesOf(text));
  if (pages.length === 0) return undefined;
  if (before.length > 0) report.note("the text before the first page is skipped", proseOfLines(before.slice(0, 50)));
  const models = pages.flatMap((page) => readPage(page, file, report));
  return {
    source: { name: "Page text", format: "text", licence: PROPRIETARY },
    model: {
      ...checked({}, file),
      registers: models.flatMap(({ registers }) => registers),
      instructions: models.flatMap(({ instructions }) => instructions),
    },
  };
}
