import { spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compileAssembler, type Database, Machine, type MachineOptions, open } from "../../index.js";
import { seeded } from "../support/access.js";
import { BIN } from "../support/cli.js";
import { fullRelease } from "../support/machine.js";
import { databaseOf, hasShared, shared } from "../support/shared.js";

/** A format's width, and that of its exponent. */
type Format = readonly [number, number];
const [HALF, BRAIN, SINGLE, DOUBLE]: [Format, Format, Format, Format] = [
  [16, 5],
  [16, 8],
  [32, 8],
  [64, 11],
];

/** FIZ, AH, NEP, FZ16, RMode, FZ, DN and AHP. */
const FPCR_CONTROLS = 0b111 | (1 << 19) | (0b11111 << 22);

const pick = <Item>(next: () => number, items: readonly Item[]) => items[next() % items.length] as Item;

/** Favours the ends of every format's range, and fractions that round at or next to halfway. */
function element(next: () => number, [width, exponentWidth]: Format) {
  const places = BigInt(width - 1 - exponentWidth);
  const [top, bias] = [2 ** exponentWidth - 1, 2 ** (exponentWidth - 1) - 1];
  const edge = bias + pick(next, [0, 0, 0, -15, -25, 15, 16, -63, -127, -150, 127]) + (next() % 3) - 1;
  const exponent = pick(next, [0, 0, 1, top - 1, top, next() % top, edge, edge, edge, edge]);
  const [random, bit] = [(BigInt(next()) << 32n) | BigInt(next()), 1n << (BigInt(next()) % places)];
  const fraction = pick(next, [0n, 0n, -1n, -bit, bit, random, random, (random | 1n) * bit]);
  return (
    (BigInt(next() & 1) << BigInt(width - 1)) |
    (BigInt(Math.min(Math.max(exponent, 0), top)) << places) |
    BigInt.asUintN(Number(places), fraction)
  );
}

const vector = (next: () => number, format: Format) =>
  Array.from({ length: 128 / format[0] }, () => element(next, format)).reduce((a, b) => (a << BigInt(format[0])) | b);

/** An instruction, the format of its sources, and that of what it accumulates in. */
const OPERATIONS: [string, Format, Format][] = [
  ["fcvtl v0.4s, v2.4h", HALF, SINGLE],
  ["fcvtl2 v0.2d, v2.4s", SINGLE, DOUBLE],
  ["fcvtn v0.4h, v2.4s", SINGLE, HALF],
  ["fcvtxn2 v0.4s, v2.2d", DOUBLE, SINGLE],
  ["fcvt h0, d2", DOUBLE, HALF],
  ["fcvt z0.h, p0/m, z2.s", SINGLE, HALF],
  ["fcvt z0.h, p0/m, z2.d", DOUBLE, HALF],
  ["fcvt z0.s, p0/m, z2.d", DOUBLE, SINGLE],
  ["fcvt z0.d, p0/m, z2.h", HALF, DOUBLE],
  ["fcvtlt z0.d, p0/m, z2.s", SINGLE, DOUBLE],
  ["fcvtl { z0.s-z1.s }, z2.h", HALF, SINGLE],
  ["bfmlalb z0.s, z2.h, z4.h[3]", BRAIN, SINGLE],
  ["bfmls za.h[w8, 0, vgx2], { z2.h-z3.h }, { z4.h-z5.h }", BRAIN, BRAIN],
  ["bfmla z0.h, p0/m, z2.h, z4.h", BRAIN, BRAIN],
  ["fmls za.s[w8, 0, vgx2], { z2.s-z3.s }, { z4.s-z5.s }", SINGLE, SINGLE],
  ["fmla v0.8h, v2.8h, v4.8h", HALF, HALF],
  ["fmls v0.4s, v2.4s, v4.4s", SINGLE, SINGLE],
  ["fmla v0.2d, v2.2d, v4.2d", DOUBLE, DOUBLE],
  ["fadd v0.4s, v2.4s, v4.4s", SINGLE, SINGLE],
  ["fsub v0.8h, v2.8h, v4.8h", HALF, HALF],
  ["fmul v0.4s, v2.4s, v4.4s", SINGLE, SINGLE],
  ["fabs v0.4s, v2.4s", SINGLE, SINGLE],
];
const ACCUMULATORS = ["Z0", "Z1", "ZA[0]", "ZA[8]"];

