import { afterAll, describe, expect, it } from "vitest";
import { compileAccess, open, RegisterFile } from "../../index.js";
import { hypervisor, processor, seeded } from "../support/access.js";
import { built } from "../support/built.js";
import { missingHelpers } from "../support/missing-helpers.js";

const starter = open();
afterAll(() => starter.close());

describe("the starter set's rules", () => {
  const on = (el: number, state = {}) => processor(starter, hypervisor("SPE", "NV", "NV2"), el, state);
  const NESTED = { "HCR_EL2.NV": 1, "HCR_EL2.NV2": 1 };

  it("gives a trap its syndrome and its path", () => {
    const result = on(1, { ...NESTED, "MDCR_EL2.TPMS": 1 }).decide("mrs x3, s3_0_c9_c9_5");
    expect(result).toMatchObject({ outcome: "trap", el: 2, ec: 0x18, esr: 0x623a2473n });
    if (result.outcome === "unknown") return;
    expect(result.rule.condition).toContain("MDCR_EL2.TPMS");
    expect(result.passed).toHaveLength(result.rule.priority - 1);
  });

  it("redirects a write to memory under NV2", () => {
    const { file, perform } = on(1, NESTED);
    perform("MSR PMSEVFR_EL1", 0xaan);
    expect([file.nestedMemory.get(0x830), file.get("PMSEVFR_EL1")]).toEqual([0xaan, 0n]);
    expect(perform("MRS PMSEVFR_EL1").value).toBe(0xaan);
  });

  it("writes as software does, and not when the write traps", () => {
    const { file, perform } = on(1);
    perform("MSR PMSEVFR_EL1", 0x9n);
    file.set("MDCR_EL2.TPMS", 1);
    expect(perform("MSR PMSEVFR_EL1", 0n).outcome).toBe("trap");
    expect(file.get("PMSEVFR_EL1")).toBe(0x8n);
  });

  it("lists what is possible, and what would decide it", () => {
    const access = compileAccess(starter, "MRS PMSEVFR_EL1", { profile: starter.profile(hypervisor("SPE")) });
    expect(access.explain({ "PSTATE.EL": 1 })).toMatchObject({
      outcome: "unknown",
      dependsOn: ["MDCR_EL2.TPMS"],
      possibilities: [
        { outcome: "trap", condition: "MDCR_EL2.TPMS == '1'" },
        { outcome: "register", condition: "MDCR_EL2.TPMS == '0'" },
      ],
    });
    expect(access.explain({ "MDCR_EL2.TPMS": 0 })).toMatchObject({ dependsOn: ["PSTATE.EL"] });
  });

  it("compiles to code that agrees with the evaluator", () => {
    const next = seeded(7);
    const outcomes = new Set<string>();
    const controls = ["HCR_EL2", "SCR_EL3", "MDCR_EL2", "MDCR_EL3", "HDFGRTR_EL2", "HDFGWTR_EL2", "GCSCR_EL3"];
    const facts = {
      "Halted()": false,
      "HCR_EL2.{NV1, NV} = {1, 0} behaves as {1, 1}": true,
      "Secure-only implementation": false,
    };
    for (const without of [[], ["FEAT_EL3"]]) {
      const profile = starter.profile({ features: "max", without, facts });
      for (const name of ["MRS PMSEVFR_EL1", "MSR PMSEVFR_EL1", "MRS SPSR_und", "MSR SPSR_EL3"]) {
        const access = compileAccess(starter, name, { profile });
        for (let round = 0; round < 100; round++) {
          const values = controls.map((register) => [register, (BigInt(next()) << 32n) | BigInt(next())]);
          const state = { ...Object.fromEntries(values), "PSTATE.EL": round % 4, "PSTATE.EXLOCK": next() % 2 };
          const compiled = access.decide(new RegisterFile(starter, { profile, state }));
          expect(compiled).toBe(access.explain(state));
          outcomes.add(compiled.outcome);
        }
      }
    }
    expect([...outcomes].sort()).toEqual(["memory", "register", "trap", "undefined"]);
  });

  it("refuses what it cannot execute or store", () => {
    expect(() => compileAccess(starter, "MRS FPCR")).toThrow(/no rules/);
    expect(() => compileAccess(starter, "MRS PMSEVFR_EL2")).toThrow(/MRS PMSEVFR_EL1/);
    expect(() => on(1).file.set("MDCR_EL2.TPMS", 2)).toThrow(/1 bit/);
    expect(() => on(1).file.set("HCR_EL2.NVV", 1)).toThrow(/no field/);
    expect(() => on(4)).toThrow(/PSTATE.EL/);
  });
});

