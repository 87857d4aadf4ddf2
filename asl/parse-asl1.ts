import {
  compact,
  expressionAfter,
  parseDestructuredNames,
  parseForHeader,
  parseSimpleStatement,
  perform,
} from "./parse-common.js";
import { parseExpression, parsePattern, parseQualifiedName } from "./parse-expression.js";
import { parseType, parseTypedName } from "./parse-type.js";
import type { Tokens } from "./tokens.js";
import type {
  Argument,
  Block,
  CaseArm,
  Catcher,
  Declaration,
  Expression,
  Signature,
  Statement,
  StatementOf,
  Storage,
} from "./tree.js";

const BLOCK_ENDS = new Set(["end", "else", "elsif", "when", "otherwise", "until", "catch", ""]);
const STORAGE = new Set(["let", "var", "constant", "config"]);
const QUALIFIERS = new Set(["pure", "readonly", "noreturn", "impdef", "implementation"]);

export function parseAsl1Block(tokens: Tokens): Block {
  const depth = tokens.descend();
  const block: Statement[] = [];
  while (!BLOCK_ENDS.has(tokens.current.text)) {
    block.push(parseStatement(tokens));
    tokens.expect(";");
  }
  tokens.ascend(depth);
  return block;
}

function blockAfter(tokens: Tokens, keyword: string): Block {
  tokens.expect(keyword);
  return parseAsl1Block(tokens);
}

function ended<T extends object>(tokens: Tokens, node: T): T {
  tokens.expect("end");
  return compact(node);
}

function parseOtherwise(tokens: Tokens): Block | undefined {
  return tokens.accept("otherwise") ? blockAfter(tokens, "=>") : undefined;
}

function parseStatement(tokens: Tokens): Statement {
  if (STORAGE.has(tokens.current.text)) return parseVariables(tokens);
  if (tokens.accept("if")) {
    const branches: { test: Expression; body: Block }[] = [];
    do branches.push({ test: parseExpression(tokens), body: blockAfter(tokens, "then") });
    while (tokens.accept("elsif"));
    return ended(tokens, {
      kind: "if",
      branches,
      otherwise: tokens.at("else") ? blockAfter(tokens, "else") : undefined,
    });
  }
  if (tokens.accept("case")) return parseCase(tokens);
  if (tokens.accept("for")) {
    const header = parseForHeader(tokens);
    return ended(tokens, { ...header, limit: expressionAfter(tokens, "looplimit"), body: blockAfter(tokens, "do") });
  }
  if (tokens.accept("while")) {
    const test = parseExpression(tokens);
    return ended(tokens, {
      kind: "while",
      test,
      limit: expressionAfter(tokens, "looplimit"),
      body: blockAfter(tokens, "do"),
    });
  }
  if (tokens.accept("repeat")) {
    const body = parseAsl1Block(tokens);
    tokens.expect("until");
    return compact({
      kind: "repeat",
      body,
      until: parseExpression(tokens),
      limit: expressionAfter(tokens, "looplimit"),
    });
  }
  if (tokens.accept("try")) return parseTry(tokens);
  if (tokens.accept("pass")) return { kind: "pass" };
  if (tokens.accept("unreachable")) return perform("Unreachable");
  return parseSimpleStatement(tokens);
}

function parseVariables(tokens: Tokens): StatementOf<"declare"> {
  const storage = tokens.next().text as Storage;
  const destructure = tokens.accept("(") || undefined;
  const names = destructure
    ? parseDestructuredNames(tokens)
    : tokens.separated(() => (tokens.accept("-") ? "-" : tokens.word()));
  const type = tokens.accept(":") ? parseType(tokens) : undefined;
  return compact({ kind: "declare", storage, names, destructure, type, value: expressionAfter(tokens, "=") });
}

function parseCase(tokens: Tokens): Statement {
  const subject = parseExpression(tokens);
  tokens.expect("of");
  const arms: CaseArm[] = [];
  while (tokens.accept("when")) {
    const patterns = tokens.separated(() => parsePattern(tokens));
    arms.push(compact({ patterns, guard: expressionAfter(tokens, "where"), body: blockAfter(tokens, "=>") }));
  }
  return ended(tokens, { kind: "case", subject, arms, otherwise: parseOtherwise(tokens) });
}

function parseTry(tokens: Tokens): Statement {
  const body = parseAsl1Block(tokens);
  tokens.expect("catch");
  const catchers: Catcher[] = [];
  while (tokens.accept("when")) {
    const caught = tokens.peek(1).text === ":" ? parseTypedName(tokens) : { type: parseType(tokens) };
    catchers.push({ ...caught, body: blockAfter(tokens, "=>") });
  }
  return ended(tokens, { kind: "try", body, catchers, otherwise: parseOtherwise(tokens) });
}

function parseSignature(tokens: Tokens, qualifiers: string[]): Signature {
  const name = parseQualifiedName(tokens);
  const parameters = tokens.accept("{")
    ? tokens.listUntil("}", () => (tokens.peek(1).text === ":" ? parseTypedName(tokens) : { name: tokens.word() }))
    : [];
  tokens.expect("(");
  const args = tokens.listUntil(")", (): Argument => {
    return tokens.accept("&") ? { ...parseTypedName(tokens), byReference: true } : parseTypedName(tokens);
  });
  return { name, qualifiers, parameters, args };
}

function parseAccessor(tokens: Tokens, signature: Signature): Declaration {
  tokens.expect("<=>");
  const value = parseTypedName(tokens);
  if (tokens.at(";")) return { kind: "accessor", ...signature, value };
  tokens.expect("begin");
  const halves: { getter?: Block; setter?: Block } = {};
  while (!tokens.at("end")) {
    while (QUALIFIERS.has(tokens.current.text)) tokens.next();
    const half = tokens.at("setter") ? "setter" : "getter";
    halves[half] = blockAfter(tokens, half);
    tokens.expect("end");
    tokens.expect(";");
  }
  return ended(tokens, { kind: "accessor", ...signature, value, ...halves });
}

function parseDeclarationBody(tokens: Tokens): Declaration[] {
  if (STORAGE.has(tokens.current.text)) {
    const { storage, names, type, value } = parseVariables(tokens);
    return names.map((name) => compact({ kind: "global", storage, name, type, value }));
  }
  if (tokens.accept("type")) {
    return [compact({ kind: "type", name: tokens.word(), type: tokens.accept("of") ? parseType(tokens) : undefined })];
  }
  const qualifiers: string[] = [];
  while (QUALIFIERS.has(tokens.current.text)) qualifiers.push(tokens.word());
  if (tokens.accept("accessor")) return [parseAccessor(tokens, parseSignature(tokens, qualifiers))];
  if (!tokens.accept("func")) tokens.fail("a declaration");
  const header = {
    kind: "function",
    ...parseSignature(tokens, qualifiers),
    returns: tokens.accept("=>") ? parseType(tokens) : undefined,
    limit: expressionAfter(tokens, "recurselimit"),
  } as const;
  return [tokens.at(";") ? compact(header) : ended(tokens, { ...header, body: blockAfter(tokens, "begin") })];
}

export function parseAsl1Declaration(tokens: Tokens): Declaration[] {
  const declarations = parseDeclarationBody(tokens);
  tokens.expect(";");
  return declarations;
}
