import { spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compileAccess, type Database, open, placedFields, RegisterFile } from "../../index.js";
import { arrayName, elementName } from "../../schema/names.js";
import { hypervisor, processor, seeded } from "../support/access.js";
import { BIN } from "../support/cli.js";
import { missingHelpers } from "../support/missing-helpers.js";
import { databaseOf, hasShared, type Release, shared } from "../support/shared.js";

function opened(release: Release) {
  const held = {} as { db: Database; path: string };
  beforeAll(async () => {
    held.path = await databaseOf(release);
    held.db = open(held.path);
  });
  afterAll(() => held.db.close());
  return held;
}

const REGISTERS_READ = `SELECT DISTINCT name FROM condition_terms
  WHERE kind IN ('field', 'register') AND condition_id IN (SELECT condition_id FROM access_rules)`;

const TERMS = `SELECT name FROM (SELECT kind, name FROM condition_terms UNION SELECT kind, name FROM declaration_terms)
  WHERE kind = ? AND name LIKE ?`;

const withRules = (db: Database) => db.accessors().filter((accessor) => db.accessRules(accessor).length > 0);
const titleOf = ({ instruction, name }: { instruction: string; name: string }) => `${instruction} ${name}`;

/** Accessors with rules, and those of them whose action reaches a function without a body. docs/access.md quotes these. */
const RELEASES = [
  { release: "sysreg2025", all: 3286, actions: 421, moves: [] },
  { release: "sysreg2023", all: 3167, actions: 406, moves: ["MSR SVCR"] },
  { release: "sysreg2026", all: 38, actions: 1, moves: [] },
] as const;

describe.skipIf(!hasShared).each(RELEASES)("the accessors of $release", ({ release, all, actions, moves }) => {
  const held = opened(release);

  it("have rules, apart from the forms for which Arm gives none", () => {
    const bare = held.db.accessors().filter((accessor) => held.db.accessRules(accessor).length === 0);
    expect(bare.map(titleOf).filter((title) => !/^(MSRimmediate|MRSbanked|MSRbanked) /.test(title))).toEqual([]);
    expect(withRules(held.db)).toHaveLength(all);
  });

  it("reach a function without a body only in actions", () => {
    const missing = missingHelpers(held.db);
    const found = withRules(held.db).map((accessor) => ({ title: titleOf(accessor), ...missing(accessor) }));
    const inActions = found.filter((entry) => entry.actions.length > 0).map(({ title }) => title);
    expect(found.filter(({ guards }) => guards.length > 0)).toEqual([]);
    expect(inActions.filter((title) => /^(MRS|MSR) /.test(title))).toEqual(moves);
    expect(inActions).toHaveLength(actions);
  });

  it("compile at every level, to code that agrees with the evaluator on seeded states", () => {
    const { db } = held;
    const next = seeded(2025);
    const read = new Set(db.table(REGISTERS_READ).rows.flat());
    const registers = db
      .registerSummaries()
      .filter(({ name }) => read.has(arrayName(name)))
      .flatMap(({ name, array }) =>
        array
          ? Array.from({ length: array.to - array.from + 1 }, (_, at) =>
              elementName(name, array.variable, array.from + at),
            )
          : [name],
      )
      .map((name) => ({ name, width: db.register(name).width }));
    const banked = [...read].map(String).filter((name) => /_N?S$/.test(name));
    const names = (kind: string, like: string) => db.sql<{ name: string }>(TERMS, kind, like).map(({ name }) => name);
    const disagreements: string[] = [];
    const undecided = new Set<string>();
    let compared = 0;
    for (const share of [100, 85]) {
      const profile = db.profile({
        features: db.features().unknown.filter((name) => /^FEAT_AA64/.test(name) || next() % 100 < share),
        exact: true,
        facts: {
          ...Object.fromEntries(names("fact", "%").map((name) => [name, next() % 2 === 0])),
          "Halted()": share < 100,
          "ConstrainUnpredictableBool(Unpredictable_IGNORETRAPINDEBUG)": share < 100,
        },
        constants: Object.fromEntries(names("constant", "NUM_%").map((name) => [name, 4 + (next() % 28)])),
      });
      const states = [0, 1, 2, 3].map((el) => {
        const random = (width = 64) => BigInt.asUintN(width, (BigInt(next()) << 32n) | BigInt(next()));
        const state = {
          ...Object.fromEntries(registers.map(({ name, width }) => [name, random(width)])),
          ...Object.fromEntries(["EXLOCK", "SP", "nRW"].map((name) => [`PSTATE.${name}`, next() % 2])),
          ...Object.fromEntries(banked.map((name) => [name, next()])),
          "PSTATE.M": next() % 2 === 0 ? 0b10110 : 0b10011,
          "PSTATE.EL": el,
        };
        return { state, file: new RegisterFile(db, { profile, state }) };
      });
      for (const accessor of withRules(db)) {
        const access = compileAccess(db, `${titleOf(accessor)}, ${accessor.state === "AArch32" ? "r" : "x"}2`, {
          profile,
        });
        for (const { state, file } of states) {
          const [compiled, evaluated] = [access.decide(file), access.explain(state)];
          if (evaluated.outcome === "unknown") undecided.add(evaluated.dependsOn.join());
          else if (compiled.outcome === "unknown" || compiled.rule !== evaluated.rule)
            disagreements.push(`${titleOf(accessor)} at EL${file.el}`);
          compared++;
        }
      }
    }
    expect(disagreements).toEqual([]);
    expect(compared).toBe(all * 8);
    // The samples lack the control registers that their rules read.
    if (release !== "sysreg2026") expect([...undecided]).toEqual([]);
  });
});