const accessor = (instruction: string, op2: number, rules: string) => ({
  instruction,
  encoding: { op0: 3, op1: 0, CRn: 11, CRm: 0, op2 },
  rules,
});
const register = (name: string, ...accessors: object[]) => ({
  name,
  layouts: [
    {
      rest: "RES0",
      fields: [
        { name: "N", bits: "8" },
        { name: "LEVEL", bits: "7:0" },
      ],
    },
  ],
  accessors,
});
const TOY = {
  armdb: 1,
  pseudocode: [
    { text: "func Fill(v : bits(64)) begin TANK_EL1.N = '1'; if Primed() then TANK_EL1.LEVEL = v[7:0]; end; end;" },
  ],
  registers: [
    register("DRAIN_EL1", accessor("MRS", 2, "if Sealed() then Undefined(); else Undefined(); end;")),
    register(
      "TANK_EL1",
      accessor("MRS", 0, "if Sealed() then Undefined(); else X{64}(t) = TANK_EL1; end;"),
      accessor("MSR", 0, "Fill(X{64}(t));"),
    ),
    register(
      "TAP_EL1",
      accessor(
        "MRS",
        1,
        'if UInt(TANK_EL1.LEVEL) >= NUM_TAPS then Undefined(); elsif ImpDefBool("taps trap") then AArch64_SystemAccessTrap(EL2, 0x18); else X{64}(t) = TAP_EL1; end;',
      ),
      accessor("MSR", 1, "TANK_EL1.N = X{64}(t)[0];"),
    ),
  ],
};

describe("a user's rules", async () => {
  const db = await built({ "toy.json": JSON.stringify(TOY) }, afterAll);

  it("names a helper that nobody defines", () => {
    expect(processor(db, {}, 1).decide("MRS TANK_EL1")).toMatchObject({ outcome: "unknown", dependsOn: ["Sealed()"] });
    expect(processor(db, { facts: { "Sealed()": true } }, 1).decide("MRS TANK_EL1").outcome).toBe("undefined");
    expect(missingHelpers(db)(db.accessor("MRS TANK_EL1"))).toEqual({ guards: ["Sealed"], actions: [] });
    expect(missingHelpers(db)(db.accessor("MSR TANK_EL1"))).toEqual({ guards: [], actions: ["Primed"] });
  });

  it("does not count an open rule as passed where all that are open agree", () => {
    const result = compileAccess(db, "MRS DRAIN_EL1").explain({ "PSTATE.EL": 0 });
    expect(result).toMatchObject({ outcome: "undefined", rule: { priority: 2 }, passed: [] });
  });

  it("takes constants and choices from the profile", () => {
    const read = (options: object, level: number) =>
      processor(db, options, 1, { "TANK_EL1.LEVEL": level }).decide("MRS TAP_EL1");
    const constants = { NUM_TAPS: 2 };
    expect(read({}, 1)).toMatchObject({ dependsOn: ["NUM_TAPS", "taps trap"] });
    expect(read({ constants }, 2).outcome).toBe("undefined");
    expect(read({ constants, facts: { "taps trap": true } }, 1).outcome).toBe("trap");
  });

  it("undoes a procedure that it cannot finish", () => {
    const stuck = processor(db, {}, 1);
    expect(stuck.perform("MSR TANK_EL1", 5n).operations).toEqual([expect.stringMatching(/^Fill\(/)]);
    expect(stuck.file.get("TANK_EL1")).toBe(0n);
    const primed = processor(db, { facts: { "Primed()": true } }, 1);
    expect(primed.perform("MSR TANK_EL1", 5n).operations).toEqual([]);
    expect(primed.file.get("TANK_EL1")).toBe(0x105n);
  });

  it("does not take a register's field for PSTATE's of the same name", () => {
    const { file, perform } = processor(db, {}, 1);
    perform("MSR TAP_EL1", 1n);
    expect([file.get("TANK_EL1.N"), file.get("PSTATE.N")]).toEqual([1n, 0n]);
  });

  it("refuses another database's register file", () => {
    expect(() => compileAccess(db, "MRS TAP_EL1").decide(new RegisterFile(starter))).toThrow(/another database/);
  });
});
