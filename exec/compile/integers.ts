import { LIMITS } from "../../support/limits.js";
import { HELPERS, Unsupported } from "../runtime/helpers.js";
import { bitLength } from "../runtime/real.js";
import type { Emitter } from "./emitter.js";
import * as limb from "./limbs.js";
import { type Bool, bool, type Int, int, type Limb } from "./values.js";

const SAFE = 2n ** 53n;
const MOST_LIMBS = 5;

export type Range = Readonly<{ min?: bigint | undefined; max?: bigint | undefined }>;

export const within = ({ min, max }: Range, low: bigint, high: bigint): boolean =>
  min !== undefined && max !== undefined && min >= low && max <= high;
export const isSafe = (range: Range): boolean => within(range, -SAFE, SAFE);
const isInt32 = (range: Range): boolean => within(range, -(2n ** 31n), 2n ** 31n - 1n);
const isNatural = ({ min }: Range): boolean => min !== undefined && min >= 0n;

export function dynamicInt({ min, max }: Range, form: Pick<Int, "number" | "limbs" | "big">): Int {
  return min !== undefined && min === max
    ? int(min)
    : { kind: "int", value: undefined, min, max, number: form.number, limbs: form.limbs, big: form.big };
}

export function hull(values: readonly (bigint | undefined)[]): Range {
  if (values.includes(undefined)) return {};
  const all = values as bigint[];
  return { min: all.reduce((a, b) => (a < b ? a : b)), max: all.reduce((a, b) => (a > b ? a : b)) };
}

function limbsNeeded(range: Range): number {
  const { min, max } = range;
  if (min === undefined || max === undefined) return Infinity;
  return Math.max(
    1,
    limb.limbCount(isNatural(range) ? bitLength(max) : Math.max(bitLength(min + 1n), bitLength(max)) + 1),
  );
}

export const bigLiteral = (value: bigint): string =>
  value < 0n ? `(${value}n)` : value < 1024n ? `${value}n` : `0x${value.toString(16)}n`;

export function bigOf(out: Emitter, value: Int): string {
  if (value.value !== undefined) return bigLiteral(value.value);
  return (
    value.big ??
    (value.number ? out.pure(`BigInt(${value.number})`) : limb.bigOfLimbs(out, value.limbs ?? [], !isNatural(value)))
  );
}

/** For a value that is known, or trusted, to fit a double. */
export function numberOf(out: Emitter, value: Int): string {
  if (value.value !== undefined) return value.value < 0n ? `(${value.value})` : `${value.value}`;
  return value.number ?? out.pure(`Number(${bigOf(out, value)})`);
}

/** The low limbs of the two's complement. */
export function limbsOf(out: Emitter, value: Int, count: number): Limb[] {
  if (value.value !== undefined) return limb.limbsOfValue(value.value, count);
  if (!value.limbs && !value.number) return limb.limbsOfBig(out, value.big as string, count);
  const number = value.number;
  const own = value.limbs ?? [
    out.pure(`${number} | 0`),
    ...(limbsNeeded(value) > 1 ? [out.pure(`Math.floor(${number} / ${2 ** 32}) | 0`)] : []),
  ];
  const fill = count <= own.length || isNatural(value) ? 0 : limb.signOf(out, own.at(-1) as Limb);
  return Array.from({ length: count }, (_, at) => own[at] ?? fill);
}

/** An integer from limbs that hold all of it. */
export function fromLimbs(out: Emitter, limbs: readonly Limb[], range: Range): Int {
  const own = limbs.slice(0, limbsNeeded(range));
  const [low = 0, high] = own;
  const unsigned = (part: Limb): string => `(${part} >>> 0)`;
  const text =
    high === undefined ? (isInt32(range) ? `${low}` : unsigned(low)) : `${high} * ${2 ** 32} + ${unsigned(low)}`;
  return dynamicInt(range, { limbs: own, number: !isSafe(range) ? undefined : text === low ? text : out.pure(text) });
}

