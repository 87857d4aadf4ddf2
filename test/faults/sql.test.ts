import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sql } from "kysely";
import { afterAll, expect, it } from "vitest";
import { open, queryBuilder } from "../../index.js";
import { armdb } from "../support/cli.js";
import { edited } from "./support.js";

const file = edited("", afterAll);
const [before, db, other] = [readFileSync(file), open(file), join(dirname(file), "other.db")];
const kysely = queryBuilder(db);
afterAll(() => db.close());

it.each([
  "DELETE FROM resets",
  "WITH x AS (SELECT 1) DELETE FROM resets RETURNING id",
  "SELECT 1; DELETE FROM resets",
  "CREATE TEMP TABLE t (x)",
  `ATTACH '${other}' AS other`,
  `ATTACH '${file}' AS again`,
  `VACUUM INTO '${other}'`,
  `SELECT load_extension('${other}')`,
  "PRAGMA user_version = 9",
  "PRAGMA journal_mode = WAL",
  "PRAGMA query_only = OFF",
  "EXPLAIN PRAGMA query_only = OFF",
  "-- select\nPRAGMA query_only = OFF",
  "--\rselect\nPRAGMA query_only = OFF",
  "/**/ PRAGMA query_only = OFF /**/ select",
  "/**/ PRAGMA query_only = OFF; /**/ select 1",
  "SELECT * FROM pragma_query_only(0)",
])("%j is refused by the library, Kysely and the command line, and changes nothing", async (query) => {
  const refusal = /only reads|more than one statement|not authorized|too many arguments/;
  expect(() => db.sql(query)).toThrow(refusal);
  await expect(sql.raw(query).execute(kysely)).rejects.toThrow(refusal);
  expect(armdb(["--db", file, "sql", "-"], { input: query })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(refusal),
  });
  expect(db.sql("SELECT * FROM pragma_query_only")).toEqual([{ query_only: 1 }]);
  expect(db.sql("SELECT name FROM pragma_database_list WHERE name <> 'temp'")).toEqual([{ name: "main" }]);
  expect([readFileSync(file).equals(before), readdirSync(dirname(file))]).toEqual([true, ["edited.db"]]);
});

it("comments, transactions and introspection still work", async () => {
  expect(db.sql("-- why\n/* and\nhow */ SELECT '--' AS a")).toEqual([{ a: "--" }]);
  const name = await kysely
    .transaction()
    .execute((inner) => inner.selectFrom("registers").select("name").where("name", "=", "FPCR").execute());
  expect(name).toEqual([{ name: "FPCR" }]);
  expect((await kysely.introspection.getTables()).map((table) => table.name)).toContain("v_fields");
});

const endless = (value: string) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT ${value} AS v FROM n`;

it("an endless result meets the limit on rows or on bytes, and the connection goes on", async () => {
  expect(() => db.sql(endless("i"))).toThrow(/the result has more than/);
  await expect(sql.raw(endless("zeroblob(10000000)")).execute(kysely)).rejects.toThrow(/the result has more than/);
  expect(db.sql(`${endless("i")} LIMIT 1`)).toEqual([{ v: 1 }]);
});

it("Kysely streams an endless result", async () => {
  const rows = kysely
    .selectFrom(sql<{ v: number }>`(${sql.raw(endless("i"))})`.as("n"))
    .select("v")
    .stream();
  expect((await rows.next()).value).toEqual({ v: 1 });
  await rows.return?.();
});
