import { factKey } from "../../asl/canonical.js";
import type { Profile } from "../../query/profile.js";
import { ArmdbError } from "../../support/errors.js";

/** A boolean, a number, or for a CONSTRAINED UNPREDICTABLE case the name of a constraint, such as "UNDEF". */
export type ChoiceValue = boolean | number | bigint | string;

export interface UsedChoice {
  readonly kind: "UNKNOWN" | "IMPLEMENTATION DEFINED" | "CONSTRAINED UNPREDICTABLE" | "missing";
  /** The key that sets it. */
  readonly name: string;
  readonly value: string;
}

/** docs/execution.md lists these. Any other IMPLEMENTATION DEFINED boolean is false, and any other bits are zeros. */
export const DEFAULT_CHOICES: Readonly<Record<string, ChoiceValue>> = {
  UNKNOWN: "zeros",
  "Aligned quantity for atomic access": 16,
  "Maximum Physical Address Size": 52,
  "Maximum bytes used in a single block of a copy": 1,
  "Number of breakpoints": 6,
  "Number of context-aware breakpoints": 2,
  "Number of watchpoints": 4,
  "Number of BRBE Branch records": 32,
  NUM_BREAKPOINTS: 6,
  NUM_WATCHPOINTS: 4,
  NUM_PMU_COUNTERS: 6,
  NUM_BRBE_RECORDS: 32,
  Unpredictable_SVEZEROUPPER: "FALSE",
  Unpredictable_SMEZEROUPPER: "FALSE",
  Unpredictable_NONFAULT: "FALSE",
  Unpredictable_CPACHECK: "FALSE",
};

/** A command line gives every value as text, and JSON can give anything. */
function checkedChoice(name: string, value: unknown): ChoiceValue {
  const text = ["boolean", "number", "bigint", "string"].includes(typeof value) ? String(value) : "";
  const fail = (wanted: string): never => {
    throw new ArmdbError(`the choice ${JSON.stringify(name)} must be ${wanted}`);
  };
  if (/^UNKNOWN$/i.test(name)) return /^(zeros|ones)$/i.test(text) ? text.toLowerCase() : fail("zeros or ones");
  if (/^Unpredictable_/i.test(name)) return /^[a-z]\w*$/i.test(text) ? text : fail("a constraint, such as UNDEF");
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  return /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? BigInt(text) : fail("true, false or a whole number");
}

/** The answers to what the architecture leaves open, and a record of those that were used. */
export class Choices {
  /** Compiled code sets the entry of each choice that it relies on. */
  readonly used = new Uint8Array(4096);
  readonly #profile: Profile;
  readonly #given: ReadonlyMap<string, ChoiceValue>;
  readonly #known: UsedChoice[] = [];
  readonly #ids = new Map<string, number>();

  constructor(profile: Profile, given: Readonly<Record<string, ChoiceValue>>) {
    this.#profile = profile;
    this.#given = new Map(
      Object.entries({ ...DEFAULT_CHOICES, ...profile.parts.constants, ...given }).map(([name, value]) => [
        factKey(name),
        Object.hasOwn(given, name) ? checkedChoice(name, value) : value,
      ]),
    );
  }

  given(name: string): ChoiceValue | undefined {
    return this.#given.get(factKey(name)) ?? this.#profile.fact(name);
  }

  idOf(choice: UsedChoice): number {
    const key = `${choice.name} ${choice.value}`;
    if (!this.#ids.has(key)) this.#ids.set(key, this.#known.push(choice) - 1);
    return this.#ids.get(key) as number;
  }

  /** Those used since the last call. */
  take(): UsedChoice[] {
    const used = this.#known.filter((_, id) => this.used[id]);
    this.used.fill(0, 0, this.#known.length);
    return used;
  }
}
