import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { readElf } from "../../exec/elf.js";
import { type ProgramOptions, runProgram } from "../../index.js";
import { ArmdbError } from "../../support/errors.js";
import { built, folderOf } from "../support/built.js";
import { armdb } from "../support/cli.js";
import { bytesOf } from "../support/machine.js";
import { toyInstructions, toyWord } from "../support/toy-instructions.js";

const [BASE, CODE_AT] = [0x40_0000, 184];

/** One segment with 64 more bytes in memory than in the file, and one section that serves as its own names. */
function elfOf(words: number[], patch: (file: Buffer) => unknown = () => {}) {
  const file = Buffer.concat([Buffer.alloc(CODE_AT), bytesOf(words), Buffer.from("hi\0")]);
  file.write("\x7fELF\x02\x01\x01", "latin1");
  const halves = { 16: 2, 18: 183, 54: 56, 56: 1, 58: 64, 60: 1 };
  const header = { 24: BASE + CODE_AT, 32: 64, 40: 120 };
  const segment = { 64: 1, 80: BASE, 96: file.length, 104: file.length + 64 };
  const section = {
    120: 4 * words.length,
    124: 1,
    128: 6,
    136: BASE + CODE_AT,
    144: CODE_AT,
    152: file.length - CODE_AT,
  };
  for (const [at, value] of Object.entries(halves)) file.writeUInt16LE(value, Number(at));
  for (const [at, value] of Object.entries({ ...header, ...segment, ...section }))
    file.writeUInt32LE(value, Number(at));
  patch(file);
  return file;
}

describe("reading ELF files", () => {
  it("gives the entry, the segments and the sections", () => {
    const { entry, isStaticProgram, segments, sections } = readElf(elfOf([1, 2]), "a.elf");
    expect([entry, isStaticProgram]).toEqual([BigInt(BASE + CODE_AT), true]);
    expect(segments).toMatchObject([{ address: BigInt(BASE), size: CODE_AT + 11 + 64 }]);
    expect(sections).toMatchObject([{ name: "hi", address: entry, executable: true }]);
    expect([...(sections[0]?.bytes.subarray(0, 5) ?? [])]).toEqual([1, 0, 0, 0, 2]);
  });

  it.each([
    [0, 0, "not an ELF file"],
    [4, 1, "not a 64-bit little-endian ELF file"],
    [5, 2, "not a 64-bit little-endian ELF file"],
    [18, 62, "the ELF file is not for AArch64"],
    [39, 255, "the ELF file is damaged or cut short"],
    [97, 255, "the ELF file is damaged or cut short"],
  ])("refuses byte %i as %i", (at, value, message) => {
    expect(() =>
      readElf(
        elfOf([], (file) => file.writeUInt8(value, at)),
        "a.elf",
      ),
    ).toThrow(`a.elf: ${message}`);
  });

  it("refuses every shorter file", () => {
    const file = elfOf([1]);
    for (let length = 0; length < file.length; length++)
      expect(() => readElf(file.subarray(0, length), "a.elf")).toThrow(ArmdbError);
  });
});

describe("running ELF programs", async () => {
  const files = toyInstructions([
    "_R[[UInt(imm[19:16])]] = ZeroExtend{64}(imm[15:0]);",
    `_R[[1]] = ZeroExtend{64}(imm) + ${BASE + CODE_AT};`,
    "Machine_Report('01', 0x15);",
    "_PC = _PC;",
  ]);
  const set = (register: number, value: number) => toyWord(0, (register << 16) | value);
  const [pointTo, SVC, SPIN] = [(offset: number) => toyWord(1, offset), toyWord(2), toyWord(3)];
  /** Writes two bytes, and exits with what `write` returned. */
  const writer = (descriptor: number, offset = 28) => [
    set(0, descriptor),
    pointTo(offset),
    set(2, 2),
    set(8, 64),
    SVC,
    set(8, 93),
    SVC,
  ];
  const db = await built(files, afterAll);
  const run = (file: Buffer, options: ProgramOptions = {}) => {
    const output: [number, string][] = [];
    const write: ProgramOptions["write"] = (descriptor, bytes) =>
      output.push([descriptor, Buffer.from(bytes).toString()]);
    const { machine, ...result } = runProgram(db, file, { write, ...options });
    return { ...result, output };
  };

  it.each([
    ["standard output", writer(1), 2, [[1, "hi"]]],
    ["standard error", writer(2), 2, [[2, "hi"]]],
    ["the zeros after the file's bytes", writer(1, 60), 2, [[1, "\0\0"]]],
    ["EBADF", writer(3), 256 - 9, []],
    ["EFAULT", writer(1, 0xf0000), 256 - 14, []],
  ])("writes: %s", (_, words, status, output) => {
    expect(run(elfOf(words))).toMatchObject({ outcome: "exit", status, steps: 7, output });
  });

  it("stops at the limit, at another system call, and where there is no code", () => {
    expect(run(elfOf([SPIN]), { limit: 1234 })).toMatchObject({ outcome: "limit", steps: 1234 });
    expect(run(elfOf([set(8, 222), SVC]))).toMatchObject({ outcome: "unsupported", missing: "the system call 222" });
    expect(run(elfOf([], (file) => file.writeUInt32LE(8, 24)))).toMatchObject({ outcome: "fault", access: "fetch" });
  });

  it.each([
    [16, 1, "not a statically linked program"],
    [64, 3, "not a statically linked program"],
    [108, 1, "its segments span more than"],
  ])("refuses byte %i as %i", (at, value, message) => {
    expect(() => run(elfOf([SPIN], (file) => file.writeUInt8(value, at)))).toThrow(message);
  });

  it("gives the program's output and status on the command line", () => {
    const cwd = folderOf(files, onTestFinished);
    writeFileSync(join(cwd, "hi.elf"), elfOf(writer(1)));
    armdb(["build", ...Object.keys(files)], { cwd });
    expect(armdb(["run", "hi.elf"], { cwd })).toMatchObject({ stdout: "hi", status: 2 });
    expect(armdb(["run", "hi.elf", "--trace"], { cwd }).stderr.match(/^0x4000/gm)).toHaveLength(7);
    const { status, stderr } = armdb(["run", "hi.elf", "--steps", "3"], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining("after 3 instructions")]);
  });
});
