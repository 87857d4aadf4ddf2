import { Kysely, SqliteDialect } from "kysely";
import type { Tables, Views } from "../db/rows.js";
import type { Database } from "./database.js";

/** The rows of every table and view. */
export type Schema = Tables & Views;

/**
 * A typed Kysely handle on an open database. It only reads, and closes with the database.
 * @example await queryBuilder(db).selectFrom("v_fields").select("msb").where("field", "=", "DIT").execute()
 */
export function queryBuilder(db: Database): Kysely<Schema> {
  const database = { prepare: (sql: string) => db.userConnection.prepare(sql), close: () => {} };
  return new Kysely<Schema>({ dialect: new SqliteDialect({ database }) });
}
