import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { build, checkConsistency, compileAccess, open } from "../../index.js";
import { built } from "../support/built.js";
import { temporaryFolder } from "../support/cli.js";
import { blocksOf } from "../support/manual.js";

it("builds the example of docs/native-format.md", async () => {
  const [, example = ""] = /```yaml\n(.*?)```/s.exec(readFileSync("docs/native-format.md", "utf8")) ?? [];
  const folder = temporaryFolder(onTestFinished);
  const [source, output] = [join(folder, "acme.yaml"), join(folder, "acme.db")];
  writeFileSync(source, example);
  await build({ sources: [source], output });
  const db = open(output);
  onTestFinished(() => db.close());

  expect(db.diagnostics()).toEqual([]);
  expect(checkConsistency(db)).toEqual([]);
  expect(db.sql("SELECT field, bits, condition FROM v_fields ORDER BY msb DESC")).toEqual([
    ...[3, 2, 1, 0].map((way) => ({ field: `WAY${way}`, bits: `${8 + way}`, condition: null })),
    { field: "VEC", bits: "3", condition: 'FEAT_SVE && "the vector prefetcher is fitted"' },
    { field: "TAGS", bits: "2", condition: "FEAT_MTE2" },
    { field: "DEPTH", bits: "1:0", condition: null },
  ]);
  expect(db.sql("SELECT kind, msb, lsb FROM v_reserved ORDER BY msb DESC")).toEqual([
    { kind: "RES0", msb: 63, lsb: 12 },
    { kind: "RES0", msb: 7, lsb: 4 },
    { kind: "RAZ/WI", msb: 3, lsb: 3 },
    { kind: "RES0", msb: 2, lsb: 2 },
  ]);
  const read = compileAccess(db, "MRS ACME_PREFETCH_EL1");
  expect(read.explain({ "PSTATE.EL": 0 }).outcome).toBe("undefined");
  expect(read.explain({ "PSTATE.EL": 1 })).toMatchObject({ outcome: "register", register: "ACME_PREFETCH_EL1" });
});

it("links the erratum of docs/native-format.md to its register", async () => {
  const [registers = "", , errata = ""] = blocksOf("docs/native-format.md", "yaml");
  const db = await built({ "acme.yaml": registers, "errata.yaml": errata }, onTestFinished);
  expect(db.diagnostics()).toEqual([]);
  expect(db.errata("ACME_PREFETCH_EL1")).toMatchObject([{ id: "ACME7", category: "defect" }]);
});
