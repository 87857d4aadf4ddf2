import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { build, compileAssembler, compileDisassembler, type Database, type MachineOptions, open } from "../../index.js";
import { armdb, temporaryFolder } from "../support/cli.js";
import { machineOn, type Values } from "../support/machine.js";

const path = join(temporaryFolder(afterAll), "starter.db");
let db: Database;
beforeAll(async () => {
  await build({ output: path });
  db = open(path);
});
afterAll(() => db.close());

/** A vector of these lanes, the lowest first. */
const lanes = (width: number, values: readonly (number | bigint)[]): bigint =>
  values.reduce<bigint>((vector, value, at) => vector | (BigInt(value) << BigInt(at * width)), 0n);

// JavaScript's own arithmetic is the reference for values that every format holds exactly.
const single = (value: number): number => new Uint32Array(Float32Array.of(value).buffer)[0] ?? 0;
const double = (value: number): bigint => new BigUint64Array(Float64Array.of(value).buffer)[0] ?? 0n;
const bfloat = (value: number): number => single(value) >>> 16;
const half = (value: number): number =>
  (value < 0 ? 0x8000 : 0) | (((single(Math.abs(value)) >>> 13) - ((127 - 15) << 10)) & 0x7fff);
const FORMATS = { h: [16, half], s: [32, single], d: [64, double] } as const;
type Format = keyof typeof FORMATS;
const vector = (format: Format, values: readonly number[], width: number = FORMATS[format][0]): bigint =>
  lanes(
    width,
    values.map((value) => FORMATS[format][1](value)),
  );
const bfloats = (values: readonly number[]): bigint => lanes(16, values.map(bfloat));
const counting = (length: number): number[] => Array.from({ length }, (_, at) => at + 1);

const ONES = 2n ** 128n - 1n;
const [INVALID, OVERFLOW, INEXACT] = [0x1n, 0x4n, 0x10n];
const BFMLS = "bfmls za.h[w8, 0], {z0.h-z1.h}, {z2.h-z3.h}";
const FCVTL_PAIR = "fcvtl {z2.s-z3.s}, z2.h";

/** The registers that an instruction changes. */
function changes(line: string, values: Values, options: MachineOptions = {}) {
  const { machine, complete } = machineOn(db, options, values);
  const before = machine.snapshot();
  complete(line);
  return machine.changesSince(before);
}

describe("text", () => {
  it.each([
    [0x64e94840, "bfmlalb z0.s, z2.h, z1.h[3]"],
    [0xc1e4305f, "bfmls za.h[w9, 7, vgx2], { z2.h - z3.h }, { z4.h - z5.h }"],
    [0xc1e97099, "bfmls za.h[w11, 1, vgx4], { z4.h - z7.h }, { z8.h - z11.h }"],
    [0xc1a0e0a3, "fcvtl { z2.s - z3.s }, z5.h"],
    [0x0e217820, "fcvtl v0.4s, v1.4h"],
    [0x4e617820, "fcvtl2 v0.2d, v1.4s"],
    [0x6489a440, "fcvtlt z0.s, p1/m, z2.h"],
    [0x64da8440, "fcvt z0.h, p1/z, z2.d"],
  ])("has %i for %s", (word, text) => {
    expect(compileDisassembler(db).text(word)).toBe(text);
    expect(compileAssembler(db).assemble(text)).toBe(word);
  });

  it("names an operand that is out of range", () => {
    expect(() => compileAssembler(db).assemble("bfmlalb z0.s, z2.h, z9.h[3]")).toThrow("<Zm> must be z0 to z7");
  });

  it("shows both pages for FCVTL, with the rows of their tables", () => {
    const { stdout } = armdb(["--db", path, "show", "FCVTL"]);
    for (const page of ["FCVTL_advsimd", "fcvtl_mz2_z"]) expect(stdout).toContain(`${page}, AArch64`);
    expect(stdout).toMatch(/2 +table +Q\s+0: \(nothing\)\s+1: 2\n/);
    expect(stdout).toMatch(/<Tb> +table +sz :: Q\s+00: 4H\s+01: 8H\s+10: 2S\s+11: 4S\n/);
  });
});

describe("BFMLALB", () => {
  it("multiplies the even lanes by the indexed lane of each segment", () => {
    const given = { Z0: vector("s", Array(8).fill(0.5)), Z1: bfloats(counting(16)), Z2: bfloats(counting(16)) };
    const sums = [1 * 4, 3 * 4, 5 * 4, 7 * 4, 9 * 12, 11 * 12, 13 * 12, 15 * 12].map((product) => product + 0.5);
    expect(changes("bfmlalb z0.s, z2.h, z1.h[3]", given, { vl: 256 })).toEqual({ Z0: vector("s", sums) });
  });

  it("does not round the product, which alone would overflow", () => {
    const given = { Z0: single(-(2 ** 127)), Z1: bfloat(2 ** 64), Z2: bfloat(2 ** 64) };
    expect(changes("bfmlalb z0.s, z2.h, z1.h[0]", given)).toEqual({ Z0: vector("s", [2 ** 127]) });
  });
});

describe("BFMLS", () => {
  it.each([
    ["bfmls za.h[w9, 7], {z4.h-z5.h}, {z8.h-z9.h}", [5, 13]],
    ["bfmls za.h[w9, 7], {z4.h-z7.h}, {z8.h-z11.h}", [1, 5, 9, 13]],
  ])("%s changes the rows %j", (line, rows) => {
    const given = rows.flatMap((row, at) => [
      [`ZA[${row}]`, bfloats(Array(8).fill(100))],
      [`Z${4 + at}`, bfloats(counting(8))],
      [`Z${8 + at}`, bfloats(Array(8).fill(at + 2))],
    ]);
    const expected = rows.map((row, at) => [`ZA[${row}]`, bfloats(counting(8).map((n) => 100 - n * (at + 2)))]);
    expect(changes(line, { X9: 6, ...Object.fromEntries(given) }, { streaming: true })).toEqual(
      Object.fromEntries(expected),
    );
  });

  it("traps while ZA is off", () => {
    const { execute } = machineOn(db, { streaming: true }, { "PSTATE.ZA": 0 });
    expect(execute(BFMLS)).toMatchObject({ outcome: "trap", el: 1, ec: 0x1d });
  });
});

