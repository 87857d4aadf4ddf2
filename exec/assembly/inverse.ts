import { cached, groupBy } from "../../support/collections.js";
import type { BitPattern } from "../decode/decode-tree.js";
import { type WordCode, wordFunction } from "./operand-code.js";
import { settingsOf, singleBits } from "./word-bits.js";

/** Evenly spaced numbers. */
export interface Run {
  readonly first: number;
  readonly last: number;
  readonly step: number;
}

/** An expression, backwards. */
export interface Inverse {
  /** The settings of its bits that give a number, the lowest first. */
  solve(number: number): BitPattern[];
  /** The numbers that it can give, in order. */
  runs(): Run[];
}

const MOST_BITS_TO_LIST = 12;

export function runsOf(numbers: Iterable<number>): Run[] {
  const runs: { first: number; last: number; step: number }[] = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && (run.first === run.last || number - run.last === run.step))
      [run.step, run.last] = [number - run.last, number];
    else runs.push({ first: number, last: number, step: 1 });
  }
  return runs;
}

function listedInverse(evaluate: (setting: number) => number, mask: number): Inverse {
  const settings = groupBy(settingsOf(mask), evaluate);
  return {
    solve: (number) => settings.get(number)?.map((value) => ({ mask, value })) ?? [],
    runs: () => runsOf(settings.keys()),
  };
}

/** A wide operand is a weighted sum of its bits. An answer is checked, so one that is not finds none. */
function weightedInverse(evaluate: (setting: number) => number, mask: number): Inverse {
  const weights = singleBits(mask)
    .map((bit) => ({ bit, weight: evaluate(bit) - evaluate(0) }))
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
  const lowest = weights.reduce((setting, { bit, weight }) => (weight < 0 ? setting | bit : setting), 0);
  return {
    solve(number) {
      let [value, rest] = [lowest, number - evaluate(lowest)];
      for (const { bit, weight } of weights) {
        if (weight === 0 || Math.abs(weight) > rest) continue;
        value ^= bit;
        rest -= Math.abs(weight);
      }
      return evaluate(value) === number ? [{ mask, value }] : [];
    },
    runs: () => [
      { first: evaluate(lowest), last: evaluate(lowest ^ mask), step: Math.abs(weights.at(-1)?.weight ?? 1) },
    ],
  };
}

const inverses = new Map<string, Inverse>();

/** Solves for the bits that `code` reads and that are not `fixed`. */
export function inverseOf(code: WordCode, fixed: BitPattern): Inverse {
  const [free, given] = [code.mask & ~fixed.mask, fixed.value & code.mask];
  if (inverses.size > 10_000) inverses.clear();
  return cached(inverses, `${free} ${given} ${code.text}`, () => {
    const number = wordFunction<number>(code.text);
    const invert = singleBits(free).length <= MOST_BITS_TO_LIST ? listedInverse : weightedInverse;
    return invert((setting) => number(given | setting), free);
  });
}
