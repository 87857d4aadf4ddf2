import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Database, open } from "../../index.js";
import { LOOK_UPS, scansDuring, scansOf, VIEW_FILTERS } from "../support/query-plans.js";
import { databaseOf, hasShared } from "../support/shared.js";

/** With statistics, SQLite rightly prefers to scan a table of a few rows. */
const LARGE_ROWS = 1000;

describe.skipIf(!hasShared)("query plans under the statistics of Arm's releases", () => {
  let file: string;
  let db: Database;
  let small: Set<string>;

  beforeAll(async () => {
    file = await databaseOf("sysreg2025", "a64_2025", "pages");
    db = open(file);
    const tables = db.store.column("SELECT name FROM sqlite_schema WHERE type = 'table'");
    small = new Set(
      tables.filter((table) => db.store.all(`SELECT 1 FROM ${table} LIMIT 1 OFFSET ${LARGE_ROWS}`).length === 0),
    );
  }, 300_000);
  afterAll(() => db.close());

  it.each(Object.entries(LOOK_UPS))("scan no large table to find: %s", (_, lookUp) => {
    expect(scansDuring(file, lookUp, small)).toEqual([]);
  });

  it.each(VIEW_FILTERS)("scan no large table for %s", (sql) => {
    expect(scansOf(db, sql, [], small)).toEqual([]);
  });
});
