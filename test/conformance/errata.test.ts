import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { build, type Database, open } from "../../index.js";
import { temporaryFolder } from "../support/cli.js";
import { pdfOf } from "../support/pdf.js";
import { ERRATUM_RECIPES } from "../support/recipes.js";
import { databaseOf, hasShared, type Release, shared } from "../support/shared.js";

const BESIDE: Release[] = ["pages", "sysreg2025", "a64_2025"];
const subjectsOf = (db: Database, id: string) => db.erratum(id).links.map(({ subject }) => subject);
const column = (db: Database, query: string) => db.table(query).rows.map(([value]) => value);

describe.skipIf(!hasShared).each<[string, Release[]]>([
  ["alone", ["pages"]],
  ["beside the XML", BESIDE],
])("the known issues of H.a, %s", (_, releases) => {
  let db: Database;
  beforeAll(async () => {
    db = open(await databaseOf(...releases));
    return () => db.close();
  }, 300_000);

  it("are 118", () => {
    expect(db.table("SELECT category, issue, count(*) FROM v_errata GROUP BY 1, 2 ORDER BY 3 DESC").rows).toEqual([
      ["defect", "H.a", 81],
      ["clarification", "H.a", 24],
      ["relaxation", "H.a", 10],
      ["enhancement", "H.a", 3],
    ]);
    expect(column(db, "SELECT id FROM v_errata WHERE sections IS NULL")).toEqual(["C18843", "D18705"]);
  });

  it.each([
    ["C19099", "register", "PMSEVFR_EL1"],
    ["C19099", "register", "PMSNEVFR_EL1"],
    ["D19026", "register", "SPSR_EL1"],
    ["D19026", "field", "SPSR_EL1.M[3:0]"],
    ["E18715", "register", "DIT"],
    ["E18715", "instruction", "SQDMULH"],
    ["D18739", "function", "CollectTimeStamp"],
    ["D19077", "feature", "FEAT_CRC32"],
    ["C18798", "register", "ID_MMFR5"],
    ["D18736", "register", "ERRCRICR0"],
    ["C18738", "field", "GPCCR_EL3.PGS"],
    ["E18645", "register", "CNTPCT_EL0"],
  ])("%s links to the %s %s", (id, kind, subject) => {
    expect(db.sql("SELECT id, kind, subject FROM v_erratum_links WHERE id = ?", id)).toContainEqual({
      id,
      kind,
      subject,
    });
  });

  it.each([
    ["E18645", "CNTPCT"],
    ["R18784", "ACTLR"],
    ["C19099", "AND"],
    ["D449", "NZCV"],
    ["D449", "DIT"],
    ["D18795", "ALLINT"],
    ["D14559", "HCR"],
    ["R19359", "CPY"],
  ])("%s does not link to %s", (id, subject) => {
    expect(subjectsOf(db, id)).not.toContain(subject);
  });

  it("answer the recipes", () => {
    expect(ERRATUM_RECIPES).not.toEqual([]);
    for (const { query, includes } of ERRATUM_RECIPES)
      expect(db.table(query).rows.flat()).toEqual(expect.arrayContaining(includes));
  });
});

describe.skipIf(!hasShared)("the known issues of H.a", () => {
  it("name, when built alone, only registers and fields that a release has", async () => {
    const [alone, beside] = [open(await databaseOf("pages")), open(await databaseOf(...BESIDE))];
    const named = "SELECT DISTINCT subject FROM v_erratum_links WHERE kind IN ('register', 'field')";
    const resolved = new Set(column(beside, named));
    // SysReg 2025-03 has no such field.
    expect(column(alone, named).filter((subject) => !resolved.has(subject))).toEqual([
      "SCTLR_EL1.ITSB",
      "SCTLR_EL2.ITSB",
    ]);
    expect(
      column(
        beside,
        "SELECT subject FROM v_erratum_links l WHERE kind = 'register' AND NOT EXISTS (SELECT 1 FROM v_registers WHERE name = l.subject AND state = l.state)",
      ),
    ).toEqual([]);
    expect(subjectsOf(beside, "D19237")).toContain("CTR_EL0.L1Ip");
    expect(subjectsOf(beside, "D18948")).toContain("VTCR_EL2.T0SZ");
  }, 300_000);

  it("change the same things when set as a PDF with wrapped lines and page feet", async () => {
    const lines = readFileSync(shared("pages", "known-issues-H.a.txt"), "utf8")
      .replace(/^```\n|\*\*/gm, "")
      .replaceAll("•", "-")
      .split("\n")
      .flatMap((line) => line.match(/.{1,110}(?=\s|$)|\S+/g) ?? [""])
      .map((line) => line.replace(/^ (?=\S)/, ""));
    const count = Math.ceil(lines.length / 55);
    const pages = Array.from({ length: count }, (_, at) => [
      "Known issues in Issue H.a",
      "",
      ...lines.slice(at * 55, at * 55 + 55),
      "",
      `Page ${at + 1} of ${count}`,
    ]);
    const folder = temporaryFolder(onTestFinished);
    writeFileSync(join(folder, "known.pdf"), pdfOf(pages));
    await build({ sources: [join(folder, "known.pdf")], output: join(folder, "pdf.db") });
    await build({ sources: [shared("pages", "known-issues-H.a.txt")], output: join(folder, "text.db") });
    const [pdf, text] = [open(join(folder, "pdf.db")), open(join(folder, "text.db"))];
    for (const query of [
      "SELECT id || ' ' || coalesce(sections, '') FROM v_errata",
      "SELECT id || ' ' || subject FROM v_erratum_links WHERE role = 'changed' ORDER BY 1",
      "SELECT id || ' ' || action || (old_text IS NULL) || (new_text IS NULL) FROM v_erratum_changes",
    ])
      expect(column(pdf, query)).toEqual(column(text, query));
  }, 120_000);
});
