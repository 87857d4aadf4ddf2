import { ArmdbError } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import type { Dialect } from "./tree.js";

export class AslSyntaxError extends ArmdbError {
  override name = "AslSyntaxError";
  readonly line: number;
  readonly column: number;

  constructor(reason: string, line: number, column: number) {
    super(`line ${line}, column ${column}: ${reason}`);
    this.line = line;
    this.column = column;
  }
}

export interface Token {
  readonly kind: "word" | "number" | "bits" | "string" | "symbol" | "end";
  /** As written, quotes included, so that a string never equals a keyword. */
  readonly text: string;
  readonly line: number;
  readonly column: number;
  /** The column of the first token on this line. */
  readonly indent: number;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
}

const SYMBOLS: Record<Dialect, RegExp> = {
  // `>` stays single because it also closes a slice, as in `x<3:0>>>1`.
  ASL0: /==|!=|<=|<<|&&|\|\||\.\.|\+:|\+\+|[-+*/^!<>=(){}[\],;:.&]/y,
  ASL1: /==>|<=>|==|!=|<=|>=|=>|<<|>>|&&|\|\||\.\.|::|\+:|\*:|\+\+|\[\[|[-+*/^!<>=(){}[\],;:.&]/y,
};
const NUMBER = /0x[0-9a-fA-F][0-9a-fA-F_]*|\d[\d_]*(?:\.\d[\d_]*)?/y;
const BITS = /'[01x ]*'/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;

const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function tokenize(source: string, dialect: Dialect): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, indent, previousEnd, at] = [1, 0, 0, -1, 0];
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code === 10) {
      line++;
      lineStart = ++at;
      indent = 0;
    } else if (code <= 32 || code === 0xa0) at++;
    else if (code === 47 && source[at + 1] === "/") {
      const end = source.indexOf("\n", at);
      at = end < 0 ? source.length : end;
    } else if (code === 47 && source[at + 1] === "*") {
      const end = source.indexOf("*/", at + 2);
      if (end < 0) throw new AslSyntaxError("the comment is never closed", line, at - lineStart + 1);
      for (; at < end + 2; at++) if (source[at] === "\n") [line, lineStart, indent] = [line + 1, at + 1, 0];
    } else {
      const column = at - lineStart + 1;
      let kind: Token["kind"] = "word";
      let end = at + 1;
      if (isLetter(code)) {
        while (isLetter(source.charCodeAt(end)) || isDigit(source.charCodeAt(end))) end++;
      } else {
        kind = isDigit(code) ? "number" : code === 39 ? "bits" : code === 34 ? "string" : "symbol";
        const form =
          kind === "number" ? NUMBER : kind === "bits" ? BITS : kind === "string" ? STRING : SYMBOLS[dialect];
        form.lastIndex = at;
        if (!form.test(source)) throw new AslSyntaxError(`unexpected ${JSON.stringify(source[at])}`, line, column);
        end = form.lastIndex;
      }
      indent ||= column;
      tokens.push({ kind, text: source.slice(at, end), line, column, indent, spaced: at !== previousEnd });
      previousEnd = at = end;
    }
  }
  tokens.push({ kind: "end", text: "", line, column: at - lineStart + 1, indent: 0, spaced: true });
  return tokens;
}

/** A cursor over the tokens of one text. */
export class Tokens {
  readonly dialect: Dialect;
  current: Token;
  readonly #tokens: Token[];
  #position = 0;
  #depth = 0;
  #backtracked = 0;

  constructor(source: string, dialect: Dialect) {
    this.dialect = dialect;
    this.#tokens = tokenize(source, dialect);
    this.current = this.peek(0);
  }

  peek(ahead: number): Token {
    return this.#tokens[Math.max(0, Math.min(this.#position + ahead, this.#tokens.length - 1))] as Token;
  }

  next(): Token {
    const token = this.current;
    if (token.kind !== "end") this.current = this.#tokens[++this.#position] as Token;
    return token;
  }

  at(text: string): boolean {
    return this.current.text === text;
  }

  accept(text: string): boolean {
    if (this.current.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): Token {
    return this.at(text) ? this.next() : this.fail(`'${text}'`);
  }

  word(): string {
    return this.current.kind === "word" ? this.next().text : this.fail("a name");
  }

  fail(expected: string): never {
    const { kind, text, line, column } = this.current;
    const found = kind === "end" ? "the end of the text" : `'${text.slice(0, 40)}'`;
    throw new AslSyntaxError(`expected ${expected}, found ${found}`, line, column);
  }

  /** One or more items, separated by commas. */
  separated<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Any number of items, then `close`. */
  listUntil<T>(close: string, item: () => T): T[] {
    // An array that starts empty takes room for 17 items at its first push, and most lists have one.
    const items = this.at(close) ? [] : [item()];
    while (this.accept(",") && !this.at(close)) items.push(item());
    this.expect(close);
    return items;
  }

  /** Counts one level of the tree being built, so that no later walk over it can overflow the stack. */
  descend(): number {
    if (this.#depth >= LIMITS.syntaxDepth) this.#refuse(`nested more than ${LIMITS.syntaxDepth} deep`);
    return this.#depth++;
  }

  ascend(depth: number): void {
    this.#depth = depth;
  }

  /** Runs `parse`, and rewinds if it fails or gives nothing. ASL0 needs this where `<` may open a slice. */
  attempt<T>(parse: () => T | undefined): T | undefined {
    const [position, depth] = [this.#position, this.#depth];
    try {
      const result = parse();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof AslSyntaxError) || this.#backtracked < 0) throw error;
    }
    this.#backtracked += this.#position - position + 1;
    if (this.#backtracked > 1000 + 8 * this.#tokens.length) this.#refuse("too ambiguous to parse");
    [this.#position, this.#depth] = [position, depth];
    this.current = this.peek(0);
    return undefined;
  }

  #refuse(reason: string): never {
    this.#backtracked = -1;
    throw new AslSyntaxError(reason, this.current.line, this.current.column);
  }
}
