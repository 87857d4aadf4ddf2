import { truthOf } from "../asl/literals.js";
import { printExpression } from "../asl/print-expression.js";
import type { Expression } from "../asl/tree.js";
import { type Connection, damaged } from "../db/open.js";
import { cached } from "../support/collections.js";
import { ArmdbError, codeOf, messageOf } from "../support/errors.js";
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
  /^(?:\s|--.*|\/\*[\s\S]*?\*\/)*(?:select|with|values|explain\s+(?:query\s+plan\s+)?(?:select|with)|pragma\s+(?:table_x?info|table_list|index_list|index_x?info|foreign_key_list|foreign_key_check|integrity_check|quick_check|(?:user_version|application_id)\s*;?\s*$))\b|^\s*pragma\s+(?:user_version|application_id)\s*;?\s*$/i;

export function runSql(
  connection: Connection,
  file: string,
  query: string,
  parameters: readonly SqlValue[],
): SqlResult {
  const refusal = new ArmdbError(
    "sql only reads: the statement must be one SELECT, WITH, VALUES or EXPLAIN, or a PRAGMA that describes the schema",
  );
  // Some pragmas act while they are prepared, so the text is checked first.
  if (!READS.test(query)) throw refusal;
  try {
    const statement = connection.prepare(query);
    if (!statement.reader || !statement.readonly) throw refusal;
    const rows = statement
      .raw()
      .safeIntegers()
      .all(...parameters) as SqlValue[][];
    const plain = (value: SqlValue): SqlValue =>
      typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
    return { columns: statement.columns().map(({ name }) => name), rows: rows.map((row) => row.map(plain)) };
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))) throw damaged(file, messageOf(error));
    throw error instanceof ArmdbError ? error : new ArmdbError(`in the SQL: ${messageOf(error)}`);
  }
}
