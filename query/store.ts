import type Sqlite from "better-sqlite3";
import { type Connection, damaged } from "../db/open.js";
import type { Tables } from "../db/rows.js";
import { cached } from "../support/collections.js";
import { codeOf, messageOf } from "../support/errors.js";

type Parameter = string | number | null;

/** Prepared statements on one connection, and whatever is worth working out only once for it. */
export class Store {
  readonly connection: Connection;
  readonly file: string;
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #memos = new Map<string, unknown>();

  constructor(connection: Connection, file: string) {
    this.connection = connection;
    this.file = file;
  }

  all<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    try {
      return cached(this.#statements, sql, () => this.connection.prepare<unknown[]>(sql)).all(parameters) as Row[];
    } catch (error) {
      throw codeOf(error).startsWith("SQLITE_") ? damaged(this.file, messageOf(error)) : error;
    }
  }

  /** A table's rows, in the order in which they were written. */
  rows<Table extends keyof Tables>(table: Table, where: string, ...parameters: Parameter[]): Tables[Table][] {
    return this.all(`SELECT * FROM ${table} WHERE ${where} ORDER BY rowid`, ...parameters);
  }

  /** The first column of each row. */
  column<Value = string>(sql: string, ...parameters: Parameter[]): Value[] {
    return this.all<Record<string, Value>>(sql, ...parameters).map((row) => Object.values(row)[0] as Value);
  }

  /** The ids of the objects of one kind that have this key in `names`. */
  named(kind: Tables["names"]["kind"], key: string): number[] {
    return this.column<number>("SELECT object_id FROM names WHERE key = ? AND kind = ? ORDER BY object_id", key, kind);
  }

  memo<Value>(key: string, make: () => Value): Value {
    return cached(this.#memos, key, make) as Value;
  }
}

/** SQL's NULL, as the API spells it. */
export const optional = <Value>(value: Value | null): Value | undefined => value ?? undefined;
