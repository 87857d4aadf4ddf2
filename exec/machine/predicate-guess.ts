import type { Place } from "../compile/compilation.js";
import { limbCount, lowMask } from "../compile/limbs.js";
import { constantBits } from "../compile/values.js";
import { loadWide } from "../runtime/helpers.js";
import { BANKS } from "./storage.js";

/** Sixteen bits of a predicate whose elements of 8, 16, 32 or 64 bits are all active. */
const ALL_ACTIVE = [0xffff, 0x5555, 0x1111, 0x0101];

/** Takes a predicate that is all active now for a constant, so that its instruction needs no test for each element. */
export class PredicateGuess {
  /** JavaScript that is true while the guess is right. */
  readonly tests = new Set<string>();
  /** An instruction that writes a predicate might read it again, so the guess must be dropped. */
  writes = false;
  readonly #storage: Int32Array;
  readonly #constants: unknown[];

  /** `constants` marks the instruction's own code. A function that instructions share cannot guess. */
  constructor(storage: Int32Array, constants: unknown[]) {
    [this.#storage, this.#constants] = [storage, constants];
  }

  /** The bank of predicates, or with `start` one of them. */
  over(place: Place, start?: number): Place {
    return {
      width: place.width,
      element: (c, index) => {
        const at =
          index.value === undefined ? undefined : BANKS._P.start + Number(index.value) * limbCount(place.width);
        return this.over(place.element?.(c, index) ?? place, at);
      },
      store: (c, low, value) => {
        this.writes = true;
        place.store(c, low, value);
      },
      load: (c, low, width) => {
        if (start === undefined || c.out.constants !== this.#constants || !this.#guesses(start, width))
          return place.load(c, low, width);
        c.out.activity++;
        return constantBits(loadWide(this.#storage, start, limbCount(width)), width);
      },
    };
  }

  #guesses(start: number, width: number): boolean {
    const mask = lowMask(width);
    const words = [...this.#storage.subarray(start, start + limbCount(width))].map((word) => word & mask);
    const isAllActive = ALL_ACTIVE.some((half) => words.every((word) => word === ((half * 0x10001) & mask)));
    if (!isAllActive || (width > 32 && width % 32 !== 0)) return false;
    for (const [at, word] of words.entries()) this.tests.add(`(s[${start + at}] & ${mask}) === ${word}`);
    return true;
  }
}
