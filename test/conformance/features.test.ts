import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Database, open, parseIdRegisters } from "../../index.js";
import { armdb, armdbJson } from "../support/cli.js";
import { RECIPES } from "../support/recipes.js";
import { databaseOf, hasShared, shared } from "../support/shared.js";

describe.skipIf(!hasShared)("SysReg 2025-03 with Features.json", () => {
  let path: string;
  let db: Database;
  beforeAll(async () => {
    path = await databaseOf("sysreg2025", "json");
    db = open(path);
  });
  afterAll(() => db.close());
  const cpuFile = (name: string) => shared("cpus", `${name}.txt`);
  const cpu = (name: string) => db.profile({ cpu: parseIdRegisters(readFileSync(cpuFile(name), "utf8")) });

  it.each(["apple-m1", "cortex-a72", "neoverse-n2"])("finds the features of %s", (name) => {
    const expected = JSON.parse(readFileSync(shared("cpus", `${name}.features.json`), "utf8"));
    const { present, absent } = armdbJson(["--db", path, "features", "--cpu", cpuFile(name)]);
    expect(present).toEqual(expect.arrayContaining(expected.present));
    expect(absent).toEqual(expect.arrayContaining(expected.absent));
  });

  it("reads ID_AA64PFR0_EL1.FP as signed", () => {
    const has = (fp: bigint) => db.profile({ cpu: { ID_AA64PFR0_EL1: 0x11n | (fp << 16n) } }).has("FEAT_FP");
    expect([has(0n), has(1n), has(15n)]).toEqual([true, true, false]);
  });

  it("ignores AArch32 ID registers that were not collected, and leaves disputed versions unknown", () => {
    const profile = cpu("neoverse-n2");
    expect(profile.notes.filter((note) => note.includes("ID_ISAR6_EL1"))).toHaveLength(1);
    expect(profile.notes.length).toBeLessThan(10);
    expect(profile.notes.join()).not.toMatch(/FEAT_DotProd|FEAT_EL2,/);
    expect([profile.has("FEAT_DotProd"), profile.has("v8Ap5"), profile.has("v9Ap0")]).toEqual([
      true,
      undefined,
      undefined,
    ]);
    expect(cpu("cortex-a72").notes).toEqual([]);
  });

  it("prints a profile's notes only where they matter", () => {
    const notes = (...args: string[]) => armdb(["--db", path, ...args, "--cpu", cpuFile("neoverse-n2")]).stderr;
    expect(notes("decode", "ESR_EL1", "0")).toBe("");
    expect(notes("access", "MRS SCTLR_EL1").trim().split("\n")).toHaveLength(1);
  });

  it("closes a list under implication, unless it is exact", () => {
    const profile = db.profile({ features: ["nv2"] });
    expect(["FEAT_NV", "FEAT_EL2", "FEAT_GCS"].map((name) => profile.has(name))).toEqual([true, true, false]);
    expect(db.profile({ features: ["FEAT_NV2"], exact: true }).has("FEAT_NV")).toBe(false);
  });

  it("explains a contradiction, and suggests a name", () => {
    expect(() => db.profile({ features: ["FEAT_NV2"], without: ["FEAT_NV"] })).toThrow(
      /contradict.*FEAT_NV2 ==> FEAT_NV/s,
    );
    expect(() => db.profile({ features: ["FEAT_GSC"] })).toThrow(/FEAT_GCS/);
  });

  it("knows what a version requires, allows and excludes", () => {
    const profile = db.profile({ architecture: "v8.4" });
    const names = ["v8Ap1", "FEAT_DIT", "FEAT_SVE", "FEAT_GCS"];
    expect(names.map((name) => profile.has(name))).toEqual([true, true, undefined, false]);
    expect(() => db.profile({ architecture: "GCS" })).toThrow(/not an architecture version/);
  });

  it("gives the spellings of a level one meaning", () => {
    for (const condition of ["HaveEL(EL3)", "FEAT_EL3", "IsFeatureImplemented(FEAT_EL3)"]) {
      const holds = (feature: string) => db.evaluate(condition, { profile: db.profile({ features: [feature] }) }).holds;
      expect([holds("FEAT_AA64EL3"), holds("FEAT_AA64EL1")]).toEqual([true, false]);
    }
  });

  it("shows what a feature needs, how to detect it, and what it changes", () => {
    const { stdout } = armdb(["--db", path, "show", "FEAT_GCS"]);
    for (const text of ["FEAT_CHK", "ID_AA64PFR1_EL1.GCS", "GCSCR_EL1", "SPSR_EL3.EXLOCK", "Access rules"])
      expect(stdout).toContain(text);
  });

  it.each(RECIPES)("answers the recipe: $title", ({ query, includes }) => {
    expect([...new Set(db.table(query).rows.flat())]).toEqual(expect.arrayContaining(includes));
  });

  it("lists the fields of a Neoverse N2 in one query", () => {
    const query = "SELECT DISTINCT field FROM v_fields WHERE register = 'SPSR_EL1' AND holds(full_condition) IS NOT 0";
    const fields = armdbJson(["--db", path, "sql", query, "--cpu", cpuFile("neoverse-n2")]);
    expect(fields).toContainEqual({ field: "SSBS" });
    expect(fields).not.toContainEqual({ field: "EXLOCK" });
  });
});
