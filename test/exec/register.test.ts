import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { compileRegister, type ProfileOptions, type State } from "../../index.js";
import { built } from "../support/built.js";
import { TOY_REGISTERS } from "../support/toy-registers.js";

const db = await built({ "toy.yaml": TOY_REGISTERS }, afterAll);
const compiled = (name: string, features?: ProfileOptions["features"], state?: State) =>
  compileRegister(db, name, { profile: db.profile({ features }), state });

describe("fields", () => {
  it("joins a split field with its first range highest", () => {
    expect(compiled("PUMP_EL1").get(0x2_0100n, "rate")).toBe(0b1001n);
  });

  it("sets a field without touching other bits", () => {
    const rate = compiled("PUMP_EL1").field("RATE");
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 15n), (register, value) => {
        const after = rate.set(register, value);
        expect([rate.get(after), after & ~0x3_0300n]).toEqual([value, register & ~0x3_0300n]);
      }),
      { seed: 1 },
    );
  });

  it("refuses values that do not fit", () => {
    expect(() => compiled("PUMP_EL1").field("MODE").set(0n, 4n)).toThrow(/MODE/);
    expect(() => compiled("PUMP_EL1").field("MODE").set(0n, -1n)).toThrow(/MODE/);
    expect(() => compiled("PUMP_EL1").decode(2n ** 64n)).toThrow(/PUMP_EL1/);
  });

  it("says what a ruled-out field needs", () => {
    expect(() => compiled("PUMP_EL1", "none").field("TURBO")).toThrow(/needs: FEAT_TURBO/);
  });

  it("does not guess the place of a field that moves", () => {
    expect(() => compiled("FAULT_EL1").field("PIPE")).toThrow(/11:8.*15:12/);
    expect(compiled("FAULT_EL1").field("PIPE@12").mask).toBe(0xf000n);
  });

  it("takes a field that its layouts narrow at its decided width, or else whole", () => {
    expect([compiled("TAG_EL1", "none").field("ID").width, compiled("TAG_EL1").field("ID").width]).toEqual([8, 16]);
    expect(compiled("TAG_EL1").encode({ ID: 5 })).toBe(0x500n);
    expect(() => compiled("TAG_EL1", "none").encode({ ID: 0x100 })).toThrow(/ID/);
  });

  it("puts an element's index into conditions", () => {
    expect(compiled("VALVE3_EL1").get(0x100n, "SPARE")).toBe(1n);
    expect(compiled("VALVE2_EL1").decode(0x100n).warnings).toEqual(["bit 8 is RES0 but set"]);
  });
});

describe("decode", () => {
  it("warns of wrong reserved bits and reserved values", () => {
    expect(compiled("PUMP_EL1", "max").decode(0x13n).warnings.toSorted()).toEqual([
      "MODE = 0x3 is a reserved value",
      "bit 4 is RAZ/WI but set",
      "bit 5 is RES1 but clear",
    ]);
  });

  it("takes a value as reserved only when its condition is false", () => {
    expect(compiled("PUMP_EL1", "none").decode(0x22n).warnings).toEqual(["MODE = 0x2 is a reserved value"]);
    expect(compiled("PUMP_EL1").decode(0x22n).warnings).toEqual([]);
  });

  it("lists an undecided field with its condition, and does not warn", () => {
    const { fields, warnings } = compiled("PUMP_EL1").decode(0x10_0020n);
    expect([fields[0], warnings]).toMatchObject([{ name: "TURBO", value: 1n, condition: "FEAT_TURBO" }, []]);
  });

  it("chooses a sub-layout by another field", () => {
    const pipe = (value: bigint) => compiled("FAULT_EL1").decode(value).fields[1]?.fields[0];
    expect(pipe(0x0_2100n)).toMatchObject({ lsb: 8, value: 1n });
    expect(pipe(0x1_2100n)).toMatchObject({ lsb: 12, value: 2n });
  });

  it("gives the candidates and what decides, until the state does", () => {
    const open = compiled("BASE_EL1", "max").decode(1n);
    expect(open.fields.map(({ name }) => name)).toEqual(["ON"]);
    expect(open.candidates.map(({ condition }) => condition)).toEqual([
      "PUMP_EL1.MODE == '01'",
      "PUMP_EL1.MODE != '01'",
    ]);
    expect(compiled("BASE_EL1", "max", { "PUMP_EL1.MODE": 1 }).decode(1n)).toMatchObject({
      layout: "wide",
      width: 128,
    });
  });

  it("rules out a layout that is narrower than the value", () => {
    expect(compiled("BASE_EL1").decode(2n ** 100n).layout).toBe("wide");
  });
});

describe("encode", () => {
  it("sets RES1 bits, unless there is a base", () => {
    expect(compiled("PUMP_EL1").encode({ MODE: 1 })).toBe(0x21n);
    expect(compiled("PUMP_EL1").encode({ MODE: 1 }, { base: 0x102n })).toBe(0x101n);
  });

  it("takes a word of a value's meaning", () => {
    expect(compiled("PUMP_EL1").encode({ MODE: "slow" })).toBe(0x21n);
    expect(() => compiled("PUMP_EL1").encode({ MODE: "sideways" })).toThrow(/names no value/);
  });

  it("places a field by the one that selects its layout, in either order", () => {
    expect(compiled("FAULT_EL1").encode({ PIPE: 3, KIND: 1 })).toBe(0x1_3000n);
  });

  it("refuses when the result depends on an undecided layout", () => {
    expect(() => compiled("BASE_EL1").encode({ ADDR: 1 })).toThrow(/depends on its layout/);
    expect(compiled("BASE_EL1").encode({ ADDR: 1 }, { layout: "wide" })).toBe(2n ** 64n);
  });

  it("refuses two values for the same bits", () => {
    expect(() => compiled("FAULT_EL1").encode({ INFO: 1, PIPE: 2 })).toThrow(/shares bits/);
  });
});

describe("reset and instances", () => {
  it("marks as unknown what the source or the profile leaves open", () => {
    expect(compiled("PUMP_EL1", "max").reset()).toMatchObject({ value: 0x10_00e1n, unknown: 0x3_0300n });
    expect(compiled("PUMP_EL1").reset()).toMatchObject({ value: 0xe1n, unknown: 0x13_0300n });
  });

  it("does not apply a Cold reset's value on a Warm one", () => {
    expect(compiled("PUMP_EL1", "none").reset("Warm")).toMatchObject({ value: 0x61n, unknown: 0x3_0380n });
  });

  it("keeps apart the bits that are surely reserved", () => {
    expect(compiled("PUMP_EL1").masks()).toMatchObject({ res1: 0x20n, raz: 0x10n, undecided: 0x10_0000n });
  });

  it("obeys reserved bits, RO and W1C on a write", () => {
    const pump = compiled("PUMP_EL1", "none").instance();
    pump.write(0n);
    expect([pump.read(), pump.unknown]).toEqual([0xe0n, 0n]);
    pump.write(2n ** 64n - 1n);
    expect(pump.read()).toBe(0x3_0363n);
  });

  it("does not clear a W1C bit when another field is set", () => {
    const pump = compiled("PUMP_EL1", "none").instance();
    pump.set("MODE", 0);
    expect([pump.get("MODE"), pump.get("ALARM")]).toEqual([0n, 1n]);
  });
});
