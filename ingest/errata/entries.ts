import type { Report } from "../report.js";
import { dedented, isPageFurniture, squeezed } from "./markup.js";

export interface Entry {
  readonly id: string;
  readonly title: string | undefined;
  readonly text: string;
}

const NUMBERED = /^(\d{1,2})\.(\d{1,4})[.)]? ?([A-ZСЕ]) ?(\d{2,7})(?: ?[:–-] ?(.{1,100}))?$/;
const UNNUMBERED = /^()()([CDRE])(\d{3,7})(?: ?: ?(.{1,100}))?$/;
/** Text recognition takes these Latin capitals for Cyrillic ones. */
const LATIN: Readonly<Record<string, string>> = { С: "C", Е: "E" };

/** Where the table of contents ends, whose lines look like headings: at the first sentence after it. */
function endOfContents(lines: readonly string[]): number {
  const start = lines.findIndex((line) => /^(table of )?contents$/i.test(line));
  if (start < 0) return 0;
  const isSentence = (line: string): boolean => /^[A-Z].*( [a-z]+){3}/.test(line) && !/\d$|\. ?\. ?\./.test(line);
  const sentence = lines.findIndex((line, at) => at > start && isSentence(line));
  if (sentence < 0) return lines.length;
  // Without an introduction, that sentence follows the first entry's heading, which the contents have listed already.
  const heading = lines.findLastIndex((line, at) => at < sentence && line !== "");
  const id = /\b[A-Z]\d{2,7}\b/.exec(lines[heading] ?? "")?.[0];
  return id && lines.slice(start, heading).some((line) => line.split(/\W/).includes(id)) ? heading : sentence;
}

function reportMissing(contents: readonly string[], entries: readonly Entry[], report: Report): void {
  const found = new Set(entries.map(({ id }) => id));
  for (const line of contents) {
    const id = /^\W*\d+\.\d+\b.{0,6}?([CDRE]\d{2,7})\b/.exec(line)?.[1];
    if (id && !found.has(id)) report.about(id).warning("the contents list this entry, but its text is missing", line);
  }
}

/** Divides a document at its headings, such as `2.89 D19026` or `2.114 D447: SVE2`. */
export function splitEntries(document: readonly string[], report: Report): Entry[] {
  const lines = document.filter((line) => !isPageFurniture(line));
  const bare = lines.map(squeezed);
  const start = endOfContents(bare);
  const form = bare.slice(start).some((line) => NUMBERED.test(line)) ? NUMBERED : UNNUMBERED;
  const found: { id: string; title: string | undefined; body: string[] }[] = [];
  let body: string[] = [];
  let next: { chapter: string; number: number } | undefined;
  for (let at = start; at < lines.length; at++) {
    const line = bare[at] as string;
    const [, chapter, number, letter, digits, title] = form.exec(line) ?? [];
    if (letter) {
      const id = `${LATIN[letter] ?? letter}${digits}`;
      if (next && next.chapter === chapter && Number(number) > next.number)
        report.about(id).warning(`entries are missing before it: ${chapter}.${next.number} should have come next`);
      next = chapter ? { chapter, number: Number(number) + 1 } : undefined;
      body = [];
      found.push({ id, title, body });
    } else if (next && line.startsWith(`${next.chapter}.${next.number} `) && line.length < 40) {
      // Its text must not be taken for more of the entry before.
      report.error(`entry ${next.chapter}.${next.number++} is skipped: its id cannot be read`, line);
      body = [];
    } else body.push(lines[at] as string);
  }
  const entries = found.map(({ id, title, body: own }) => ({ id, title, text: dedented(own) }));
  if (entries.length > 0) reportMissing(bare.slice(0, start), entries, report);
  return entries;
}
