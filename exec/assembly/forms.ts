import { simplify } from "../../asl/evaluate.js";
import { truthOf } from "../../asl/literals.js";
import { type Encoding, selectEncodings } from "../../query/instructions.js";
import { conditionTree } from "../../query/pseudocode.js";
import { cached } from "../../support/collections.js";
import type { BitPattern } from "../decode/decode-tree.js";
import { compileWordTest } from "../decode/word-code.js";
import { type CodedOperand, codeOperand, type Setting } from "./operand-code.js";
import { compilePreference } from "./preference.js";
import { type Piece, parseTemplate, symbolsOf } from "./template.js";
import { singleBits } from "./word-bits.js";

/** One way to write an instruction: an encoding or an alias, with its template and its operands. */
export interface Form {
  readonly encoding: Encoding;
  readonly pieces: readonly Piece[];
  readonly operands: ReadonlyMap<string, CodedOperand>;
  /** Why it cannot be written, if it cannot. */
  readonly incomplete: string | undefined;
}

/** What the disassembler and the assembler both need to know of encodings, each worked out when first wanted. */
export class Forms {
  readonly #setting: Setting;
  readonly #forms = new Map<Encoding, Form>();
  readonly #constraints = new Map<Encoding, (word: number) => boolean>();
  readonly #preferences = new Map<Encoding, (word: number) => boolean>();

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  of(encoding: Encoding): Form {
    return cached(this.#forms, encoding, () => {
      const pieces = parseTemplate(encoding.template, new Set(encoding.operands.map(({ symbol }) => symbol)));
      const operands = new Map<string, CodedOperand>();
      let incomplete = pieces.length === 0 ? `the database has no assembler template for ${encoding.name}` : undefined;
      for (const symbol of new Set(symbolsOf(pieces))) {
        const operand = encoding.operands.find((candidate) => candidate.symbol === symbol);
        const coded = operand && codeOperand(operand, encoding, this.#setting);
        if (coded) operands.set(symbol, coded);
        else incomplete ??= `the database does not say how ${encoding.name} encodes ${symbol}`;
      }
      return { encoding, pieces, operands, incomplete };
    });
  }

  hasFeatures({ condition }: Encoding): boolean {
    return truthOf(simplify(conditionTree(this.#setting.store, condition), this.#setting.features)) !== false;
  }

  /** The aliases that may be preferred, the most specific first: LSL, whose fields are tied together, before UBFIZ. */
  aliasesOf({ name }: Encoding): Encoding[] {
    const rank = ({ mask, alias }: Encoding): number =>
      2 * singleBits(mask).length + Number(/==/.test(alias?.preferred ?? ""));
    return selectEncodings(this.#setting.store, "alias_of = ? AND +isa = 'A64' AND preferred IS NOT 'FALSE'", name)
      .filter((alias) => this.hasFeatures(alias))
      .sort((a, b) => rank(b) - rank(a));
  }

  baseOf(encoding: Encoding): Encoding {
    const name = encoding.alias?.of;
    return (name && selectEncodings(this.#setting.store, "name = ? AND +isa = 'A64'", name)[0]) || encoding;
  }

  constraintOf(encoding: Encoding): (word: number) => boolean {
    return cached(this.#constraints, encoding, () =>
      compileWordTest(encoding, conditionTree(this.#setting.store, encoding.constraint)),
    );
  }

  preferenceOf(encoding: Encoding): (word: number) => boolean {
    const { store } = this.#setting;
    return cached(this.#preferences, encoding, () =>
      compilePreference(store, encoding, conditionTree(store, encoding.alias?.preferred)),
    );
  }

  /** The bits that a form fixes. An optional register of the instruction that an alias lacks has its default. */
  fixedBits({ encoding, operands }: Form, base: Encoding): BitPattern {
    let [mask, value] = [encoding.mask | 0, encoding.value | 0];
    if (base === encoding) return { mask, value };
    const written = [...operands.values()].reduce((bits, { number }) => bits | number.mask, mask);
    for (const { names, usual = "", number } of this.of(base).operands.values()) {
      if (!names.includes(usual) || number.mask & written) continue;
      mask |= number.mask;
      value |= names.indexOf(usual) * (number.mask & -number.mask);
    }
    return { mask, value };
  }
}
