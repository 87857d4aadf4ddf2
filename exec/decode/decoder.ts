import { type Scope, simplify, type Variables } from "../../asl/evaluate.js";
import { boolean, FALSE, truthOf } from "../../asl/literals.js";
import { and, not } from "../../asl/logic.js";
import { printExpression } from "../../asl/print-expression.js";
import { termsOf } from "../../asl/terms.js";
import type { Expression } from "../../asl/tree.js";
import type { Database } from "../../query/database.js";
import { type Encoding, encodingById } from "../../query/instructions.js";
import { type Profile, UNKNOWN_PROFILE } from "../../query/profile.js";
import { conditionTree } from "../../query/pseudocode.js";
import type { Store } from "../../query/store.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { type BitPattern, DecodeTree } from "./decode-tree.js";
import { compileWordTest, featureScope, fieldValue, fieldVariables } from "./word-code.js";

export interface DecodedWord {
  readonly outcome: "instruction";
  readonly word: number;
  readonly encoding: Encoding;
  readonly fields: Readonly<Record<string, number>>;
  /** A should-be bit has the other value, which is CONSTRAINED UNPREDICTABLE. */
  readonly unpredictable: boolean;
}

export interface UndefinedWord {
  readonly outcome: "undefined";
  readonly word: number;
  readonly reason: "unallocated" | "reserved value" | "missing feature";
  /** The encoding that the word would otherwise have. */
  readonly encoding?: Encoding | undefined;
  /** The features that the profile lacks. One may be enough: `message` says. */
  readonly features: readonly string[];
  readonly message: string;
}

interface Candidate extends BitPattern {
  readonly id: number;
  encoding: Encoding | undefined;
  /** What else must hold of the word: `true` and `false` where nothing is left to test. */
  check: boolean | ((word: number) => boolean) | undefined;
}

const bitCount = (mask: number): number => mask.toString(2).replaceAll("0", "").length;

/** The most specific first: a hint that has a page of its own comes before HINT. */
function patternsOf(store: Store): readonly Readonly<{ id: number; mask: number; value: number }>[] {
  return store.memo("patterns", () => {
    const rows = store.all<{ id: number; mask: number; value: number }>(
      "SELECT id, mask, value FROM encodings WHERE isa = 'A64' AND is_alias = 0 ORDER BY +id",
    );
    // Buckets, because a sort's comparisons are slow in code that runs once.
    const counts = new Map<number, number>();
    const buckets = Array.from({ length: 33 }, (): typeof rows => []);
    for (const row of rows) buckets[32 - cached(counts, row.mask, () => bitCount(row.mask))]?.push(row);
    return ([] as typeof rows).concat(...buckets);
  });
}

export function checkedWord(word: number): number {
  if (!Number.isInteger(word) || word < 0 || word > 0xffffffff) throw new ArmdbError(`${word} is not a 32-bit word`);
  return word;
}

const LONGEST_CONDITION = 100;

/** Gives the rule where it is short enough to read, and otherwise the values of the fields that it tests. */
function reservedMessage({ name, undefinedWhen = "" }: Encoding, rule: Expression, fields: Variables): string {
  if (undefinedWhen.length <= LONGEST_CONDITION)
    return `a reserved value in ${name}, which is undefined when ${undefinedWhen}`;
  const tested = new Set(termsOf(rule).map((term) => term.name));
  const values = [...fields].filter(([field]) => tested.has(field));
  return `a reserved value in ${name}: ${values.map(([field, value]) => `${field} is ${printExpression(value)}`).join(", ")}`;
}

/** An A64 decoder for a profile. A feature that the profile leaves unknown counts as present. */
export class Decoder {
  readonly #store: Store;
  readonly #profile: Profile;
  readonly #features: Scope;
  readonly #tree: DecodeTree<Candidate>;

  /** @internal */
  constructor(store: Store, profile: Profile = UNKNOWN_PROFILE) {
    const patterns = patternsOf(store);
    if (patterns.length === 0)
      throw new ArmdbError(`${store.file}: the database holds no A64 encodings. Build it with Arm's A64 release`);
    [this.#store, this.#profile] = [store, profile];
    this.#features = featureScope(profile);
    this.#tree = new DecodeTree(
      patterns.map(({ id, mask, value }) => ({
        id,
        mask: mask | 0,
        value: value | 0,
        encoding: undefined,
        check: undefined,
      })),
    );
  }

