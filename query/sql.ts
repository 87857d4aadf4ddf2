import type Sqlite from "better-sqlite3";
import { truthOf } from "../asl/literals.js";
import { printExpression } from "../asl/print-expression.js";
import type { Expression } from "../asl/tree.js";
import { type Connection, unreadable } from "../db/open.js";
import { cached } from "../support/collections.js";
import { ArmdbError, codeOf, messageOf } from "../support/errors.js";
import { LIMITS } from "../support/limits.js";
import { Knowledge } from "./knowledge.js";
import { makeProfile } from "./make-profile.js";
import type { Store } from "./store.js";

export type SqlValue = string | number | bigint | Uint8Array | null;

export interface SqlResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly SqlValue[])[];
}

/** Adds `holds` and `residual` to a connection. */
export function addSqlFunctions(connection: Connection, store: Store, assumed: () => Knowledge): void {
  const results = new WeakMap<Knowledge, Map<string, Expression>>();
  const byList = new Map<string, Knowledge>();
  const listed = (list: string): Knowledge =>
    cached(
      byList,
      list,
      () =>
        new Knowledge(
          store,
          makeProfile(store, {
            features: list === "none" || list === "max" ? list : list.split(/[\s,]+/).filter(Boolean),
          }),
        ),
    );
  const evaluate = (condition: unknown, features: unknown): Expression => {
    const scope = features === undefined ? assumed() : listed(String(features));
    const known = results.get(scope) ?? new Map<string, Expression>();
    results.set(scope, known);
    const text = condition === null ? "TRUE" : String(condition);
    return cached(known, text, () => scope.evaluate(text));
  };
  connection.function("holds", { varargs: true }, (condition: unknown, features: unknown) => {
    const truth = truthOf(evaluate(condition, features));
    return truth === undefined ? null : BigInt(truth);
  });
  connection.function("residual", { varargs: true }, (condition: unknown, features: unknown) => {
    const rest = evaluate(condition, features);
    return truthOf(rest) ? null : printExpression(rest);
  });
}

const READS =
  /^(?:(?:explain (?:query plan )?)?(?:select|with|values)|pragma (?:table_x?info|table_list|index_list|index_x?info|foreign_key_list|foreign_key_check|integrity_check|quick_check))\b|^pragma (?:user_version|application_id) ?;? ?$/i;

/** Comments end where SQLite ends them. Only the first words matter, and no string can come before those. */
const withoutComments = (query: string): string =>
  query
    .replace(/--[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g, " ")
    .replace(/\s+/g, " ")
    .trim();

/** The one gate for users' SQL. */
export function prepareReading(connection: Connection, query: string): Sqlite.Statement {
  // Some pragmas act while they are prepared, so the text is checked first.
  const statement = READS.test(withoutComments(query)) ? connection.prepare(query) : undefined;
  if (statement?.reader && statement.readonly) return statement;
  throw new ArmdbError(
    "sql only reads: the statement must be one SELECT, WITH, VALUES or EXPLAIN, or a PRAGMA that describes the schema",
  );
}

const VALUE_BYTES = 16;

/** All the rows of a result, unless it runs away. */
export function boundedRows<Row extends object>(rows: Iterable<Row>): Row[] {
  const kept: Row[] = [];
  let bytes = 0;
  for (const row of rows) {
    for (const value of Object.values(row))
      bytes += VALUE_BYTES + (typeof value === "string" || value instanceof Uint8Array ? value.length : 0);
    if (kept.push(row) > LIMITS.resultRows || bytes > LIMITS.resultBytes)
      throw new ArmdbError(
        `the result has more than ${LIMITS.resultRows} rows or ${LIMITS.resultBytes} bytes. Add a LIMIT`,
      );
  }
  return kept;
}

export function runSql(
  connection: Connection,
  file: string,
  query: string,
  parameters: readonly SqlValue[],
): SqlResult {
  try {
    const statement = prepareReading(connection, query).raw().safeIntegers();
    const rows = boundedRows(statement.iterate(...parameters) as Iterable<SqlValue[]>);
    for (const row of rows) {
      for (const [at, value] of row.entries())
        if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) row[at] = Number(value);
    }
    return { columns: statement.columns().map(({ name }) => name), rows };
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB|BUSY|IOERR)/.test(codeOf(error))) throw unreadable(file, error);
    throw error instanceof ArmdbError ? error : new ArmdbError(`in the SQL: ${messageOf(error)}`);
  }
}
