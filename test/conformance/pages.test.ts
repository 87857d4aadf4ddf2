import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { open } from "../../index.js";
import { merge } from "../../ingest/merge.js";
import { readSources } from "../../ingest/read-sources.js";
import { armdb } from "../support/cli.js";
import { databaseOf, hasShared, type Release, release } from "../support/shared.js";

async function opened(...names: Release[]) {
  const db = open(await databaseOf(...names));
  onTestFinished(() => db.close());
  return db;
}

const REGISTERS = "('SPSR_EL3', 'SPSR_und', 'PMSEVFR_EL1')";

describe.skipIf(!hasShared)("page text", { timeout: 300_000 }, () => {
  it("gives three registers and six instructions, with no error", async () => {
    const db = await opened("pages");
    expect(db.sql("SELECT count(*) AS n FROM registers")).toEqual([{ n: 3 }]);
    expect(
      db.sql("SELECT name, incomplete IS NULL AS whole FROM instructions ORDER BY name").map(Object.values),
    ).toEqual([
      ["BFMLALB (indexed)", 0],
      ["BFMLS (multiple vectors)", 0],
      ["FCVT", 0],
      ["FCVTL", 1],
      ["FCVTL, FCVTL2", 0],
      ["FCVTLT", 0],
    ]);
    expect(db.diagnostics().filter(({ severity }) => severity === "error")).toEqual([]);
  });

  it("has the fields, ranges and conditions of SysReg 2023-03", async () => {
    // The page is dated two days before the XML. Its text and its diagram both have bits 63:32 of this layout reserved.
    const isLater = (row: Record<string, unknown>) =>
      row.field === "PPEND" && String(row.layout_condition).startsWith("FEAT_AA32");
    const [text, xml] = [await opened("pages"), await opened("sysreg2023")];
    for (const query of [
      `SELECT register, layout_condition, field, msb, lsb, condition FROM v_fields WHERE register IN ${REGISTERS} AND state = 'AArch64' ORDER BY 1, 2, 3, 4`,
      `SELECT name, width, long_name, condition FROM v_registers WHERE name IN ${REGISTERS} AND state = 'AArch64' ORDER BY 1`,
      `SELECT name, instruction, op0, op1, crn, crm, op2 FROM v_accessors WHERE name IN ${REGISTERS} AND op0 = 3 ORDER BY 1, 2`,
      `SELECT accessor, instruction, el, condition, outcome, target_el, ec, target FROM v_access_rules
        WHERE instruction || ' ' || accessor IN ('MRS SPSR_und', 'MSR SPSR_und', 'MRS SPSR_EL3') ORDER BY 1, 2, 3, priority`,
    ]) {
      expect(xml.sql(query).length).toBeGreaterThan(2);
      expect(text.sql(query)).toEqual(xml.sql(query).filter((row) => !isLater(row)));
    }
  });

  it("is the same in any order of its files", async () => {
    const files = readdirSync(release("pages"))
      .filter((name) => name.startsWith("fcvt"))
      .map((name) => join(release("pages"), name));
    const { instructions } = merge(await readSources(files));
    expect(instructions.filter(({ item }) => item.name === "FCVTL").map(({ item }) => item.file)).toEqual([
      "fcvtl-sme2.txt",
    ]);
    expect(merge(await readSources(files.toReversed())).instructions).toEqual(instructions);
  });

  it("executes whole rules, and refuses the rest with the reason", async () => {
    const db = ["--db", await databaseOf("pages")];
    expect(
      JSON.parse(armdb([...db, "access", "MRS SPSR_EL3", "--el", "3", "--features", "FEAT_EL3", "--json"]).stdout),
    ).toMatchObject({
      outcome: "register",
    });
    for (const [command, reason] of [
      [["access", "MSR SPSR_EL3", "--el", "3"], "access rules are missing"],
      [["access", "MRS PMSEVFR_EL1", "--el", "3"], "a line between them is lost"],
      [["access", "MSR PMSEVFR_EL1", "--el", "3"], "cut short"],
      [["exec", "0x6489a000"], "cut short"],
      [["exec", "0xc1a0e001"], "no other source confirms"],
    ] as const) {
      const { status, stdout, stderr } = armdb([...db, ...command]);
      expect((stdout + stderr).replace(/\s+/g, " ")).toContain(reason);
      expect(status).toBe(1);
    }
  });

  it("says in show, disasm and asm that an encoding is unverified", async () => {
    const db = ["--db", await databaseOf("pages")];
    for (const command of [
      ["show", "FCVTLT"],
      ["disasm", "0x6489a000"],
      ["asm", "fcvtlt z0.s, p0/m, z0.h"],
    ]) {
      const { stdout, stderr } = armdb([...db, ...command]);
      expect(stdout + stderr).toContain("unverified");
      expect(armdb([...db, ...command, "--json"]).stdout).toMatch(/"unverified": ?true/);
    }
  });

  it.each(["a64_2023", "a64_2025"] as const)("has each wrong or lost diagram listed against %s", async (name) => {
    const { instructions, diagnostics } = merge(await readSources([release("pages"), release(name)]));
    expect(instructions.filter(({ source }) => source.format === "text")).toEqual([]);
    const found = diagnostics.filter(({ message }) => message.startsWith("sources disagree"));
    expect(found.map(({ subject }) => subject).sort()).toEqual([
      "bfmlalb_z_zzzi_",
      "bfmls_za_zzw_2x2_16",
      "bfmls_za_zzw_4x4_16",
      ...["d2h", "d2s", "h2d", "h2s", "s2d", "s2h"].map((sizes) => `fcvt_z_p_z_${sizes}`),
      "fcvtl_mz2_z_",
    ]);
    expect(found.find(({ subject }) => subject === "fcvt_z_p_z_h2s")?.message).toMatch(
      /0x6589a000 under the mask 0xffffe000.*0x65132000/,
    );
  });
});
