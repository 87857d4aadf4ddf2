import type { Compilation, Place } from "../compile/compilation.js";
import { arithmetic, numberOf } from "../compile/integers.js";
import * as limb from "../compile/limbs.js";
import { type Bits, constantBits, type Int, int, type Limb } from "../compile/values.js";
import { loadWide, storeWide, Unsupported } from "../runtime/helpers.js";

export interface Bank {
  /** In 32-bit words. */
  readonly start: number;
  readonly width: number;
  readonly count?: number;
}

/** The storage that Arm's pseudocode names, as places in one array of words. */
export const BANKS = {
  _R: { start: 0, width: 64, count: 31 },
  _PC: { start: 64, width: 64 },
  _NextPC: { start: 66, width: 64 },
  _Exclusive: { start: 68, width: 64 },
  _FFR: { start: 72, width: 256 },
  _ZT0: { start: 80, width: 512 },
  _P: { start: 96, width: 256, count: 16 },
  _Z: { start: 224, width: 2048, count: 32 },
  _ZA: { start: 2272, width: 2048, count: 256 },
} as const satisfies Record<string, Bank>;

export const STORAGE_WORDS = 2272 + 256 * 64;

/** Some words that the code reads and writes at run time. `array` is what the code calls them. */
export class WordsPlace implements Place {
  readonly width: number;
  readonly #words: Int32Array;
  readonly #array: string;
  readonly #start: Int;
  readonly #count: number | undefined;
  readonly #layout: string | undefined;

  constructor(words: Int32Array, array: string, start: Int, width: number, count?: number, layout?: string) {
    [this.#words, this.#array, this.#start, this.width, this.#count, this.#layout] = [
      words,
      array,
      start,
      width,
      count,
      layout,
    ];
  }

  element(c: Compilation, index: Int): Place {
    if (this.#count === undefined || (index.value !== undefined && (index.value < 0n || index.value >= this.#count)))
      throw new Unsupported("a register outside its bank");
    return new WordsPlace(
      this.#words,
      this.#array,
      arithmetic(c.out, "+", this.#start, arithmetic(c.out, "*", index, int(this.width / 32))),
      this.width,
    );
  }

  load(c: Compilation, _low: number, width: number): Bits {
    const count = limb.limbCount(width);
    const layout = width === this.width ? this.#layout : undefined;
    c.out.activity++;
    if (c.style.immediate) return constantBits(loadWide(this.#words, Number(this.#start.value), count), width, layout);
    if (width > c.bits.widest)
      return c.bits.fromBig(
        c.out.read(`rt.loadWide(${this.#array}, ${numberOf(c.out, this.#start)}, ${count})`),
        width,
        width % 32 === 0,
      );
    const limbs = Array.from({ length: count }, (_, at) => c.out.read(this.#word(c, at)));
    return { ...c.bits.fromLimbs(limb.extract(c.out, limbs, 0, width, this.width), width), layout };
  }

  store(c: Compilation, _low: number, given: Bits): void {
    if (given.width > this.width)
      throw new Unsupported(`a write of ${given.width} bits to a register of ${this.width}`);
    const rounded = Math.min(this.width, 32 * limb.limbCount(given.width));
    const value = given.width === rounded ? given : c.bits.insert(this.load(c, 0, rounded), int(0), given);
    const count = limb.limbCount(value.width);
    c.out.activity++;
    if (c.style.immediate) storeWide(this.#words, Number(this.#start.value), count, value.value as bigint);
    else if (value.width > c.bits.widest)
      c.out.effect(`rt.storeWide(${this.#array}, ${numberOf(c.out, this.#start)}, ${count}, ${c.bits.bigOf(value)})`);
    else
      for (const [at, part] of (c.bits.limbsOf(value) as Limb[]).entries())
        c.out.effect(`${this.#word(c, at)} = ${part}`);
  }

  #word(c: Compilation, at: number): string {
    return `${this.#array}[${this.#start.value === undefined ? `${numberOf(c.out, this.#start)} + ${at}` : Number(this.#start.value) + at}]`;
  }
}
