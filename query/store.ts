import type Sqlite from "better-sqlite3";
import { COLUMN_TYPES } from "../db/column-types.js";
import { type Connection, damaged, unreadable } from "../db/open.js";
import { type Check, checkOf, misfit } from "../db/row-checks.js";
import type { Tables } from "../db/rows.js";
import { cached } from "../support/collections.js";
import { codeOf } from "../support/errors.js";

type Parameter = string | number | null;

interface Query {
  readonly statement: Sqlite.Statement;
  /** The columns of the result that come straight from a table. */
  readonly columns: readonly Readonly<{ name: string; table: string; column: string; check: Check }>[];
}

/** Prepared statements on one connection, and whatever is worth working out only once for it. */
export class Store {
  readonly connection: Connection;
  readonly file: string;
  readonly #statements = new Map<string, Query>();
  readonly #memos = new Map<string, unknown>();

  constructor(connection: Connection, file: string) {
    this.connection = connection;
    this.file = file;
    // A view in a table's place would get its values past the checks.
    const tables = this.column("SELECT name FROM sqlite_schema WHERE type = 'table' AND sql LIKE 'CREATE TABLE%'");
    const missing = Object.keys(COLUMN_TYPES).find((table) => !tables.includes(table));
    if (missing) throw damaged(file, `it has no table ${missing}`);
  }

  /** Every value has the type that the format gives its column, whatever was done to the file. */
  all<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    try {
      const { statement, columns } = cached(this.#statements, sql, () => this.#prepare(sql));
      const rows = statement.all(parameters) as Record<string, unknown>[];
      for (const { name, table, column, check } of columns)
        for (const row of rows) if (!check(row[name])) throw damaged(this.file, misfit(table, column, row[name]));
      return rows as Row[];
    } catch (error) {
      throw codeOf(error).startsWith("SQLITE_") ? unreadable(this.file, error) : error;
    }
  }

  #prepare(sql: string): Query {
    const statement = this.connection.prepare<unknown[]>(sql);
    // Of two columns with one name, a row has the later.
    const named = new Map(statement.columns().map((column) => [column.name, column]));
    const isOuter = /\bLEFT JOIN\b|\bUNION\b|\(SELECT\b|\bv_/.test(sql);
    const columns = [...named.values()].flatMap(({ name, table, column }) => {
      if (table === null || column === null || !Object.hasOwn(COLUMN_TYPES, table.toLowerCase())) return [];
      const strict = checkOf(table, column);
      if (!strict) throw damaged(this.file, `${table}.${column} is no column of its format`);
      return [{ name, table, column, check: isOuter ? (value: unknown) => value === null || strict(value) : strict }];
    });
    return { statement, columns };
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
