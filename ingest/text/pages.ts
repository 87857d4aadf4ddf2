import type { Line } from "./lines.js";

export interface Page {
  readonly kind: "register" | "instruction";
  /** The title comes first. */
  readonly lines: readonly Line[];
}

export const CHARACTERISTICS = /^The (.{1,200}) characteristics are:?$/;
export const OPERATION = /^Operation(?: for all (?:encodings|classes))?$/i;
export const SYMBOLS = /^Assembler symbols$/i;
export const RULER = /^(?:\|? ?(?:31[\s|]{0,4}30[\s|]{0,4}29|15[\s|]{0,4}14[\s|]{0,4}13))/;

const FOOTER =
  /opyright.{1,20}Arm Limited|^Internal version only|^document is \S{1,8}-confidenti|^\d\d\/\d\d\/\d{4} \d\d:\d\d|Build timestamp:/i;
const LINKS =
  /AArch(?:32|64)|Registers|I?nstructions|Index ?by|Encoding|External|Base|SIMD&FP|S[VM]E|Shared|Sh|Pseu(?:docode)?|\(#\)|[\s[\]]/g;
const TITLE =
  /^([A-Z][A-Z\d]{0,20})(?:\.?<\w+>|\.cond)?(?:,? [A-Z][A-Z\d]{0,20}){0,30}(?: \([^()]{1,100}\)){0,2}(?: -- \w+)?$/;

const isLinks = ({ text, fence }: Line): boolean => fence === 0 && text.replace(LINKS, "") === "";

/** Without the links and notices that surround a page. A lone "SVE" may head a class, unless it comes last. */
function withoutFurniture(lines: readonly Line[]): Line[] {
  const kept = lines.filter(
    (line) => !FOOTER.test(line.text) && !(isLinks(line) && /nstructions|Registers|Index|Pseu|\[|\]/.test(line.text)),
  );
  return kept.slice(0, kept.findLastIndex((line) => !isLinks(line)) + 1);
}

/** A title may give only a stem, as CMP<cc> does, and so may a template, as BFMLAL<bt> does. */
export function beginsWithMnemonic(text: string, mnemonic: string): boolean {
  const [, word, next] = /^([A-Z][A-Z\d]{0,30})([ {<.]|$)/.exec(text) ?? [];
  return word !== undefined && (word.startsWith(mnemonic) || (/[{<]/.test(next ?? "") && mnemonic.startsWith(word)));
}

/** A page is told from a stray word by what follows: a sentence, and then a template with that mnemonic. */
function isInstructionTitle(lines: readonly Line[], at: number): boolean {
  const stem = TITLE.exec(lines[at]?.text ?? "")?.[1];
  if (stem === undefined || !/[a-z]{2}/.test(lines[at + 1]?.text ?? "") || isLinks(lines[at + 1] as Line)) return false;
  const rest = lines.slice(at + 1, at + 400);
  const end = rest.findIndex(({ text }) => OPERATION.test(text) || SYMBOLS.test(text) || CHARACTERISTICS.test(text));
  const head = end < 0 ? rest : rest.slice(0, end);
  const isPage =
    (end >= 0 && !CHARACTERISTICS.test(rest[end]?.text ?? "")) || head.some(({ text }) => RULER.test(text));
  return isPage && head.some(({ text }) => beginsWithMnemonic(text, stem));
}

/** The pages of a text, and the lines before the first. */
export function splitPages(lines: readonly Line[]): { pages: Page[]; before: Line[] } {
  const starts: { kind: Page["kind"]; at: number }[] = [];
  let mayEnd = true;
  for (const [at, { text, fence }] of lines.entries()) {
    const name = CHARACTERISTICS.exec(text)?.[1];
    if (name !== undefined) {
      const letters = (line: string): string => line.replace(/[^A-Za-z\d]/g, "").slice(0, 3);
      const title = [at - 1, at - 2].find((above) => letters(lines[above]?.text ?? "") === letters(name));
      starts.push({ kind: "register", at: title ?? at });
      mayEnd = false;
    } else if (OPERATION.test(text) || FOOTER.test(text) || /^Accessing /.test(text)) mayEnd = true;
    else if (mayEnd && fence === 0 && isInstructionTitle(lines, at)) {
      starts.push({ kind: "instruction", at });
      mayEnd = false;
    }
  }
  return {
    pages: starts.map(({ kind, at }, index) => ({
      kind,
      lines: withoutFurniture(lines.slice(at, starts[index + 1]?.at)),
    })),
    before: withoutFurniture(lines.slice(0, starts[0]?.at)),
  };
}

/** Divides lines at their headings. What comes before the first has the heading "". */
export function sectionsOf(lines: readonly Line[], headings: Readonly<Record<string, RegExp>>): Map<string, Line[]> {
  let current: Line[] = [];
  const sections = new Map([["", current]]);
  for (const line of lines) {
    const heading = Object.keys(headings).find((key) => !sections.has(key) && headings[key]?.test(line.text));
    if (heading === undefined) current.push(line);
    else {
      current = [];
      sections.set(heading, current);
    }
  }
  return sections;
}
