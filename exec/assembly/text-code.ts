import type { Form } from "./forms.js";
import type { CodedOperand, TableRow } from "./operand-code.js";
import { type Piece, symbolsOf } from "./template.js";

export type Address = bigint | number;
/** Gives nothing for a word that the form cannot write. */
export type Printer = (word: number, address: Address | undefined) => string | undefined;

/** LLVM's names for two of the conditions. */
export const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["cs", "hs"],
  ["cc", "lo"],
]);

const literal = (text: string): string => JSON.stringify(text);

function labelText(offset: number, address: Address | undefined, inPage: boolean): string {
  if (address === undefined) return `#${offset}`;
  const near = Number(address);
  const target = near - (inPage ? near % 4096 : 0) + offset;
  if (near < 2 ** 52 && target >= 0) return `0x${target.toString(16)}`;
  return `0x${BigInt.asUintN(64, (BigInt(address) & (inPage ? -4096n : -1n)) + BigInt(offset)).toString(16)}`;
}

function tableCode(rows: readonly TableRow[]): string {
  const cases = rows.map(({ mask, value, test = "true", text, number }) => {
    const written = number ? `${literal(text)} + ${number.text}` : literal(SPELLINGS.get(text) ?? text);
    return `if ((w & ${mask}) === ${value} && ${test}) return ${written};`;
  });
  return `(w) => { ${cases.join("\n")} }`;
}

/** Writes a form's printer. Text from the database reaches the code only as a string literal or a constant. */
class TextCoder {
  readonly constants: unknown[] = [];
  readonly tables: string[] = [];
  readonly #form: Form;
  readonly #symbols: string[];

  constructor(form: Form) {
    this.#form = form;
    this.#symbols = [...form.operands.keys()];
  }

  #constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }

  #variable(symbol: string): string {
    return `t${this.#symbols.indexOf(symbol)}`;
  }

  #operand({ operand: { kind, width }, number, rows, names, notation, usual = "" }: CodedOperand): string {
    if (notation) return `${this.#constant(notation)}.print(${number.text}, ${width && Number(width)})`;
    if (kind === "register") return `${this.#constant(names)}[${number.text}]`;
    if (kind === "table") return `table${this.tables.push(tableCode(rows)) - 1}(w)`;
    if (kind === "fixed") return literal(usual);
    if (kind === "integer") return `"" + ${number.text}`;
    return `${this.#constant(labelText)}(${number.text}, address, ${kind === "page-label"})`;
  }

  declarations(): string[] {
    return [...this.#form.operands].map(([symbol, coded]) => {
      const code = this.#operand(coded);
      return `const ${this.#variable(symbol)} = ${coded.test ? `${coded.test} ? ${code} : undefined` : code};`;
    });
  }

  /** Code for whether every operand that is needed has a text. */
  writable(pieces: readonly Piece[]): string {
    const tests = pieces.flatMap((piece) => {
      if (piece.kind === "text") return [];
      if (piece.kind === "operand") return [`${this.#variable(piece.symbol)} !== undefined`];
      if (piece.kind === "optional") return [this.writable(piece.pieces)];
      return [`(${piece.options.map((option) => this.writable(option)).join(" || ")})`];
    });
    return tests.join(" && ") || "true";
  }

  /** Code for whether every operand has its default. */
  #usual(pieces: readonly Piece[]): string {
    const tests = pieces.flatMap((piece) => {
      if (piece.kind === "text") return [];
      if (piece.kind === "optional") return [this.#usual(piece.pieces)];
      if (piece.kind === "choice") return [`(${piece.options.map((option) => this.#usual(option)).join(" || ")})`];
      const usual = this.#form.operands.get(piece.symbol)?.usual;
      return [usual === undefined ? "false" : `${this.#variable(piece.symbol)} === ${literal(usual)}`];
    });
    return tests.join(" && ") || "true";
  }

  text(pieces: readonly Piece[]): string {
    return pieces.map((piece, at) => this.#piece(piece, pieces[at - 1])).join(" + ") || '""';
  }

  #piece(piece: Piece, before: Piece | undefined): string {
    switch (piece.kind) {
      case "text":
        return literal(before?.kind === "operand" ? piece.text.replace(/-$/, " - ") : piece.text);
      case "operand":
        return this.#variable(piece.symbol);
      case "choice":
        return `(${piece.options.map((option) => `${this.writable(option)} ? ${this.text(option)} : `).join("")}"")`;
      case "optional":
        if (symbolsOf(piece.pieces).length > 0)
          return `(${this.#usual(piece.pieces)} ? "" : ${this.text(piece.pieces)})`;
        // VGx2 is worth reading, and an offset that is always zero is not.
        return piece.pieces.some((part) => part.kind === "text" && part.text.endsWith("#0"))
          ? '""'
          : this.text(piece.pieces);
    }
  }
}

/** In `<R><n|SP>`, X and SP make SP, not XSP. */
const spellsStackPointer = ({ operands }: Form): boolean =>
  [...operands.values()].some(({ names }) => names[0] === "0" && names[31] === "sp");

export function compilePrinter(form: Form): Printer {
  const coder = new TextCoder(form);
  const body = [
    ...coder.declarations(),
    `if (!(${coder.writable(form.pieces)})) return undefined;`,
    `return (${coder.text(form.pieces)})${spellsStackPointer(form) ? '.replace("xsp", "sp")' : ""};`,
  ];
  const tables = coder.tables.map((code, at) => `const table${at} = ${code};\n`).join("");
  const parameters = coder.constants.map((_, at) => `k${at}`);
  return new Function(...parameters, `${tables}return (w, address) => {\n${body.join("\n")}\n};`)(
    ...coder.constants,
  ) as Printer;
}
