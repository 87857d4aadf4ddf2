import type { Encoding } from "../../query/instructions.js";
import type { BitPattern } from "../decode/decode-tree.js";
import type { Decoder } from "../decode/decoder.js";
import type { Form, Forms } from "./forms.js";
import { type Binding, Matcher } from "./match.js";
import { type OperandReader, readerOf, type Solution } from "./operand-reader.js";
import { merged, settingsOf, singleBits } from "./word-bits.js";

export interface Encoded {
  readonly word: number;
  /** Whether a disassembler would write the word in this form. */
  readonly preferred: boolean;
}

export interface Failure {
  readonly encoding: Encoding;
  /** How far the form got: characters that fitted, or if all did, more for each operand that was in range. */
  readonly progress: number;
  /** Absent where the text has another shape. */
  readonly cause?: (() => string) | undefined;
}

const SHAPE_FITS = 10_000;
const OPERANDS_FIT = 20_000;
const MOST_OPEN_BITS = 10;

/** Assembles the texts of one form. */
export class FormEncoder {
  readonly #forms: Forms;
  readonly #decoder: Decoder;
  readonly #form: Form;
  readonly #base: Encoding;
  readonly #fixed: BitPattern;
  readonly #readers: ReadonlyMap<string, OperandReader>;

  constructor(encoding: Encoding, forms: Forms, decoder: Decoder) {
    [this.#forms, this.#decoder] = [forms, decoder];
    this.#form = forms.of(encoding);
    this.#base = forms.baseOf(encoding);
    this.#fixed = forms.fixedBits(this.#form, this.#base);
    this.#readers = new Map([...this.#form.operands].map(([symbol, coded]) => [symbol, readerOf(coded, this.#fixed)]));
  }

  encode(text: string, origin: bigint | undefined): Encoded | Failure {
    const { encoding, incomplete } = this.#form;
    const matcher = new Matcher(this.#form, this.#readers, text);
    const matches = matcher.matches();
    if (incomplete !== undefined) return { encoding, progress: matcher.reached, cause: () => incomplete };
    let result: Encoded | Failure = { encoding, progress: matcher.reached };
    for (const bindings of matches) result = better(result, this.#solve(bindings, origin, [], this.#fixed));
    return result;
  }

  /** Chooses bits for one operand after another. Operands that share a field must agree on it. */
  #solve(
    bindings: readonly Binding[],
    origin: bigint | undefined,
    chosen: readonly Solution[],
    known: BitPattern,
  ): Encoded | Failure {
    const { encoding } = this.#form;
    const binding = bindings[chosen.length];
    if (binding === undefined) return this.#finish(bindings, chosen, known);
    const { symbol, token } = binding;
    const reader = this.#readers.get(symbol) as OperandReader;
    const solutions = reader.solve(token, origin);
    const cause = (): string => {
      const earlier = bindings.slice(0, chosen.length).find((other) => other.symbol === symbol);
      if (earlier) return `${symbol} must be the same each time, and is ${earlier.token} and then ${token}`;
      if (solutions.length > 0 && this.#form.operands.get(symbol)?.operand.kind.endsWith("bitmask"))
        return `${symbol} cannot be ${token} with the operands before it`;
      return `${symbol} must be ${reader.expected(known)}, not ${token || "left out"}`;
    };
    let result: Encoded | Failure = { encoding, progress: SHAPE_FITS + chosen.length, cause };
    for (const solution of solutions) {
      const bits = merged(known, solution);
      if (!bits || (solution.beyondRange && encoding.alias)) continue;
      const rest = this.#solve(bindings, origin, [...chosen, solution], bits);
      // The decoder has the last word on an instruction's own ranges, so that whatever disassembles also assembles.
      if ("word" in rest || !solution.beyondRange) result = better(result, rest);
      if ("word" in result && result.preferred) break;
    }
    return result;
  }

  /** Bits that no operand sets are zero, unless that is reserved or an alias's condition ties them, as in `Rn == Rm`. */
  #finish(bindings: readonly Binding[], chosen: readonly Solution[], known: BitPattern): Encoded | Failure {
    const { encoding } = this.#form;
    const [forms, base] = [this.#forms, this.#base];
    const shouldBe = (base.shouldBe.mask | encoding.shouldBe.mask) & ~known.mask;
    const plain = (known.value | ((base.shouldBe.value | encoding.shouldBe.value) & shouldBe)) >>> 0;
    const unmet = (word: number): number => chosen.findIndex(({ holds }) => holds?.(word) === false);
    const isValid = (word: number): boolean =>
      unmet(word) < 0 && forms.constraintOf(base)(word) && this.#decoder.encodingOf(word) !== undefined;
    const open = ~(known.mask | shouldBe);
    for (const setting of settingsOf(singleBits(open).length <= MOST_OPEN_BITS ? open : 0)) {
      const word = (plain | setting) >>> 0;
      if (forms.preferenceOf(encoding)(word) && isValid(word))
        return { word, preferred: forms.constraintOf(encoding)(word) };
    }
    if (isValid(plain)) return { word: plain, preferred: false };
    const cause = (): string => {
      const binding = bindings[unmet(plain)];
      if (binding) {
        const condition = this.#form.operands.get(binding.symbol)?.operand.condition;
        return `${binding.symbol} cannot be ${binding.token} with the other operands${condition ? `: it needs ${condition}` : ""}`;
      }
      if (!forms.constraintOf(base)(plain)) return `${base.name} needs ${base.constraint}`;
      const decoded = this.#decoder.decode(plain);
      return decoded.outcome === "undefined" ? decoded.message : `it is no ${base.name}`;
    };
    return { encoding, progress: OPERANDS_FIT, cause };
  }
}

function better(first: Encoded | Failure, second: Encoded | Failure): Encoded | Failure {
  if ("word" in first) return !first.preferred && "word" in second && second.preferred ? second : first;
  return "word" in second || second.progress > first.progress ? second : first;
}
