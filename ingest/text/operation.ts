import type { Block, Dialect, Expression } from "../../asl/tree.js";
import { partsOf, visit } from "../../asl/walk.js";
import { excerpt, indentOf, parsed, repairedCode, withoutComment } from "./code.js";
import type { Damage } from "./damage.js";
import { type Line, reportRepair } from "./lines.js";
import { lookAlike, type Speller } from "./spelling.js";

interface CodeLine {
  readonly text: string;
  /** Without its comment. */
  readonly code: string;
  indent: number;
  readonly afterBlank: boolean;
  /** It begins a block of code that a page break has parted from the one before. */
  afterBreak: boolean;
}

const OPENS = /(?:\b(?:then|do|of|repeat)|^else|^otherwise|=>)$|^for \w+ = .* (?:down)?to .*[\w)]$|^when [^;]*[\w'}]$/;
const WRITE_BACK = /^[A-Z]\w*\[[^\]]*\] = \w+;$/;

/**
 * A last loop that a page break has unindented. Its body reaches as far as its variable is used. What follows must only
 * write results back, after a blank line.
 */
function indentLastLoop(lines: CodeLine[], damage: Damage): void {
  const at = lines.findLastIndex(({ code }) => OPENS.test(code));
  const variable = /^for (\w+) /.exec(lines[at]?.code ?? "")?.[1];
  const rest = lines.slice(at + 1);
  if (variable === undefined || lines[at]?.indent !== 0 || rest[0]?.indent !== 0) return;
  if (lines.findIndex(({ code }) => OPENS.test(code)) < at && lines.every(({ indent }) => indent === 0)) return;
  const end = rest.findLastIndex(({ code }) => code.split(/\W+/).includes(variable)) + 1;
  const after = rest.slice(end);
  if (end === 0 || after[0]?.afterBlank === false || !after.every(({ code }) => WRITE_BACK.test(code))) return;
  for (const [index, line] of rest.entries()) [line.indent, line.afterBreak] = [index < end ? 4 : 0, false];
  reportRepair(damage.report, `the body of the loop over ${variable} is indented as far as ${variable} is used`);
}

function layoutProblem(lines: readonly CodeLine[], dialect: Dialect): string | undefined {
  let start = lines[0];
  for (const [at, line] of lines.entries()) {
    const [{ code }, next] = [line, lines[at + 1]];
    const isDeeper = next !== undefined && next.indent > (start?.indent ?? 0);
    const opens = OPENS.test(code) && !(code.endsWith("then") && / = if /.test(code));
    const isWhole = opens || code.endsWith(";");
    // The rest of a statement is indented, so a line without that has lost its end.
    if (!isWhole && !isDeeper) return `has a line that is cut short: ${excerpt(code)}`;
    if (dialect === "ASL0" && next && isWhole) {
      if (opens !== isDeeper && !/^(?:when|otherwise|if|else)\b.*;$|^when /.test(code))
        return `has lost its indentation after ${excerpt(code)}`;
      const isInBlock = opens || line.indent > 0;
      if (
        next.afterBreak &&
        isInBlock &&
        !lines.slice(at + 1).every((each) => each.indent === 0 && WRITE_BACK.test(each.code))
      )
        return `is split across pages inside a block, at ${excerpt(next.code)}`;
    }
    if (opens && !next) return `ends early, at ${excerpt(code)}`;
    if (isWhole) start = next;
  }
  return undefined;
}

/** The variables that a block reads outside the scope of any declaration. It adds its own to `scope`. */
function undeclared(block: Block, scope: Set<string>, read: Set<string>): string[] {
  const found: string[] = [];
  const check = (expression: Expression): void =>
    visit(expression, (node) => {
      if (node.kind !== "name" || !/^[a-z]/.test(node.name)) return;
      read.add(node.name);
      if (!scope.has(node.name)) found.push(node.name);
    });
  for (const statement of block) {
    const { expressions, blocks } = partsOf(statement);
    if (statement.kind === "assign") {
      const { target, value } = statement;
      check(value);
      // In ASL0, the first assignment may declare.
      for (const item of target.kind === "tuple" ? target.items : [target]) {
        if (item.kind === "name") scope.add(item.name);
        else found.push(...undeclared([{ kind: "assert", test: item }], scope, new Set()));
      }
    } else expressions.forEach(check);
    if (statement.kind === "declare") for (const name of statement.names) scope.add(name);
    const inner = statement.kind === "for" ? new Set([...scope, statement.variable]) : scope;
    for (const body of blocks) found.push(...undeclared(body, inner, read));
  }
  return found;
}

export interface CodeContext {
  readonly dialect: Dialect;
  readonly speller: Speller;
  readonly damage: Damage;
  /** The fields of the page's diagrams. */
  readonly fields: readonly string[];
  /** The names in scope, to which the code adds its own. Nothing, if damage has left them unknown. */
  readonly scope: Set<string> | undefined;
}

/** An instruction's decode or Operation pseudocode. `what` names it in messages. */
export function readCode(source: readonly Line[], what: string, context: CodeContext): string | undefined {
  const { dialect, speller, damage, fields, scope } = context;
  if (source.length === 0) return undefined;
  const margin = indentOf(source[0]?.spaced ?? "");
  const lines = source.map(({ text: written, spaced, afterBlank, fence }, at): CodeLine => {
    const text = repairedCode(written, speller, damage.report).replace(/\b[A-Za-z]\w*\d\w*/g, (name) => {
      // A variable may differ from a field in case alone.
      const field = lookAlike(name, fields);
      if (field === undefined || field.toLowerCase() === name.toLowerCase()) return name;
      reportRepair(damage.report, `"${name}" is read as the field ${field}`, written);
      return field;
    });
    const afterBreak = at > 0 && fence !== source[at - 1]?.fence;
    return { text, code: withoutComment(text), indent: Math.max(0, indentOf(spaced) - margin), afterBlank, afterBreak };
  });
  const statements = lines.filter(({ code }) => code !== "");
  if (dialect === "ASL0") indentLastLoop(statements, damage);
  const code = lines
    .map(({ text, indent, afterBlank }, at) => `${afterBlank && at > 0 ? "\n" : ""}${" ".repeat(indent)}${text}`)
    .join("\n");
  const problem = layoutProblem(statements, dialect);
  if (problem) damage.add(`${what} ${problem}`, code);
  const block = problem ? undefined : parsed(code, dialect, what, damage);
  if (!block || !scope || damage.incomplete !== undefined) return code;
  const read = new Set<string>();
  const [unknown] = undeclared(block, scope, read);
  if (unknown !== undefined) damage.add(`${what} uses ${unknown}, which nothing before it defines`, code);
  else if (scope.has("result") && !read.has("result"))
    damage.add(`${what} never uses its result, so its end is lost`, code);
  return code;
}
