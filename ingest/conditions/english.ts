import { conditionText } from "../../asl/canonical.js";
import { and, or } from "../../asl/logic.js";
import type { Expression } from "../../asl/tree.js";
import { cached } from "../../support/collections.js";
import { LIMITS } from "../../support/limits.js";
import type { Report } from "../report.js";
import { factClause, formalClause } from "./phrases.js";

interface Piece {
  /** What joins it to the piece before: ", and ", " or ", ", " and so on. */
  readonly joint: string;
  readonly text: string;
}

const JOINT = /,? (?:and|or) |, /y;
const VERB =
  /\b(?:is|are|was|does|do|can|cannot|has|have|implements|supports|uses|includes|records|allows|configures|sets|resets|returned)\b|^in /;
const LOOKS_FORMAL = /[=!]=|&&|\|\||\bIN \{|FEAT_/;

/** Cuts at each connective outside brackets and quotes. */
function cut(text: string): Piece[] {
  const pieces: Piece[] = [];
  let [depth, start, joint, quoted] = [0, 0, "", false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at] as string;
    if (character === '"') quoted = !quoted;
    if (quoted) continue;
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    JOINT.lastIndex = at;
    const found = depth === 0 ? JOINT.exec(text)?.[0] : undefined;
    if (found === undefined) continue;
    pieces.push({ joint, text: text.slice(start, at) });
    [joint, start] = [found, at + found.length];
    at = start - 1;
  }
  return [...pieces, { joint, text: text.slice(start) }];
}

function isGroup(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    depth += text[at] === "(" ? 1 : text[at] === ")" ? -1 : 0;
    if (depth === 0) return at > 0 && at === text.length - 1;
  }
  return false;
}

const isProse = (text: string): boolean => !isGroup(text) && formalClause(text) === undefined;

/** An "or" inside one sentence, as in "resets into EL2 or EL3", is no connective: a part without a verb joins its prose neighbour. */
function clausesOf(text: string): Piece[] {
  const clauses: Piece[] = [];
  for (const piece of cut(text)) {
    const last = clauses.at(-1);
    if (last && !(VERB.test(last.text) && VERB.test(piece.text)) && isProse(last.text) && isProse(piece.text)) {
      clauses[clauses.length - 1] = { joint: last.joint, text: last.text + piece.joint + piece.text };
    } else clauses.push(piece);
  }
  return clauses;
}

function combine(clauses: readonly Piece[], doubts: string[], depth: number): Expression {
  const [first, second] = clauses as [Piece, ...Piece[]];
  if (!second) {
    const formal = formalClause(first.text);
    if (formal) return formal;
    if (isGroup(first.text) && depth < LIMITS.callDepth)
      return combine(clausesOf(first.text.slice(1, -1).trim()), doubts, depth + 1);
    // In "a Data Abort (EC == 0b100100 or EC == 0b100101)", the brackets define the prose.
    const gloss = /^[a-z][\w -]* \((?=[^()]*==)([^()]*)\)$/i.exec(first.text)?.[1];
    if (gloss && cut(gloss).every(({ text }) => formalClause(text))) return combine(cut(gloss), doubts, depth + 1);
    if (LOOKS_FORMAL.test(first.text)) doubts.push(`"${first.text}" is kept as a fact, because it is not pseudocode`);
    return factClause(first.text);
  }
  // Commas mark the outer list. Among the rest, "and" binds tighter.
  const joints = clauses.slice(1).map(({ joint }) => joint);
  const outer = [", or ", ", and ", " or ", " and "].find((joint) => joints.includes(joint)) ?? ", ";
  if (joints.includes(outer.replace("or", "and")) && outer.includes("or"))
    doubts.push('"and" is read as binding tighter than "or"');
  if (outer === ", ") {
    // A comma alone adds a test to some prose, as in "the result is 64 bits wide, PAR.F == 1".
    if (clauses.length === 2 && clauses.some(({ text }) => text.includes("==") && formalClause(text)))
      return and(...clauses.map((clause) => combine([clause], doubts, depth)));
    return factClause(clauses.map(({ joint, text }, at) => (at === 0 ? text : joint + text)).join(""));
  }
  const groups: Piece[][] = [];
  const commasInside = outer === ", or " && joints.includes(", and ");
  for (const [at, clause] of clauses.entries()) {
    if (at === 0 || clause.joint === outer || (clause.joint === ", " && !commasInside)) groups.push([]);
    groups.at(-1)?.push(clause);
  }
  return (outer.includes("and") ? and : or)(...groups.map((group) => combine(group, doubts, depth)));
}

const parsed = new Map<string, { condition: Expression; text: string | undefined; doubts: string[] }>();

function read(english: string, report: Report): { condition: Expression; text: string | undefined } {
  if (parsed.size > 50_000) parsed.clear();
  const result = cached(parsed, english, () => {
    const doubts: string[] = [];
    const text = english
      .replace(/^.*\bpresent only when |^when |^if /i, "")
      .replaceAll(" and where ", " and ")
      .replace(/[.:]$/, "")
      .trim();
    const condition = text.length > LIMITS.conditionLength ? factClause(text) : combine(clausesOf(text), doubts, 0);
    return { condition, text: conditionText(condition), doubts };
  });
  for (const doubt of result.doubts) report.note(`in a condition, ${doubt}`, english);
  return result;
}

/** A condition in Arm's English, as an expression. Prose that no machine can decide becomes a fact. */
export function englishExpression(english: string, report: Report): Expression {
  return read(english, report).condition;
}

/** The same as text to store: nothing for "Otherwise", or for no condition. */
export function englishCondition(english: string | undefined, report: Report): string | undefined {
  return english === undefined || /^(otherwise)?[.:]?$/i.test(english) ? undefined : read(english, report).text;
}
