import { afterAll, beforeAll } from "vitest";
import { compileAssembler, type Database, FlatMemory, Machine, type MachineOptions, open } from "../../index.js";
import { databaseOf } from "./shared.js";

export type Values = Readonly<Record<string, bigint | number>>;
export const [CODE, DATA] = [0x10000n, 0x20000n];

/** A64 2025-09 with SysReg 2025-03, open for the length of a suite. */
export function fullRelease() {
  const held = {} as { db: Database; path: string };
  beforeAll(async () => {
    held.path = await databaseOf("a64_2025", "sysreg2025");
    held.db = open(held.path);
  });
  afterAll(() => held.db.close());
  return held;
}

export function bytesOf(words: readonly number[]) {
  const bytes = Buffer.alloc(4 * words.length);
  for (const [at, word] of words.entries()) bytes.writeUInt32LE(word >>> 0, 4 * at);
  return bytes;
}

/** A machine with a page at CODE, where its PC is, and one at DATA. */
export function machineOn(db: Database, options: MachineOptions = {}, values: Values = {}) {
  const memory = new FlatMemory();
  const [data, code] = [memory.map(DATA, 4096), memory.map(CODE, 4096)];
  const machine = new Machine(db, { memory, ...options });
  const assembler = compileAssembler(db);
  const set = (given: Values) => {
    for (const [name, value] of Object.entries(given)) machine.set(name, value);
  };
  set({ PC: CODE, ...values });
  return {
    machine,
    data,
    set,
    get: (...names: string[]) => names.map((name) => machine.get(name)),
    load: (lines: readonly string[]) => code.set(bytesOf(lines.map((line) => assembler.assemble(line)))),
    execute: (line: string) => machine.execute(assembler.assemble(line)),
    /** Executes instructions that have to complete. */
    complete(...lines: string[]) {
      for (const line of lines) {
        const { choices, ...result } = machine.execute(assembler.assemble(line));
        if (result.outcome !== "ok") throw new Error(`${line}: ${Object.values(result).join(" ")}`);
      }
    },
  };
}