export function fromBig(out: Emitter, code: string, range: Range = {}): Int {
  return dynamicInt(range, isSafe(range) ? { number: out.pure(`Number(${code})`) } : { big: out.pure(code) });
}

function limited(count: bigint): bigint {
  if (count > LIMITS.valueBits || count < -LIMITS.valueBits)
    throw new Unsupported(`a number of more than ${LIMITS.valueBits} bits`);
  return count;
}

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new Unsupported("a division by zero in the pseudocode");
  return divisor;
}

const FOLDS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  DIV: (a, b) => HELPERS.floorDivide(a, nonZero(b)),
  MOD: (a, b) => HELPERS.modulo(a, nonZero(b)),
  "<<": (a, b) => a << limited(b),
  ">>": (a, b) => a >> b,
  "^": (a, b) => (b < 0n ? 0n : a ** (limited(b * BigInt(bitLength(a) >> 1)) < 0n ? 0n : b)),
};

function rangeOf(operator: string, a: Int, b: Int): Range {
  if (operator === "MOD")
    return b.max !== undefined && isNatural(b) ? { min: 0n, max: b.max > 0n ? b.max - 1n : 0n } : {};
  if (a.min === undefined || a.max === undefined) return {};
  if (operator === "DIV" && b.value === undefined)
    return isNatural(a) && isNatural(b) ? { min: 0n, max: a.max } : hull([a.min - 1n, a.max, -a.min, -a.max - 1n]);
  if (b.min === undefined || b.max === undefined || operator === "^") return {};
  if ((operator === "<<" || operator === ">>") && !within(b, -256n, 256n))
    return operator === ">>" && isNatural(b) ? hull([a.min, a.max, 0n]) : {};
  const fold = FOLDS[operator] as (a: bigint, b: bigint) => bigint;
  return hull([fold(a.min, b.min), fold(a.min, b.max), fold(a.max, b.min), fold(a.max, b.max)]);
}

function asNumbers(out: Emitter, operator: string, a: Int, b: Int): string | undefined {
  const [x, y] = [numberOf(out, a), numberOf(out, b)];
  if (operator === "DIV") return within(a, -(2n ** 40n), 2n ** 40n) ? `Math.floor(${x} / ${y})` : undefined;
  if (operator === "MOD")
    return isNatural(a) ? `${x} % ${y}` : within(b, 0n, 2n ** 52n) ? `(${x} % ${y} + ${y}) % ${y}` : undefined;
  if (operator === ">>")
    return isInt32(a) && within(b, 0n, 31n)
      ? `${x} >> ${y}`
      : within(b, -64n, 64n)
        ? `Math.floor(${x} / 2 ** ${y})`
        : undefined;
  return operator === "<<" ? `Math.floor(${x} * 2 ** ${y})` : `${x} ${operator} ${y}`;
}

const exponentOf = ({ value }: Int): number | undefined =>
  value !== undefined && value > 0n && (value & (value - 1n)) === 0n ? bitLength(value) - 1 : undefined;

const addends = new WeakMap<Int, [Int, Int]>();
const hasLimbs = ({ limbs, value }: Int): boolean => limbs !== undefined || value !== undefined;

function asLimbs(out: Emitter, operator: string, a: Int, b: Int, count: number): Limb[] | undefined {
  const exponent = exponentOf(b);
  if (operator === "MOD" && exponent !== undefined)
    return limb.extract(out, limbsOf(out, a, count), 0, exponent, Infinity);
  const right =
    operator === "DIV"
      ? exponent
      : operator === ">>" && within(b, 0n, 128n) && b.value !== undefined
        ? Number(b.value)
        : undefined;
  if (right !== undefined)
    return limb.extract(out, limbsOf(out, a, count + limb.limbCount(right)), right, 32 * count, Infinity);
  // An addition with carry is written as two additions.
  const [x, y] = operator === "+" && within(b, 0n, 1n) ? (addends.get(a) ?? []) : [];
  if (x && y) return limb.add(out, limbsOf(out, x, count), limbsOf(out, y, count), limbsOf(out, b, 1)[0]);
  const operation =
    operator === "+" ? limb.add : operator === "-" ? limb.subtract : operator === "*" ? limb.multiply : undefined;
  return operation?.(out, limbsOf(out, a, count), limbsOf(out, b, count));
}

