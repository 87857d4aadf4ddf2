import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { afterAll, describe, expect, it } from "vitest";
import { build, open } from "../../index.js";
import { starterFolder } from "../../ingest/read-sources.js";
import { folderOf } from "../support/built.js";
import { LOOK_UPS, scansDuring, scansOf, VIEW_FILTERS } from "../support/query-plans.js";

const KNOWN_ISSUES = `Known issues in Issue Z.b

2 Known issues

2.1 D19026

In section D9.2.1 (SPSR_EL1, Toy Register), the text that reads:

The dial turns.

is corrected to read:

The dial sticks.
`;

const folder = folderOf({ "known.txt": KNOWN_ISSUES }, afterAll);
const file = join(folder, "test.db");
await build({ sources: [starterFolder(), join(folder, "known.txt")], output: file });
// Without statistics, SQLite plans as if every table were large.
new Sqlite(file).exec("DELETE FROM sqlite_stat1; DROP TABLE IF EXISTS sqlite_stat4").close();
const db = open(file);
afterAll(() => db.close());

describe("query plans", () => {
  it.each(Object.entries(LOOK_UPS))("scan no table to find: %s", (_, lookUp) => {
    expect(scansDuring(file, lookUp)).toEqual([]);
  });

  it.each(VIEW_FILTERS)("scan no table for %s", (sql) => {
    expect(scansOf(db, sql)).toEqual([]);
  });

  it("show a scan where no index serves", () => {
    expect(scansOf(db, "SELECT * FROM v_fields WHERE msb = 3")).not.toEqual([]);
    expect(scansDuring(file, (opened) => opened.registerSummaries())).not.toEqual([]);
  });
});
