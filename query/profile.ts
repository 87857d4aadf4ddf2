import { factKey } from "../asl/canonical.js";

export interface ProfileParts {
  readonly features?: ReadonlyMap<string, boolean> | undefined;
  /** What holds for a feature that `features` does not list. */
  readonly others?: boolean | undefined;
  readonly facts?: Readonly<Record<string, boolean>> | undefined;
  readonly constants?: Readonly<Record<string, number>> | undefined;
  readonly idRegisters?: Readonly<Record<string, bigint>> | undefined;
  readonly notes?: readonly string[] | undefined;
  readonly warnings?: readonly string[] | undefined;
}

/** What is fixed about a processor: its features, its IMPLEMENTATION DEFINED choices, and its ID registers. Make one with `Database.profile`. */
export class Profile {
  /** @internal */
  readonly parts: ProfileParts;
  readonly #facts: ReadonlyMap<string, boolean>;

  /** @internal */
  constructor(parts: ProfileParts = {}) {
    this.parts = parts;
    this.#facts = new Map(Object.entries(parts.facts ?? {}).map(([text, value]) => [factKey(text), value]));
  }

  /** What the list or the ID registers left open or inconsistent. */
  get notes(): readonly string[] {
    return this.parts.notes ?? [];
  }

  /** Names that were given but that the database does not know. */
  get warnings(): readonly string[] {
    return this.parts.warnings ?? [];
  }

  /** True, false, or `undefined` when the profile does not say. */
  has(feature: string): boolean | undefined {
    const own = this.parts.features?.get(feature);
    const level = own === undefined ? /^FEAT_(EL[0-3])$/.exec(feature)?.[1] : undefined;
    if (level === undefined) return own ?? this.parts.others;
    // A level exists if it exists in either state, also where no Features.json says so.
    const states = [this.has(`FEAT_AA64${level}`), this.has(`FEAT_AA32${level}`)];
    return states.includes(true) || (states.includes(undefined) ? undefined : false);
  }

  fact(text: string): boolean | undefined {
    return this.#facts.size === 0 ? undefined : this.#facts.get(factKey(text));
  }

  /** A number that the architecture leaves to the implementation, such as NUM_BREAKPOINTS. */
  constant(name: string): number | undefined {
    const { constants } = this.parts;
    return constants && Object.hasOwn(constants, name) ? constants[name] : undefined;
  }

  /** @internal The same, with answers for the facts that it leaves open. */
  assuming(facts: Readonly<Record<string, boolean>>): Profile {
    return new Profile({ ...this.parts, facts: { ...facts, ...this.parts.facts } });
  }
}

export const UNKNOWN_PROFILE = new Profile();