export function arithmetic(out: Emitter, written: string, a: Int, b: Int): Int {
  const operator = written === "DIVRM" ? "DIV" : written;
  const fold = FOLDS[operator];
  if (!fold) throw new Unsupported(`the operator ${written} on integers`);
  if (a.value !== undefined && b.value !== undefined) return int(fold(a.value, b.value));
  if (operator === "^" && a.value === 2n) return arithmetic(out, "<<", int(1), b);
  if (operator === "<<" && b.value !== undefined && b.value >= 0n)
    return arithmetic(out, "*", a, int(1n << limited(b.value)));
  if (b.value === (operator === "*" || operator === "DIV" ? 1n : 0n) && operator !== "MOD" && operator !== "^")
    return a;
  if (a.value === (operator === "*" ? 1n : 0n) && (operator === "+" || operator === "*")) return b;
  const range = rangeOf(operator, a, b);
  // Beyond 32 bits a number is a double, and adding limbs is faster than converting to one and back.
  const prefersLimbs = (operator === "+" || operator === "-") && !isInt32(range) && hasLimbs(a) && hasLimbs(b);
  const number = isSafe(range) && isSafe(a) && isSafe(b) && !prefersLimbs ? asNumbers(out, operator, a, b) : undefined;
  if (number !== undefined) return dynamicInt(range, { number: out.pure(number) });
  const count = limbsNeeded(range);
  const limbs = count <= MOST_LIMBS && !a.big && !b.big ? asLimbs(out, operator, a, b, count) : undefined;
  if (limbs) {
    const result = fromLimbs(out, limbs, range);
    if (operator === "+") addends.set(result, [a, b]);
    return result;
  }
  const [x, y] = [bigOf(out, a), bigOf(out, b)];
  return fromBig(
    out,
    operator === "DIV"
      ? `rt.floorDivide(${x}, ${y})`
      : operator === "MOD"
        ? `rt.modulo(${x}, ${y})`
        : `${x} ${operator === "^" ? "**" : operator} ${y}`,
    range,
  );
}

const surelyBelow = (a: Range, b: Range, orEqual: bigint): boolean =>
  a.max !== undefined && b.min !== undefined && a.max < b.min + orEqual;

export function lessThan(out: Emitter, a: Int, b: Int): Bool {
  if (surelyBelow(a, b, 0n) || surelyBelow(b, a, 1n)) return bool(surelyBelow(a, b, 0n));
  if (isSafe(a) && isSafe(b)) return bool(out.pure(`${numberOf(out, a)} < ${numberOf(out, b)}`));
  const difference = a.big || b.big ? undefined : arithmetic(out, "-", a, b);
  return bool(out.pure(difference?.limbs ? `${difference.limbs.at(-1)} < 0` : `${bigOf(out, a)} < ${bigOf(out, b)}`));
}

export function equalInts(out: Emitter, a: Int, b: Int): Bool {
  if (a.value !== undefined && b.value !== undefined) return bool(a.value === b.value);
  if (surelyBelow(a, b, 0n) || surelyBelow(b, a, 0n)) return bool(false);
  if (isSafe(a) && isSafe(b) && !(a.limbs && b.limbs))
    return bool(out.pure(`${numberOf(out, a)} === ${numberOf(out, b)}`));
  const count = limbsNeeded(hull([a.min, a.max, b.min, b.max]));
  return bool(
    a.big || b.big || count > MOST_LIMBS
      ? out.pure(`${bigOf(out, a)} === ${bigOf(out, b)}`)
      : limb.equal(out, limbsOf(out, a, count), limbsOf(out, b, count)),
  );
}
