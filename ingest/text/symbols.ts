import type { Explanation, ValueTable } from "../operands/explanation.js";
import type { Report } from "../report.js";
import { cellsOf, type Line, oneSpace, reportRepair } from "./lines.js";
import { lookAlike } from "./spelling.js";

/** What the page says of a symbol, for all its encodings or for the variants that the sentence lists. */
export interface SymbolEntry extends Explanation {
  readonly variants: string | undefined;
}

const SENTENCE = /^(?:Is |For |When |An? |The |Specifies |Optional |See |If )/;
const VARIANTS = /^For (?:the )?([^:]{1,600}?)(?: variants?)?: /;

/** The symbol that a line begins to explain, and the rest of the line. */
function entryStart(line: Line, next: Line | undefined): [symbol: string, rest: string] | undefined {
  const [, symbol, rest = ""] =
    /^(?:- )?(<[^<>\s]{1,40}>|\{?[^\sA-Za-z<-][^\sa-z]{0,5}(?=\s|$)|[A-Z]{1,8}(?=\t|$))\s*(?!\s)(.*)$/.exec(
      line.text,
    ) ?? [];
  const isListItem = /^- \w+$/.test(line.text);
  const isStart =
    !isListItem &&
    symbol !== undefined &&
    SENTENCE.test(rest || (next?.text ?? "")) &&
    !(rest === "" && /^[01x]+$/.test(symbol));
  return isStart ? [symbol, rest] : undefined;
}

function readTable(lines: readonly Line[]): { table: ValueTable; length: number } | undefined {
  const split = (line: Line): string[] =>
    line.text.includes("\t") ? cellsOf(line).filter(Boolean) : line.text.split(/ +/);
  const [header = [], ...rest] = lines.map(split);
  const hasFeatures = /Feature/.test(header.at(-1) ?? "");
  const count = header.findIndex((cell, at) => /^</.test(cell) || at === header.length - (hasFeatures ? 2 : 1));
  const end = rest.findIndex(
    (cells) => cells.length <= count || !cells.slice(0, count).every((cell) => /^[01x]+$/.test(cell)),
  );
  const rows = rest.slice(0, end < 0 ? undefined : end).map((cells) => {
    const texts = cells.slice(count).filter((cell, at) => at === 0 || cell !== "-");
    const words = header.includes("Description")
      ? texts.filter((cell, at) => at === 0 || /^FEAT_\w+$/.test(cell))
      : texts;
    const when =
      words.length > 1 && /^FEAT_\w+(?: (?:&&|\|\|) FEAT_\w+){0,9}$/.test(words.at(-1) ?? "") ? words.pop() : undefined;
    return { bits: cells.slice(0, count).join(""), text: words.join(" "), when };
  });
  return count > 0 && rows.length > 0
    ? { table: { columns: header.slice(0, count), rows }, length: rows.length + 1 }
    : undefined;
}

function explanationOf(symbol: string, lines: readonly Line[]): SymbolEntry {
  const at = lines.findIndex(({ text }, index) => text.endsWith(":") && readTable(lines.slice(index + 1, index + 3)));
  const found = at < 0 ? undefined : readTable(lines.slice(at + 1));
  const prose = found ? lines.toSpliced(at + 1, found.length) : lines;
  const hasList = prose.some((line) => line.text.startsWith("- "));
  const text = prose
    .map((line) => `${hasList && /^\s/.test(line.spaced) ? "  " : ""}${oneSpace(line.text)}`)
    .join(hasList ? "\n" : " ");
  return { symbol, text, table: found?.table, variants: VARIANTS.exec(text)?.[1] };
}

/** The section "Assembler Symbols". `used` are the symbols of the templates. */
export function readSymbols(lines: readonly Line[], used: readonly string[], report: Report): SymbolEntry[] {
  const groups: { symbol: string; lines: Line[] }[] = [];
  for (const [at, line] of lines.entries()) {
    const [start, last] = [entryStart(line, lines[at + 1]), groups.at(-1)];
    if (start) {
      const [written, rest] = start;
      // HTML has no case in its tags. Other differences are settled in favour of this section.
      const alike = lookAlike(written, used);
      const symbol = alike?.toLowerCase() === written ? alike : written;
      if (symbol !== written) reportRepair(report, `${written} is read as ${symbol}`, line.original);
      groups.push({ symbol, lines: rest ? [{ ...line, text: rest, spaced: rest }] : [] });
    } else if (!last) report.warning("a line among the assembler symbols belongs to none", line.original);
    else if (
      last.lines.length > 0 &&
      /^For (?:the|encoding) /.test(line.text) &&
      /^For /.test(last.lines[0]?.text ?? "") &&
      /variants?:|^For encoding/.test(`${line.text} ${lines[at + 1]?.text}`)
    )
      groups.push({ symbol: last.symbol, lines: [line] });
    else last.lines.push(line);
  }
  const entries = groups.map((group) => explanationOf(group.symbol, group.lines));
  return entries.filter((entry, at) => {
    const next = entries[at + 1];
    const isRepeated =
      next?.symbol === entry.symbol && !/[.:]$/.test(entry.text) && !entry.table && next.variants === entry.variants;
    if (isRepeated)
      reportRepair(
        report,
        `${entry.symbol} is explained twice, and the part before the page break is dropped`,
        entry.text,
      );
    return !isRepeated;
  });
}

const simplified = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .trim();

/** The entries that explain an encoding's symbols. `labels` are the names that its variant may go by. */
export function entriesFor(
  entries: readonly SymbolEntry[],
  template: string,
  labels: readonly string[],
): SymbolEntry[] {
  const isUsed = (symbol: string): boolean => template.includes(/^\d$/.test(symbol) ? `{${symbol}}` : symbol);
  const lists = (variants: string, label: string): boolean =>
    [
      variants,
      ...[...variants.matchAll(/"([^"]+)"/g)].map(([, name = ""]) => name),
      ...variants.split(/, | and /),
    ].some((name) => simplified(name.replace(/^encoding /, "")) === simplified(label));
  const used = entries.filter(({ symbol }) => isUsed(symbol));
  return used.filter((entry) => {
    const rivals = used.filter(({ symbol }) => symbol === entry.symbol);
    if (rivals.length === 1) return true;
    const listing = labels
      .map((label) => rivals.filter(({ variants }) => variants && lists(variants, label)))
      .find((found) => found.length > 0);
    const named = rivals.filter(
      ({ variants }) =>
        variants && labels.some((label) => ` ${simplified(label)} `.includes(` ${simplified(variants)} `)),
    );
    const chosen = listing ?? named;
    // A symbol that is explained in several ways, none of them clearly for this variant, stays unexplained.
    return chosen.length === 1 && chosen[0] === entry;
  });
}
