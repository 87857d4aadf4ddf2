import { cached } from "../../support/collections.js";
import type { Form } from "./forms.js";
import type { OperandReader } from "./operand-reader.js";
import { plainText } from "./source-text.js";
import type { Piece } from "./template.js";

/** The text that an operand was given, or that leaving it out stands for. */
export interface Binding {
  readonly symbol: string;
  readonly token: string;
}

/** Arm's templates take under a hundred. One written to branch at every piece must not take for ever. */
const MOST_STEPS = 5000;
const plainTexts = new Map<string, string>();

/** Fits a text to a form's template, by its shape alone. */
export class Matcher {
  /** How much of the text fitted, at best. */
  reached = 0;
  #steps = 0;
  readonly #form: Form;
  readonly #readers: ReadonlyMap<string, OperandReader>;
  readonly #text: string;

  /** `text` is the mnemonic, and then one space and the operands as `plainText` leaves them. */
  constructor(form: Form, readers: ReadonlyMap<string, OperandReader>, text: string) {
    [this.#form, this.#readers, this.#text] = [form, readers, text];
  }

  /** Each way in which the whole text fits. */
  matches(): (readonly Binding[])[] {
    const found: (readonly Binding[])[] = [];
    this.#match(this.#form.pieces, 0, [], found);
    return found;
  }

  /** The position after a template's text. Only the space after the mnemonic matters. */
  #afterText(written: string, from: number): number | undefined {
    const text = this.#text;
    const space = text.indexOf(" ");
    const split = space < 0 || from <= space ? written.indexOf(" ") : -1;
    let at = from;
    if (split >= 0) {
      if (!text.startsWith(written.slice(0, split + 1), from)) return undefined;
      at += split + 1;
    }
    const plain = cached(plainTexts, written.slice(split + 1), () => plainText(written.slice(split + 1)));
    this.reached = Math.max(this.reached, at);
    return text.startsWith(plain, at) ? at + plain.length : undefined;
  }

  /** The operands of a part that is left out. Of a choice, the first alternative speaks for all. */
  #omitted(pieces: readonly Piece[]): Binding[] {
    return pieces.flatMap((piece) => {
      if (piece.kind === "text") return [];
      if (piece.kind !== "operand")
        return this.#omitted(piece.kind === "optional" ? piece.pieces : (piece.options[0] ?? []));
      return [{ symbol: piece.symbol, token: plainText(this.#form.operands.get(piece.symbol)?.usual ?? "0") }];
    });
  }

  #match(pieces: readonly Piece[], at: number, bindings: readonly Binding[], found: (readonly Binding[])[]): void {
    if (this.#steps++ > MOST_STEPS) return;
    this.reached = Math.max(this.reached, at);
    const [piece, rest] = [pieces[0], pieces.slice(1)];
    if (piece === undefined) {
      if (at === this.#text.length) found.push(bindings);
    } else if (piece.kind === "text") {
      const end = this.#afterText(piece.text, at);
      if (end !== undefined) this.#match(rest, end, bindings, found);
    } else if (piece.kind === "optional") {
      this.#match([...piece.pieces, ...rest], at, bindings, found);
      this.#match(rest, at, [...bindings, ...this.#omitted(piece.pieces)], found);
    } else if (piece.kind === "choice") {
      for (const option of piece.options) this.#match([...option, ...rest], at, bindings, found);
    } else {
      const { symbol } = piece;
      for (const token of this.#readers.get(symbol)?.tokens(this.#text, at) ?? [])
        this.#match(rest, at + token.length, [...bindings, { symbol, token }], found);
      // In <R><n|SP>, a lone SP is an X register.
      const next = rest[0]?.kind === "operand" ? this.#form.operands.get(rest[0].symbol) : undefined;
      if (next?.names[31] === "sp" && this.#text.startsWith("sp", at))
        this.#match(rest, at, [...bindings, { symbol, token: "x" }], found);
    }
  }
}
