import { describe, expect, it } from "vitest";
import type { MachineOptions, Memory } from "../../index.js";
import { CODE, DATA, fullRelease, machineOn, type Values } from "../support/machine.js";
import { hasShared } from "../support/shared.js";

const ONES = 2n ** 64n - 1n;
const VECTORS = { VBAR_EL1: 0x1000, VBAR_EL2: 0x2000, VBAR_EL3: 0x3000 };

describe.skipIf(!hasShared)("the machine on A64 2025-09 with SysReg 2025-03", () => {
  const held = fullRelease();
  const user = (values: Values = {}, options: MachineOptions = {}) => machineOn(held.db, options, values);
  const system = (el: number, values: Values = {}, options: MachineOptions = {}) =>
    machineOn(held.db, { el, ...options }, { "SCR_EL3.NS": 1, ...VECTORS, ...values });
  const without = (...features: string[]) => ({ profile: held.db.profile({ features: "max", without: features }) });

  describe("MRS and MSR", () => {
    it("move a register, and only the flags of NZCV", () => {
      const { complete, get } = user({ X0: ONES });
      complete("msr tpidr_el0, x0", "mrs x1, tpidr_el0", "msr nzcv, x0", "mrs x2, nzcv", "cset x3, vs");
      expect(get("X1", "TPIDR_EL0", "X2", "X3")).toEqual([ONES, ONES, 0xf000_0000n, 1n]);
    });

    it("keep RES0 bits at zero, also those of an absent feature", () => {
      const written = (options: MachineOptions) => {
        const { complete, get } = user({ X0: 0xffff_ffff_00c0_0002n }, options);
        complete("msr fpcr, x0", "mrs x1, fpcr");
        return get("X1");
      };
      expect([written({}), written(without("FEAT_AFP"))]).toEqual([[0xc00002n], [0xc00000n]]);
    });

    it("change the rounding of an instruction that is already compiled", () => {
      const { complete, get } = user({ S0: 0x3f800000, S1: 0x30800000, X0: 1 << 22 });
      complete("fadd s2, s0, s1", "fmov w5, s2", "msr fpcr, x0", "fadd s2, s0, s1", "mrs x1, fpsr");
      expect(get("X5", "S2", "X1")).toEqual([0x3f800000n, 0x3f800001n, 0x10n]);
    });

    it("are undefined above their level, and a process stays at the instruction", () => {
      const { execute, machine } = user();
      expect(execute("mrs x0, sctlr_el1")).toMatchObject({ outcome: "undefined", el: 1, ec: 0 });
      expect(execute("msr tpidrro_el0, x0").outcome).toBe("undefined");
      expect(machine.pc).toBe(CODE);
    });

    it("trap with the syndrome of the instruction", () => {
      const { execute, get } = system(1, { "HCR_EL2.TVM": 1, X3: 0x1000 });
      expect(execute("mrs x4, ttbr0_el1").outcome).toBe("ok");
      expect(execute("msr ttbr0_el1, x3")).toMatchObject({ outcome: "trap", el: 2, ec: 0x18, esr: 0x62300860n });
      expect(get("PC", "ELR_EL2", "TTBR0_EL1", "PSTATE.EL")).toEqual([0x2400n, CODE + 4n, 0n, 2n]);
    });

    it("reach the EL2 register from a host", () => {
      const { complete, get } = system(2, { "HCR_EL2.E2H": 1, X0: 0x40 });
      complete("msr far_el1, x0");
      expect(get("FAR_EL1", "FAR_EL2")).toEqual([0n, 0x40n]);
    });

    it.each([["smstart"], ["msr svcr, x0"]])("enter streaming mode with %s", (start) => {
      const { complete, get } = user({ X0: 3, Z1: 7, "ZA[2]": 9 }, { vl: 128, svl: 512 });
      complete("rdvl x1, #1", start, "rdvl x2, #1", "mrs x3, svcr");
      expect(get("X1", "X2", "X3", "Z1", "ZA[2]", "FPSR")).toEqual([16n, 64n, 3n, 0n, 0n, 0x800009fn]);
      complete("smstop sm", "mrs x3, svcr", "rdvl x2, #1");
      expect(get("X3", "X2")).toEqual([2n, 16n]);
    });
  });

  describe("enable checks", () => {
    const BFMLS = "bfmls za.h[w8, 0, vgx2], {z0.h-z1.h}, {z2.h-z3.h}";

    it.each([
      ["fadd s0, s0, s0", "CPACR_EL1.FPEN", 0x07],
      ["add z0.s, z0.s, z0.s", "CPACR_EL1.ZEN", 0x19],
      ["smstart", "CPACR_EL1.SMEN", 0x1d],
      ["dc zva, x0", "SCTLR_EL1.DZE", 0x18],
    ])("%s traps without %s", (line, control, ec) => {
      const { execute, set } = user({ X0: DATA, [control]: 0 });
      expect(execute(line)).toMatchObject({ outcome: "trap", el: 1, ec });
      set({ [control]: control.startsWith("CPACR") ? 3 : 1 });
      expect(execute(line).outcome).toBe("ok");
    });

    it("traps floating point to EL3", () => {
      const { execute } = system(1, { "CPACR_EL1.FPEN": 3, "CPTR_EL3.TFP": 1 });
      expect(execute("fadd s0, s0, s0")).toMatchObject({ outcome: "trap", el: 3, ec: 7 });
    });

    it("needs BFMLS's feature, and streaming mode", () => {
      expect(user({}, { streaming: true }).execute(BFMLS).outcome).toBe("ok");
      expect(user().execute(BFMLS)).toMatchObject({ outcome: "trap", ec: 0x1d });
      expect(user({}, { streaming: true, ...without("FEAT_SME_B16B16") }).execute(BFMLS).outcome).toBe("undefined");
    });

    it("shortens the vectors to ZCR_EL1.LEN", () => {
      const { complete, get } = user({ "ZCR_EL1.LEN": 1 }, { vl: 1024 });
      complete("rdvl x0, #1");
      expect(get("X0")).toEqual([32n]);
    });
  });

  describe("exceptions", () => {
    it.each([
      ["svc #7", 0, 1, 0x15, 0x1400n],
      ["svc #7", 1, 1, 0x15, 0x1200n],
      ["hvc #7", 1, 2, 0x16, 0x2400n],
      ["smc #7", 1, 3, 0x17, 0x3400n],
    ])("%s at EL%i enters EL%i and returns", (line, from, el, ec, vector) => {
      const { execute, complete, get, set } = system(from, { "SCR_EL3.HCE": 1, NZCV: 0x6000_0000 });
      expect(execute(line)).toMatchObject({ outcome: "trap", el, ec, esr: (BigInt(ec) << 26n) | 0x200_0007n });
      const spsr = 0x6000_0000n | (from === 0 ? 0n : 5n);
      expect(get("PC", `ELR_EL${el}`, `SPSR_EL${el}`, "DAIF")).toEqual([vector, CODE + 4n, spsr, 0x3c0n]);
      set({ NZCV: 0 });
      complete("eret");
      expect(get("PC", "PSTATE.EL", "NZCV", "DAIF")).toEqual([CODE + 4n, BigInt(from), 0x6000_0000n, 0n]);
    });

    it("has no HVC without SCR_EL3.HCE, and traps SMC with HCR_EL2.TSC", () => {
      expect(system(1).execute("hvc #0").outcome).toBe("undefined");
      expect(system(1, { "HCR_EL2.TSC": 1 }).execute("smc #0")).toMatchObject({ el: 2, ec: 0x17 });
    });

    describe.each([
      ["PSTATE.DIT", "FEAT_DIT", 24n],
      ["PSTATE.EXLOCK", "FEAT_GCS", 34n],
    ])("%s goes through SPSR_EL3", (name, feature, bit) => {
      it.each([1n, 0n])(`only with ${feature}: %s`, (has) => {
        const { execute, complete, get, set, machine } = system(1, { [name]: 1 }, has ? {} : without(feature));
        expect(execute("smc #0")).toMatchObject({ el: 3, ec: 0x17 });
        expect((machine.get("SPSR_EL3") >> bit) & 1n).toBe(has);
        set({ [name]: 0, SPSR_EL3: machine.get("SPSR_EL3") | (1n << bit) });
        complete("eret");
        expect(get(name, "PSTATE.EL", "PSTATE.IL")).toEqual([has, 1n, 0n]);
      });
    });

    it("sets PSTATE.IL on a return to the reserved mode 0b0010", () => {
      const { execute, complete, get } = system(3, { SPSR_EL3: 0b0010, ELR_EL3: 0x8000 });
      complete("eret");
      expect(get("PSTATE.IL", "PSTATE.EL", "PC")).toEqual([1n, 3n, 0x8000n]);
      expect(execute("nop")).toMatchObject({ outcome: "trap", el: 3, ec: 0x0e });
      expect(get("PSTATE.IL", "SPSR_EL3.IL")).toEqual([0n, 1n]);
    });

    it("checks the alignment of the PC and of the stack", () => {
      expect(user({ PC: CODE + 2n }).machine.step()).toMatchObject({ outcome: "trap", ec: 0x22 });
      expect(user({ SP: DATA + 8n, "SCTLR_EL1.SA0": 1 }).execute("ldr x0, [sp]")).toMatchObject({ ec: 0x26 });
    });
  });

  describe("memory", () => {
    it("stores exclusively once after a load, and not after CLREX or at another address", () => {
      const { complete, get, set, data, execute } = user({ X0: DATA, X1: 5, X9: DATA + 256n });
      complete("stxr w2, x1, [x0]", "ldxr x3, [x0]", "stxr w4, x1, [x0]");
      set({ X1: 6 });
      complete(
        "stxr w5, x1, [x0]",
        "ldxr x3, [x0]",
        "clrex",
        "stxr w6, x1, [x0]",
        "ldxr x3, [x0]",
        "stxr w7, x1, [x9]",
      );
      expect([...get("X2", "X4", "X5", "X6", "X7", "X3"), data[0], data[256]]).toEqual([1n, 0n, 1n, 1n, 1n, 5n, 5, 0]);
      set({ X0: DATA + 15n });
      expect(execute("ldxr x3, [x0]")).toMatchObject({ outcome: "trap", ec: 0x24 });
    });

    it("zeroes the block that DCZID_EL0 describes", () => {
      const { complete, get, data } = user({ X0: DATA + 70n });
      data.fill(1);
      complete("dc zva, x0", "mrs x1, dczid_el0");
      expect([data.indexOf(0), data.indexOf(1, 64), data.lastIndexOf(0), ...get("X1")]).toEqual([64, 128, 127, 4n]);
    });

    it.each([
      ["cpyf", 200, 0],
      ["cpy", 0, 10],
      ["cpy", 10, 0],
    ])("%s copies to %i from %i", (name, to, from) => {
      const { complete, get, data } = user({ X0: DATA + BigInt(to), X1: DATA + BigInt(from), X2: 37 });
      data.set(data.map((_, at) => at + 1));
      const expected = data.slice().copyWithin(to, from, from + 37);
      complete(...["p", "m", "e"].map((stage) => `${name}${stage} [x0]!, [x1]!, x2!`));
      expect([data.slice(), ...get("X2")]).toEqual([expected, 0n]);
    });

    it("sets memory", () => {
      const { complete, data } = user({ X0: DATA + 3n, X1: 21, X2: 0x1ab });
      complete(...["p", "m", "e"].map((stage) => `set${stage} [x0]!, x1!, x2`));
      expect(data.slice()).toEqual(new Uint8Array(4096).fill(0xab, 3, 24));
    });

    it("stores tags, and checks them", () => {
      const tagged = DATA | (5n << 56n);
      const controls = { "SCTLR_EL1.ATA0": 1, "SCTLR_EL1.TCF0": 1 };
      const { complete, execute, get } = user({ X0: tagged, X1: DATA, X2: DATA, ...controls });
      complete("stg x0, [x0]", "ldg x1, [x1]", "ldr x3, [x0]");
      expect(get("X1")).toEqual([tagged]);
      expect(execute("ldr x3, [x2]")).toMatchObject({ outcome: "trap", ec: 0x24, esr: 0x92000011n });
      expect(execute("ldr x3, [x0, #16]")).toMatchObject({ outcome: "trap", ec: 0x24 });
    });

    it("faults outside its regions, and changes nothing", () => {
      const { execute, machine, data } = user({ X0: DATA + 4092n, X1: ONES });
      const before = machine.snapshot();
      expect(execute("str x1, [x0], #8")).toMatchObject({ outcome: "fault", access: "write", address: DATA + 4092n });
      expect([machine.changesSince(before), machine.pc, data[4092]]).toEqual([{}, CODE, 0]);
      expect(user({ PC: 0 }).machine.step()).toMatchObject({ outcome: "fault", access: "fetch", address: 0n });
    });

    it("stops a first-fault load at the end of memory", () => {
      const { complete, get } = user({ X0: DATA + 4088n });
      complete("setffr", "ptrue p0.s", "ldff1w {z0.s}, p0/z, [x0, x1, lsl #2]");
      expect(get("FFR")).toEqual([0xffn]);
    });

    it("can be the user's own", () => {
      const written: [bigint, number[]][] = [];
      const memory: Memory = {
        read: (address, into) => address < 256n && into.fill(Number(address)).length > 0,
        write: (address, bytes) => written.push([address, [...bytes]]) > 0,
      };
      const { complete, execute, get } = user({ X0: 0x42 }, { memory });
      complete("ldr w1, [x0]", "strh w1, [x0, #2]");
      expect([get("X1"), written]).toEqual([[0x42424242n], [[0x44n, [0x42, 0x42]]]]);
      expect(execute("ldrb w1, [x0, #256]")).toMatchObject({ outcome: "fault", access: "read", address: 0x142n });
    });
  });

  it("authenticates a pointer only with the modifier that signed it", () => {
    const keys = { APIAKeyHi_EL1: 0x84be85ce9804e94bn, APIAKeyLo_EL1: 0xec2802d4e0a488e9n, "SCTLR_EL1.EnIA": 1 };
    const { complete, execute, get, machine } = user({ X0: DATA, X1: 77, X2: 78, ...keys });
    complete("pacia x0, x1", "mov x3, x0", "mov x4, x0");
    expect(machine.get("X0")).not.toBe(DATA);
    complete("autia x0, x1", "xpaci x4");
    expect(get("X0", "X4")).toEqual([DATA, DATA]);
    expect(execute("autia x3, x2")).toMatchObject({ outcome: "trap", ec: 0x1c });
  });

  describe("choices", () => {
    it.each([
      [{}, "ok", "WBSUPPRESS"],
      [{ Unpredictable_WBOVERLAPLD: "UNDEF" }, "undefined", "UNDEF"],
    ])("decide a CONSTRAINED UNPREDICTABLE case: %j", (choices, outcome, value) => {
      const { machine } = user({ X0: DATA }, { choices });
      const result = machine.execute(0xf8408400); // ldr x0, [x0], #8
      expect(result.outcome).toBe(outcome);
      expect(result.choices).toContainEqual({
        kind: "CONSTRAINED UNPREDICTABLE",
        name: "Unpredictable_WBOVERLAPLD",
        value,
      });
    });

    it.each([
      ["zeros", 0n],
      ["ones", 0xffffn],
    ])("fill an UNKNOWN value with %s, and are reported only when used", (value, ffr) => {
      const { execute, get, set } = user({ P0: 0b101, FFR: 1 }, { choices: { UNKNOWN: value } });
      const choice = { kind: "UNKNOWN", name: "UNKNOWN", value };
      expect(execute("wrffr p0.b").choices).toContainEqual(choice);
      expect(get("FFR")).toEqual([ffr]);
      set({ P0: 0b111 });
      expect(execute("wrffr p0.b").choices).not.toContainEqual(choice);
      expect(execute("add x0, x0, #1").choices).toEqual([]);
    });
  });
});
