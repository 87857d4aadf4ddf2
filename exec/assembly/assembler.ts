import type { Database } from "../../query/database.js";
import { type Encoding, encodingById } from "../../query/instructions.js";
import type { Profile } from "../../query/profile.js";
import type { Store } from "../../query/store.js";
import { cached, groupBy, span, unique } from "../../support/collections.js";
import { ArmdbError, NotFoundError } from "../../support/errors.js";
import { suggest } from "../../support/suggest.js";
import { Decoder } from "../decode/decoder.js";
import { featureScope } from "../decode/word-code.js";
import { type Failure, FormEncoder } from "./form-encoder.js";
import { Forms } from "./forms.js";
import { hasStraySeparator, spellingsOf } from "./source-text.js";
import type { Address } from "./text-code.js";

const LONGEST_TEXT = 1000;
const MOST_FORMS_SHOWN = 4;

/** The A64 encodings, by the letters with which their templates begin. */
function stemsOf(store: Store): Map<string, { id: number }[]> {
  return store.memo("stems", () =>
    groupBy(
      store.all<{ id: number; template: string; mnemonic: string }>(
        "SELECT id, template, mnemonic FROM encodings WHERE isa = 'A64' ORDER BY id",
      ),
      ({ template, mnemonic }) => /^\w*/.exec(template || mnemonic)?.[0].toLowerCase() ?? "",
    ),
  );
}

/** An assembler of single A64 instructions for a profile. A feature that the profile leaves unknown counts as present. */
export class Assembler {
  readonly #store: Store;
  readonly #decoder: Decoder;
  readonly #forms: Forms;
  readonly #encoders = new Map<Encoding, FormEncoder>();

  /** @internal */
  constructor(store: Store, profile?: Profile) {
    this.#store = store;
    this.#decoder = new Decoder(store, profile);
    this.#forms = new Forms({ store, features: featureScope(profile) });
  }

  /**
   * The word for an instruction. A label is an offset, or with the instruction's `address` and no `#`, an address.
   * @example compileAssembler(db).assemble("add x0, x1, #4") // 0x91001020
   */
  assemble(text: string, address?: Address): number {
    if (text.length > LONGEST_TEXT) throw new ArmdbError(`an instruction has at most ${LONGEST_TEXT} characters`);
    const line = text.replace(/\/\/.*/, "").trim();
    const [, mnemonic = "", operands = ""] = /^([\w.]*)\s*(.*)$/s.exec(line.toLowerCase()) ?? [];
    if (mnemonic === "") throw new ArmdbError(`${JSON.stringify(line)} does not begin with a mnemonic`);
    if (mnemonic === ".inst" && /^0x[\da-f]{1,8}$/.test(operands)) return Number(operands);
    if (hasStraySeparator(operands))
      throw new ArmdbError(`${line}: a comma is missing, or a space or # is out of place`);
    const origin = address === undefined || /#[^,]*$/.test(operands) ? undefined : BigInt(address);
    const encoders = this.#encodersFor(mnemonic);
    const failures: Failure[] = [];
    let unpreferred: number | undefined;
    for (const [at, spelling] of spellingsOf(mnemonic, operands).entries()) {
      for (const encoder of encoders) {
        const result = encoder.encode(`${mnemonic} ${spelling}`.trimEnd(), origin);
        // Several aliases may spell one text, as MOV does. The one that a disassembler would choose wins.
        if ("word" in result && result.preferred) return result.word;
        if ("word" in result) unpreferred ??= result.word;
        else if (at === 0 || !/,lsl\d+$/.test(spelling)) failures.push(result);
      }
    }
    if (unpreferred !== undefined) return unpreferred;
    throw this.#error(line, mnemonic, failures);
  }

  /** A mnemonic may hold operands, as B.<cond> does, so every stem that it begins with counts. */
  #encodersFor(mnemonic: string): FormEncoder[] {
    const stems = stemsOf(this.#store);
    return span(mnemonic.length, 1)
      .flatMap((length) => stems.get(mnemonic.slice(0, length)) ?? [])
      .map(({ id }) => encodingById(this.#store, id))
      .filter(({ template }) => !/^\w+(?: |$)/.test(template) || template.split(" ")[0]?.length === mnemonic.length)
      .map((encoding) => cached(this.#encoders, encoding, () => new FormEncoder(encoding, this.#forms, this.#decoder)));
  }

  #error(line: string, mnemonic: string, failures: readonly Failure[]): ArmdbError {
    const best = Math.max(...failures.map(({ progress }) => progress));
    const closest = failures.filter(({ progress }) => progress === best);
    const causes = unique(closest.flatMap(({ cause }) => cause?.() ?? []));
    if (causes.length > 0) return new ArmdbError(`${line}: ${causes.slice(0, 3).join("; or ")}`);
    const stems = stemsOf(this.#store);
    if (best < mnemonic.length && !stems.has(mnemonic))
      return new NotFoundError(`there is no A64 instruction ${mnemonic}`, suggest(mnemonic, [...stems.keys()]));
    const templates = unique(closest.map(({ encoding }) => `\n  ${encoding.template}`));
    const shown = templates.slice(0, MOST_FORMS_SHOWN).join("");
    return new ArmdbError(`${line}: the operands fit no form of ${mnemonic}. The closest:${shown}`);
  }
}

export function compileAssembler(
  db: Database,
  { profile }: Readonly<{ profile?: Profile | undefined }> = {},
): Assembler {
  return new Assembler(db.store, profile);
}
