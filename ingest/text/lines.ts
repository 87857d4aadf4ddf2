import { stripVTControlCharacters } from "node:util";
import type { Report } from "../report.js";

/** A line that is not blank, without its markup. */
export interface Line {
  /** With its indentation, and a tab between the cells of a table. */
  readonly spaced: string;
  readonly text: string;
  readonly original: string;
  /** Which fenced block it lies in, counting from 1. Outside them, 0. */
  readonly fence: number;
  readonly afterBlank: boolean;
  readonly repairs: readonly string[];
}

const FOREIGN = "АВЕКМНОРСТХУІЅЈаеорсухіѕјΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
const LATIN = "ABEKMHOPCTXYISJaeopcyxisjABEZHIKMNOPTYXo";
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', nbsp: " ", "#39": "'" };

function withoutLatex(text: string): string {
  return text
    .replace(/\$([^$]{1,1000})\$/g, "$1")
    .replace(/\\(?:underline|text(?:bf|it|tt|rm)?|math(?:rm|bf|it|tt)|operatorname)\{([^{}]{0,200})\}/g, "$1")
    .replace(/\\langle ?/g, "<")
    .replace(/ ?\\rangle/g, ">")
    .replace(/\\[ ,;]/g, " ");
}

/** `<b>` and `<i>` are also symbols and slices, so a tag goes only with the one that closes it. */
function withoutTags(text: string): string {
  const closed = new Set([...text.matchAll(/<\/(\w{1,20})>/g)].map(([, name]) => name));
  return text
    .replace(/<(u|b|i|a|em|strong|span|code|sub|sup)(?: [^<>]{0,300})?>/g, (tag, name: string) =>
      closed.has(name) ? (name === "sup" ? "^" : "") : tag,
    )
    .replace(/<\/\w{1,20}>|<pre>/g, "")
    .replace(/<br ?\/?>/g, " ")
    .replace(/&(lt|gt|amp|quot|nbsp|#39);/g, (_, name: string) => ENTITIES[name] as string);
}

/** A word with a letter that looks like no Latin one is meant as it stands. */
function withoutLookAlikes(text: string): string {
  if (!/[\u0391-\u0458]/.test(text)) return text;
  return text.replace(/\p{L}+/gu, (word) => {
    const latin = [...word].map((letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter).join("");
    return /^[A-Za-z]+$/.test(latin) ? latin : word;
  });
}

const REPAIRS: readonly [what: string, repair: (text: string) => string][] = [
  ["LaTeX is read as plain text", withoutLatex],
  ["scraps of HTML are removed", withoutTags],
  ["Cyrillic or Greek look-alikes are read as Latin letters", withoutLookAlikes],
];

function withoutMarkdown(text: string): string {
  const plain = text
    .replace(/^ {0,3}#{1,6} +/, "")
    .replace(/^( {0,8})[•◦▪*] +/, "$1- ")
    .replace(/\[((?:[^[\]]|\[[^[\]]{0,20}\]){0,200})\]\((?:#|https?:|[\w-]{1,80}\.html)[^()]{0,300}\)/g, "$1")
    .replace(/\*\*|`/g, "")
    .replace(/(?<![\w)\]\\])\*([A-Za-z][^*]{0,200})\*(?![\w(])/g, "$1");
  const row = plain.trim();
  const cells = row.length > 1 && row.startsWith("|") && row.endsWith("|") && row.slice(1, -1).split(/(?<!\\)\|/);
  return cells ? cells.map((cell) => cell.trim()).join("\t") : plain;
}

function plainCharacters(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/[\u200b\u200e\u200f\u00ad\ufeff]/g, "")
    .replace(/[^\S\t]|[^\P{Cc}\t]/gu, " ")
    .replace(/[“”]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/[\ufb00-\ufb04]/g, (ligature) => ligature.normalize("NFKC"))
    .normalize("NFC");
}

/** No paragraph of Arm's comes near this. It bounds the work that any one pattern can do. */
const LONGEST_LINE = 5000;

export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let [fences, fence, afterBlank] = [0, 0, true];
  for (const original of text.split("\n")) {
    if (/^(```|~~~)/.test(original.trimStart())) {
      [fence, afterBlank] = [fence === 0 ? ++fences : 0, true];
      continue;
    }
    const repairs = original.length > LONGEST_LINE ? [`a line is cut after ${LONGEST_LINE} characters`] : [];
    let spaced = plainCharacters(original.slice(0, LONGEST_LINE));
    if (fence === 0) spaced = withoutMarkdown(spaced);
    spaced = spaced.replace(/\\([_*|<>[\]#&{}])/g, "$1");
    for (const [what, repair] of REPAIRS) {
      const repaired = repair(spaced);
      if (repaired !== spaced) repairs.push(what);
      spaced = repaired;
    }
    spaced = spaced.trimEnd();
    if (spaced === "") afterBlank = true;
    // A rule under a table's heading says nothing.
    else if (!(spaced.includes("---") && /^[-:|\s]+$/.test(spaced))) {
      lines.push({ spaced, text: spaced.trim(), original, fence, afterBlank, repairs });
      afterBlank = false;
    }
  }
  return lines;
}

export const withText = (line: Line, text: string): Line => ({ ...line, text, spaced: text });
export const cellsOf = ({ spaced }: Line): string[] => spaced.split("\t").map((cell) => cell.trim());
export const oneSpace = (text: string): string => text.replace(/\s+/g, " ").trim();

export function reportRepair(report: Report, what: string, original?: string): void {
  report.note(`repaired: ${what}`, original);
}

export function reportRepairs(lines: readonly Line[], report: Report): void {
  for (const { repairs, original } of lines)
    for (const what of repairs) reportRepair(report, what, original.slice(0, LONGEST_LINE));
}

/** One paragraph, list item or table row on each line, as the XML's readers give it. */
export function proseOfLines(lines: readonly Line[]): string | undefined {
  const rows = lines.map((line) => cellsOf(line).filter(Boolean).map(oneSpace).join(" | "));
  return rows.join("\n") || undefined;
}

/** Joins the lines of a sentence that the page's margin has wrapped. */
export function unwrapped(lines: readonly Line[]): Line[] {
  const result: Line[] = [];
  for (const line of lines) {
    const last = result.at(-1);
    const isOpen = last && last.text.length > 30 && last.text.length < LONGEST_LINE && !/[.:;]$|\t/.test(last.text);
    const standsAlone = /\t|^- |^0[bx]|^When |^Otherwise|[Bb]its? ?\[[^\]]{1,60}\]$/.test(line.spaced);
    const goesOn =
      /^[a-z]/.test(line.text) || (!line.afterBlank && /^(When |- |This |[A-Z].* the$)/.test(last?.text ?? ""));
    if (last && isOpen && goesOn && !standsAlone && line.fence === 0)
      result[result.length - 1] = withText(last, `${last.text}${last.text.endsWith("-") ? "" : " "}${line.text}`);
    else result.push(line);
  }
  return result;
}
