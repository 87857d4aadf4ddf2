import type { ErratumSection } from "../../schema/erratum.js";
import { FENCE, squeezed } from "./markup.js";
import { sectionsIn } from "./sections.js";

/** A sentence, list item or block of code. */
export interface Passage {
  /** `editorial` says what is changed. The others quote the manual. */
  readonly kind: "editorial" | "quoted" | "code";
  /** As the document has them, with the blank lines before. */
  readonly lines: readonly string[];
  /** On one line, with plain quotes. */
  readonly words: string;
  /** The sections that it speaks of: those that it names, or else those named last. */
  readonly sections: readonly ErratumSection[];
}

export const REPLACED = /^(is|are) [a-z]+ed( to| by| with| as| read| follows)*:?$/i;
export const REMOVED = /^(is|are) (removed|deleted)\b/i;

const BULLET = /^([-•◦*]|\d+\.) /;
const EDITORIAL = [
  REPLACED,
  /^(is|are) (removed|deleted|moved)\b/i,
  /(?<!\b[Ss]ee (also )?)\b([Ss]ections?|[Cc]hapter) [A-L1]\d/,
  /^(Correspondingly|Similarly|Additionally):$|\b(is|are) updated to match\.$/,
  /\b(in the (same|following) (sub-?)?(sections?|locations)|in the table itself)\b|^Within the same\b/i,
  /^(the |an )?(equivalent|same|similar|corresponding) \w+ (is|are) (also )?(made|added|deleted|removed)\b/i,
  /\b(that|which)( currently)? reads?( as)?:$|\bto read( as)?:$/,
  /\bfollowing\b.{0,300} (is|are) (added|inserted|deleted|removed)\b.{0,300}:$/,
  /\b(the|following) text:$/,
];

const isEditorial = (words: string): boolean =>
  EDITORIAL.some((form) => form.test(words)) || /^([-•◦*] )?[A-L1]\d+(\.\d+)+ \(/.test(words);

/** Whether a line starts a passage although no blank line comes before it, as in text copied from a PDF. */
function startsPassage(line: string, before: string): boolean {
  return (
    before === "" ||
    /[:.]$/.test(before) ||
    BULLET.test(line) ||
    (REPLACED.test(line) && (/[;]$/.test(before) || !/\b(section|description|text)\b/.test(before))) ||
    /^In sections? /.test(line)
  );
}

function blocksOf(text: string): { code: boolean; lines: string[] }[] {
  const blocks: { code: boolean; lines: string[] }[] = [];
  let [inCode, before] = [false, ""];
  let blanks: string[] = [];
  for (const line of text.split("\n")) {
    const bare = line.trim();
    if (FENCE.test(line)) {
      inCode = !inCode;
      if (inCode) blocks.push({ code: true, lines: [] });
      before = "";
    } else if (bare === "" && !inCode) [blanks, before] = [[""], ""];
    else {
      if (!inCode && startsPassage(bare, before)) blocks.push({ code: false, lines: [] });
      blocks.at(-1)?.lines.push(...blanks, line);
      [blanks, before] = [[], bare];
    }
  }
  return blocks;
}

/** An entry's text, with what the editor says told apart from what is quoted. */
export function passagesOf(text: string): Passage[] {
  let sections: readonly ErratumSection[] = [];
  let inList = false;
  return blocksOf(text).map(({ code, lines }) => {
    const words = squeezed(lines.join(" ")).replace(/[‘’]/g, "'");
    // A PDF has no fences, so there only its semicolons show code.
    const isCode = code || lines.some((line) => line.endsWith(";"));
    const kind = !code && isEditorial(words) ? "editorial" : isCode ? "code" : "quoted";
    const named = kind === "editorial" ? sectionsIn(words) : [];
    // The bare items of a list share the sentence that follows them.
    const isItem = named.length > 0 && /^([-•◦*] )?[A-L1]\d.*\)\.?$/.test(words);
    if (named.length > 0) sections = isItem && inList ? [...sections, ...named] : named;
    inList = isItem;
    return { kind, lines, words, sections };
  });
}
