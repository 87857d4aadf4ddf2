import { simplify } from "../../asl/evaluate.js";
import { truthOf } from "../../asl/literals.js";
import { parseStatements } from "../../asl/parse.js";
import type { Block, Dialect } from "../../asl/tree.js";
import { parseStored } from "../../query/damage.js";
import type { Encoding } from "../../query/instructions.js";
import { conditionTree } from "../../query/pseudocode.js";
import { present } from "../../support/errors.js";
import { callFunction, inline } from "../compile/calls.js";
import { type Assumptions, type Call, Compilation, type Style } from "../compile/compilation.js";
import { constantBits, NeedsConstant, type Value } from "../compile/values.js";
import { Decoder } from "../decode/decoder.js";
import { featureScope, fieldValue } from "../decode/word-code.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Processor } from "./processor.js";

export interface Generated {
  /** JavaScript statements. Absent if the instruction has to be evaluated on the state itself. */
  readonly code: string | undefined;
  /** Why there is no code. */
  readonly reason?: string | undefined;
  readonly assumptions: Assumptions;
  readonly callees: ReadonlySet<string>;
}

interface Row {
  readonly decode: string | null;
  readonly postdecode: string | null;
  readonly execute: string | null;
  readonly dialect: Dialect;
  readonly incomplete: string | null;
  readonly unverified: number;
}

/** A database with fewer encodings than this is no whole release, so a word that it lacks may still be an instruction. */
const WHOLE_RELEASE = 1000;
const FEATURE_TEST = /\bFEAT_|\bHave\w+\(/;
const callOf = (name: string): Call => ({ name, parameters: [], args: [] });

/** Turns a word into code, by running its decode and execute pseudocode on all that is known of the state. */
export class InstructionCompiler {
  /** For one execution: compact code that is quick to make. */
  readonly quick: Style = { immediate: false, widest: 128, unroll: 4, memo: new Map() };
  /** For loops: vectors in limbs, and their elements unrolled. */
  readonly hot: Style = { immediate: false, widest: 2048, unroll: 64, memo: new Map() };
  readonly #immediate: Style = { immediate: true, widest: 2 ** 30, unroll: Infinity, memo: new Map() };
  readonly #processor: Processor;
  readonly decoder: Decoder;
  #profileDecoder: Decoder | undefined;

  constructor(processor: Processor) {
    this.#processor = processor;
    // The decode pseudocode tests the features itself, and knows which instructions become a NOP without them.
    this.decoder = processor.db.store.memo("decoder", () => new Decoder(processor.db.store));
  }

  generate(word: number, style: Style, constants: unknown[]): Generated {
    const c = new Compilation(this.#processor, style, constants);
    try {
      c.path(() => this.#instruction(c, word));
      return { code: c.out.print(), assumptions: c.assumptions, callees: c.callees };
    } catch (error) {
      if (!(error instanceof NeedsConstant)) throw error;
      return { code: undefined, reason: error.what, assumptions: c.assumptions, callees: new Set() };
    }
  }

  /** A guess from the pseudocode's text, which costs far less than compiling it. */
  mayBranch(word: number): boolean {
    const encoding = this.decoder.encodingOf(word);
    return (
      !encoding ||
      /Branch|Call(Supervisor|Hypervisor|SecureMonitor)/.test(this.#row(encoding.name, encoding.page).execute ?? "")
    );
  }

  /** Executes a word with the whole state taken as constants. */
  evaluate(word: number): void {
    this.#instruction(new Compilation(this.#processor, this.#immediate), word);
  }

  call(call: Call): Value {
    return callFunction(new Compilation(this.#processor, this.#immediate), call);
  }

  #instruction(c: Compilation, word: number): Value {
    callFunction(c, callOf("Machine_BeforeInstruction"));
    const encoding = this.decoder.encodingOf(word);
    if (encoding && this.#lacksFeatures(encoding, word)) return callFunction(c, callOf("Undefined"));
    if (encoding)
      return inline(
        c,
        this.#pseudocode(encoding),
        new Map(
          encoding.fields.map((field) => [field.name, constantBits(BigInt(fieldValue(field, word)), field.width)]),
        ),
      );
    const isWhole =
      this.#processor.db.store.column(
        "SELECT 1 FROM encodings WHERE isa = 'A64' AND is_alias = 0 LIMIT 1 OFFSET ?",
        WHOLE_RELEASE,
      ).length > 0;
    if (!isWhole && !this.decoder.decode(word).encoding)
      throw new Unsupported("this word's encoding, which a whole A64 release may have");
    return callFunction(c, callOf("Undefined"));
  }

  /** Decode pseudocode that tests no feature leaves that to the encoding's condition, unless the word is then another instruction. */
  #lacksFeatures({ name, page, condition }: Encoding, word: number): boolean {
    const { db, options } = this.#processor;
    if (truthOf(simplify(conditionTree(db.store, condition), featureScope(options.profile))) !== false) return false;
    const { decode, postdecode } = this.#row(name, page);
    if (FEATURE_TEST.test(`${decode} ${postdecode}`)) return false;
    this.#profileDecoder ??= new Decoder(db.store, options.profile);
    return this.#profileDecoder.encodingOf(word) === undefined;
  }

  #row(name: string, page: string): Row {
    const sql = `SELECT c.decode, i.postdecode, i.execute, i.dialect, i.incomplete, e.unverified FROM encodings e
      JOIN instruction_classes c ON c.id = e.class_id JOIN instructions i ON i.id = e.instruction_id WHERE e.name = ? AND i.page = ?`;
    const { store } = this.#processor.db;
    return store.memo(`row ${page} ${name}`, () => present(store.all<Row>(sql, name, page)[0], "encoding"));
  }

  #pseudocode({ name, page }: Encoding): Block {
    const { store } = this.#processor.db;
    return store.memo(`pseudocode ${page} ${name}`, () => {
      const { decode, postdecode, execute, dialect, incomplete, unverified } = this.#row(name, page);
      if (incomplete !== null) throw new Unsupported(`${name} is incomplete: ${incomplete}`);
      if (unverified) throw new Unsupported(`${name} has its bits from page text, and no other source confirms them`);
      if (decode === null && execute === null)
        throw new Unsupported(`the pseudocode of ${name}, which its source does not give`);
      return [decode, postdecode, execute].flatMap((text) =>
        store.memo(`statements ${dialect} ${text}`, () =>
          parseStored(store, `the pseudocode of ${name}`, () => parseStatements(text ?? "", dialect)),
        ),
      );
    });
  }
}
