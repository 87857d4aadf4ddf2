import Sqlite from "better-sqlite3";
import { APPLICATION_ID, FORMAT_VERSION, readMigrations, SEARCH_TABLE } from "./format.js";
import type { Connection } from "./open.js";
import type { Tables } from "./rows.js";

type Nullable<Row> = { [Column in keyof Row]: null extends Row[Column] ? Column : never }[keyof Row];
type NewRow<Row> = Omit<Row, "id" | Nullable<Row>> & { [Column in Nullable<Row>]?: Row[Column] | undefined };
type Writable = Tables & { search: { name: string; text: string; kind: string; state: string | null } };

/** FTS5 writes out its index after each statement of several rows, and then has to merge the pieces. */
const rowsPerStatement = (table: string): number => (table === "search" ? 1 : 64);

/** Collects one table's rows, to insert many with each call into SQLite. */
class TableWriter {
  readonly #connection: Connection;
  readonly #table: string;
  readonly #columns: string[];
  readonly #batch: number;
  readonly #values: unknown[] = [];
  #statement: Sqlite.Statement | undefined;
  #filled = 0;
  #rows = 0;

  constructor(connection: Connection, table: string) {
    this.#connection = connection;
    this.#table = table;
    this.#batch = rowsPerStatement(table);
    const columns = connection.pragma(`table_info(${table})`) as { name: string }[];
    this.#columns = columns.map(({ name }) => name).filter((name) => name !== "id");
  }

  /** SQLite numbers the rows of a new table from 1, so the count is the id. */
  add(row: Record<string, unknown>): number {
    for (const column of this.#columns) this.#values[this.#filled++] = row[column] ?? null;
    if (++this.#rows % this.#batch === 0) {
      this.#statement ??= this.#prepare(this.#batch);
      this.#statement.run(...this.#values);
      this.#filled = 0;
    }
    return this.#rows;
  }

  finish(): void {
    if (this.#filled > 0) this.#prepare(this.#filled / this.#columns.length).run(this.#values.slice(0, this.#filled));
  }

  #prepare(rows: number): Sqlite.Statement {
    const row = `(${this.#columns.map(() => "?").join()})`;
    const columns = this.#columns.map((column) => `"${column}"`).join();
    return this.#connection.prepare(`INSERT INTO ${this.#table} (${columns}) VALUES ${Array(rows).fill(row).join()}`);
  }
}

/** Fills a new database. It keeps no journal: the caller discards the file if anything fails. */
export class Writer {
  readonly connection: Connection;
  readonly #tables = new Map<string, TableWriter>();
  readonly #indexes: string[];

  constructor(file: string) {
    this.connection = new Sqlite(file);
    this.connection.unsafeMode(true);
    this.connection.exec(
      "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -8192; BEGIN",
    );
    const [first = [], ...later] = readMigrations();
    // Indexes are built last, which is faster, unless a later migration may depend on them.
    const isIndex = (statement: string): boolean => later.length === 0 && statement.startsWith("CREATE INDEX");
    this.#indexes = first.filter(isIndex);
    for (const statement of [...first.filter((statement) => !isIndex(statement)), SEARCH_TABLE, ...later.flat()])
      this.connection.exec(statement);
  }

  /** Adds a row and returns its id. */
  add<Table extends keyof Writable>(table: Table, row: NewRow<Writable[Table]>): number {
    let writer = this.#tables.get(table);
    if (!writer) {
      writer = new TableWriter(this.connection, table);
      this.#tables.set(table, writer);
    }
    return writer.add(row);
  }

  finish(): void {
    for (const table of this.#tables.values()) table.finish();
    for (const statement of this.#indexes) this.connection.exec(statement);
    this.connection.exec(
      `PRAGMA analysis_limit = 400; ANALYZE; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION}; COMMIT`,
    );
    this.connection.unsafeMode(false);
  }
}
