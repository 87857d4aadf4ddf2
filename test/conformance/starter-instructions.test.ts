import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { build, compileAssembler, compileDisassembler, type Database, type Encoding, open } from "../../index.js";
import { seeded } from "../support/access.js";
import { BIN, temporaryFolder } from "../support/cli.js";
import { fullRelease, machineOn } from "../support/machine.js";
import { hasShared, shared } from "../support/shared.js";

const PAGES = ["FCVTL_advsimd", "bfmlalb_z_zzzi", "bfmls_za_zzw", "fcvt_z_p_z", "fcvtl_mz2_z", "fcvtlt_z_p_z"];

function factsOf({ name, page, instruction, mnemonic, mask, value, condition, template, operands }: Encoding) {
  const symbols = operands.map(({ symbol, kind, expression, values }) => [symbol, [kind, expression, values]]);
  return [name, { page, instruction, mnemonic, mask, value, condition, template, ...Object.fromEntries(symbols) }];
}

function* wordsOf({ mask, value }: Encoding) {
  const free = ~mask;
  for (let bits = free; bits !== 0; bits = (bits - 1) & free) yield (value | bits) >>> 0;
  yield value;
}

describe.skipIf(!hasShared)("the starter set's instructions against A64 2025-09", () => {
  const arm = fullRelease();
  const path = join(temporaryFolder(afterAll), "starter.db");
  let starter: Database;
  beforeAll(async () => {
    await build({ output: path });
    starter = open(path);
  });
  afterAll(() => starter.close());

  it("has every encoding of the six pages, with the same bits, conditions and operands", () => {
    const theirs = arm.db.encodings("A64").filter(({ page }) => PAGES.includes(page));
    expect(theirs).toHaveLength(21);
    expect(Object.fromEntries(starter.encodings("A64").map(factsOf))).toEqual(Object.fromEntries(theirs.map(factsOf)));
  });

  it("says the same of timing and MOVPRFX", () => {
    const query = `SELECT page, dit, movprfx FROM instructions WHERE page IN (${PAGES.map(() => "?")}) ORDER BY page`;
    expect(starter.sql(query, ...PAGES)).toEqual(arm.db.sql(query, ...PAGES));
  });

  it("disassembles every word alike, and assembles a sample back", () => {
    const [ours, theirs] = [compileDisassembler(starter), compileDisassembler(arm.db)];
    const assembler = compileAssembler(starter);
    const words = starter.encodings("A64").flatMap((encoding) => [...wordsOf(encoding)]);
    expect(words).toHaveLength(16 * 2 ** 13 + 2 ** 16 + 2 ** 13 + 2 ** 11 + 2 ** 12 + 2 ** 9);
    expect(words.filter((word) => ours.text(word) !== theirs.text(word))).toEqual([]);
    expect(words.filter((word, at) => at % 37 === 0 && assembler.assemble(ours.text(word) ?? "") !== word)).toEqual([]);
  });

  it("passes group `pages` of exec.jsonl", () => {
    const tool = [shared("tools/conform.mjs"), "exec", shared("vectors/exec.jsonl.gz"), "--group", "pages"];
    const command = [process.execPath, BIN, "--db", path];
    expect(spawnSync(process.execPath, [...tool, "--", ...command], { encoding: "utf8" }).stdout).toContain(
      "pages 2600/2600",
    );
  });

  // The vectors have no zeroing encodings, and never set FPCR.AH.
  it("executes every encoding as Arm's pseudocode does, on seeded states", () => {
    const random = seeded(4);
    const bits = (width: number): bigint =>
      Array.from({ length: width / 32 }).reduce<bigint>((value) => (value << 32n) | BigInt(random() >>> 0), 0n);
    const named = (name: (at: number) => string, count: number, width: number) =>
      Array.from({ length: count }, (_, at) => [name(at), bits(width)]);
    const machines = [starter, arm.db].map((db) => machineOn(db, { vl: 256, streaming: true }));
    for (const { name, mask, value } of starter.encodings("A64")) {
      for (let round = 0; round < 8; round++) {
        const word = ((random() & ~mask) | value) >>> 0;
        const state = Object.fromEntries([
          ...named((at) => `Z${at}`, 32, 256),
          ...named((at) => `ZA[${at}]`, 32, 256),
          ...named((at) => `P${at}`, 8, 32),
          ...named((at) => `X${8 + at}`, 4, 64),
          ["FPCR", (bits(32) >> 4n) & 0x7c80003n],
          ["FPSR", 0n],
        ]);
        const [ours, theirs] = machines.map(({ machine, set }) => {
          set(state);
          const before = machine.snapshot();
          return [machine.execute(word).outcome, machine.changesSince(before)];
        });
        expect(theirs?.[0], name).toBe("ok");
        expect(ours, `${name} 0x${word.toString(16)}`).toEqual(theirs);
      }
    }
  });
});
