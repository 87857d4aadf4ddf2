import { resolve } from "node:path";
import { expect, it } from "vitest";
import { armdb, armdbJson } from "../support/cli.js";

it("does not explain a layout that the value itself names", () => {
  for (const value of ["0x3cd", "0x13"]) expect(armdbJson(["decode", "SPSR_EL3", value]).notes).toEqual([]);
});

it("does not say that a layout needs what the register needs", () => {
  expect(armdbJson(["decode", "ESR_EL2", "0x623a2413"]).notes).toEqual([]);
});

it("says what a layout needs when the value does not name it", () => {
  const { notes } = armdbJson(["decode", "SPSR_EL3", "0x13", "--without", "FEAT_AA32"]);
  expect(notes).toEqual([expect.stringContaining("is the only one that fits")]);
});

it("suggests a short name that lacks its last letter", () => {
  expect(armdb(["encode", "FPCR", "RMod=3"]).stderr).toContain("Did you mean RMode?");
});

it("blames the starter set for a missing name only when it was not asked for", () => {
  const missing = ["asm", "add x0, x1, #4"];
  expect(armdb(missing).stderr).toContain("only a sample");
  expect(armdb(["--db", resolve("dist/starter.db"), ...missing]).stderr).not.toContain("only a sample");
});

it("points from wrong usage to the help, and from there to Arm's releases", () => {
  expect(armdb(["decode", "FPCR"]).stderr).toContain("--help");
  expect(armdb(["build", "--help"]).stdout).toContain("https://developer.arm.com/");
});

it("lists views and columns as the help of sql says", () => {
  const queries = [...armdb(["sql", "--help"]).stdout.matchAll(/armdb sql "(.+)"/g)].map(([, query = ""]) => query);
  const [views, columns] = queries.map((query) => armdbJson(["sql", query]).map(({ name }) => name));
  expect(views).toContain("v_fields");
  expect(columns).toContain("msb");
});
