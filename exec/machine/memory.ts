import { hex } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";

/** The machine's memory. Addresses are not translated. */
export interface Memory {
  /** Fills `into`, or gives false if any of its bytes is not there. */
  read(address: bigint, into: Uint8Array): boolean;
  /** Stores all the bytes, or none and gives false. */
  write(address: bigint, bytes: Uint8Array): boolean;
}

/** Room after a region for the one access that is on its way to or from elsewhere. */
export const STAGING_BYTES = 256;

export interface MemoryRegion {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

/** Regions of bytes, with nothing between them. */
export class FlatMemory implements Memory {
  readonly #regions: MemoryRegion[] = [];

  get regions(): readonly MemoryRegion[] {
    return this.#regions;
  }

  /** Adds a region of zeros, or a copy of some bytes, and gives its storage. */
  map(address: bigint, contents: number | Uint8Array): Uint8Array {
    const size = typeof contents === "number" ? contents : contents.length;
    if (!(size >= 0 && size <= LIMITS.memoryBytes))
      throw new ArmdbError(`a region of memory can have at most ${LIMITS.memoryBytes} bytes`);
    if (address < 0n || address + BigInt(size) > 2n ** 64n)
      throw new ArmdbError(`the memory at ${hex(address)} does not fit 64-bit addresses`);
    if (
      this.#regions.some(
        (other) => address < other.address + BigInt(other.bytes.length) && other.address < address + BigInt(size),
      )
    ) {
      throw new ArmdbError(`the memory at ${hex(address)} overlaps another region`);
    }
    const bytes = new Uint8Array(new ArrayBuffer(size + STAGING_BYTES), 0, size);
    if (typeof contents !== "number") bytes.set(contents);
    this.#regions.push({ address, bytes });
    return bytes;
  }

  read(address: bigint, into: Uint8Array): boolean {
    const parts = this.#parts(address, into.length);
    let done = 0;
    for (const part of parts ?? []) {
      into.set(part, done);
      done += part.length;
    }
    return parts !== undefined;
  }

  write(address: bigint, bytes: Uint8Array): boolean {
    const parts = this.#parts(address, bytes.length);
    let done = 0;
    for (const part of parts ?? []) {
      part.set(bytes.subarray(done, done + part.length));
      done += part.length;
    }
    return parts !== undefined;
  }

  #parts(address: bigint, length: number): Uint8Array[] | undefined {
    if (length === 0) return [];
    const region = this.#regions.find(
      (candidate) => address >= candidate.address && address - candidate.address < candidate.bytes.length,
    );
    const offset = Number(address - (region?.address ?? 0n));
    const part = region?.bytes.subarray(offset, offset + length);
    const rest = part && this.#parts(address + BigInt(part.length), length - part.length);
    return part && rest && [part, ...rest];
  }
}
