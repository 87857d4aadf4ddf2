import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type Assembler, compileAssembler, compileDisassembler, type Database, open } from "../../index.js";
import { seeded } from "../support/access.js";
import { armdb, BIN, temporaryFolder } from "../support/cli.js";
import { databaseOf, hasShared, type Release, shared } from "../support/shared.js";

const LIBC = "/usr/aarch64-linux-gnu/lib/libc.so.6";
const VECTORS = shared("vectors/disasm.jsonl.gz");

interface Case {
  word: string;
  expect: { text: string | null; word: string };
  got: { text: string | null };
}

const casesIn = (text: string): Case[] =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** LLVM writes the unallocated forms of MSR (immediate) as moves to registers. Arm's pseudocode says UNDEFINED. */
const isUnallocatedMsr = (text: string | null) => /^msr S0_/.test(text ?? "");

function opened(...releases: Release[]) {
  const held = {} as { db: Database; path: string };
  beforeAll(async () => {
    held.path = await databaseOf(...releases);
    held.db = open(held.path);
  });
  afterAll(() => held.db.close());
  return held;
}

function failuresOf(path: string): Case[] {
  const failures = join(temporaryFolder(onTestFinished), "failures.jsonl");
  const tool = [shared("tools/conform.mjs"), "disasm", VECTORS, "--failures", failures];
  spawnSync(process.execPath, [...tool, "--", process.execPath, BIN, "--db", path]);
  return casesIn(readFileSync(failures, "utf8"));
}

function assembled(assembler: Assembler, text: string): number | undefined {
  try {
    return assembler.assemble(text);
  } catch {
    return undefined;
  }
}

/** The texts, of a few seeded words of each encoding, that do not assemble to a word with the same text. */
function uninverted(db: Database): string[] {
  const [assembler, disassembler, random] = [compileAssembler(db), compileDisassembler(db), seeded(1)];
  const texts = db
    .encodings("A64")
    .flatMap(({ mask, value }) =>
      Array.from({ length: 4 }, () => disassembler.text(((random() & ~mask) | value) >>> 0) ?? []).flat(),
    );
  expect(texts.length).toBeGreaterThan(0);
  return texts.filter(
    (text) => text.startsWith(".inst") || disassembler.text(assembled(assembler, text) ?? 0) !== text,
  );
}

const unknownOperands = (db: Database) =>
  db.store.all("SELECT encoding, symbol FROM v_operands WHERE kind = 'unknown'");

describe.skipIf(!hasShared)("A64 2025-09", () => {
  const held = opened("a64_2025", "sysreg2025");

  it("has every operand as data", () => expect(unknownOperands(held.db)).toEqual([]));

  it("agrees with LLVM on the vectors, apart from unallocated MSRs", () => {
    expect(failuresOf(held.path).map((failure) => isUnallocatedMsr(failure.expect.text))).toEqual(Array(9).fill(true));
  });

  it("assembles LLVM's texts, apart from two that the release does not have", () => {
    const assembler = compileAssembler(held.db);
    const wrong = casesIn(gunzipSync(readFileSync(VECTORS)).toString()).flatMap(({ expect: { text, word } }) =>
      text === null || isUnallocatedMsr(text) || assembled(assembler, text) === Number(word) ? [] : [text],
    );
    expect(wrong.toSorted()).toEqual(["bti r", "dfb"]);
  });

  it("inverts its own text", () => expect(uninverted(held.db)).toEqual([]));

  it.each([
    [0x2a0157e0, "orr w0, wzr, w1, lsl #21"],
    [0xd503415f, "msr dit, #1"],
    [0xd51b42a1, "msr dit, x1"],
    [0xd53fe297, "mrs x23, s3_7_c14_c2_4"],
    [0x192007ff, "sttadd w0, [sp]"],
    [0x64e94840, "bfmlalb z0.s, z2.h, z1.h[3]"],
    [0xd503233f, "paciasp"],
    [0xd508c1ff, "gic cdeoi"],
    [0xd508873f, "tlbi vae1, xzr"],
    [0xb270c3ef, "orr x15, xzr, #0xffffffffffff0001"],
  ])("has %i for %s", (word, text) => {
    expect(compileDisassembler(held.db).text(word)).toBe(text);
    expect(compileAssembler(held.db).assemble(text)).toBe(word);
  });

  it("follows the profile", () => {
    const profile = held.db.profile({ features: "max", without: ["FEAT_BF16", "FEAT_PAuth"] });
    const disassembler = compileDisassembler(held.db, { profile });
    expect(disassembler.disassemble(0x64e94840)).toMatchObject({ reason: "missing feature", features: ["FEAT_BF16"] });
    expect(disassembler.text(0xd503233f)).toBe("hint #25");
  });

  it.skipIf(!existsSync(LIBC))("finds libc undefined exactly where llvm-objdump does", () => {
    const theirs = spawnSync("llvm-objdump-22", ["-d", "-z", "--mattr=+all", LIBC], {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    const verdicts = (listing: string) =>
      [...listing.matchAll(/^ *([\da-f]+): +[\da-f]{8}\s+(\S+)/gm)].map(
        ([, address, mnemonic = ""]) => `${address} ${/^(<unknown>|undefined|\.inst)$/.test(mnemonic)}`,
      );
    const ours = verdicts(armdb(["--db", held.path, "disasm", "--file", LIBC]).stdout);
    expect(ours.length).toBeGreaterThan(200_000);
    const expected = verdicts(theirs.stdout);
    expect([ours.length, ours.filter((verdict, at) => verdict !== expected[at]).slice(0, 5)]).toEqual([
      expected.length,
      [],
    ]);
  });
});

describe.skipIf(!hasShared)("A64 2023-03, without shared pseudocode", () => {
  const held = opened("a64_2023", "sysreg2023");

  it("has every operand as data", () => expect(unknownOperands(held.db)).toEqual([]));

  it("agrees with LLVM on the words that it has", () => {
    const failures = failuresOf(held.path);
    // This release gives three GCS instructions an optional register, which LLVM and later releases do not.
    expect(failures.filter(({ got }) => got.text !== null && !/^gcs\w+x x/.test(got.text))).toEqual([]);
    expect(failures.length).toBeLessThanOrEqual(8709);
  });

  it("inverts its own text", () => expect(uninverted(held.db)).toEqual([]));
});

describe.skipIf(!hasShared)("the A64 samples of 2026", () => {
  const held = opened("a64_2026");

  it("have every operand as data, and invert their own text", () => {
    expect(unknownOperands(held.db)).toEqual([]);
    expect(uninverted(held.db)).toEqual([]);
  });
});
