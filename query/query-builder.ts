import { Kysely, SqliteDialect, type SqliteStatement } from "kysely";
import type { Tables, Views } from "../db/rows.js";
import type { Database } from "./database.js";
import { boundedRows, prepareReading } from "./sql.js";

/** The rows of every table and view. */
export type Schema = Tables & Views;

/**
 * A typed Kysely handle on an open database. It only reads, and closes with the database.
 * @example await queryBuilder(db).selectFrom("v_fields").select("msb").where("field", "=", "DIT").execute()
 */
export function queryBuilder(db: Database): Kysely<Schema> {
  const prepare = (sql: string): SqliteStatement => {
    if (/^(begin|commit|rollback)$/.test(sql)) return db.userConnection.prepare(sql);
    const statement = prepareReading(db.userConnection, sql);
    return {
      reader: true,
      all: (parameters) => boundedRows(statement.iterate(parameters) as Iterable<object>),
      iterate: (parameters) => statement.iterate(parameters),
      run: (parameters) => statement.run(parameters),
    };
  };
  return new Kysely<Schema>({ dialect: new SqliteDialect({ database: { prepare, close: () => {} } }) });
}
