export const FENCE = /^\s*(```|~~~)/;

/** The running heads and feet that a PDF's pages leave between the lines. */
const PAGE_FURNITURE = new RegExp(
  `^(?:(?:${[
    String.raw`Page \d+ of \d+`,
    String.raw`Copyright ©[\d ,–-]+Arm Limited \(or its affiliates\)\.`,
    String.raw`All rights reserved\.`,
    "Non-Confidential",
    String.raw`Document ID: \S+`,
    String.raw`(?:Issue|Version):? \d+`,
    String.raw`Arm®? Architecture Reference Manual,?(?: for| Armv8, for)[\w -]*? architecture`,
    String.raw`(?:\d\.? )?Known issues(?: in Issue \S+)?`,
  ].join("|")}) ?)+$`,
);

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", nbsp: " ", quot: '"' };

function withoutMarkup(line: string): string {
  return line
    .replace(/^ {0,3}#{1,6} +/, "")
    .replace(/\*\*(?=\S)([^*]+)\*\*/g, "$1")
    .replace(/`([^`]+)`/g, "$1")
    .replace(/\[([^[\]]+)\]\((?:#|https?:)[^()]*\)/g, "$1")
    .replace(/<\/?(?:span|sup|sub|pre|br)\b[^<>]*>|<\/\w+>/g, "")
    .replace(/\\([_*<>[\]#.()&|-])/g, "$1")
    .replace(/&(lt|gt|amp|nbsp|quot);/g, (_, entity: string) => ENTITIES[entity] ?? "");
}

/** A document's lines without Markdown, apart from code fences. The words stay as they are, damage included. */
export function plainLines(text: string): string[] {
  let inCode = false;
  return text
    .replace(/[\u00ad\u200b\ufeff]/g, "")
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .split(/[\n\f]/)
    .map((line) => {
      if (FENCE.test(line)) inCode = !inCode;
      // A heading ends a block whose closing fence was lost.
      else if (/^#{1,6} /.test(line)) inCode = false;
      return (inCode || FENCE.test(line) ? line : withoutMarkup(line)).trimEnd();
    });
}

export const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();
export const isPageFurniture = (line: string): boolean => line.length < 400 && PAGE_FURNITURE.test(squeezed(line));

/** Removes the indentation that all lines share, and blank lines at the ends. */
export function dedented(lines: readonly string[]): string {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines
    .map((line) => line.slice(margin))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+/, "")
    .trimEnd();
}
