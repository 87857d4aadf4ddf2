import { floorDivide } from "../../asl/fold.js";
import { bitLength, Real } from "./real.js";

/** The pseudocode needs something that no source defines, or reaches a case that it does not cover. */
export class Unsupported {
  readonly missing: string;

  constructor(missing: string) {
    this.missing = missing;
  }
}

/** BigInt and Real refuse a division by zero, or a number too large to hold, with a RangeError. */
export function asUnsupported(error: unknown): Unsupported | undefined {
  if (error instanceof Unsupported) return error;
  if (!(error instanceof RangeError)) return undefined;
  if (/division by zero/i.test(error.message)) return new Unsupported("a division by zero in the pseudocode");
  return /BigInt|must be (positive|non-negative)/.test(error.message)
    ? new Unsupported("a number that is out of range")
    : undefined;
}

export function loadWide(words: Int32Array, at: number, count: number): bigint {
  let value = 0n;
  for (let word = count - 1; word >= 0; word--) value = (value << 32n) | BigInt((words[at + word] as number) >>> 0);
  return value;
}

export function storeWide(words: Int32Array, at: number, count: number, value: bigint): void {
  let rest = value;
  for (let word = 0; word < count; word++, rest >>= 32n) words[at + word] = Number(BigInt.asIntN(32, rest));
}

/** What generated code calls, and what folds the same operations on constants. */
export const HELPERS = {
  loadWide,
  storeWide,
  floorDivide,
  modulo: (a: bigint, b: bigint): bigint => a - b * floorDivide(a, b),
  bitCount: (value: bigint): number => value.toString(2).replaceAll("0", "").length,
  highestBit: (value: bigint): number => bitLength(value) - 1,
  lowestBit: (value: bigint, width: number): number => (value === 0n ? width : bitLength(value & -value) - 1),
  real: (value: bigint): Real => new Real(value),
  raise: (error: unknown): never => {
    throw error;
  },
};
