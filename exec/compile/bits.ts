import { ones } from "../../schema/bits.js";
import { LIMITS } from "../../support/limits.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Emitter } from "./emitter.js";
import * as integers from "./integers.js";
import * as limb from "./limbs.js";
import { type Bits, type Bool, bool, constantBits, type Int, int, type Limb } from "./values.js";

export interface Displacement {
  readonly base: Bits;
  readonly by: bigint;
}

/** Operations on bit vectors. One up to `widest` bits is held in limbs, and a wider one in a bigint. */
export class BitsOperations {
  readonly #out: Emitter;
  readonly widest: number;
  readonly #displaced = new WeakMap<readonly Limb[], Displacement>();

  constructor(out: Emitter, widest: number) {
    this.#out = out;
    this.widest = widest;
  }

  zeros(width: number): Bits {
    if (!(width >= 0 && width <= LIMITS.valueBits)) throw new Unsupported(`a value of ${width} bits`);
    return constantBits(0n, width);
  }

  fromLimbs(limbs: readonly Limb[], width: number): Bits {
    if (limbs.some((each) => typeof each === "string"))
      return { kind: "bits", width, value: undefined, limbs, big: undefined, layout: undefined };
    return constantBits(
      limbs.reduceRight((value, each) => (value << 32n) | BigInt((each as number) >>> 0), 0n),
      width,
    );
  }

