import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { z } from "zod";
import { type Database, diff, generate, modelJsonSchema, open, parseCondition, TARGETS } from "../../index.js";
import { built } from "../support/built.js";
import { armdb, temporaryFolder } from "../support/cli.js";
import { disagreements, has, readSysreg, run, TOOLS, tsc } from "../support/generated.js";

const BREAKOUT = 'x */ BREAK /* " \\\n#error BREAK\r// ??/\n`BREAK` \u202e\u2028 @ts-nocheck </script>';
const encoding = { op0: 3, op1: 0, CRn: 11, CRm: 2, op2: 1 };
const SOURCE = {
  armdb: 1,
  source: { name: "Acme", release: "R1", licence: "CC0" },
  registers: [
    {
      name: "PUMP_EL1",
      longName: "Coolant Pump Register",
      accessors: [
        { instruction: "MRS", encoding },
        { instruction: "MSR", encoding },
      ],
      layouts: [
        {
          when: "FEAT_WIDE && TAP_EL1.OPEN == '1'",
          width: 128,
          rest: "RES0",
          fields: [
            { name: "BASE", bits: "70:60, 9:8" },
            { name: "SEAM", bits: "100:96" },
            { name: "RATE", bits: "5:4" },
            { name: "ON", bits: "0" },
          ],
        },
        {
          rest: "RES0",
          fields: [
            { name: "TURBO", bits: "20", when: "FEAT_TURBO && !FEAT_SLOW", otherwise: "RES1" },
            {
              name: "type",
              bits: "11:10",
              values: [
                { value: "0b01", meaning: "Very slow." },
                { value: "0b10", meaning: "The pump runs at its rated speed." },
              ],
            },
            { name: "RATE", bits: "3:2" },
            { name: "ON", bits: "0" },
          ],
        },
      ],
    },
    {
      name: "VALVE<n>_EL1",
      when: "FEAT_VALVE",
      array: { variable: "n", from: 0, to: 1 },
      accessors: [{ instruction: "MRS", encoding: { ...encoding, CRm: 3, op2: "0b00:n[0]" } }],
      layouts: [{ rest: "RES0", fields: [{ name: "W<m>", bits: "7:0", array: { variable: "m", from: 0, to: 3 } }] }],
    },
    {
      name: "PUMP_EL1",
      state: "ext",
      addresses: [{ offset: "0x040" }],
      layouts: [{ width: 32, fields: [{ name: "ALL", bits: "31:0" }] }],
    },
  ],
  instructions: [
    {
      id: "flush",
      name: "FLUSH",
      classes: [
        {
          encodings: [
            {
              name: "flush_a",
              mnemonic: "FLUSH",
              mask: 0xffffffe0,
              value: 0x20,
              fields: { Rt: "4:0" },
              template: "FLUSH",
            },
          ],
        },
      ],
    },
  ],
};
const HOSTILE = {
  armdb: 1,
  source: { name: "Evil */ BREAK", release: BREAKOUT, licence: BREAKOUT },
  registers: ["__proto__", "Self", '9"; BREAK */'].map((name) => ({
    name,
    longName: BREAKOUT,
    when: '"*/ BREAK /* ??/"',
    layouts: [
      {
        rest: "RES0",
        fields: ["__proto__", "self", "*/ BREAK", "é", "a", "A", "constructor"].map((field, at) => ({
          name: field,
          bits: `${2 * at + 1}:${2 * at}`,
          description: BREAKOUT,
          values: [
            { value: "0b01", meaning: BREAKOUT },
            { value: "0b10", meaning: "Mask." },
          ],
        })),
      },
    ],
  })),
};

let [db, hostile] = [] as Database[];
const cleanUps: (() => void)[] = [];
beforeAll(async () => {
  db = await built({ "acme.json": JSON.stringify(SOURCE) }, (action) => cleanUps.unshift(action));
  hostile = await built({ "evil.json": JSON.stringify(HOSTILE) }, (action) => cleanUps.unshift(action));
});
afterAll(() => cleanUps.map((action) => action()));

