import { type Library, labelsOf } from "../asl/library.js";
import { TRUE } from "../asl/literals.js";
import { parseDeclarations, parseExpression } from "../asl/parse.js";
import { AslSyntaxError } from "../asl/tokens.js";
import type { Declaration, Dialect, Expression } from "../asl/tree.js";
import { damaged } from "../db/open.js";
import type { Tables } from "../db/rows.js";
import { nameKey } from "../schema/names.js";
import { cached, uniqueBy } from "../support/collections.js";
import { messageOf } from "../support/errors.js";
import { parseStored, placeOfExpression } from "./damage.js";
import { provenanceOf } from "./sources.js";
import { optional, type Store } from "./store.js";
import type { Provenance } from "./types.js";

/** A function, accessor, type or global of the shared pseudocode. */
export interface SharedDeclaration extends Provenance {
  readonly name: string;
  readonly kind: Tables["declarations"]["kind"];
  readonly section?: string | undefined;
  readonly text: string;
  readonly dialect: Dialect;
}

export function conditionTree(store: Store, condition: string | undefined | null): Expression {
  if (condition === undefined || condition === null) return TRUE;
  return cached(
    store.memo("conditions", () => new Map<string, Expression>()),
    condition,
    () => {
      try {
        return parseExpression(condition);
      } catch (error) {
        const place = error instanceof AslSyntaxError ? placeOfExpression(store, condition) : undefined;
        throw place ? damaged(store.file, `${place} does not parse: ${messageOf(error)}`) : error;
      }
    },
  );
}

export function declarationOf(store: Store, row: Tables["declarations"]): SharedDeclaration {
  return {
    name: row.name,
    kind: row.kind,
    section: optional(row.section),
    text: row.text,
    dialect: row.dialect,
    ...provenanceOf(store, row),
  };
}

export function findDeclarations(store: Store, name: string): SharedDeclaration[] {
  const ids = store.named("declaration", nameKey(name.replace(/^(AArch\d\d)\./i, "$1_").replace(/\(\)$/, "")));
  return ids.flatMap((id) => store.rows("declarations", "id = ?", id)).map((row) => declarationOf(store, row));
}

export interface StoredLibrary extends Library {
  /** The enumeration that has this label. */
  enumerationOf(label: string): Declaration | undefined;
}

/** The database's declarations, each parsed when it is first wanted. */
export function storedLibrary(store: Store): StoredLibrary {
  return store.memo("library", () => {
    const byName = new Map<string, Declaration[]>();
    const byLabel = new Map<string, Declaration | undefined>();
    const parse = (rows: Tables["declarations"][]): Declaration[] =>
      uniqueBy(rows, ({ text }) => text).flatMap(({ text, dialect }) =>
        parseStored(store, "declarations.text", () => parseDeclarations(text, dialect)),
      );
    const declarations = (name: string): Declaration[] =>
      cached(byName, name, () =>
        parse(store.rows("declarations", "name = ?", name)).filter((found) => found.name === name),
      );
    const enumerationOf = (label: string): Declaration | undefined =>
      cached(byLabel, label, () =>
        store
          .column(
            "SELECT d.name FROM names n JOIN declarations d ON d.id = n.object_id WHERE n.key = ? AND n.kind = 'label'",
            nameKey(label),
          )
          .flatMap(declarations)
          .find((found) => labelsOf(found).includes(label)),
      );
    return { declarations, enumerationOf, isLabel: (name) => enumerationOf(name) !== undefined };
  });
}
