import { ok } from "node:assert";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileDecoder, compileDisassembler, type Database, open } from "armdb";
import { readElf } from "../exec/elf.js";
import { type Figure, race } from "./measure.js";

const LIBC = "/usr/aarch64-linux-gnu/lib/libc.so.6";

interface CapstoneModule {
  Capstone: new (
    architecture: number,
    mode: number,
  ) => {
    disasm(bytes: Uint8Array, address: number): { mnemonic: string; op_str: string }[];
    option(option: number, value: number): void;
  };
  ARCH_ARM64: number;
  MODE_LITTLE_ENDIAN: number;
  OPT_SKIPDATA: number;
  OPT_ON: number;
}

/** Reading a character makes the engine join a string's pieces, as printing it would. */
const touched = (text: string | undefined): number => (text ? 1 + (text.charCodeAt(text.length - 1) >> 16) : 0);

export async function disassembly(database: string): Promise<Figure[]> {
  const bytes = Uint8Array.from(
    readElf(readFileSync(LIBC), LIBC).sections.find(({ name }) => name === ".text")?.bytes ?? [],
  );
  const words = new Uint32Array(bytes.buffer);
  const cs: CapstoneModule = await createRequire(import.meta.url)("@alexaltea/capstone-js")();
  const capstone = new cs.Capstone(cs.ARCH_ARM64, cs.MODE_LITTLE_ENDIAN);
  capstone.option(cs.OPT_SKIPDATA, cs.OPT_ON);
  const covers = (count: number): void => ok(count > 0.99 * words.length);
  const baseline = (): void => {
    let count = 0;
    for (let at = 0; at < bytes.length; at += 16384)
      for (const { mnemonic } of capstone.disasm(bytes.subarray(at, at + 16384), at)) count += touched(mnemonic);
    covers(count);
  };
  const toText = (db: Database) => {
    const disassembler = compileDisassembler(db);
    return (): void => {
      let count = 0;
      for (let at = 0; at < words.length; at++) count += touched(disassembler.text(words[at] as number, 4 * at));
      covers(count);
    };
  };
  const toEncodings = (db: Database) => {
    const decoder = compileDecoder(db);
    return (): void => {
      let count = 0;
      for (let at = 0; at < words.length; at++) if (decoder.encodingOf(words[at] as number)) count++;
      covers(count);
    };
  };
  return (
    [
      ["libc to text", toText, 1 / 3],
      ["libc to encodings", toEncodings, 1 / 30],
    ] as const
  ).map(([work, prepare, reach]) => {
    const [cold, other] = race(5, () => prepare(open(database))(), baseline);
    const note = `${(other / cold).toFixed(1)} times with opening and compiling`;
    return { work, baseline: "capstone-js", times: race(9, prepare(open(database)), baseline), reach, note };
  });
}