  /** The encoding of a word, or `undefined` for an undefined word. This is the fast path. */
  encodingOf(word: number): Encoding | undefined {
    const candidates = this.#tree.candidates(word);
    for (let at = 0; at < candidates.length; at++) {
      const candidate = candidates[at] as Candidate;
      if ((word & candidate.mask) !== candidate.value) continue;
      const check = candidate.check ?? this.#prepare(candidate);
      if (check === true || (check !== false && check(word))) return candidate.encoding;
    }
    return undefined;
  }

  /** @example compileDecoder(db).decode(0x64e94840) // { outcome: "instruction", encoding, fields: { Zda: 0, ... } } */
  decode(word: number): DecodedWord | UndefinedWord {
    const encoding = this.encodingOf(checkedWord(word));
    if (!encoding) return this.#explain(word);
    const fields = Object.fromEntries(encoding.fields.map((field) => [field.name, fieldValue(field, word)]));
    return {
      outcome: "instruction",
      word,
      encoding,
      fields,
      unpredictable: (word & encoding.shouldBe.mask) >>> 0 !== encoding.shouldBe.value,
    };
  }

  #trees({ constraint, condition, undefinedWhen }: Encoding): {
    constraint: Expression;
    needs: Expression;
    undefinedWhen: Expression;
  } {
    const tree = (text: string | undefined): Expression => conditionTree(this.#store, text);
    return {
      constraint: tree(constraint),
      needs: tree(condition),
      undefinedWhen: undefinedWhen === undefined ? FALSE : tree(undefinedWhen),
    };
  }

  #prepare(candidate: Candidate): boolean | ((word: number) => boolean) {
    const encoding = encodingById(this.#store, candidate.id);
    const { constraint, needs, undefinedWhen } = this.#trees(encoding);
    const hasFeatures = truthOf(simplify(needs, this.#features)) !== false;
    // UDF is a real encoding whose whole behaviour is to be undefined.
    const test = hasFeatures
      ? simplify(and(constraint, truthOf(undefinedWhen) ? and() : not(undefinedWhen)), this.#features)
      : FALSE;
    candidate.encoding = encoding;
    candidate.check = truthOf(test) ?? compileWordTest(encoding, test);
    return candidate.check;
  }

  #explain(word: number): UndefinedWord {
    const everything = featureScope();
    for (const { id } of this.#tree.candidates(word).filter(({ mask, value }) => (word & mask) === value)) {
      const encoding = encodingById(this.#store, id);
      const { constraint, needs, undefinedWhen } = this.#trees(encoding);
      const variables = fieldVariables(encoding, word);
      if (!compileWordTest(encoding, constraint)(word)) continue;
      if (compileWordTest(encoding, simplify(undefinedWhen, everything))(word)) {
        return {
          outcome: "undefined",
          word,
          reason: "reserved value",
          encoding,
          features: [],
          message: reservedMessage(encoding, undefinedWhen, variables),
        };
      }
      const wanted = and(needs, not(simplify(undefinedWhen, {}, variables)));
      const lacking = simplify(wanted, {
        resolve: (term) =>
          term.kind === "name" && term.name.startsWith("FEAT_") && this.#profile.has(term.name) !== false
            ? boolean(true)
            : undefined,
      });
      const features = termsOf(lacking)
        .filter(({ kind }) => kind === "feature")
        .map(({ name }) => name);
      return {
        outcome: "undefined",
        word,
        reason: "missing feature",
        encoding,
        features,
        message: `${encoding.name} needs ${printExpression(lacking)}`,
      };
    }
    return {
      outcome: "undefined",
      word,
      reason: "unallocated",
      features: [],
      message: "no encoding in the database has these bits",
    };
  }
}

export function compileDecoder(db: Database, { profile }: Readonly<{ profile?: Profile | undefined }> = {}): Decoder {
  return new Decoder(db.store, profile);
}
