import { ArmdbError } from "../support/errors.js";

export interface Elf {
  readonly entry: bigint;
  /** Whether it needs a dynamic linker, or is not a program at all. */
  readonly isStaticProgram: boolean;
  readonly segments: readonly Readonly<{ address: bigint; size: number; bytes: Uint8Array }>[];
  readonly sections: readonly Readonly<{ name: string; address: bigint; executable: boolean; bytes: Uint8Array }>[];
}

const [MACHINE_AARCH64, TYPE_EXECUTABLE, SEGMENT_LOAD, SEGMENT_INTERPRETER, SECTION_NO_BITS, FLAG_EXECUTABLE] = [
  183, 2, 1, 3, 8, 4,
];

export const isElf = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x7f && bytes[1] === 0x45 && bytes[2] === 0x4c && bytes[3] === 0x46;

/** Reads a little-endian AArch64 ELF file. `file` is for error messages. */
export function readElf(bytes: Uint8Array, file: string): Elf {
  const fail = (cause: string): never => {
    throw new ArmdbError(`${file}: ${cause}`);
  };
  const part = (offset: number, size: number): Uint8Array =>
    offset + size <= bytes.length
      ? bytes.subarray(offset, offset + size)
      : fail("the ELF file is damaged or cut short");
  const viewOf = (offset: number, size: number): DataView =>
    new DataView(bytes.buffer, part(offset, size).byteOffset, size);
  const long = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));
  if (!isElf(bytes)) fail("not an ELF file");
  if (bytes[4] !== 2 || bytes[5] !== 1) fail("not a 64-bit little-endian ELF file");
  const header = viewOf(0, 64);
  if (header.getUint16(18, true) !== MACHINE_AARCH64) fail("the ELF file is not for AArch64");
  const table = (offset: number, stride: number, count: number, size: number): DataView[] =>
    Array.from({ length: header.getUint16(count, true) }, (_, at) =>
      viewOf(long(header, offset) + at * Math.max(size, header.getUint16(stride, true)), size),
    );
  const [programs, sections] = [table(32, 54, 56, 56), table(40, 58, 60, 64)];
  const contents = (section: DataView): Uint8Array =>
    section.getUint32(4, true) === SECTION_NO_BITS ? new Uint8Array() : part(long(section, 24), long(section, 32));
  const nameSection = sections[header.getUint16(62, true)];
  const names = nameSection ? contents(nameSection) : new Uint8Array();
  const nameAt = (offset: number): string =>
    Buffer.from(names.subarray(offset, offset + 256))
      .toString("latin1")
      .split("\0")[0] ?? "";
  return {
    entry: header.getBigUint64(24, true),
    isStaticProgram:
      [TYPE_EXECUTABLE, 3].includes(header.getUint16(16, true)) &&
      programs.every((program) => program.getUint32(0, true) !== SEGMENT_INTERPRETER),
    segments: programs
      .filter((program) => program.getUint32(0, true) === SEGMENT_LOAD)
      .map((program) => ({
        address: program.getBigUint64(16, true),
        size: Math.max(long(program, 40), long(program, 32)),
        bytes: long(program, 32) === 0 ? new Uint8Array() : part(long(program, 8), long(program, 32)),
      })),
    sections: sections.map((section) => ({
      name: nameAt(section.getUint32(0, true)),
      address: section.getBigUint64(16, true),
      executable: (section.getUint32(8, true) & FLAG_EXECUTABLE) !== 0,
      bytes: contents(section),
    })),
  };
}
