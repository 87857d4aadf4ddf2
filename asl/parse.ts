import { parseAsl0Block, parseAsl0Declaration } from "./parse-asl0.js";
import { parseAsl1Block, parseAsl1Declaration } from "./parse-asl1.js";
import { parseExpression as expressionFrom } from "./parse-expression.js";
import { Tokens } from "./tokens.js";
import type { Block, Declaration, Dialect, Expression } from "./tree.js";

function whole<T>(source: string, dialect: Dialect, parse: (tokens: Tokens) => T): T {
  const tokens = new Tokens(source, dialect);
  const result = parse(tokens);
  if (tokens.current.kind !== "end") tokens.fail("the end of the text");
  return result;
}

/** @example parseExpression("HCR_EL2.<E2H,TGE> == '11'", "ASL0") */
export function parseExpression(source: string, dialect: Dialect = "ASL1"): Expression {
  return whole(source, dialect, (tokens) => expressionFrom(tokens));
}

export function parseStatements(source: string, dialect: Dialect = "ASL1"): Block {
  return whole(source, dialect, dialect === "ASL1" ? parseAsl1Block : parseAsl0Block);
}

export interface PlacedDeclaration {
  readonly declaration: Declaration;
  /** Its lines of the source, with the comments that lead up to it. */
  readonly text: string;
}

export function splitDeclarations(source: string, dialect: Dialect = "ASL1"): PlacedDeclaration[] {
  const lines = source.split("\n");
  return whole(source, dialect, (tokens) => {
    const placed: PlacedDeclaration[] = [];
    let previousEnd = 0;
    while (tokens.current.kind !== "end") {
      const from = Math.min(previousEnd, tokens.current.line - 1);
      const declarations = (dialect === "ASL1" ? parseAsl1Declaration : parseAsl0Declaration)(tokens);
      previousEnd = tokens.peek(-1).line;
      const text = lines
        .slice(from, previousEnd)
        .join("\n")
        .replace(/^\s*\n/, "");
      placed.push(...declarations.map((declaration) => ({ declaration, text })));
    }
    return placed;
  });
}

export function parseDeclarations(source: string, dialect: Dialect = "ASL1"): Declaration[] {
  return splitDeclarations(source, dialect).map(({ declaration }) => declaration);
}

const ASL1_MARKS =
  /\bend;|^[ \t]*(?:let|var|func|accessor|impdef|readonly|noreturn|config) |^[ \t]*(?:constant \w+ *:|type \w+ of\b)|::|\w\{[^{}\n]*\}\(|\w\(\)(?:\.\w+)? = |\bARBITRARY\b|\bAArch(?:32|64)_\w+\(/m;

/** The dialect that a text is written in. Give it all of a page: a short block may show neither. */
export function dialectOf(source: string): Dialect {
  return ASL1_MARKS.test(source.includes("//") ? source.replace(/\/\/.*/g, "") : source) ? "ASL1" : "ASL0";
}
