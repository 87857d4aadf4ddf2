import type { Database } from "../../query/database.js";
import type { Encoding } from "../../query/instructions.js";
import type { Profile } from "../../query/profile.js";
import type { Store } from "../../query/store.js";
import type { BitPattern } from "../decode/decode-tree.js";
import { type DecodedWord, Decoder, type UndefinedWord } from "../decode/decoder.js";
import { featureScope } from "../decode/word-code.js";
import { type Form, Forms } from "./forms.js";
import { TAKES_NO_REGISTER } from "./source-text.js";
import { type Address, compilePrinter, type Printer } from "./text-code.js";

export interface DisassembledWord extends DecodedWord {
  readonly text: string;
  /** The alias that the text is written in. */
  readonly alias?: Encoding | undefined;
  /** Why the text is only `.inst 0x...`. */
  readonly incomplete?: string | undefined;
}

interface Alias extends BitPattern {
  readonly encoding: Encoding;
  readonly print: Printer;
}

interface Spellings {
  readonly aliases: readonly Alias[];
  readonly print: Printer;
}

export const rawText = (word: number): string => `.inst 0x${(word >>> 0).toString(16).padStart(8, "0")}`;

/**
 * One template serves all the operations of TLBI or IC, with an optional register. Assemblers want the register
 * exactly where the operation uses it, so a word that has one in vain is left to SYS.
 */
function withOperationRegister(print: Printer, { operands }: Form): Printer {
  const all = [...operands.values()];
  const registers = all.filter(({ names }) => names[31] === "xzr");
  if (registers.length === 0 || !all[0]?.operand.symbol.endsWith("_op>")) return print;
  return (word, address) => {
    const text = print(word, address);
    if (text === undefined) return undefined;
    const bare = TAKES_NO_REGISTER.exec(text)?.[0];
    if (bare !== undefined) return text === bare || text === `${bare}, xzr` ? bare : undefined;
    return text.includes(",") ? text : text + ", xzr".repeat(registers.length);
  };
}

/** An A64 disassembler for a profile. Each encoding is compiled when a word first has it. */
export class Disassembler {
  readonly #decoder: Decoder;
  readonly #forms: Forms;
  readonly #spellings = new Map<Encoding, Spellings>();

  /** @internal */
  constructor(store: Store, profile?: Profile) {
    this.#decoder = new Decoder(store, profile);
    this.#forms = new Forms({ store, features: featureScope(profile) });
  }

  /**
   * The text of a word, or `undefined` for an undefined word. This is the fast path. With the word's address, a label
   * is an address and not an offset.
   * @example compileDisassembler(db).text(0x64e94840) // "bfmlalb z0.s, z2.h, z1.h[3]"
   */
  text(word: number, address?: Address): string | undefined {
    const encoding = this.#decoder.encodingOf(word);
    if (encoding === undefined) return undefined;
    const { aliases, print } = this.#spellings.get(encoding) ?? this.#compile(encoding);
    for (let at = 0; at < aliases.length; at++) {
      const alias = aliases[at] as Alias;
      const text = (word & alias.mask) === alias.value ? alias.print(word, address) : undefined;
      if (text !== undefined) return text;
    }
    return print(word, address) ?? rawText(word);
  }

  /** The text with the encoding and its fields, or why the word is undefined. */
  disassemble(word: number, address?: Address): DisassembledWord | UndefinedWord {
    const decoded = this.#decoder.decode(word);
    if (decoded.outcome === "undefined") return decoded;
    const { encoding } = decoded;
    const text = this.text(word, address) ?? rawText(word);
    const alias = this.#spellings
      .get(encoding)
      ?.aliases.find(({ mask, value, print }) => (word & mask) === value && print(word, address) !== undefined);
    const incomplete =
      text === rawText(word)
        ? (this.#forms.of(encoding).incomplete ?? `an operand of ${encoding.name} has a value that has no name`)
        : undefined;
    return { ...decoded, text, alias: alias?.encoding, incomplete };
  }

  #printer(form: Form): Printer {
    return form.incomplete === undefined ? withOperationRegister(compilePrinter(form), form) : () => undefined;
  }

  #compile(base: Encoding): Spellings {
    const forms = this.#forms;
    const aliases = forms.aliasesOf(base).map((encoding): Alias => {
      const form = forms.of(encoding);
      const [fits, isPreferred, print] = [
        forms.constraintOf(encoding),
        forms.preferenceOf(encoding),
        this.#printer(form),
      ];
      return {
        encoding,
        ...forms.fixedBits(form, base),
        print: (word, address) => (fits(word) && isPreferred(word) ? print(word, address) : undefined),
      };
    });
    const spellings = { aliases, print: this.#printer(forms.of(base)) };
    this.#spellings.set(base, spellings);
    return spellings;
  }
}

export function compileDisassembler(
  db: Database,
  { profile }: Readonly<{ profile?: Profile | undefined }> = {},
): Disassembler {
  return new Disassembler(db.store, profile);
}
