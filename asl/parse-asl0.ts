import {
  compact,
  expressionAfter,
  parseDestructuredNames,
  parseForHeader,
  parseSimpleStatement,
  perform,
} from "./parse-common.js";
import { parseExpression, parsePattern, parseQualifiedName, parseString } from "./parse-expression.js";
import { parseArrayLength, parseEnumeration, parseType, startsBuiltInType } from "./parse-type.js";
import type { Token, Tokens } from "./tokens.js";
import type { Argument, Block, CaseArm, Declaration, Expression, Statement, Storage, Type } from "./tree.js";

const BLOCK_ENDS = new Set(["else", "elsif", "when", "otherwise", "until", ""]);
const NOT_TYPES = new Set(["return", "assert", "throw"]);
const ENDINGS = new Map([
  ["UNDEFINED", "Undefined"],
  ["UNPREDICTABLE", "Unpredictable"],
  ["CONSTRAINED_UNPREDICTABLE", "Unpredictable"],
  ["IMPLEMENTATION_DEFINED", "ImplementationDefined"],
  ["SEE", "See"],
]);

const startsLine = (token: Token): boolean => token.column === token.indent;

function startsTypedName(tokens: Tokens): boolean {
  const qualified = /^AArch(32|64)$/.test(tokens.current.text) && tokens.peek(1).text === ".";
  return startsBuiltInType(tokens) || tokens.peek(qualified ? 3 : 1).kind === "word";
}

/** Statements for as long as they are indented past `column`. */
export function parseAsl0Block(tokens: Tokens, column = 0): Block {
  const depth = tokens.descend();
  const block: Statement[] = [];
  while (!BLOCK_ENDS.has(tokens.current.text) && (!startsLine(tokens.current) || tokens.current.column > column)) {
    if (!tokens.accept(";")) block.push(...parseStatement(tokens));
  }
  tokens.ascend(depth);
  return block;
}

/** A body that starts on its keyword's line goes on only past that keyword; any other, past the line's indent. */
function parseBody(tokens: Tokens, keyword: Token): Block {
  return parseAsl0Block(tokens, startsLine(tokens.current) ? keyword.indent : keyword.column);
}

function parseIf(tokens: Tokens, first: Token): Statement {
  const continues = (word: string): boolean =>
    tokens.at(word) && (!startsLine(tokens.current) || tokens.current.column >= margin);
  const branches: { test: Expression; body: Block }[] = [];
  let keyword = first;
  let margin = first.indent;
  for (;;) {
    const test = parseExpression(tokens);
    tokens.expect("then");
    if (keyword === first && !startsLine(tokens.current)) margin = first.column;
    branches.push({ test, body: parseBody(tokens, keyword) });
    if (!continues("elsif")) break;
    keyword = tokens.next();
  }
  return continues("else")
    ? { kind: "if", branches, otherwise: parseBody(tokens, tokens.next()) }
    : { kind: "if", branches };
}

function parseCase(tokens: Tokens): Statement {
  const subject = parseExpression(tokens);
  tokens.expect("of");
  const margin = tokens.current.column;
  const continues = (word: string): boolean => tokens.at(word) && tokens.current.column >= margin;
  const arms: CaseArm[] = [];
  while (continues("when")) {
    const keyword = tokens.next();
    // A pattern is one value: anything longer would run into a body such as `(a, b) = ...` or `-1`.
    const patterns = tokens.separated(() =>
      tokens.peek(1).text === "(" ? parseBarePattern(tokens) : parsePattern(tokens),
    );
    arms.push({ patterns, body: parseBody(tokens, keyword) });
  }
  return compact({
    kind: "case",
    subject,
    arms,
    otherwise: continues("otherwise") ? parseBody(tokens, tokens.next()) : undefined,
  });
}

function parseBarePattern(tokens: Tokens): { value: Expression } {
  return tokens.current.kind === "word" ? { value: { kind: "name", name: tokens.word() } } : parsePattern(tokens);
}

function parseStatement(tokens: Tokens): Statement[] {
  const keyword = tokens.current;
  if (tokens.accept("if")) return [parseIf(tokens, keyword)];
  if (tokens.accept("case")) return [parseCase(tokens)];
  if (tokens.accept("for")) {
    const header = parseForHeader(tokens);
    tokens.accept("do");
    return [{ ...header, body: parseBody(tokens, keyword) }];
  }
  if (tokens.accept("while")) {
    const test = parseExpression(tokens);
    tokens.expect("do");
    return [{ kind: "while", test, body: parseBody(tokens, keyword) }];
  }
  const statements = parseTerminated(tokens, keyword);
  tokens.expect(";");
  return statements;
}

