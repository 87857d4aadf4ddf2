import { printExpression } from "../../asl/print-expression.js";
import type { Block, Dialect, Statement } from "../../asl/tree.js";
import { sameTree } from "../../asl/walk.js";
import { excerpt, indentOf, parsed, repairedCode, withoutComment } from "./code.js";
import type { Damage } from "./damage.js";
import { type Line, reportRepair } from "./lines.js";
import type { Speller } from "./spelling.js";

interface Clause {
  text: string;
  readonly indent: number;
}

const LEVEL_TEST = /^(?:els)?if PSTATE\.EL == EL[0-3] then$/;

/** One statement or one test on each line, however the margin wrapped them. */
function clausesOf(lines: readonly Line[]): Clause[] {
  const clauses: Clause[] = [];
  let isOpen = false;
  for (const { text, spaced } of lines) {
    const [last, code] = [clauses.at(-1), withoutComment(text)];
    if (code === "") continue;
    if (last && isOpen && !/^(?:elsif |else$)/.test(code)) last.text += ` ${code}`;
    else clauses.push({ text: code, indent: indentOf(spaced) });
    isOpen = !/(?:;|\bthen|^else)$/.test(code);
  }
  return clauses;
}

/**
 * How deep each clause of ASL0 lies, from the keywords alone. Every chain of tests in Arm's rules ends in `else`, but for
 * that of the Exception levels, so there is only one way to pair them. `lostPart` checks that each did get its `else`.
 */
function depthsOf(clauses: readonly Clause[]): number[] {
  const open: { hasElse: boolean; testsLevel: boolean }[] = [];
  return clauses.map(({ text }) => {
    if (/^if .* then$/.test(text)) return open.push({ hasElse: false, testsLevel: LEVEL_TEST.test(text) }) - 1;
    if (!/^(?:elsif |else$)/.test(text)) return open.length;
    while (open.at(-1)?.hasElse) open.pop();
    const chain = open.at(-1);
    if (chain) chain.hasElse = text === "else";
    return Math.max(0, open.length - 1);
  });
}

/** Two outcomes in a row have lost the line between them. Only the halves of a wide move come in pairs. */
function mayPrecede(first: Statement, second: Statement): boolean {
  if (first.kind === "declare") return true;
  if (first.kind !== "assign" || second.kind !== "assign") return false;
  return !sameTree(first.target, second.target) && !sameTree(first.value, second.value);
}

/** What shows that a line is missing from rules that parse. */
function lostPart(block: Block): string | undefined {
  if (block.length === 0) return "a branch of the rules is empty";
  for (const [at, statement] of block.entries()) {
    const next = block[at + 1];
    if (next && !mayPrecede(statement, next))
      return "a branch of the rules has two outcomes, so a line between them is lost";
    if (statement.kind !== "if") continue;
    const { branches, otherwise } = statement;
    const inner = [...branches.map(({ body }) => body), ...(otherwise ? [otherwise] : [])].map(lostPart).find(Boolean);
    if (inner) return inner;
    const tests = branches.map(({ test }) => printExpression(test));
    const level = [0, 1, 2, 3].find((each) => !tests.includes(`PSTATE.EL == EL${each}`));
    if (otherwise || level === undefined) continue;
    return tests.some((test) => /^PSTATE\.EL == EL\d$/.test(test))
      ? `the rules for EL${level} are missing`
      : `the rules do not say what happens unless ${excerpt(tests.at(-1) ?? "")}`;
  }
  return block.at(-1)?.kind === "declare" ? "the rules end early" : undefined;
}

/** The pseudocode of an accessor, repaired where the page settles it. */
export function readRules(
  lines: readonly Line[],
  dialect: Dialect,
  speller: Speller,
  damage: Damage,
): string | undefined {
  const { report } = damage;
  const clauses = clausesOf(lines);
  if (clauses.length === 0) {
    damage.add("the access rules are missing");
    return undefined;
  }
  if (clauses.length < lines.length) reportRepair(report, "lines of the rules that the margin wrapped are joined");
  for (const clause of clauses) clause.text = repairedCode(clause.text, speller, report);
  const depths = dialect === "ASL0" ? depthsOf(clauses) : clauses.map(({ indent }) => indent / 4);
  const code = clauses.map(({ text }, at) => " ".repeat(4 * Math.min(depths[at] ?? 0, 500)) + text).join("\n");
  const cut = clauses.find(({ text }) => !(/^(?:els)?if /.test(text) ? /\bthen\b/ : /;$|^else$/).test(text));
  if (cut) damage.add(`a line of the rules is cut short: ${excerpt(cut.text)}`, cut.text);
  const block = cut ? undefined : parsed(code, dialect, "the rules", damage);
  const lost = block && lostPart(block);
  if (lost) damage.add(lost, code);
  else if (block && clauses.some(({ indent }, at) => indent !== 4 * (depths[at] ?? 0)))
    reportRepair(report, "the indentation of the rules is rebuilt from their if, elsif and else");
  return code;
}
