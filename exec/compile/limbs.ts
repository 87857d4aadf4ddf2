import type { Emitter } from "./emitter.js";
import type { Limb } from "./values.js";

const known = (limb: Limb): limb is number => typeof limb === "number";
export const limbCount = (width: number): number => (width + 31) >> 5;
export const lowMask = (width: number): number => (width >= 32 ? -1 : (2 ** width - 1) | 0);

export function and(out: Emitter, a: Limb, b: Limb): Limb {
  if (known(a)) return known(b) ? a & b : and(out, b, a);
  return b === 0 ? 0 : b === -1 || a === b ? a : out.pure(`${a} & ${b}`);
}

export function or(out: Emitter, a: Limb, b: Limb): Limb {
  if (known(a)) return known(b) ? a | b : or(out, b, a);
  return b === -1 ? -1 : b === 0 || a === b ? a : out.pure(`${a} | ${b}`);
}

export function xor(out: Emitter, a: Limb, b: Limb): Limb {
  if (known(a)) return known(b) ? a ^ b : xor(out, b, a);
  return b === 0 ? a : a === b ? 0 : out.pure(`${a} ^ ${b}`);
}

/** Left by a positive count, and right without sign by a negative one. */
export function shift(out: Emitter, a: Limb, count: number): Limb {
  if (count === 0 || Math.abs(count) >= 32) return count === 0 ? a : 0;
  if (known(a)) return count > 0 ? a << count : a >>> -count;
  return out.pure(count > 0 ? `${a} << ${count}` : `${a} >>> ${-count}`);
}

/** Copies bit `width - 1` into the bits above it. */
export function signExtended(out: Emitter, a: Limb, width: number): Limb {
  if (width === 32) return a;
  return known(a) ? (a << (32 - width)) >> (32 - width) : out.pure(`${a} << ${32 - width} >> ${32 - width}`);
}

export const signOf = (out: Emitter, a: Limb): Limb => (known(a) ? a >> 31 : out.pure(`${a} >> 31`));

export function limbsOfValue(value: bigint, count: number): number[] {
  const limbs: number[] = [];
  for (let rest = value; limbs.length < count; rest >>= 32n) limbs.push(Number(BigInt.asIntN(32, rest)));
  return limbs;
}

export function limbsOfBig(out: Emitter, big: string, count: number): Limb[] {
  return Array.from({ length: count }, (_, at) =>
    out.pure(`Number(BigInt.asIntN(32, ${at === 0 ? big : `${big} >> ${32 * at}n`}))`),
  );
}

export function bigOfLimbs(out: Emitter, limbs: readonly Limb[], signed: boolean): string {
  const parts = limbs.flatMap((limb, at) =>
    limb === 0
      ? []
      : [`BigInt(${limb}${signed && at === limbs.length - 1 ? "" : " >>> 0"})${at === 0 ? "" : ` << ${32 * at}n`}`],
  );
  return out.pure(parts.join(" | ") || "0n");
}

/** `width` bits from bit `low` of a value that has `total` bits. */
export function extract(out: Emitter, limbs: readonly Limb[], low: number, width: number, total: number): Limb[] {
  const result: Limb[] = [];
  for (let done = 0; done < width; done += 32) {
    const [at, offset, wanted] = [(low + done) >> 5, (low + done) & 31, Math.min(32, width - done)];
    const spills = offset + wanted > 32;
    const joined = or(
      out,
      shift(out, limbs[at] ?? 0, -offset),
      spills ? shift(out, limbs[at + 1] ?? 0, 32 - offset) : 0,
    );
    result.push(offset + wanted === 32 || low + done + wanted >= total ? joined : and(out, joined, lowMask(wanted)));
  }
  return result;
}

/** Puts `width` bits at bit `low`. Where the place is known to be `empty`, it is not cleared first. */
export function deposit(
  out: Emitter,
  limbs: Limb[],
  low: number,
  part: readonly Limb[],
  width: number,
  empty: boolean,
): void {
  for (let done = 0; done < width; done += 32) {
    const [at, offset, wanted] = [(low + done) >> 5, (low + done) & 31, Math.min(32, width - done)];
    for (const [index, count] of offset + wanted > 32
      ? ([
          [at, offset],
          [at + 1, offset - 32],
        ] as const)
      : ([[at, offset]] as const)) {
      const kept = empty
        ? (limbs[index] as Limb)
        : and(out, limbs[index] as Limb, ~(shift(out, lowMask(wanted), count) as number));
      limbs[index] = or(out, kept, shift(out, part[done >> 5] as Limb, count));
    }
  }
}

function carryOut(out: Emitter, x: Limb, y: Limb, carry: Limb, sum: Limb): Limb {
  // A sum has wrapped if it is below one of its terms, or with a carry in, not above it.
  const term = x === 0 ? y : x;
  if (!known(sum) && (known(carry) || x === 0 || y === 0))
    return out.pure(`+(${sum} >>> 0 ${carry === 1 ? "<=" : "<"} ${term} >>> 0)`);
  return shift(out, or(out, and(out, x, y), and(out, or(out, x, y), xor(out, sum, -1))), -31);
}

export function add(out: Emitter, a: readonly Limb[], b: readonly Limb[], carryIn: Limb = 0): Limb[] {
  let carry = carryIn;
  return a.map((x, at) => {
    const y = b[at] as Limb;
    const terms = [x, y, carry].filter((term) => term !== 0);
    const sum = terms.every(known)
      ? terms.reduce<number>((total, term) => (total + term) | 0, 0)
      : terms.length === 1
        ? (terms[0] as Limb)
        : out.pure(`${terms.join(" + ")} | 0`);
    if (at < a.length - 1) carry = terms.length < 2 ? 0 : carryOut(out, x, y, carry, sum);
    return sum;
  });
}

export function subtract(out: Emitter, a: readonly Limb[], b: readonly Limb[]): Limb[] {
  return add(
    out,
    a,
    b.map((limb) => xor(out, limb, -1)),
    1,
  );
}

/** The low limbs of the product, as many as each factor has. */
export function multiply(out: Emitter, a: readonly Limb[], b: readonly Limb[]): Limb[] {
  let total: Limb[] = a.map(() => 0);
  for (const [i, x] of a.entries()) {
    for (const [j, y] of b.entries()) {
      if (x === 0 || y === 0 || i + j >= a.length) continue;
      const low = out.pure(`Math.imul(${x}, ${y})`);
      // The double's product is off by far less than 2^31, so taking the exact low half away and rounding gives the high half.
      const high = out.pure(`((${x} >>> 0) * (${y} >>> 0) - (${low} >>> 0)) * ${2 ** -32} + 0.5 | 0`);
      total = add(
        out,
        total,
        total.map((_, at) => (at === i + j ? low : at === i + j + 1 ? high : 0)),
      );
    }
  }
  return total;
}

export function equal(out: Emitter, a: readonly Limb[], b: readonly Limb[]): boolean | string {
  const tests: string[] = [];
  for (const [at, x] of a.entries()) {
    const y = b[at] as Limb;
    if (x !== y && known(x) && known(y)) return false;
    if (x !== y) tests.push(`${x} === ${y}`);
  }
  return tests.length === 0 || out.pure(tests.join(" && "));
}