describe.skipIf(!hasShared)("the prelude, on A64 2023-03 with SysReg 2023-03", () => {
  const arm = fullRelease();
  const own = {} as { db: Database; path: string };
  beforeAll(async () => {
    own.path = await databaseOf("a64_2023", "sysreg2023");
    own.db = open(own.path);
  });
  afterAll(() => own.db.close());

  /** Gives what a word does from a state, with the prelude and with Arm's shared pseudocode. */
  function onBoth(options: MachineOptions, shown: readonly string[]) {
    const machines = [own.db, arm.db].map((db) => new Machine(db, { ...options, primitives: false }));
    return (word: number, state: readonly (readonly [string, bigint | number])[]) =>
      machines.map((machine) => {
        for (const [name, value] of state) machine.set(name, value);
        const result = machine.execute(word);
        if (result.outcome === "unsupported") throw new Error(`unsupported: ${result.missing}`);
        if ("ec" in result) return `${result.outcome} to EL${result.el}, class ${result.ec.toString(16)}`;
        return `${result.outcome} ${shown.map((name) => machine.get(name).toString(16))}`;
      });
  }

  it("passes group pages", () => {
    const tool = [shared("tools/conform.mjs"), "exec", shared("vectors/exec.jsonl.gz"), "--group", "pages"];
    const command = [process.execPath, BIN, "--db", own.path];
    const { stdout } = spawnSync(process.execPath, [...tool, "--", ...command], { encoding: "utf8" });
    expect(stdout).toContain("pages 2600/2600");
  });

  it.each(OPERATIONS)("gives the bits and flags of Arm's pseudocode for %s", (text, source, accumulator) => {
    const [next, word] = [seeded(20_230_301), compileAssembler(arm.db).assemble(text)];
    const run = onBoth({ streaming: true }, [...ACCUMULATORS, "FPSR"]);
    for (let modes = 0; modes < 32; modes++) {
      const fpcr = next() & FPCR_CONTROLS;
      for (let n = 0; n < 60; n++) {
        const state: [string, bigint | number][] = [
          ...ACCUMULATORS.map((name): [string, bigint] => [name, vector(next, accumulator)]),
          ...["Z2", "Z3", "Z4", "Z5"].map((name): [string, bigint] => [name, vector(next, source)]),
          ["P0", next() & 0xffff],
          ["FPSR", 0],
          ["FPCR", fpcr],
        ];
        const [got, wanted] = run(word, state);
        expect(wanted).toMatch(/^ok/);
        expect(got, state.map(([name, value]) => `${name}=0x${value.toString(16)}`).join(" ")).toBe(wanted);
      }
    }
  });

  it.each([
    "adcs x0, x1, x2",
    "sbcs w0, w1, w2",
    "subs x0, x1, x2, asr #7",
    "add sp, sp, w2, sxth #2",
    "adds w0, wsp, w2, uxtb",
    "eor w0, w1, w2, ror #9",
    "ands x0, x1, #0x3c3c3c3c3c3c3c3c",
    "sbfx x0, x1, #5, #30",
    "bfi w0, w1, #20, #6",
    "adr x0, #8",
    ..."eq ne cs cc mi pl vs vc hi ls ge lt gt le al nv".split(" ").map((when) => `csel x0, x1, x2, ${when}`),
  ])("agrees with Arm's pseudocode on %s", (text) => {
    const [next, word] = [seeded(20_230_303), compileAssembler(arm.db).assemble(text)];
    const run = onBoth({}, ["X0", "SP", "NZCV"]);
    for (let n = 0; n < 64; n++) {
      const state = ["X0", "X1", "X2", "SP"].map((name) => [name, element(next, DOUBLE)] as const);
      const [got, wanted] = run(word, [...state, ["NZCV", (n % 16) * 2 ** 28]]);
      expect(wanted).toMatch(/^ok/);
      expect(got, state.join(" ")).toBe(wanted);
    }
  });

  it("traps, and shortens vectors, as Arm's pseudocode does", () => {
    const next = seeded(20_230_302);
    const texts = [
      "fcvtl v0.4s, v2.4h",
      "fcvtlt z0.s, p0/m, z2.h",
      "fcvtl { z0.s-z1.s }, z2.h",
      "bfmls za.h[w8, 0, vgx2], { z2.h-z3.h }, { z4.h-z5.h }",
    ];
    const words = texts.map((text) => compileAssembler(arm.db).assemble(text));
    const run = onBoth({ el: 3, vl: 512, svl: 512 }, ["Z0"]);
    const mostly = (usual: number, values: number) => (next() % 6 === 0 ? next() % values : usual);
    const seen = new Set<string>();
    for (let n = 0; n < 1000; n++) {
      const [el, host, tge] = [next() % 4, next() % 2, next() % 2];
      const controls = {
        "SCR_EL3.NS": el === 2 ? 1 : mostly(1, 2),
        "HCR_EL2.E2H": host,
        "HCR_EL2.TGE": el === 1 ? 0 : tge,
        "PSTATE.EL": el,
        "PSTATE.SM": next() % 2,
        "PSTATE.ZA": mostly(1, 2),
        CPTR_EL2: 0,
      };
      const state: [string, bigint | number][] = Object.entries(controls);
      for (const field of ["FPEN", "ZEN", "SMEN"])
        for (const register of host ? ["CPACR_EL1", "CPTR_EL2"] : ["CPACR_EL1"])
          state.push([`${register}.${field}`, mostly(3, 4)]);
      for (const field of host ? [] : ["TFP", "TZ", "TSM"]) state.push([`CPTR_EL2.${field}`, mostly(0, 2)]);
      state.push(["CPTR_EL3.TFP", mostly(0, 2)], ["CPTR_EL3.EZ", mostly(1, 2)], ["CPTR_EL3.ESM", mostly(1, 2)]);
      for (const level of [1, 2, 3])
        state.push([`ZCR_EL${level}.LEN`, mostly(15, 4)], [`SMCR_EL${level}.FA64`, mostly(1, 2)]);
      state.push(["Z0", 2n ** 512n - 1n], ["P0", 2n ** 64n - 1n]);
      const [got, wanted = ""] = run(pick(next, words), state);
      expect(got, state.join(" ")).toBe(wanted);
      seen.add(wanted.replace(/^ok.*/, "ok"));
    }
    // Three classes at three levels, a rerouted trap, and completion.
    expect(seen.size).toBe(11);
  });

  it("reports the choice of what happens beyond the vector length", () => {
    const machine = new Machine(own.db, { vl: 256, choices: { Unpredictable_SVEZEROUPPER: "TRUE" } });
    machine.set("ZCR_EL1.LEN", 0);
    machine.set("Z0", 1n << 200n);
    expect(machine.execute(compileAssembler(arm.db).assemble("fcvtl v0.4s, v2.4h")).choices).toEqual([
      { kind: "CONSTRAINED UNPREDICTABLE", name: "Unpredictable_SVEZEROUPPER", value: "TRUE" },
    ]);
    expect(machine.get("Z0")).toBe(0n);
  });
});
