import type { ErratumCategory, ErratumModel } from "../../schema/erratum.js";
import { uniqueBy } from "../../support/collections.js";
import { checked, PROPRIETARY } from "../contents.js";
import type { InputFile } from "../inputs/files.js";
import type { Part } from "../part.js";
import type { Report } from "../report.js";
import { changesOf } from "./changes.js";
import { type Entry, splitEntries } from "./entries.js";
import { plainLines, squeezed } from "./markup.js";
import { passagesOf } from "./passages.js";

/** By the first letter of an id. */
const CATEGORIES: Readonly<Record<string, ErratumCategory>> = {
  C: "clarification",
  D: "defect",
  R: "relaxation",
  E: "enhancement",
};

/** The document's own name, or an entry's heading and opening words. */
const SIGNS = /known\s+issues|\b[CDRE]\d{3,7}\b.{0,60}\s+In\s+sections?\s/i;

function erratumOf({ id, title, text }: Entry, report: Report): Omit<ErratumModel, "document"> {
  const category = CATEGORIES[id.charAt(0)];
  if (!category) report.warning(`the letter ${id.charAt(0)} is no known category`);
  if (text === "") report.warning("the entry has no text");
  const passages = passagesOf(text);
  const sections = uniqueBy(
    passages.flatMap((passage) => passage.sections),
    ({ number }) => number,
  );
  return { id, title, text, category: category ?? "other", sections, changes: changesOf(passages, report) };
}

/** Reads one of Arm's lists of known issues in the Architecture Reference Manual, if that is what the text is. */
export function readKnownIssues(text: string, file: InputFile, report: Report): Part | undefined {
  if (!SIGNS.test(text)) return undefined;
  const lines = plainLines(text);
  const entries = splitEntries(lines, report);
  if (entries.length === 0) return undefined;
  const words = squeezed(lines.join(" "));
  // The history table names earlier issues too, so only the title and the chapter's opening are trusted.
  const issue = (/Known issues in Issue ([A-Z]\.[a-z](?:\.[a-z])?)\b/i.exec(words) ??
    /records known issues in .{0,150}?\bIssue ([A-Z]\.[a-z](?:\.[a-z])?)\b/.exec(words))?.[1];
  if (!issue) report.warning("the document does not say which issue of the manual it applies to");
  const revision = /\b\d{6}_[A-Z][.a-z]+_(\d+)_en\b/.exec(words)?.[1];
  const document = issue ? `Known issues in Issue ${issue}` : "Known issues";
  const errata = entries.map((entry) => ({
    ...erratumOf(entry, report.about(entry.id)),
    document,
    issue,
    file: file.name,
  }));
  return {
    source: { name: document, format: "text", release: revision && `revision ${revision}`, licence: PROPRIETARY },
    model: checked({ errata }, file),
  };
}
