import type { ErratumSection } from "../../schema/erratum.js";
import type { ExecutionState } from "../../schema/vocabulary.js";

/** Text recognition reads the I of part I as a digit, so `15.8.6 (Title)` is a section too. */
const NUMBER = String.raw`(?:[A-L]\d{1,2}(?:\.\d+)+|(?<=[Cc]hapter )[A-L]\d{1,2}|(?<=^|^[-•*] |[Ss]ections? |and )[1l]\d(?:\.\d+)+(?= \([A-Z]))`;
const TITLE = String.raw`\(((?:[^()]|\([^()]*\)){1,300})\)`;
export const SECTION = new RegExp(String.raw`(?<![\w.])(${NUMBER})(?: ?${TITLE})?`, "g");

export function sectionsIn(sentence: string): ErratumSection[] {
  return [...sentence.matchAll(SECTION)].map(([, number = "", title]) => ({
    number: number.replace(/^[1l]/, "I"),
    title: title?.trim(),
  }));
}

/** The manual's parts B to D describe AArch64, E to G AArch32, and H and I the external interfaces. */
export function stateOfSection(number: string): ExecutionState | undefined {
  if (/^[B-D]/.test(number)) return "AArch64";
  if (/^[E-G]/.test(number)) return "AArch32";
  return /^[HI]/.test(number) ? "ext" : undefined;
}

/** The page that a section is, by its title. */
export type PageHeading =
  | { readonly kind: "register"; readonly name: string; readonly longName: string }
  | { readonly kind: "instruction"; readonly name: string; readonly mnemonics: readonly string[] };

const WORD = String.raw`[A-Z][A-Z\d](?:\w|<[a-z]>)*`;
const NAME = `${WORD}(?: ${WORD})*`;
const INSTRUCTION_TITLE = /^([A-Z][A-Z\d]*(?:, [A-Z][A-Z\d]*)*)(?: \(.+\))?$/;
const REGISTER_TITLE = new RegExp(`^(${NAME}(?:, ${NAME}(?=,))*)(?:, (.+)|)$`);
/** The same where the comma was lost, which only the word Register shows. */
const RUN_ON_TITLE = /^([A-Z][A-Z\d_]+(?: [A-Z\d_]+){0,20}) (.* Register(?: \d+)?)$/;

/** An instruction's title is its mnemonics, in part C or F. A register's is its name, a comma and its long name. */
export function pageOfSection({ number, title = "" }: ErratumSection): PageHeading | undefined {
  if (!/^[C-I]\d+\.\d+\.\d+$/.test(number)) return undefined;
  const mnemonics = /^[CF]/.test(number) ? INSTRUCTION_TITLE.exec(title)?.[1] : undefined;
  if (mnemonics) return { kind: "instruction", name: title, mnemonics: mnemonics.split(", ") };
  const runOn = RUN_ON_TITLE.exec(title);
  const [, name, longName = ""] = REGISTER_TITLE.exec(title) ?? (runOn?.[1]?.match(/[ _]/) ? runOn : []);
  if (!name || (longName !== "" && !/^[A-Z\d]/.test(longName))) return undefined;
  // Only a system instruction, in part C, has a space in its name.
  const joined = number.startsWith("C") ? name.replace(/ (?=EL[\dO])/g, "_") : name.replace(/(?<!,) /g, "_");
  return { kind: "register", name: joined.replace(/_ELO\b/g, "_EL0"), longName };
}
