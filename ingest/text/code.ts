import { parseStatements } from "../../asl/parse.js";
import { AslSyntaxError } from "../../asl/tokens.js";
import type { Block, Dialect } from "../../asl/tree.js";
import type { Report } from "../report.js";
import type { Damage } from "./damage.js";
import { reportRepair } from "./lines.js";
import type { Speller } from "./spelling.js";

/** Each of these is no pseudocode as it stands, and can have been only one thing. */
const REPAIRS: readonly [what: string, damaged: RegExp, repaired: string][] = [
  ["`|` is read as `||`", /(?<!\|)\|(?: \|)?(?!\|)/g, "||"],
  ["`& &` is read as `&&`", /& &/g, "&&"],
  ["`= =` is read as `==`", /= =/g, "=="],
  ["`Aarch` is read as `AArch`", /\b(?:Aarch|aarch)(?=(?:32|64)[._])/g, "AArch"],
  ["the letter O is read as the digit in EL0", /\bELO\b/g, "EL0"],
  ["the letter l is read as the digit in EL1", /(?<=\b|_)EL[lI]\b/g, "EL1"],
  ["the semicolon after UNDEFINED is put back", /(?<=\bthen UNDEFINED)$/g, ";"],
];

export function repairedCode(text: string, speller: Speller, report: Report): string {
  const parts = text.split(/("[^"]*"|\/\/.*)/);
  let result = text;
  for (const [what, damaged, repaired] of REPAIRS) {
    for (let at = 0; at < parts.length; at += 2) parts[at] = (parts[at] as string).replace(damaged, repaired);
    if (parts.join("") !== result) reportRepair(report, what, text.trim());
    result = parts.join("");
  }
  return speller.spell(result, report, true);
}

export const indentOf = (spaced: string): number => spaced.replaceAll("\t", "    ").search(/\S/);
export const withoutComment = (text: string): string => (text.split("//")[0] as string).trim();
export const excerpt = (text: string): string =>
  `"${text.trim().length > 50 ? `...${text.trim().slice(-50)}` : text.trim()}"`;

/** The tree of some code, or nothing if the code is damaged. `what` is such as "the rules". */
export function parsed(code: string, dialect: Dialect, what: string, damage: Damage): Block | undefined {
  try {
    return parseStatements(code, dialect);
  } catch (error) {
    if (!(error instanceof AslSyntaxError)) throw error;
    damage.add(`${what} cannot be parsed (${error.message})`, code.split("\n")[error.line - 1]);
    return undefined;
  }
}
