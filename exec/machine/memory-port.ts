import type { Compilation } from "../compile/compilation.js";
import { limbCount } from "../compile/limbs.js";
import type { Bits, Limb } from "../compile/values.js";
import { FlatMemory, type Memory, STAGING_BYTES } from "./memory.js";

/** Accesses this close to a base are tested together. */
const NEAR = 256;

export class MemoryFault {
  readonly address: bigint;
  readonly access: "read" | "write";

  constructor(address: bigint, access: "read" | "write") {
    this.address = address;
    this.access = access;
  }
}

/**
 * Compiled code's way to memory. It reaches the largest region of a FlatMemory directly, through `view`.
 * Any other access goes through the bytes just after that region, and then through the Memory interface.
 */
export class MemoryPort {
  readonly view: DataView;
  readonly #memory: Memory;
  readonly #staging: Uint8Array;
  readonly #low: number;
  readonly #high: number;
  readonly #size: number;

  constructor(memory: Memory) {
    // A subclass may want to see every access.
    const regions = memory.constructor === FlatMemory ? (memory as FlatMemory).regions : [];
    const [direct] = regions
      .filter(({ address, bytes }) => address >> 32n === (address + BigInt(bytes.length)) >> 32n)
      .toSorted((a, b) => b.bytes.length - a.bytes.length);
    this.#memory = memory;
    this.#size = direct?.bytes.length ?? 0;
    this.view = new DataView(direct?.bytes.buffer ?? new ArrayBuffer(STAGING_BYTES));
    this.#staging = new Uint8Array(this.view.buffer, this.#size);
    this.#low = Number(BigInt.asIntN(32, direct?.address ?? 0n));
    this.#high = Number(BigInt.asIntN(32, (direct?.address ?? 0n) >> 32n));
  }

  /** Brings bytes to where `view` can read them, and gives that offset. */
  fetch(low: number, high: number, ignoredTop: number, length: number): number {
    const address = addressOf(low, high, ignoredTop);
    if (!this.#memory.read(address, this.#staging.subarray(0, length))) throw new MemoryFault(address, "read");
    return this.#size;
  }

  commit(low: number, high: number, ignoredTop: number, length: number): void {
    const address = addressOf(low, high, ignoredTop);
    if (!this.#memory.write(address, this.#staging.slice(0, length))) throw new MemoryFault(address, "write");
  }

  has(low: number, high: number, ignoredTop: number, length: number): boolean {
    return this.#memory.read(addressOf(low, high, ignoredTop), this.#staging.subarray(0, length));
  }

  load(c: Compilation, address: Bits, ignoredTop: number, width: number): Bits {
    const [low, high] = c.bits.limbsOf(address) as [Limb, Limb];
    const [bytes, get] = [width / 8, width === 8 ? "getUint8" : width === 16 ? "getUint16" : "getInt32"] as const;
    const positions = Array.from({ length: limbCount(width) }, (_, at) => 4 * at);
    if (c.style.immediate) {
      const offset = this.fetch(low as number, high as number, ignoredTop, bytes);
      c.out.activity++;
      return c.bits.fromLimbs(
        positions.map((at) => this.view[get](offset + at, true)),
        width,
      );
    }
    const offset = c.out.result(
      `${this.#directly(c, address, bytes)}port.fetch(${low}, ${high}, ${ignoredTop}, ${bytes})`,
    );
    const loaded = c.bits.fromLimbs(
      positions.map((at) => c.out.read(`m.${get}(${offset}${at ? ` + ${at}` : ""}, true)`)),
      width,
    );
    return width > c.bits.widest ? c.bits.fromBig(c.bits.bigOf(loaded), width, true) : loaded;
  }

  store(c: Compilation, address: Bits, ignoredTop: number, value: Bits): void {
    const [low, high] = c.bits.limbsOf(address) as [Limb, Limb];
    const [bytes, set] = [
      value.width / 8,
      value.width === 8 ? "setUint8" : value.width === 16 ? "setUint16" : "setInt32",
    ] as const;
    const limbs = c.bits.limbsOf(value);
    if (c.style.immediate) {
      for (const [at, limb] of limbs.entries()) this.view[set](this.#size + 4 * at, limb as number, true);
      this.commit(low as number, high as number, ignoredTop, bytes);
      c.out.activity++;
      return;
    }
    const offset = c.out.read(`${this.#directly(c, address, bytes)}${this.#size}`);
    for (const [at, limb] of limbs.entries())
      c.out.effect(`m.${set}(${offset}${at ? ` + ${4 * at}` : ""}, ${limb}, true)`);
    c.out.effect(`if (${offset} === ${this.#size}) port.commit(${low}, ${high}, ${ignoredTop}, ${bytes})`);
  }

  /** The start of a conditional that gives an offset in `view`. The elements of a vector share one test of their base. */
  #directly(c: Compilation, address: Bits, bytes: number): string {
    const within = (start: Bits, length: number, by: bigint): string => {
      if (this.#size < length) return "";
      const [low, high] = c.bits.limbsOf(start);
      const offset = c.out.pure(`${low} - ${this.#low} | 0`);
      return `${high} === ${this.#high} && ${offset} >>> 0 <= ${this.#size - length} ? ${offset}${by ? ` + ${by}` : ""} : `;
    };
    const { base, by } = c.bits.displacementOf(address);
    const isNear = by > 0n && by + BigInt(bytes) <= NEAR;
    return (isNear ? within(base, NEAR, by) : "") + within(address, bytes, 0n);
  }
}

/** Bit 55 says which half of the addresses it is in, and `ignoredTop` has a bit for each half. */
function addressOf(low: number, high: number, ignoredTop: number): bigint {
  const top = (ignoredTop >> ((high >> 23) & 1)) & 1 ? (high << 8) >> 8 : high;
  return (BigInt(top >>> 0) << 32n) | BigInt(low >>> 0);
}
