/** A piece of an assembler template. Text is in lower case. */
export type Piece =
  | Readonly<{ kind: "text"; text: string }>
  | Readonly<{ kind: "operand"; symbol: string }>
  | Readonly<{ kind: "optional"; pieces: readonly Piece[] }>
  | Readonly<{ kind: "choice"; options: readonly (readonly Piece[])[] }>;

const TOKEN = /<[^<>]+>|[{}()|]|[^<{}()|]+|</g;
const DEEPEST = 16;

const textPiece = (text: string): Piece => ({ kind: "text", text });
const choiceOf = (options: Piece[][]): Piece[] => (options.length > 1 ? [{ kind: "choice", options }] : options.flat());

class TemplateReader {
  readonly #tokens: string[];
  readonly #symbols: ReadonlySet<string>;
  #at = 0;

  constructor(text: string, symbols: ReadonlySet<string>) {
    this.#tokens = text.match(TOKEN) ?? [];
    this.#symbols = symbols;
  }

  /** Reads up to and including `closer`, or to the end. */
  sequence(closer?: string, depth = 0): Piece[] {
    let pieces: Piece[] = [];
    const options = [pieces];
    for (
      let token = this.#tokens[this.#at++];
      token !== undefined && token !== closer;
      token = this.#tokens[this.#at++]
    ) {
      if (token === "|") {
        pieces = [];
        options.push(pieces);
      } else if (token === "(" && depth < DEEPEST) pieces.push(...this.sequence(")", depth + 1));
      else if (token === "{" && depth < DEEPEST) this.#braces(pieces, depth + 1);
      else pieces.push(/^<.+>$/.test(token) ? { kind: "operand", symbol: token } : textPiece(token.toLowerCase()));
    }
    return choiceOf(options);
  }

  /** Braces hold a list of registers if they have spaces inside both ends, and otherwise something optional. */
  #braces(pieces: Piece[], depth: number): void {
    const first = this.#tokens[this.#at] ?? "";
    const inner = this.sequence("}", depth);
    if (first.startsWith(" ") && this.#tokens[this.#at - 2]?.endsWith(" ")) {
      pieces.push(textPiece("{"), ...inner, textPiece("}"));
      return;
    }
    // The 2 of ADDHN{2} is a symbol without angle brackets.
    if (inner.length === 1 && !first.startsWith("<") && this.#symbols.has(first))
      inner[0] = { kind: "operand", symbol: first };
    const before = pieces.at(-1);
    if (before?.kind === "text") {
      // The space before an optional part goes when the part does. SXTW{<amount>} needs one that it lacks.
      const spaced = before.text.endsWith(" ") || (first.startsWith("<") && /, [a-z]+$/.test(before.text));
      pieces[pieces.length - 1] = textPiece(before.text.trimEnd());
      if (spaced && !first.startsWith(",")) inner.unshift(textPiece(" "));
    }
    pieces.push({ kind: "optional", pieces: inner });
  }
}

export function parseTemplate(template: string, symbols: ReadonlySet<string>): Piece[] {
  // Older releases leave the brackets off a choice that is the only operand: DMB <option>|#<imm>.
  const bracketed = template.replace(/^(\w+) (<\w+>\|#<\w+>)$/, "$1 ($2)");
  return new TemplateReader(bracketed, symbols).sequence();
}

export function symbolsOf(pieces: readonly Piece[]): string[] {
  return pieces.flatMap((piece) => {
    if (piece.kind === "text") return [];
    if (piece.kind === "operand") return [piece.symbol];
    return symbolsOf(piece.kind === "optional" ? piece.pieces : piece.options.flat());
  });
}
