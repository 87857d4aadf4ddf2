import type { InputFile } from "../inputs/files.js";
import type { Part } from "../part.js";
import type { Report } from "../report.js";

export function readPageText(_text: string, _file: InputFile, _report: Report): Part | undefined {
  return undefined;
}
