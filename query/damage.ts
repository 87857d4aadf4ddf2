import { parseDeclarations, parseExpression, parseStatements } from "../asl/parse.js";
import { AslSyntaxError } from "../asl/tokens.js";
import type { Dialect } from "../asl/tree.js";
import { COLUMN_TYPES } from "../db/column-types.js";
import { damaged } from "../db/open.js";
import { expressionColumns, misfit } from "../db/row-checks.js";
import type { Store } from "./store.js";

/** Parses pseudocode that a build has parsed before, so that a failure means damage. */
export function parseStored<Tree>(store: Store, place: string, parse: () => Tree): Tree {
  try {
    return parse();
  } catch (error) {
    throw error instanceof AslSyntaxError ? damaged(store.file, `${place} does not parse: ${error.message}`) : error;
  }
}

/** The column that holds this expression, if it came from the database and not from the user. */
export function placeOfExpression(store: Store, text: string): string | undefined {
  return expressionColumns()
    .find(([table, column]) => store.all(`SELECT 1 FROM ${table} WHERE ${column} = ? LIMIT 1`, text).length > 0)
    ?.join(".");
}

type Parser = (text: string, dialect: Dialect | undefined) => unknown;
const CLASSES = "instruction_classes JOIN instructions ON instructions.id = instruction_id";
const PSEUDOCODE: readonly [place: string, query: string, parse: Parser][] = [
  ["declarations.text", "text, dialect FROM declarations", parseDeclarations],
  ["access_rules.action", "action AS text FROM access_rules", parseStatements],
  ["instruction_classes.decode", `decode AS text, dialect FROM ${CLASSES} WHERE incomplete IS NULL`, parseStatements],
  [
    "instructions.postdecode",
    "postdecode AS text, dialect FROM instructions WHERE incomplete IS NULL",
    parseStatements,
  ],
  ["instructions.execute", "execute AS text, dialect FROM instructions WHERE incomplete IS NULL", parseStatements],
];

/** Reads the whole file, and throws at the first sign of damage: in a page, a reference, a value or pseudocode. */
export function refuseDamage(store: Store): void {
  const [page = "ok"] = store.column("PRAGMA integrity_check(1)");
  if (page !== "ok") throw damaged(store.file, page.replace(/^\*.*\n/, "").replace(/\s+/g, " "));
  for (const { table, parent } of store.all<{ table: string; parent: string }>("PRAGMA foreign_key_check"))
    throw damaged(store.file, `a row of ${table} refers to no row of ${parent}`);
  for (const [table, columns] of Object.entries(COLUMN_TYPES))
    store.all(`SELECT ${Object.keys(columns).map((column) => `${table}."${column}"`)} FROM ${table}`);
  for (const value of store.column<string | null>("SELECT DISTINCT value FROM resets WHERE kind = 'constant'"))
    if (!/^0x[\da-f]+$/.test(value ?? "")) throw damaged(store.file, misfit("resets", "value", value));
  const expressions = expressionColumns().map(([table, column]): (typeof PSEUDOCODE)[number] => [
    `${table}.${column}`,
    `${column} AS text FROM ${table}`,
    parseExpression,
  ]);
  for (const [place, query, parse] of [...expressions, ...PSEUDOCODE]) {
    for (const { text, dialect } of store.all<{ text: string | null; dialect?: Dialect }>(`SELECT DISTINCT ${query}`))
      if (text !== null) parseStored(store, place, () => parse(text, dialect));
  }
}
