import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { checkConsistency, queryBuilder } from "../../index.js";
import { built } from "../support/built.js";
import { TOY_REGISTERS } from "../support/toy-registers.js";

const db = await built({ "toy.yaml": TOY_REGISTERS }, afterAll);

describe("look-ups", () => {
  it("matches any letter case, AArch64 first", () => {
    expect([db.register("pump_el1").width, db.register("pump_el1", "ext").width]).toEqual([64, 32]);
  });

  it("finds an array's elements, and no others", () => {
    expect(db.register("valve2_el1")).toMatchObject({ element: { index: 2 }, accessors: [{ crm: 6 }] });
    expect(db.findRegister("VALVE4_EL1")).toBeUndefined();
  });

  it("goes from a name to an encoding and back", () => {
    const accessor = db.accessor("mrs x3, valve1_el1");
    expect(accessor).toMatchObject({ op0: 3, op1: 0, crn: 11, crm: 5, op2: 0 });
    expect(db.accessorsAt(accessor).map(({ name }) => name)).toEqual(["VALVE1_EL1"]);
    expect(db.register("s3_0_c11_c2_1").name).toBe("PUMP_EL1");
  });

  it("finds a field array's elements by the array's name", () => {
    expect(db.fields("VALVE0_EL1", "V<m>").map(({ field }) => field.lsb)).toEqual([6, 4, 2, 0]);
  });

  it("suggests near misses", () => {
    expect(() => db.register("PUNP_EL1")).toThrow(/Did you mean PUMP_EL1/);
    expect(() => db.fields("PUMP_EL1", "TURBI")).toThrow(/Did you mean TURBO/);
    expect(() => db.accessor("MSR VALVE1_EL1")).toThrow(/Did you mean MRS VALVE1_EL1/);
  });

  it("says which state a register belongs to", () => {
    expect(() => db.register("FAULT_EL1", "AArch32")).toThrow(/of AArch64, not of AArch32/);
  });
});

describe("search", () => {
  it("needs every word", () => {
    expect(db.search("coolant pump").map(({ name }) => name)).toEqual(["PUMP_EL1"]);
    expect(db.search("coolant zebra")).toEqual([]);
  });

  it.each(['"', "coolant OR zebra", "NEAR(", "name:", "*", ""])("takes %j as plain words", (text) => {
    expect(db.search(text)).toEqual([]);
  });
});

describe("SQL", () => {
  it("has a row of v_fields for each range, through Kysely too", async () => {
    const rows = await queryBuilder(db)
      .selectFrom("v_fields")
      .select(["msb", "lsb", "condition"])
      .where("field", "=", "RATE")
      .orderBy("lsb")
      .execute();
    expect(rows).toEqual([
      { msb: 9, lsb: 8, condition: null },
      { msb: 17, lsb: 16, condition: null },
    ]);
  });

  it("does not write through Kysely", async () => {
    await expect(queryBuilder(db).deleteFrom("resets").execute()).rejects.toThrow(/only reads/);
  });

  it.each([
    "v_registers WHERE name = 'X'",
    "v_fields WHERE register = 'X'",
    "v_fields WHERE field = 'X'",
    "v_resets WHERE register = 'X'",
    "v_accessors WHERE name = 'X'",
    "v_accessors WHERE op0 = 3 AND op1 = 0 AND crn = 1 AND crm = 0 AND op2 = 0",
  ])("uses an index for %s", (query) => {
    const plan = db.userConnection.prepare<[], { detail: string }>(`EXPLAIN QUERY PLAN SELECT * FROM ${query}`).all();
    expect(plan.map(({ detail }) => detail).join("\n")).toMatch(/^SEARCH \w+ USING (COVERING )?INDEX/);
  });
});

describe("consistency", () => {
  it("accepts layouts that cover each bit once", () => {
    expect(checkConsistency(db)).toEqual([]);
  });

  it("reports a gap, with the features that open it", async () => {
    const fields = [
      { name: "A", bits: "7:4", when: "FEAT_A" },
      { name: "B", bits: "3:0" },
    ];
    const model = { armdb: 1, registers: [{ name: "GAP_EL1", layouts: [{ width: 8, fields }] }] };
    const problems = checkConsistency(await built({ "gap.json": JSON.stringify(model) }, onTestFinished));
    expect(problems).toMatchObject([{ subject: "GAP_EL1", message: expect.stringMatching(/bits 7:4.*none/) }]);
  });
});
