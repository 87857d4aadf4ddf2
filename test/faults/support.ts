import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { temporaryFolder } from "../support/cli.js";

export const STARTER = "dist/starter.db";
type CleanUp = (action: () => void) => void;

/** A copy of the starter database, after these statements. */
export function edited(statements: string, cleanUp: CleanUp) {
  const file = join(temporaryFolder(cleanUp), "edited.db");
  copyFileSync(STARTER, file);
  const connection = new Sqlite(file);
  connection.exec(`PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF; ${statements}`).close();
  return file;
}

/** The smallest ELF program: one segment, whose one instruction is the starter set's FCVTL. */
export function writeProgram(folder: string) {
  const elf = Buffer.alloc(124);
  elf.write("\x7fELF\x02\x01\x01", "latin1");
  const words = {
    16: 2 | (183 << 16),
    24: 0x400078,
    32: 64,
    54: 56 | (1 << 16),
    64: 1,
    80: 0x400000,
    96: 124,
    104: 124,
  };
  for (const [at, value] of Object.entries({ ...words, 120: 0x0e217820 })) elf.writeUInt32LE(value, Number(at));
  writeFileSync(join(folder, "program.elf"), elf);
  return join(folder, "program.elf");
}

/** One use of each command that reads a database. */
export const readingCommands = (file: string, program: string) => [
  ["show", "SPSR_EL3"],
  ["search", "exception"],
  ["decode", "SPSR_EL3", "0"],
  ["encode", "FPCR", "RMode=1"],
  ["reset", "SPSR_EL3"],
  ["access", "MRS PMSEVFR_EL1", "--el", "1"],
  ["disasm", "0x64e94840"],
  ["asm", "bfmlalb z0.s, z2.h, z1.h[3]"],
  ["features"],
  ["sql", "SELECT * FROM v_fields"],
  ["check"],
  ["exec", "0x64e94840"],
  ["run", program],
  ["gen", "rust"],
  ["diff", file, file],
];

export const BATCHES = {
  access: '{"state": {"el": 1}}\n{"access": "MRS PMSEVFR_EL1"}\n',
  disasm: '{"word": "0x64e94840"}\n',
  exec: '{"word": "0x64e94840"}\n',
};

export const native = (contents: object) => JSON.stringify({ armdb: 1, ...contents });
export const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
