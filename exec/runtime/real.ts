import { floorDivide } from "../../asl/fold.js";

export function bitLength(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return value === 0n ? 0 : 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits[0] as string, 16));
}

function integerRoot(value: bigint): bigint {
  let root = 1n << BigInt((bitLength(value) + 1) >> 1);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

/** An exact rational: top / bottom × 2^scale. The scale keeps the pseudocode's 2^1000000 for infinity small. */
export class Real {
  readonly top: bigint;
  readonly bottom: bigint;
  readonly scale: number;

  constructor(top: bigint, bottom = 1n, scale = 0) {
    this.top = top;
    this.bottom = bottom;
    this.scale = top === 0n ? 0 : scale;
  }

  static parse(text: string): Real {
    const [whole = "", written = ""] = text.split(".");
    const fraction = written.replace(/(?<!0)0+$/, "");
    const [top, fives] = [BigInt(whole + fraction), 5n ** BigInt(fraction.length)];
    return top % fives === 0n ? new Real(top / fives, 1n, -fraction.length) : new Real(top, fives, -fraction.length);
  }

  add(other: Real): Real {
    if (this.top === 0n || other.top === 0n) return this.top === 0n ? other : this;
    const scale = Math.min(this.scale, other.scale);
    const top =
      ((this.top * other.bottom) << BigInt(this.scale - scale)) +
      ((other.top * this.bottom) << BigInt(other.scale - scale));
    return new Real(top, this.bottom * other.bottom, scale);
  }

  negate(): Real {
    return new Real(-this.top, this.bottom, this.scale);
  }

  subtract(other: Real): Real {
    return this.add(other.negate());
  }

  multiply(other: Real): Real {
    return new Real(this.top * other.top, this.bottom * other.bottom, this.scale + other.scale);
  }

  divide({ top, bottom, scale }: Real): Real {
    if (top === 0n) throw new RangeError("division by zero");
    return this.multiply(top < 0n ? new Real(-bottom, -top, -scale) : new Real(bottom, top, -scale));
  }

  power(exponent: bigint): Real {
    if (this.top === 2n && this.bottom === 1n) return new Real(1n, 1n, (this.scale + 1) * Number(exponent));
    if (exponent < 0n) return new Real(1n).divide(this.power(-exponent));
    return new Real(this.top ** exponent, this.bottom ** exponent, this.scale * Number(exponent));
  }

  /** Negative, zero or positive. */
  compare(other: Real): number {
    const [mine, theirs] = [this.#sign(), other.#sign()];
    if (mine !== theirs || mine === 0) return mine - theirs;
    const apart = Math.abs(this.scale - other.scale) > 4096 ? this.#magnitude() - other.#magnitude() : 0;
    return Math.abs(apart) > 2 ? apart * mine : this.subtract(other).#sign();
  }

  abs(): Real {
    return this.top < 0n ? this.negate() : this;
  }

  floor(): bigint {
    const scaled = this.top << BigInt(this.scale);
    return this.bottom === 1n ? scaled : floorDivide(scaled, this.bottom);
  }

  /** The exponent of the highest power of two that is not above the magnitude. */
  log2(): bigint {
    const estimate = this.#magnitude();
    return BigInt(this.bottom !== 1n && this.abs().compare(new Real(1n, 1n, estimate)) < 0 ? estimate - 1 : estimate);
  }

  /** The square root to `bits` significant bits, rounded to odd so that a later rounding is still right. */
  squareRoot(bits: bigint): Real {
    if (this.top <= 0n) return new Real(0n);
    const shift = Number(bits - 1n - (this.log2() >> 1n));
    const scaled = new Real(this.top, this.bottom, this.scale + 2 * shift);
    const root = integerRoot(scaled.floor());
    return new Real(scaled.compare(new Real(root * root)) === 0 ? root : root | 1n, 1n, -shift);
  }

  toString(): string {
    return `${this.top}/${this.bottom}p${this.scale}`;
  }

  #sign(): number {
    return this.top < 0n ? -1 : this.top > 0n ? 1 : 0;
  }

  #magnitude(): number {
    return bitLength(this.top) - bitLength(this.bottom) + this.scale;
  }
}
