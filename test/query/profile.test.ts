import { afterAll, describe, expect, it } from "vitest";
import { open } from "../../index.js";
import { built } from "../support/built.js";
import { RECIPES } from "../support/recipes.js";

describe("profiles without Features.json", () => {
  const db = open();
  afterAll(() => db.close());

  it("takes a list as given, in any spelling", () => {
    const profile = db.profile({ features: ["nv2", "feat_aa64el2"] });
    const names = ["FEAT_NV2", "FEAT_NV", "FEAT_EL2", "FEAT_EL3"];
    expect(names.map((name) => profile.has(name))).toEqual([true, false, true, false]);
  });

  it("tells none, max and unknown apart", () => {
    const all = [{ features: "none" }, { features: "max" }, { features: "max", without: ["GCS"] }, {}] as const;
    expect(all.map((options) => db.profile(options).has("FEAT_GCS"))).toEqual([false, true, false, undefined]);
  });

  it("warns of a name that nothing mentions", () => {
    expect(db.profile({ features: ["FEAT_GSC"] }).warnings).toEqual([expect.stringContaining("FEAT_GCS")]);
  });

  it("says what a version or a processor needs", () => {
    expect(() => db.profile({ architecture: "v8.4" })).toThrow(/Features.json/);
    expect(() => db.profile({ cpu: { MIDR_EL1: 0n } })).toThrow(/Features.json/);
  });

  it("answers in SQL with 1, 0 or NULL", () => {
    const query = "SELECT holds('FEAT_GCS'), holds('FEAT_GCS', 'GCS'), holds(NULL), residual('!FEAT_GCS && FEAT_DIT')";
    expect(db.table(query).rows).toEqual([[null, 1, 1, "!FEAT_GCS && FEAT_DIT"]]);
    db.assume({ profile: db.profile({ without: ["GCS"] }) });
    expect(db.table(query).rows).toEqual([[0, 1, 1, "FEAT_DIT"]]);
  });

  it("runs every documented recipe", () => {
    expect(RECIPES).toHaveLength(10);
    for (const { query } of RECIPES) expect(db.table(query).columns).not.toEqual([]);
  });
});

const idRegister = (name: string, fields: Record<string, string>) => ({
  name,
  layouts: [{ rest: "RES0", fields: Object.entries(fields).map(([field, bits]) => ({ name: field, bits })) }],
});
const TOY = {
  armdb: 1,
  features: Object.entries({
    v8Ap0: [],
    v8Ap1: ["v8Ap1 ==> v8Ap0", "v8Ap1 ==> FEAT_PUMP"],
    v8Ap2: ["v8Ap2 ==> v8Ap1"],
    FEAT_PUMP: ["FEAT_PUMP <=> SInt(ID_AA64TOY_EL1.PUMP) >= 0", "FEAT_PUMP <=> UInt(ID_TOY_EL1.PUMP) >= 1"],
    FEAT_TURBO: ["FEAT_TURBO ==> v8Ap1", "FEAT_TURBO <=> UInt(ID_AA64TOY_EL1.TURBO) >= 1"],
    FEAT_JET: ["FEAT_JET ==> v8Ap2", "FEAT_JET ==> (FEAT_HOT || FEAT_COLD)"],
    FEAT_HOT: ["FEAT_HOT <=> UInt(ID_TOY_EL1.HOT) >= 1"],
    FEAT_COLD: [],
  }).map(([name, constraints]) => ({ name, constraints })),
  registers: [
    idRegister("ID_AA64TOY_EL1", { TURBO: "7:4", PUMP: "3:0" }),
    idRegister("ID_TOY_EL1", { HOT: "7:4", PUMP: "3:0" }),
  ],
};

describe("profiles with constraints", async () => {
  const db = await built({ "toy.json": JSON.stringify(TOY) }, afterAll);

  it("closes a list under implication", () => {
    expect(db.features(db.profile({ features: ["TURBO"] })).present).toEqual([
      "FEAT_PUMP",
      "FEAT_TURBO",
      "v8Ap0",
      "v8Ap1",
    ]);
    expect(db.features(db.profile({ features: ["FEAT_TURBO"], exact: true })).present).toEqual(["FEAT_TURBO"]);
  });

  it("gives the chain that leads to a contradiction", () => {
    expect(() => db.profile({ features: ["JET"], without: ["PUMP"] })).toThrow(/contradict.*v8Ap1 ==> FEAT_PUMP/s);
    expect(() => db.profile({ features: ["JET"], without: ["JET"] })).toThrow(/both/);
  });

  it("notes a choice that the list leaves open", () => {
    expect(db.profile({ features: ["JET"] }).notes).toEqual([expect.stringContaining("FEAT_HOT || FEAT_COLD")]);
    expect(db.profile({ features: ["JET", "HOT"] }).notes).toEqual([]);
  });

  it("leaves a version's optional features unknown", () => {
    const profile = db.profile({ architecture: "Armv8.1-A" });
    expect(["FEAT_PUMP", "FEAT_TURBO", "FEAT_JET"].map((name) => profile.has(name))).toEqual([true, undefined, false]);
  });

  it("reads signed ID fields, and leaves what no given register says unknown", () => {
    const has = (value: bigint, name: string) => db.profile({ cpu: { ID_AA64TOY_EL1: value } }).has(name);
    expect([has(0n, "FEAT_PUMP"), has(15n, "FEAT_PUMP"), has(0n, "FEAT_HOT")]).toEqual([true, false, undefined]);
  });

  it("ignores a zero AArch32 ID register only where it contradicts AArch64's", () => {
    const uncollected = db.profile({ cpu: { ID_TOY_EL1: 0n, ID_AA64TOY_EL1: 0n } });
    expect([uncollected.has("FEAT_PUMP"), uncollected.has("FEAT_HOT")]).toEqual([true, undefined]);
    expect(uncollected.notes).toEqual([expect.stringContaining("ID_TOY_EL1")]);
    expect(db.profile({ cpu: { ID_TOY_EL1: 0n, ID_AA64TOY_EL1: 15n } }).has("FEAT_HOT")).toBe(false);
  });

  it("does not guess a version on which the ID registers disagree", () => {
    const profile = db.profile({ cpu: { ID_AA64TOY_EL1: 0x1fn } });
    expect(["FEAT_TURBO", "FEAT_PUMP", "v8Ap1"].map((name) => profile.has(name))).toEqual([true, false, undefined]);
    expect(profile.notes).toEqual([expect.stringContaining("v8Ap1")]);
  });
});