  /** From code for a bigint. Unless it is `exact`, it may have bits above the width. */
  fromBig(code: string, width: number, exact = false): Bits {
    const big = this.#out.pure(exact ? code : `BigInt.asUintN(${width}, ${code})`);
    if (width > this.widest) return { kind: "bits", width, value: undefined, limbs: undefined, big, layout: undefined };
    return this.fromLimbs(limb.limbsOfBig(this.#out, big, limb.limbCount(width)), width);
  }

  limbsOf({ value, limbs, big, width }: Bits): readonly Limb[] {
    return (
      limbs ??
      (value === undefined
        ? limb.limbsOfBig(this.#out, big as string, limb.limbCount(width))
        : limb.limbsOfValue(value, limb.limbCount(width)))
    );
  }

  bigOf({ value, limbs, big }: Bits): string {
    return big ?? (value === undefined ? limb.bigOfLimbs(this.#out, limbs ?? [], false) : integers.bigLiteral(value));
  }

  toInt(source: Bits, signed: boolean): Int {
    const { width, value, limbs } = source;
    if (value !== undefined) return int(signed ? BigInt.asIntN(width, value) : value);
    const range = signed ? { min: -(1n << BigInt(width - 1)), max: ones(width - 1) } : { min: 0n, max: ones(width) };
    if (!limbs || width > 128)
      return integers.fromBig(
        this.#out,
        signed ? `BigInt.asIntN(${width}, ${this.bigOf(source)})` : this.bigOf(source),
        range,
      );
    const used = limbs.findLastIndex((each) => each !== 0) + 1;
    if (used < limbs.length) return integers.fromLimbs(this.#out, limbs, { min: 0n, max: ones(32 * used) });
    return integers.fromLimbs(
      this.#out,
      signed ? limbs.with(-1, limb.signExtended(this.#out, limbs.at(-1) as Limb, ((width - 1) & 31) + 1)) : limbs,
      range,
    );
  }

  /** `width` bits of a vector, or of an integer's two's complement. */
  slice(source: Bits | Int, low: Int, width: number): Bits {
    const out = this.#out;
    const at = low.value === undefined ? undefined : Number(low.value);
    const total = source.kind === "bits" ? source.width : Infinity;
    if (width <= 0 || (at ?? 0) < 0 || (at ?? 0) + width > Math.min(total, LIMITS.valueBits)) {
      if (width !== 0) throw new Unsupported(`a slice of ${width} bits at ${at} of ${total} bits`);
      return this.zeros(0);
    }
    if (at !== undefined && source.value !== undefined) return constantBits(source.value >> BigInt(at), width);
    if (at === 0 && width === total) return { ...(source as Bits), layout: undefined };
    if (at !== undefined && !source.big && width <= this.widest) {
      const limbs =
        source.kind === "bits" ? this.limbsOf(source) : integers.limbsOf(out, source, limb.limbCount(at + width));
      return this.fromLimbs(limb.extract(out, limbs, at, width, total), width);
    }
    if (source.kind === "bits" && total <= 32)
      return this.fromLimbs(
        [out.pure(`${this.limbsOf(source)[0]} >>> ${integers.numberOf(out, low)} & ${limb.lowMask(width)}`)],
        width,
      );
    const big = source.kind === "bits" ? this.bigOf(source) : integers.bigOf(out, source);
    return this.fromBig(at === 0 ? big : `${big} >> ${integers.bigOf(out, low)}`, width);
  }

  insert(target: Bits, low: Int, part: Bits): Bits {
    const { width, layout } = target;
    const at = low.value === undefined ? undefined : Number(low.value);
    if (at !== undefined && (at < 0 || at + part.width > width))
      throw new Unsupported(`a slice of ${part.width} bits at ${at} of ${width} bits`);
    if (at !== undefined && target.value !== undefined && part.value !== undefined) {
      return constantBits(
        target.value ^ ((BigInt.asUintN(part.width, target.value >> BigInt(at)) ^ part.value) << BigInt(at)),
        width,
        layout,
      );
    }
    if (at !== undefined && width <= this.widest) {
      const limbs = [...this.limbsOf(target)];
      limb.deposit(this.#out, limbs, at, this.limbsOf(part), part.width, false);
      return { ...this.fromLimbs(limbs, width), layout };
    }
    const [whole, shift] = [this.bigOf(target), integers.bigOf(this.#out, low)];
    return {
      ...this.fromBig(
        `${whole} ^ (BigInt.asUintN(${part.width}, ${whole} >> ${shift}) ^ ${this.bigOf(part)}) << ${shift}`,
        width,
        true,
      ),
      layout,
    };
  }

  /** The first part is the most significant. */
  concatenate(parts: readonly Bits[]): Bits {
    const width = this.zeros(parts.reduce((sum, part) => sum + part.width, 0)).width;
    if (parts.every(({ value }) => value !== undefined))
      return constantBits(
        parts.reduce((whole, part) => (whole << BigInt(part.width)) | (part.value as bigint), 0n),
        width,
      );
    let low = width;
    const placed = parts.map((part) => {
      low -= part.width;
      return { part, low };
    });
    if (width > this.widest)
      return this.fromBig(
        placed.flatMap(({ part, low: at }) => (part.value === 0n ? [] : `${this.bigOf(part)} << ${at}n`)).join(" | "),
        width,
        true,
      );
    const limbs: Limb[] = new Array(limb.limbCount(width)).fill(0);
    for (const { part, low: at } of placed) limb.deposit(this.#out, limbs, at, this.limbsOf(part), part.width, true);
    return this.fromLimbs(limbs, width);
  }

  extend(source: Bits, width: number, signed: boolean): Bits {
    if (width < source.width) throw new Unsupported(`an extension of ${source.width} bits to ${width}`);
    if (width === source.width) return source;
    return signed
      ? this.slice(this.toInt(source, true), int(0), width)
      : { ...this.concatenate([this.zeros(width - source.width), source]), layout: source.layout };
  }

  replicate(source: Bits, count: number): Bits {
    const { width } = this.zeros(source.width * count);
    if (width === 0) return this.zeros(0);
    if (source.width === 1 && count > 0) return this.extend(source, width, true);
    if (width <= this.widest || source.value !== undefined) return this.concatenate(new Array(count).fill(source));
    return this.fromBig(
      `${this.bigOf(source)} * ${integers.bigLiteral(ones(width) / ones(source.width))}`,
      width,
      true,
    );
  }

  /** AND, OR, XOR, and addition, subtraction and multiplication that wrap. */
  combine(operator: string, a: Bits, b: Bits): Bits {
    const { width } = a;
    const operation = OPERATIONS[operator];
    if (!operation || b.width !== width)
      throw new Unsupported(`the operator ${operator} on ${width} and ${b.width} bits`);
    if (a.value !== undefined && b.value !== undefined)
      return constantBits(operation.fold(a.value, b.value), width, a.layout);
    if (width > this.widest)
      return this.fromBig(`${this.bigOf(a)} ${operation.code} ${this.bigOf(b)}`, width, operation.code !== operator);
    if (operator === "+" && b.value !== undefined && width % 32 === 0) return this.#displace(a, b.value);
    const limbs = operation.limbs(this.#out, this.limbsOf(a), this.limbsOf(b));
    return this.fromLimbs(
      operation.code === operator ? limb.extract(this.#out, limbs, 0, width, Infinity) : limbs,
      width,
    );
  }

  /** A value as a variable plus a constant. */
  displacementOf(value: Bits): Displacement {
    return (value.limbs && this.#displaced.get(value.limbs)) ?? { base: value, by: 0n };
  }

  /** A run of additions, such as the addresses of a vector's elements, all start from the same base. */
  #displace(value: Bits, amount: bigint): Bits {
    const { base, by } = this.displacementOf(value);
    const total = constantBits(by + amount, value.width);
    const limbs = limb.add(this.#out, this.limbsOf(base), this.limbsOf(total));
    this.#displaced.set(limbs, { base, by: total.value as bigint });
    return this.fromLimbs(limbs, value.width);
  }

  not(source: Bits): Bits {
    return this.combine("XOR", source, constantBits(-1n, source.width));
  }

  equal(a: Bits, b: Bits): Bool {
    if (a.value !== undefined && b.value !== undefined) return bool(a.value === b.value);
    if (a.width !== b.width) return integers.equalInts(this.#out, this.toInt(a, false), this.toInt(b, false));
    return bool(
      a.big || b.big
        ? this.#out.pure(`${this.bigOf(a)} === ${this.bigOf(b)}`)
        : limb.equal(this.#out, this.limbsOf(a), this.limbsOf(b)),
    );
  }

  shift(kind: "LSL" | "LSR" | "ASR" | "ROR", source: Bits, amount: Int): Bits {
    const { width } = source;
    if (amount.value === undefined) {
      const [value, count] = [this.bigOf(source), integers.bigOf(this.#out, amount)];
      if (kind === "ROR") return this.fromBig(`(${value} << ${width}n | ${value}) >> ${count} % ${width}n`, width);
      return this.fromBig(
        kind === "LSL"
          ? `${count} < ${width}n ? ${value} << ${count} : 0n`
          : `${kind === "ASR" ? `BigInt.asIntN(${width}, ${value})` : value} >> ${count}`,
        width,
      );
    }
    const count =
      kind === "ROR"
        ? Number(amount.value % BigInt(width))
        : Math.min(Number(amount.value), kind === "ASR" ? width - 1 : width);
    if (kind === "LSL") return this.concatenate([this.slice(source, int(0), width - count), this.zeros(count)]);
    const upper = this.slice(source, int(count), width - count);
    return kind === "ROR"
      ? this.concatenate([this.slice(source, int(0), count), upper])
      : this.extend(upper, width, kind === "ASR");
  }
}

type LimbOperation = (out: Emitter, a: readonly Limb[], b: readonly Limb[]) => Limb[];
const each =
  (operation: typeof limb.and): LimbOperation =>
  (out, a, b) =>
    a.map((x, at) => operation(out, x, b[at] as Limb));

const OPERATIONS: Readonly<
  Record<string, { code: string; fold: (a: bigint, b: bigint) => bigint; limbs: LimbOperation }>
> = {
  AND: { code: "&", fold: (a, b) => a & b, limbs: each(limb.and) },
  OR: { code: "|", fold: (a, b) => a | b, limbs: each(limb.or) },
  XOR: { code: "^", fold: (a, b) => a ^ b, limbs: each(limb.xor) },
  "+": { code: "+", fold: (a, b) => a + b, limbs: limb.add },
  "-": { code: "-", fold: (a, b) => a - b, limbs: limb.subtract },
  "*": { code: "*", fold: (a, b) => a * b, limbs: limb.multiply },
};