const macros = (options = {}) =>
  Object.fromEntries(
    [...generate(db, "c", options).matchAll(/^#define (\w+) (.*)$/gm)].map(([, name, value]) => [name, value]),
  );

describe("c", () => {
  it("names a field by its layout only if it moves", () => {
    expect(macros()).toMatchObject({
      PUMP_EL1_ON_SHIFT: "0",
      PUMP_EL1_OPEN_1_RATE_SHIFT: "4",
      PUMP_EL1_OPEN_1_RATE_WIDTH: "2",
      PUMP_EL1_OPEN_1_RATE_MASK: "0x30ULL",
      PUMP_EL1_NOT_OPEN_1_RATE_SHIFT: "2",
    });
    expect(macros()).not.toHaveProperty("PUMP_EL1_RATE_SHIFT");
  });

  it("gives wide masks, arrays, values, encodings and offsets, and no shift for a split field", () => {
    expect(macros({ instructions: true })).toMatchObject({
      PUMP_EL1_BASE_MASK: "ARMDB_U128(0x7fULL, 0xf000000000000300ULL)",
      VALVEn_EL1_W3_SHIFT: "6",
      SYS_VALVE1_EL1_Op2: "1",
      REG_PUMP_EL1: "S3_0_C11_C2_1",
      SYS_PUMP_EL1: "0x18b220",
      PUMP_EL1_type_VERY_SLOW: "0x1ULL",
      PUMP_EL1_type_0b10: "0x2ULL",
      EXT_PUMP_EL1_OFFSET: "0x40",
      A64_flush_a_MASK: "0xffffffe0U",
      A64_flush_a_Rt_WIDTH: "5",
    });
    expect(macros()).not.toHaveProperty("PUMP_EL1_BASE_SHIFT");
    expect(macros()).not.toHaveProperty("A64_flush_a_MASK");
  });

  it("leaves out what a profile rules out", () => {
    const narrowed = macros({ profile: db.profile({ features: "none" }) });
    expect(narrowed).toMatchObject({
      PUMP_EL1_RATE_SHIFT: "2",
      PUMP_EL1_RES1: "0x100000ULL",
      PUMP_EL1_RES0: "0xffffffffffeff3f2ULL",
    });
    expect(Object.keys(narrowed).filter((name) => /TURBO|VALVE|BASE/.test(name))).toEqual([]);
  });

  it("takes an element of an array, or an instruction, by name", () => {
    const named = macros({ names: ["valve1_el1", "flush"] });
    expect(named).toMatchObject({ VALVE1_EL1_W0_MASK: "0x3ULL", A64_flush_a_VALUE: "0x20U" });
    expect(Object.keys(named).filter((name) => /VALVE0|PUMP/.test(name))).toEqual([]);
  });
});

describe.each(["c", "rust", "ts"] as const)("generated %s", (target) => {
  it.skipIf(!has(TOOLS[target]))("agrees with the compiled accessors", () => {
    expect(disagreements(temporaryFolder(onTestFinished), db, target, { instructions: true })).toEqual({
      tried: 12,
      wrong: [],
    });
    expect(disagreements(temporaryFolder(onTestFinished), open(), target, { prose: true }).wrong).toEqual([]);
  });

  it.skipIf(!has(TOOLS[target]))("keeps hostile names and text from becoming code", () => {
    expect(disagreements(temporaryFolder(onTestFinished), hostile, target, { prose: true })).toEqual({
      tried: 21,
      wrong: [],
    });
  });
});

it.skipIf(!has("rustc"))("gates Rust by the features that a field cannot do without", () => {
  const folder = temporaryFolder(onTestFinished);
  writeFileSync(join(folder, "arm.rs"), generate(db, "rust"));
  writeFileSync(join(folder, "lib.rs"), "mod arm; pub const ON: u128 = arm::PUMP_EL1(0).with_turbo(1).turbo();");
  const compile = (...flags: string[]) =>
    run(folder, "rustc", "--crate-type=lib", "--emit=metadata", ...flags, "lib.rs");
  expect(() => compile()).toThrow(/with_turbo/);
  expect(compile('--cfg=feature="FEAT_TURBO"', '--cfg=feature="FEAT_SLOW"')).toBe("");
});

it("makes a wrong name in TypeScript fail to compile", () => {
  const folder = temporaryFolder(onTestFinished);
  writeFileSync(join(folder, "arm.ts"), generate(db, "ts"));
  const uses = ['"VALVE1_EL1", "W0"', '"VALVE2_EL1", "W0"', '"PUMP_EL1", "W0"'].map(
    (names) => `getField(${names}, 0n);`,
  );
  writeFileSync(join(folder, "use.ts"), ['import { getField } from "./arm";', ...uses].join("\n"));
  expect(() => tsc(folder, "--noEmit", "use.ts")).toThrow(/use.ts\nuse.ts\(3,.*VALVE2_EL1.*\nuse.ts\(4,.*W0/);
});

it("gives the kernel's format a block for each layout and half", () => {
  const { fields, blocks } = readSysreg(generate(db, "linux"));
  expect([blocks.get("PUMP_EL1"), blocks.get("VALVE1_EL1")]).toEqual([
    ["3", "0", "11", "2", "1"],
    ["3", "0", "11", "3", "1"],
  ]);
  expect(Object.fromEntries(fields)).toMatchObject({
    PUMP_EL1_ON: "0",
    PUMP_EL1_OPEN_1_RATE: "5:4",
    PUMP_EL1_NOT_OPEN_1_RATE: "3:2",
    PUMP_EL1_BASE_5_2: "63:60",
    PUMP_EL1_HI_BASE_12_6: "6:0",
    PUMP_EL1_HI_SEAM: "36:32",
  });
  expect(readSysreg(generate(hostile, "linux", { prose: true })).blocks.size).toBe(3);
});

describe("json", () => {
  it.each([false, true])("builds a database with no differences, with prose %s", async (prose) => {
    for (const original of [db, hostile, open()]) {
      const copy = await built({ "copy.json": generate(original, "json", { prose }) }, onTestFinished);
      expect([diff(original, copy), copy.diagnostics()]).toEqual([[], []]);
      expect(copy.registerSummaries()).toHaveLength(original.registerSummaries().length);
    }
  });

  it("has a JSON Schema that accepts it, and refuses an unknown key", async () => {
    const schema = z.fromJSONSchema(await modelJsonSchema());
    const model = JSON.parse(generate(open(), "json", { prose: true }));
    expect(
      [model, { ...model, registers: [{ name: "A", colour: 1 }] }].map((each) => schema.safeParse(each).success),
    ).toEqual([true, false]);
  });

  it("narrows by name and profile", () => {
    const { registers } = JSON.parse(
      generate(db, "json", { names: ["PUMP_EL1"], profile: db.profile({ features: "none" }) }),
    );
    expect(
      registers.flatMap(({ layouts }) => layouts.map(({ fields }) => fields.flatMap(({ name }) => name ?? []))),
    ).toEqual([["type", "RATE", "ON"]]);
  });
});

it.each(TARGETS)("%s is deterministic, names its release and licence, and has prose only on request", (target) => {
  const [plain, again] = [0, 1].map(() => armdb(["--db", db.store.file, "gen", target]).stdout);
  expect(again).toBe(plain);
  expect(plain).toMatch(/Acme.*R1.*CC0/);
  expect(plain).not.toMatch(/Coolant|rated speed/);
  expect(generate(db, target, { prose: true })).toMatch(/Coolant.*rated speed/s);
});

it("refuses a wrong target, an unknown name, and a register that the profile lacks", () => {
  const attempt = (...args: string[]) => armdb(["--db", db.store.file, "gen", ...args]);
  expect(attempt("go")).toMatchObject({ status: 2, stdout: "" });
  expect(attempt("c", "PUMP_EL2").stderr).toContain("Did you mean PUMP_EL1");
  expect(attempt("c", "VALVE0_EL1", "--features", "none").stderr).toContain("needs FEAT_VALVE");
});

it("takes a condition apart", () => {
  expect(parseCondition(`!FEAT_A || (R.F IN {'1x'} && "it rains" && n > 1)`)).toEqual({
    kind: "any",
    parts: [
      { kind: "not", part: { kind: "feature", name: "FEAT_A", text: "FEAT_A" } },
      {
        kind: "all",
        parts: [
          { kind: "field", register: "R", field: "F", patterns: ["1x"] },
          { kind: "fact", text: "it rains" },
          { kind: "other", text: "n > 1" },
        ],
      },
    ],
  });
});
