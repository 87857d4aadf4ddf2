import { type Scope, simplify } from "../../asl/evaluate.js";
import { bits, boolean, truthOf } from "../../asl/literals.js";
import type { Expression } from "../../asl/tree.js";
import type { Encoding, EncodingField } from "../../query/instructions.js";
import type { Profile } from "../../query/profile.js";
import { bitsCode, joinedCode, type NumberCode, NumberCoder } from "../number-code.js";

/** Decides every feature. One that the profile leaves unknown counts as present. */
export function featureScope(profile?: Profile): Scope {
  return {
    resolve: (term) =>
      term.kind === "name" && term.name.startsWith("FEAT_") ? boolean(profile?.has(term.name) ?? true) : undefined,
  };
}

export function fieldValue({ ranges }: EncodingField, word: number): number {
  return ranges.reduce(
    (value, { msb, lsb }) => value * 2 ** (msb - lsb + 1) + ((word >>> lsb) % 2 ** (msb - lsb + 1)),
    0,
  );
}

export function fieldVariables({ fields }: Encoding, word: number): Map<string, Expression> {
  return new Map(fields.map((field) => [field.name, bits(BigInt(fieldValue(field, word)), field.width)]));
}

/** Writes expressions over an encoding's fields as JavaScript over the word `w`. */
export class WordCoder extends NumberCoder {
  /** The tests that could not be written, which the code leaves to `slow(position, w)`. */
  readonly slowTests: Expression[] = [];
  readonly #fields: readonly EncodingField[];

  constructor({ fields }: Encoding) {
    super();
    this.#fields = fields;
  }

  protected leaf(node: Expression): NumberCode | undefined {
    const field = node.kind === "name" ? this.#fields.find(({ name }) => name === node.name) : undefined;
    return field?.ranges
      .map(({ msb, lsb }): NumberCode | undefined => bitsCode("w", lsb, msb - lsb + 1))
      .reduce(joinedCode);
  }

  protected undecided(node: Expression): string {
    return `slow(${this.slowTests.push(node) - 1}, w)`;
  }
}

/** A condition on an encoding's fields, as a function of the word. What `scope` cannot decide counts as false. */
export function compileWordTest(
  encoding: Encoding,
  condition: Expression,
  scope: Scope = {},
): (word: number) => boolean {
  const coder = new WordCoder(encoding);
  const code = coder.test(condition);
  const slow = (position: number, word: number): boolean =>
    truthOf(simplify(coder.slowTests[position] as Expression, scope, fieldVariables(encoding, word))) === true;
  return new Function("slow", `return (w) => ${code};`)(slow) as (word: number) => boolean;
}
