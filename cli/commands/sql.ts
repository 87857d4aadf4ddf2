import type { SqlValue } from "../../query/index.js";
import { contextOf, type Options, openDatabase, readInput } from "../options.js";
import { bold, columns, printLines, write } from "../output.js";

const plain = (value: SqlValue): string | number | bigint | null =>
  value instanceof Uint8Array ? Buffer.from(value).toString("hex") : value;
const json = (value: SqlValue): string => (typeof value === "bigint" ? String(value) : JSON.stringify(plain(value)));

export function run(query: string, options: Options): void {
  const db = openDatabase(options);
  db.assume(contextOf(db, options));
  const table = db.table(query === "-" ? readInput("-").toString() : query);
  if (options.json) {
    const keys = table.columns.map((name, at) =>
      JSON.stringify(table.columns.indexOf(name) === at ? name : `${name}:${at + 1}`),
    );
    write(
      1,
      `[${table.rows.map((row) => `\n  {${row.map((value, at) => `${keys[at]}: ${json(value)}`).join(", ")}}`).join(",")}\n]\n`,
    );
  } else {
    printLines(
      columns(
        [
          table.columns.map(bold),
          ...table.rows.map((row) => row.map((value) => String(plain(value) ?? "").replace(/(?<!\s)\s*\n\s*/g, " "))),
        ],
        "",
        false,
      ),
    );
  }
}