function parseTerminated(tokens: Tokens, keyword: Token): Statement[] {
  if (tokens.accept("repeat")) {
    const body = parseBody(tokens, keyword);
    if (!tokens.accept("while")) tokens.expect("until");
    const continues = tokens.peek(-1).text === "while";
    const test = parseExpression(tokens);
    return [{ kind: "repeat", body, until: continues ? { kind: "unary", operator: "!", operand: test } : test }];
  }
  const ending = ENDINGS.get(keyword.text);
  if (ending !== undefined) {
    tokens.next();
    if (tokens.current.kind === "string") return [perform(ending, [parseString(tokens)])];
    const words: string[] = [];
    while (!tokens.at(";") && tokens.current.kind !== "end" && !startsLine(tokens.current))
      words.push(tokens.next().text);
    return [perform(ending, words.length > 0 ? [{ kind: "string", value: words.join(" ") }] : [])];
  }
  const declares =
    keyword.kind === "word" &&
    !NOT_TYPES.has(keyword.text) &&
    (startsTypedName(tokens) || tokens.at("array") || tokens.at("constant"));
  return declares ? parseVariables(tokens) : [parseSimpleStatement(tokens)];
}

function parseVariables(tokens: Tokens): Statement[] {
  const storage: Storage = tokens.accept("constant") ? "constant" : "var";
  if (tokens.accept("(")) {
    const names = parseDestructuredNames(tokens);
    return [compact({ kind: "declare", storage, names, destructure: true, value: expressionAfter(tokens, "=") })];
  }
  if (tokens.at("array") && tokens.peek(1).text !== "[") {
    tokens.next();
    const [element, name] = [parseType(tokens), tokens.word()];
    return [
      { kind: "declare", storage, names: [name], type: { kind: "array", length: parseArrayLength(tokens), element } },
    ];
  }
  const type = tokens.peek(1).text === "=" ? undefined : parseType(tokens);
  return tokens.separated(() =>
    compact({ kind: "declare", storage, names: [tokens.word()], type, value: expressionAfter(tokens, "=") }),
  );
}

function parseArgument(tokens: Tokens): Argument {
  const type = parseType(tokens);
  return tokens.accept("&") ? { name: tokens.word(), type, byReference: true } : { name: tokens.word(), type };
}

function parseTypeDeclaration(tokens: Tokens): Declaration {
  const name = parseQualifiedName(tokens);
  let type: Type | undefined;
  if (tokens.accept("=")) type = parseType(tokens);
  else if (tokens.accept("is")) {
    tokens.expect("(");
    type = { kind: "record", keyword: "record", fields: tokens.listUntil(")", () => parseArgument(tokens)) };
  }
  tokens.accept(";");
  return compact({ kind: "type", name, type });
}

function parseGlobals(tokens: Tokens): Declaration[] {
  const variables = parseVariables(tokens);
  tokens.expect(";");
  return variables.flatMap((variable) =>
    variable.kind === "declare"
      ? variable.names.map((name) =>
          compact<Declaration>({
            kind: "global",
            storage: variable.storage,
            name,
            type: variable.type,
            value: variable.value,
          }),
        )
      : [],
  );
}

export function parseAsl0Declaration(tokens: Tokens): Declaration[] {
  const first = tokens.current;
  if (tokens.accept("type")) return [parseTypeDeclaration(tokens)];
  if (tokens.accept("enumeration")) {
    const enumeration: Declaration = { kind: "type", name: tokens.word(), type: parseEnumeration(tokens) };
    tokens.accept(";");
    return [enumeration];
  }
  const globals = tokens.attempt(() => parseGlobals(tokens));
  if (globals !== undefined) return globals;

  const typed = tokens.at("(") || startsTypedName(tokens);
  const returns = typed ? parseType(tokens) : undefined;
  const signature = { name: parseQualifiedName(tokens), qualifiers: [], parameters: [] };
  const argumentsUntil = (close: string): Argument[] => tokens.listUntil(close, () => parseArgument(tokens));
  const body = (): Block | undefined => (tokens.accept(";") ? undefined : parseAsl0Block(tokens, first.column));
  if (tokens.accept("("))
    return [compact({ kind: "function", ...signature, args: argumentsUntil(")"), returns, body: body() })];
  const args = tokens.accept("[") ? argumentsUntil("]") : [];
  if (returns !== undefined) {
    return [compact({ kind: "accessor", ...signature, args, value: { name: "value", type: returns }, getter: body() })];
  }
  tokens.expect("=");
  return [compact({ kind: "accessor", ...signature, args, value: parseArgument(tokens), setter: body() })];
}
