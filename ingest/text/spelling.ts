import type { Report } from "../report.js";
import { type Line, reportRepair } from "./lines.js";

const KEYWORDS = /^(?:AND|OR|EOR|XOR|NOT|DIV|DIVRM|MOD|REM|IN|UNKNOWN|UNDEFINED|SEE|IMPLEMENTATION_DEFINED)$/;
const WORDS = /(?<![\w<>])[\w<>]{1,80}(?: [\w<>]{1,80}){1,400}/g;
const MOST_PARTS = 5;

/** Whether only a lost underscore explains these words, given the text after them. */
function isOneName(words: readonly string[], after: string, inCode: boolean): boolean {
  const [first = "", ...rest] = words;
  if (words.some((word) => KEYWORDS.test(word))) return false;
  if (/^FEAT(_|$)/.test(first) && rest.every((word) => /^[A-Z\d]\w*$/.test(word)))
    return words.join(" ") === `FEAT ${rest[0]}` || /^(\)| (is|are|and|or|&&|\|\|) )/.test(after);
  if (!words.every((word) => /^[A-Z][A-Z\d_]*(?:(?:<[a-z]>|[nm])[A-Z\d_]*)?$/.test(word))) return false;
  return inCode || (first.length > 1 && /^EL[0-3]{1,2}$/.test(words.at(-1) ?? "") && /^\.[A-Za-z]/.test(after));
}

/** Puts back the underscores of names: those that the page spells in full elsewhere, and those whose form shows it. */
export class Speller {
  readonly #known: Set<string>;

  constructor(lines: readonly Line[], ...names: string[]) {
    const words = lines.flatMap(({ text }) => text.match(/(?:\w|<[a-z]>)+/g) ?? []);
    this.#known = new Set([...words.filter((word) => word.includes("_")), ...names]);
  }

  spell(text: string, report: Report, inCode = false): string {
    // In code, a string is prose.
    const parts = inCode ? text.split(/("[^"]*"|\/\/.*)/) : [text];
    return parts.map((part, at) => this.#joined(part, report, inCode && at % 2 === 0)).join("");
  }

  line(line: Line, report: Report): Line {
    const spaced = this.spell(line.spaced, report);
    return { ...line, spaced, text: spaced.trim() };
  }

  #joined(text: string, report: Report, inCode: boolean): string {
    return text.replace(WORDS, (run: string, start: number) => {
      const words = run.split(" ");
      const spelt: string[] = [];
      for (let [at, offset] = [0, start]; at < words.length; ) {
        let parts = words.slice(at, at + MOST_PARTS);
        for (; parts.length > 1; parts = parts.slice(0, -1)) {
          const end = offset + parts.join(" ").length;
          const name = parts.join("_");
          // Prose writes this one with a space.
          const isKnown = this.#known.has(name) && (inCode || name !== "IMPLEMENTATION_DEFINED");
          if (isKnown || isOneName(parts, text.slice(end, end + 6), inCode)) break;
        }
        if (parts.length > 1) reportRepair(report, `"${parts.join(" ")}" is read as ${parts.join("_")}`, text.trim());
        spelt.push(parts.join("_"));
        at += parts.length;
        offset += parts.join(" ").length + 1;
      }
      return spelt.join(" ");
    });
  }
}

const shapeOf = (name: string): string =>
  name.replace(/[1I]/g, "l").toLowerCase().replaceAll("0", "o").replaceAll("q", "g");

/** The name itself if it is known, or else the one known name that a scan can mistake for it, as `i3l` for `i31`. */
export function lookAlike(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const alike = new Set(known.filter((other) => shapeOf(other) === shapeOf(name)));
  return alike.size === 1 ? [...alike][0] : undefined;
}

/** A binary number with `d` or `6` for its `b`, `O` for 0 or `l` for 1. Its width must be the one that is expected. */
export function binaryNumber(written: string, width: number | undefined): string | undefined {
  const digits = written.replace(/[Oo]/g, "0").replace(/[lI]/g, "1");
  if (width === undefined || digits.length !== width + 2) return undefined;
  if (/^0[bdD6][01x]+$/.test(digits)) return `0b${digits.slice(2)}`;
  // Wherever the letter has strayed to, zeros are zero.
  return /^0+[bd]0*$/.test(digits) ? `0b${"0".repeat(width)}` : undefined;
}