describe.skipIf(!hasShared)("SysReg 2025-03", () => {
  const held = opened("sysreg2025");
  const on = (features: string[], el: number, state = {}, more = {}) =>
    processor(held.db, { ...hypervisor(...features), ...more }, el, state);
  const trap = (el: number, ec = 0x18) => ({ outcome: "trap", el, ec });
  const NESTED = { "HCR_EL2.NV": 1, "HCR_EL2.NV1": 1, "HCR_EL2.NV2": 1 };

  it.each(["access-qemu", "access-model"])("passes %s in full", (name) => {
    const vectors = shared("vectors", `${name}.jsonl.gz`);
    const command = [shared("tools", "conform.mjs"), "access", vectors, "--", process.execPath, BIN, "--db", held.path];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    console.log(`${name}: ${stdout.trim()}`);
    expect(status, stdout + stderr).toBe(0);
  });

  it("traps PMSEVFR_EL1 under TPMS before NV2 redirects it", () => {
    const read = (state: object) => on(["SPE", "NV", "NV2"], 1, state).decide("MRS PMSEVFR_EL1");
    expect(read({ ...NESTED, "MDCR_EL2.TPMS": 1 })).toMatchObject(trap(2));
    expect(read(NESTED)).toMatchObject({ outcome: "memory", offset: 0x830 });
    expect(read({})).toMatchObject({ outcome: "register", register: "PMSEVFR_EL1" });
  });

  it("lists every outcome of PMSEVFR_EL1 when only the level is known", () => {
    const result = compileAccess(held.db, "MRS PMSEVFR_EL1").explain({ "PSTATE.EL": 1 });
    const possible = result.outcome === "unknown" ? result.possibilities : [];
    const kinds = new Set(possible.map(({ outcome, el }) => `${outcome}${el ?? ""}`));
    expect([...kinds]).toEqual(["undefined", "trap2", "trap3", "memory", "register"]);
    expect(possible.filter(({ condition }) => condition === undefined)).toEqual([]);
  });

  it("traps SPSR_und only under NV, and keeps SPSR_EL3 for EL3", () => {
    expect(on(["NV"], 1, { "HCR_EL2.NV": 1 }).decide("MRS SPSR_und")).toMatchObject(trap(2));
    expect(on(["NV"], 1).decide("MRS SPSR_und").outcome).toBe("undefined");
    const outcomes = [0, 1, 2, 3].map((el) => on(["AA64EL3"], el).decide("MRS SPSR_EL3").outcome);
    expect(outcomes).toEqual(["undefined", "undefined", "undefined", "register"]);
  });

  it("halts on a debug register under EDSCR.TDA, unless the OS Lock is set", () => {
    const facts = { "invasive debug is enabled in the current Security state": true };
    const read = (state: object) =>
      on([], 1, state, { facts, constants: { NUM_BREAKPOINTS: 6 } }).decide("MRS DBGBCR0_EL1").outcome;
    expect(read({ "EDSCR.TDA": 1 })).toBe("halt");
    expect(read({ "EDSCR.TDA": 1, "OSLSR_EL1.OSLK": 1 })).toBe("register");
  });

  it("makes a trap to EL3 undefined in Debug state with secure debug disabled", () => {
    const read = (halted: boolean) =>
      on(["AA64EL3", "SPE"], 2, { "EDSCR.SDD": 1 }, { facts: { "Halted()": halted } }).decide("MRS PMSEVFR_EL1");
    expect(read(false)).toMatchObject(trap(3));
    expect(read(true).outcome).toBe("undefined");
  });

  it("locks the exception return state under PSTATE.EXLOCK", () => {
    const write = (state: object) => on(["GCS"], 1, state).decide("MSR ELR_EL1");
    expect(write({ "GCSCR_EL1.EXLOCKEN": 1, "PSTATE.EXLOCK": 1 })).toMatchObject({
      ...trap(1, 0x2d),
      esr: 0xb6100000n,
    });
    expect(write({ "GCSCR_EL1.EXLOCKEN": 1 }).outcome).toBe("register");
    expect(write({ "PSTATE.EXLOCK": 1 }).outcome).toBe("register");
  });

  it("leaves an IMPLEMENTATION DEFINED choice to a fact", () => {
    const choice = "ID_AA64ISAR2_EL1 trapped by HCR_EL2.TID3";
    const read = (facts: object, state = {}) =>
      on([], 1, { "HCR_EL2.TID3": 1, ...state }, { facts }).decide("MRS ID_AA64ISAR2_EL1");
    expect(read({})).toMatchObject({ outcome: "unknown", dependsOn: [choice] });
    expect(read({ [choice]: true })).toMatchObject(trap(2));
    expect(read({ [choice]: false }).outcome).toBe("register");
    expect(read({}, { ID_AA64ISAR2_EL1: 1n << 52n })).toMatchObject(trap(2));
  });

  it("bounds arrays by the number of breakpoints and counters", () => {
    const constants = { NUM_BREAKPOINTS: 6, NUM_PMU_COUNTERS: 6 };
    const bounded = on(["PMUv3", "FGT"], 1, { "MDCR_EL2.HPMN": 4 }, { constants });
    expect(bounded.decide("MRS DBGBCR5_EL1")).toMatchObject({ register: "DBGBCR5_EL1" });
    expect(bounded.decide("MRS DBGBCR6_EL1").outcome).toBe("undefined");
    expect([3, 4, 6].map((n) => bounded.decide(`MRS PMEVCNTR${n}_EL0`).outcome)).toEqual([
      "register",
      "trap",
      "undefined",
    ]);
    expect(on(["PMUv3"], 2, {}, { constants }).decide("MRS PMEVCNTR6_EL0").outcome).toBe("unpredictable");
    expect(on([], 1).decide("MRS DBGBCR5_EL1")).toMatchObject({ outcome: "unknown", dependsOn: ["NUM_BREAKPOINTS"] });
  });

  it("decides system instructions, and returns their operation", () => {
    expect(on([], 1, { "HCR_EL2.TTLB": 1 }).decide("TLBI VMALLE1")).toMatchObject({ ...trap(2), esr: 0x621023een });
    expect(on([], 0).decide("DC ZVA, x2")).toMatchObject({ ...trap(1), esr: 0x6212dc48n });
    expect(on([], 0).decide("TLBI VAE1").outcome).toBe("undefined");
    expect(on([], 1).perform("TLBI VAE1", 5n).operations).toEqual([
      expect.stringMatching(/^AArch64_TLBI_VA\(.*101'\)$/),
    ]);
    expect(compileAccess(held.db, "gcspopcx").name).toBe("GCSPOPCX");
  });

  it("gives the syndrome of a trapped move", () => {
    const pmu = on(["PMUv3"], 1, { "MDCR_EL2.TPM": 1 }, { constants: { NUM_PMU_COUNTERS: 6 } });
    expect(pmu.decide("mrs x0, pmevcntr0_el0")).toMatchObject({ esr: 0x6230f811n });
    expect(on([], 1, { "MDCR_EL2.TDA": 1 }).decide("MSR DBGDTRTX_EL0, x0")).toMatchObject({ esr: 0x6220c00an });
    expect(on([], 1, { "HCR_EL2.TVM": 1 }).decide("MSR SCTLR_EL1, x3")).toMatchObject({ esr: 0x62300460n });
  });

  it("moves 128 bits with MRRS and MSRR", () => {
    const features = ["D128", "HCX", "TCR2", "NV", "NV2", "VHE"];
    const value = (0xabn << 80n) | 0x1000n;
    expect(on(features, 1).decide("MRRS x2, x3, TTBR0_EL1")).toMatchObject({ ...trap(2, 0x14), esr: 0x52300841n });
    const wide = on(features, 1, { "HCRX_EL2.D128En": 1, "TCR2_EL1.D128": 1 });
    wide.perform("MSRR TTBR0_EL1", value);
    expect(wide.perform("MRRS TTBR0_EL1").value).toBe(value);
    const nested = on(features, 1, { "HCRX_EL2.D128En": 1, ...NESTED });
    nested.perform("MSRR TTBR0_EL1", value);
    expect([...nested.file.nestedMemory].flat()).toEqual([0x200, 0x1000n, 0x208, 0xab0000n]);
  });

  it("decides and performs AArch32's accesses", () => {
    const guest = (state: object, el = 1) => on(["AA32", "AA32EL0", "AA32EL1"], el, { "PSTATE.nRW": 1, ...state });
    expect(guest({ "HSTR_EL2.T1": 1 }).decide("MRC SCTLR, r2")).toMatchObject({ ...trap(2, 3), esr: 0x0fe00441n });
    expect(guest({ "HCR_EL2.TVM": 1 }).decide("MCRR TTBR0, r2, r3")).toMatchObject({ ...trap(2, 4), esr: 0x13e00c44n });
    expect(guest({ "HCR_EL2.TVM": 1 }).decide("MCRR TTBR0")).toMatchObject({ esr: 0x13e00404n });
    expect(guest({}, 0).decide("MCR SCTLR").outcome).toBe("undefined");
    const { perform } = guest({ CNTPCT_EL0: 0x5_0000_0010n, CNTVOFF_EL2: 0x1_0000_0001n });
    perform("MCR TPIDRPRW", 0x1234n);
    expect(perform("MRC TPIDRPRW").value).toBe(0x1234n);
    expect(perform("MRRC CNTVCT").value).toBe(0x4_0000_000fn);
  });

  it("redirects to EL2's registers under E2H", () => {
    const { file, perform } = on(["VHE"], 2, { "HCR_EL2.E2H": 1 });
    perform("MSR FAR_EL1", 1n);
    perform("MSR FAR_EL12", 2n);
    expect([file.get("FAR_EL2"), file.get("FAR_EL1"), perform("MRS FAR_EL1").value]).toEqual([1n, 2n, 1n]);
    file.set("HCR_EL2.E2H", 0);
    expect(perform("MRS FAR_EL1").value).toBe(2n);
    expect(perform("MRS FAR_EL12").outcome).toBe("undefined");
  });

  it("redirects to memory under NV2", () => {
    const { file, perform } = on(["NV", "NV2"], 1, NESTED);
    perform("MSR ELR_EL1", 7n);
    expect([file.nestedMemory.get(0x230), file.get("ELR_EL1"), perform("MRS ELR_EL1").value]).toEqual([7n, 0n, 7n]);
  });

  it("keeps the banks of a banked array apart", () => {
    const state = { "SCR_EL3.NS": 1, "ICC_SRE_EL3.SRE": 1 };
    const { file, perform } = on(["AA64EL3", "GICv3"], 3, state, { constants: { NUM_GIC_PRIORITY_BITS: 8 } });
    expect(perform("MSR ICC_AP1R1_EL1", 5n)).toMatchObject({ register: "ICC_AP1R1_EL1_NS", operations: [] });
    expect(perform("MRS ICC_AP1R1_EL1").value).toBe(5n);
    file.set("SCR_EL3.NS", 0);
    expect(perform("MRS ICC_AP1R1_EL1").value).toBe(0n);
  });

  it("runs a procedure in full or not at all", () => {
    const state = { PMEVCNTR0_EL0: 9, PMEVCNTR1_EL0: 9, PMEVCNTR4_EL0: 9, PMCCNTR_EL0: 9, "MDCR_EL2.HPMN": 4 };
    const counters = ({ file }: { file: RegisterFile }) =>
      Object.keys(state)
        .slice(0, 4)
        .map((name) => file.get(name));
    const guest = on(["PMUv3", "PMUv3p9"], 1, state);
    expect(guest.perform("MSR PMZR_EL0", 0x80000011n).operations).toEqual([]);
    expect(counters(guest)).toEqual([0n, 9n, 9n, 0n]);
    const uncounted = on(["PMUv3", "PMUv3p9"], 2, state);
    expect(uncounted.perform("MSR PMZR_EL0", 0x80000011n).operations).toHaveLength(1);
    expect(counters(uncounted)).toEqual([9n, 9n, 9n, 9n]);
    guest.perform("MSR DBGDTR_EL0", 0x1_0000_0002n);
    expect(["DBGDTRTX_EL0", "DBGDTRRX_EL0", "EDSCR.TXfull"].map((name) => guest.file.get(name))).toEqual([2n, 1n, 1n]);
  });

  it.each([
    "CPACR_EL1",
    "CPTR_EL2",
    "SCTLR_EL1",
    "SCTLR_EL2",
    "SCTLR2_EL1",
    "SCTLR2_EL2",
    "TCR_EL1",
    "TCR_EL2",
    "TCR2_EL1",
    "TCR2_EL2",
  ])("masks whole fields of %s, as its page places them", (name) => {
    const { db } = held;
    const mask = name.replace("_", "MASK_");
    const profile = db.profile({ features: "max", without: ["FEAT_EL3"] });
    const named = (register: string) => placedFields(db.register(register).layouts).filter(({ field }) => field.name);
    const bits = named(mask);
    expect(bits.length).toBeGreaterThan(1);
    for (const { field: bit, layouts } of bits) {
      const field = named(name).find((place) => place.field.name === bit.name && place.field.lsb === bit.lsb)?.field;
      const inHost = layouts[0]?.condition?.startsWith("!") ? 0 : 1;
      const state = { [mask]: bit.mask, "HCRX_EL2.SRMASKEn": 1, "HCR_EL2.E2H": inHost };
      const verdict = db.evaluate(`UInt(Effective${mask}()) == ${field?.mask ?? 0}`, { profile, state });
      expect.soft(verdict, `${mask}.${bit.name}`).toEqual({ holds: true });
    }
  });

  it("keeps a masked field through a write", () => {
    const { file, perform } = on(["SRMASK", "HCX"], 1, {
      "HCRX_EL2.SRMASKEn": 1,
      "TCRMASK_EL1.T0SZ": 1,
      "TCR_EL1.T0SZ": 0x21,
    });
    perform("MSR TCR_EL1", 0x10_0010n);
    expect([file.get("TCR_EL1.T0SZ"), file.get("TCR_EL1.T1SZ")]).toEqual([0x21n, 0x10n]);
  });
});

describe.skipIf(!hasShared)("SysReg 2023-03", () => {
  const held = opened("sysreg2023");

  it("takes an accessor's presence from its page", () => {
    const read = (...features: string[]) => processor(held.db, hypervisor(...features), 1).decide("MRS PMSEVFR_EL1");
    expect([read().outcome, read("SPE").outcome]).toEqual(["undefined", "register"]);
  });

  it("tells MRC's two forms apart by the general register", () => {
    const { decide } = processor(held.db, hypervisor("AA32", "AA32EL0", "AA32EL1"), 1, { "PSTATE.nRW": 1 });
    expect(decide("MRC DBGDSCRint, r2")).toMatchObject({ register: "DBGDSCRint" });
    expect(decide("MRC DBGDSCRint, r15").outcome).not.toMatch(/register|unknown/);
    expect(decide("MRC DBGDSCRint")).toMatchObject({ outcome: "unknown", dependsOn: ["t"] });
  });

  it("redirects under E2H", () => {
    const { decide } = processor(held.db, hypervisor("VHE"), 2, { "HCR_EL2.E2H": 1 });
    expect(decide("MRS SCTLR_EL1")).toMatchObject({ register: "SCTLR_EL2" });
  });
});

describe.skipIf(!hasShared)("an MSR whose rules in SysReg 2025-03 have a branch that reads", () => {
  const held = opened("sysreg2025");

  it.each(["ACTLRALIAS_EL1", "ACTLRMASK_EL1"])("traps as a write of %s", (name) => {
    const directions = (instruction: string) => {
      const result = compileAccess(held.db, `${instruction} ${name}`).explain({ "PSTATE.EL": 1 });
      const possible = result.outcome === "unknown" ? result.possibilities : [result];
      return [...new Set(possible.flatMap(({ esr }) => (esr === undefined ? [] : esr & 1n)))];
    };
    expect([directions("MRS"), directions("MSR")]).toEqual([[1n], [0n]]);
  });
});
