import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { build, diff, open } from "../../index.js";
import { temporaryFolder } from "../support/cli.js";
import { databaseOf, hasShared, type Release, release } from "../support/shared.js";

const between = async (before: Release[], after: Release[]) =>
  diff(open(await databaseOf(...before)), open(await databaseOf(...after)));

describe.skipIf(!hasShared)("differences between Arm's releases", () => {
  it("shows that SPSR_EL3 gained PACM and UINJ", async () => {
    const fields = (await between(["sysreg2023"], ["sysreg2025"])).filter(
      ({ subject, change }) => subject.startsWith("SPSR_EL3.") && change !== "changed",
    );
    expect(fields.map(({ change, subject, after }) => `${change} ${subject} ${after}`)).toEqual([
      "added SPSR_EL3.PACM [35]",
      "added SPSR_EL3.UINJ [36]",
    ]);
  });

  it("finds none between a database and itself", async () => {
    expect(await between(["a64_2025", "sysreg2025"], ["a64_2025", "sysreg2025"])).toEqual([]);
  });

  it("finds no change of a rule in 2026's new dialect and helpers", async () => {
    const changed = (await between(["sysreg2025"], ["sysreg2026"])).filter(({ change }) => change === "changed");
    expect(changed.map(({ subject, aspect }) => `${subject} ${aspect}`)).toEqual(["PMSICR_EL1.ECOUNT condition"]);
  });

  it("shows that the instructions of FEAT_TME left A64", async () => {
    const removed = (await between(["a64_2023"], ["a64_2025"])).filter(({ change }) => change === "removed");
    expect(removed.map(({ subject }) => subject)).toEqual(
      expect.arrayContaining(["FEAT_TME", "TSTART_BR_systemresult"]),
    );
  });

  it("builds the same file from sources in either order", async () => {
    const names: Release[] = ["sysreg2026", "a64_2026", "pages", "json"];
    const folder = temporaryFolder(onTestFinished);
    const [first, second] = [join(folder, "a.db"), join(folder, "b.db")];
    await build({ sources: names.map(release), output: first });
    await build({ sources: names.toReversed().map(release), output: second });
    expect(readFileSync(first).equals(readFileSync(second))).toBe(true);
  });

  it("refuses two releases of SysReg", async () => {
    await expect(databaseOf("sysreg2023", "sysreg2025")).rejects.toThrow(/2023-03 and 2025-03.*armdb diff/);
  });
});

describe.skipIf(!hasShared)("SysReg 2025-03", () => {
  it("has the same rules with and without the shared pseudocode", async () => {
    const differences = await between(["sysreg2025"], ["a64_2025", "sysreg2025"]);
    expect(differences.filter(({ kind }) => kind === "rule")).toEqual([]);
  });
});
