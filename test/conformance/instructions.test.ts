import { describe, expect, it, onTestFinished } from "vitest";
import { parseDeclarations, parseStatements } from "../../asl/parse.js";
import { printDeclarations, printStatements } from "../../asl/print.js";
import type { Dialect } from "../../asl/tree.js";
import { compileDecoder, type Database, Machine, open } from "../../index.js";
import { armdb } from "../support/cli.js";
import { INSTRUCTION_RECIPES } from "../support/recipes.js";
import { databaseOf, hasShared, type Release } from "../support/shared.js";

type Text = { text: string; dialect: Dialect };

async function opened(...releases: Release[]) {
  const db = open(await databaseOf(...releases));
  onTestFinished(() => db.close());
  return db;
}

const errorsOf = (db: Database) => db.sql("SELECT * FROM v_diagnostics WHERE severity = 'error'");
const countsOf = (db: Database) =>
  db.table("SELECT count(*) FROM v_encodings GROUP BY is_alias ORDER BY is_alias").rows.flat();

const STATEMENTS = `SELECT * FROM (
  SELECT execute AS text, dialect FROM instructions UNION SELECT postdecode, dialect FROM instructions
  UNION SELECT decode, dialect FROM instruction_classes c JOIN instructions i ON i.id = c.instruction_id
) WHERE text IS NOT NULL`;

function expectStatementsToPrint(db: Database, atLeast: number) {
  const blocks = db.sql<Text>(STATEMENTS);
  expect(blocks.length).toBeGreaterThanOrEqual(atLeast);
  for (const { text, dialect } of blocks) {
    const tree = parseStatements(text, dialect);
    expect(parseStatements(printStatements(tree)), text).toEqual(tree);
  }
}

describe.skipIf(!hasShared)("Arm's instruction releases", () => {
  it.each<[string, Release[], number[]]>([
    ["A64 2025-09", ["a64_2025", "sysreg2025"], [4331, 292]],
    ["A64 2023-03", ["a64_2023", "sysreg2023"], [3613, 253]],
    ["AArch32 2025-03", ["aarch32"], [2218, 143]],
  ])("%s has every encoding, and pseudocode that prints as the same tree", async (_, releases, counts) => {
    const db = await opened(...releases);
    expect(countsOf(db)).toEqual(counts);
    expect(errorsOf(db)).toEqual([]);
    expect(db.sql("SELECT page FROM instructions WHERE incomplete IS NOT NULL")).toEqual([]);
    expectStatementsToPrint(db, 1000);
  });

  it.each<[string, Release[], Dialect]>([
    ["2025-09", ["a64_2025", "sysreg2025"], "ASL1"],
    ["Armv8.2", ["pseudocode82"], "ASL0"],
  ])("the shared pseudocode of %s prints as the same tree", async (_, releases, written) => {
    const db = await opened(...releases);
    const declarations = db.sql<Text>("SELECT text, dialect FROM declarations WHERE file LIKE '%shared_pseudocode%'");
    expect(errorsOf(db)).toEqual([]);
    expect(declarations.filter(({ dialect }) => dialect === written).length).toBeGreaterThan(500);
    for (const { text, dialect } of declarations) {
      const tree = parseDeclarations(text, dialect);
      expect(parseDeclarations(printDeclarations(tree)), text).toEqual(tree);
    }
  });

  it("builds the pages of 2026", async () => {
    const db = await opened("a64_2026");
    expect(errorsOf(db)).toEqual([]);
    expect(db.table("SELECT DISTINCT mnemonic, is_alias FROM v_encodings ORDER BY 1").rows).toEqual([
      ["ABS", 0],
      ["MOV", 1],
    ]);
    expectStatementsToPrint(db, 2);
  });

  it.each([
    ["Instructions with data-independent timing", "UDIV"],
    ["The encodings that need a feature", "fadd_za_zw_2x2_16"],
  ])("answers the recipe: %s", async (title, excluded) => {
    const db = await opened("a64_2025", "sysreg2025");
    const { query = "", includes = [] } = INSTRUCTION_RECIPES.find((recipe) => recipe.title === title) ?? {};
    const values = db.table(query).rows.flat();
    expect(includes.length).toBeGreaterThan(1);
    for (const value of includes) expect(values).toContain(value);
    expect(values).not.toContain(excluded);
  });

  it("lists exactly the encodings that need FEAT_SME_F16F16", async () => {
    const db = await opened("a64_2025", "sysreg2025");
    const { query = "" } = INSTRUCTION_RECIPES.find(({ title }) => title === "The encodings that need a feature") ?? {};
    const decoder = compileDecoder(db, { profile: db.profile({ features: "max", without: ["FEAT_SME_F16F16"] }) });
    const lost = db.encodings("A64").filter(({ value }) => {
      const decoded = decoder.decode(value);
      return decoded.outcome === "undefined" && decoded.features.includes("FEAT_SME_F16F16");
    });
    const listed = db.sql<{ encoding: string }>(query).map(({ encoding }) => encoding);
    expect(listed.length).toBeGreaterThan(10);
    expect(listed.toSorted()).toEqual(lost.map(({ name }) => name).toSorted());
  });

  it.each<[string, Release[], string, number, string]>([
    ["RPRFM of 2025, whose decode makes it a NOP", ["a64_2025", "sysreg2025"], "FEAT_RPRFM", 0xf8a04818, "ok"],
    ["LDAPR of 2023, whose decode tests no feature", ["a64_2023", "sysreg2023"], "FEAT_LRCPC", 0xb8bfc000, "undefined"],
  ])("executes, without its feature, %s", async (_, releases, feature, word, outcome) => {
    const db = await opened(...releases);
    const machine = new Machine(db, { profile: db.profile({ features: "max", without: [feature] }) });
    expect(machine.execute(word).outcome).toBe(outcome);
  });

  it("shows the rows of an operand's table", async () => {
    const path = await databaseOf("a64_2025", "sysreg2025");
    const shown = (page: string) => armdb(["--db", path, "show", page]).stdout;
    for (const row of ["0001: (16 - UInt(immh :: immb))", "1xxx0: reserved"])
      expect(shown("SSHR_advsimd")).toContain(row);
    expect(shown("ADD_addsub_ext")).toContain("010: LSL [if Rd == '11111' || Rn == '11111']");
  });

  it("offers both pages for FCVTL", async () => {
    const { stdout } = armdb(["--db", await databaseOf("a64_2025", "sysreg2025"), "show", "FCVTL"]);
    for (const text of ["FCVTL_advsimd", "fcvtl_mz2_z", "FCVTL{2} <Vd>.<Ta>, <Vn>.<Tb>"])
      expect(stdout).toContain(text);
  });
});