describe("FCVTL", () => {
  it.each([
    ["fcvtl v0.4s, v1.4h", vector("h", counting(8)), vector("s", [1, 2, 3, 4])],
    ["fcvtl2 v0.4s, v1.8h", vector("h", counting(8)), vector("s", [5, 6, 7, 8])],
    ["fcvtl v0.2d, v1.2s", vector("s", counting(4)), vector("d", [1, 2])],
    ["fcvtl2 v0.2d, v1.4s", vector("s", counting(4)), vector("d", [3, 4])],
  ])("%s widens its half, and clears the rest of Z0", (line, Z1, Z0) => {
    expect(changes(line, { Z0: ONES << 128n, Z1 }, { vl: 256 })).toEqual({ Z0 });
  });

  it("quietens a signalling NaN", () => {
    expect(changes("fcvtl v0.4s, v1.4h", { Z1: 0x7c01 })).toEqual({ Z0: 0x7fc02000n, FPSR: INVALID });
  });

  it("deinterleaves into a pair that includes its source", () => {
    expect(changes(FCVTL_PAIR, { Z2: vector("h", counting(8)) }, { streaming: true })).toEqual({
      Z2: vector("s", [1, 3, 5, 7]),
      Z3: vector("s", [2, 4, 6, 8]),
    });
  });
});

describe.each(["m", "z"])("with /%s", (mode) => {
  /** Only lane 1 is active: a bit for one of lane 0's other bytes does not count. */
  function expectLaneOne(line: string, width: number, Z2: bigint, result: number | bigint) {
    const kept = mode === "m" ? ONES ^ lanes(width, [0, 2n ** BigInt(width) - 1n]) : 0n;
    const P1 = (1 << (width / 8)) | 0b10;
    expect(changes(line, { Z0: ONES, Z2, P1 })).toEqual({ Z0: kept | lanes(width, [0, result]) });
  }

  it.each(["hs", "sd"])("FCVTLT widens the odd lanes: %s", (pair) => {
    const [from, to] = [...pair] as [Format, Format];
    const [width, encode] = FORMATS[to];
    expectLaneOne(`fcvtlt z0.${to}, p1/${mode}, z2.${from}`, width, vector(from, counting(4)), encode(4));
  });

  it.each(["hs", "hd", "sh", "sd", "dh", "ds"])("FCVT converts in place: %s", (pair) => {
    const [from, to] = [...pair] as [Format, Format];
    const width = Math.max(FORMATS[from][0], FORMATS[to][0]);
    const source = vector(from, [7, -1.5], width);
    expectLaneOne(`fcvt z0.${to}, p1/${mode}, z2.${from}`, width, source, FORMATS[to][1](-1.5));
  });
});

it.each([
  [0, 0x7c00n],
  [3, 0x7bffn],
])("FCVT overflows as rounding mode %i says", (mode, Z0) => {
  const given = { Z2: single(65536), P1: 1, "FPCR.RMode": mode };
  expect(changes("fcvt z0.h, p1/m, z2.s", given)).toEqual({ Z0, FPSR: OVERFLOW | INEXACT });
});

describe("exceptions", () => {
  it.each([
    [BFMLS, ["FEAT_SME_B16B16"]],
    [FCVTL_PAIR, ["FEAT_SME_F16F16"]],
    ["bfmlalb z0.s, z2.h, z1.h[3]", ["FEAT_BF16"]],
    ["fcvt z0.h, p1/z, z2.s", ["FEAT_SVE2p2", "FEAT_SME2p2"]],
  ])("%s is undefined without %j", (line, without) => {
    const outcomeOf = (options: MachineOptions) => machineOn(db, { streaming: true, ...options }).execute(line).outcome;
    expect(outcomeOf({})).toBe("ok");
    expect(outcomeOf({ profile: db.profile({ features: "max", without }) })).toBe("undefined");
  });

  it.each([BFMLS, FCVTL_PAIR])("%s traps outside streaming mode", (line) => {
    expect(machineOn(db).execute(line)).toMatchObject({ outcome: "trap", el: 1, ec: 0x1d });
  });

  it.each([
    ["fcvtl v0.4s, v1.4h", "CPACR_EL1.FPEN", 0x07],
    ["fcvt z0.h, p1/m, z2.s", "CPACR_EL1.ZEN", 0x19],
  ])("%s traps while %s is 0", (line, control, ec) => {
    expect(machineOn(db, {}, { [control]: 0 }).execute(line)).toMatchObject({ outcome: "trap", el: 1, ec });
  });

  it("traps to EL3 until CPTR_EL3 enables SVE", () => {
    const line = "fcvt z0.h, p1/m, z2.s";
    expect(machineOn(db, { el: 3 }).execute(line)).toMatchObject({ outcome: "trap", el: 3, ec: 0x19 });
    expect(machineOn(db, { el: 3 }, { "CPTR_EL3.EZ": 1 }).execute(line).outcome).toBe("ok");
  });

  it("does not call a word undefined because the starter set lacks it", () => {
    expect(machineOn(db).machine.execute(0x8b020020).outcome).toBe("unsupported");
  });
});
