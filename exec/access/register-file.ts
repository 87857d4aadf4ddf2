import { simplify } from "../../asl/evaluate.js";
import { sliceBounds } from "../../asl/fold.js";
import type { Expression } from "../../asl/tree.js";
import type { Database } from "../../query/database.js";
import { type Context, Knowledge, type Values } from "../../query/knowledge.js";
import { type Profile, UNKNOWN_PROFILE } from "../../query/profile.js";
import { fitting, stateItem } from "../../query/state.js";
import type { Store } from "../../query/store.js";
import { type BitRange, deposit, extract, maskOf } from "../../schema/bits.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";

const SLOTS = 4096;
const WORDS_PER_SLOT = 4;

/** What a register file takes for granted unless its profile says otherwise: a running processor of the usual kind. */
export const ORDINARY_PROCESSOR: Readonly<Record<string, boolean>> = {
  "Halted()": false,
  "Restarting()": false,
  "Secure-only implementation": false,
  "HCR_EL2.NV1 is implemented as RAZ": false,
  "Programming HCR_EL2.<NV,NV2> to '10' behaves as '11'": false,
};

const ordinaryProfiles = new WeakMap<Profile, Profile>();

export function ordinary(profile: Profile = UNKNOWN_PROFILE): Profile {
  const known = ordinaryProfiles.get(profile) ?? profile.assuming(ORDINARY_PROCESSOR);
  ordinaryProfiles.set(profile, known);
  return known;
}

/** Where a register or a PSTATE field starts in the words of every register file of a database. */
export function slotOf(store: Store, name: string): number {
  const slots = store.memo("slots", () => new Map([["PSTATE.EL", 0]]));
  return cached(slots, name, () => {
    if (slots.size >= SLOTS) throw new ArmdbError(`a register file holds at most ${SLOTS} registers`);
    return slots.size * WORDS_PER_SLOT;
  });
}

export function slotNames(store: Store): ReadonlyMap<string, number> {
  slotOf(store, "PSTATE.EL");
  return store.memo("slots", () => new Map());
}

function rangesOfPlace(place: Expression): BitRange[] | undefined {
  const bounds = place.kind === "slice" ? place.slices.map(sliceBounds) : [undefined];
  return bounds.includes(undefined)
    ? undefined
    : bounds.map((bound) => ({ msb: (bound?.low ?? 0) + (bound?.width ?? 0) - 1, lsb: bound?.low ?? 0 }));
}

/** The system registers and PSTATE of one processor. Everything starts at zero, and nothing is unknown. */
export class RegisterFile {
  /** The 64-bit words at the offsets that accesses under FEAT_NV2 are redirected to. */
  readonly nestedMemory = new Map<number, bigint>();
  /** @internal Four 32-bit words for each register, the least significant first. */
  readonly words: Int32Array;
  /** @internal */
  readonly knowledge: Knowledge;
  /** @internal */
  readonly values: Values = (name) => (name.includes(".") && !name.startsWith("PSTATE.") ? undefined : this.load(name));
  readonly #store: Store;

  constructor(db: Database, { profile, state = {} }: Context = {}) {
    this.#store = db.store;
    this.words = new Int32Array(SLOTS * WORDS_PER_SLOT);
    this.knowledge = new Knowledge(db.store, ordinary(profile), this.values);
    const entries = Object.entries({ ...profile?.parts.idRegisters, ...state });
    // Whole registers first, so that their fields can be set on top.
    for (const [name, value] of entries.sort(([a], [b]) => Number(a.includes(".")) - Number(b.includes("."))))
      this.set(name, value);
  }

  /** The current Exception level. */
  get el(): number {
    return this.words[0] as number;
  }

  set el(level: number) {
    this.set("PSTATE.EL", level);
  }

  /** The stored value of `HCR_EL2`, `HCR_EL2.TGE` or `PSTATE.PAN`. */
  get(name: string): bigint {
    const { storage, ranges } = this.#place(name);
    return extract(this.load(storage), ranges);
  }

  /** Stores a value as it is. To write as software would, perform an access. */
  set(name: string, value: bigint | number): void {
    const { storage, ranges, width } = this.#place(name);
    this.save(storage, (this.load(storage) & ~maskOf(ranges)) | deposit(fitting(value, width, name), ranges));
  }

  /** @internal By a name in the database's spelling. */
  load(name: string): bigint {
    const at = slotOf(this.#store, name);
    let value = 0n;
    for (let word = WORDS_PER_SLOT - 1; word >= 0; word--)
      value = (value << 32n) | BigInt((this.words[at + word] as number) >>> 0);
    return value;
  }

  /** @internal */
  save(name: string, value: bigint): void {
    const at = slotOf(this.#store, name);
    for (let word = 0; word < WORDS_PER_SLOT; word++)
      this.words[at + word] = Number(BigInt.asIntN(32, value >> BigInt(32 * word)));
  }

  #place(name: string): { storage: string; ranges: BitRange[]; width: number } {
    const { register, field, width, located } = this.#store.memo(`state item ${name}`, () =>
      stateItem(this.#store, name),
    );
    if (field === undefined || !located)
      return {
        storage: field === undefined ? register : `${register}.${field}`,
        ranges: [{ msb: width - 1, lsb: 0 }],
        width,
      };
    let place = this.knowledge.placed(located, field) as Expression;
    while (place.kind === "conditional") {
      const test = simplify(place.test, this.knowledge);
      if (test.kind !== "boolean")
        throw new ArmdbError(`the profile does not decide where ${register}.${field} lies. Set the whole register`);
      place = test.value ? place.consequent : place.alternative;
    }
    const ranges = rangesOfPlace(place);
    if (!ranges) throw new ArmdbError(`${register}.${field} does not exist on this processor`);
    return { storage: register, ranges, width };
  }
}
