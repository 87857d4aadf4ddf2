import type { Views } from "../db/rows.js";
import { compareText } from "../support/collections.js";
import type { Profile } from "./profile.js";
import { provenanceOf } from "./sources.js";
import { optional, type Store } from "./store.js";
import type { Provenance } from "./types.js";

export interface FeatureUse {
  /** `register`, `layout`, `field`, `value`, `access`, `encoding`, `instruction` or `function`. */
  readonly kind: string;
  readonly subject: string;
  readonly detail?: string | undefined;
  /** The helper function through which the feature matters, unless the subject names it. */
  readonly via?: string | undefined;
}

/** A feature or an architecture version. One that Features.json does not describe has only its uses. */
export interface Feature extends Partial<Provenance> {
  readonly name: string;
  readonly description?: string | undefined;
  /** Constraints among features that it appears in. */
  readonly constraints: readonly string[];
  /** Constraints that tie it to ID register fields. */
  readonly identification: readonly string[];
  readonly uses: readonly FeatureUse[];
}

export interface FeatureSets {
  readonly present: readonly string[];
  readonly absent: readonly string[];
  readonly unknown: readonly string[];
}

/** The features that Features.json lists, and those that anything in the database tests. */
export function knownFeatures(store: Store): readonly string[] {
  const tested = (table: string): string => `SELECT name FROM ${table} WHERE name >= 'FEAT_' AND name < 'FEAT\`'`;
  return store.memo("features", () =>
    store.column(`SELECT name FROM features UNION ${tested("condition_terms")} UNION ${tested("declaration_terms")}`),
  );
}

export function featureSets(store: Store, profile: Profile): FeatureSets {
  const names = [...new Set([...knownFeatures(store), ...(profile.parts.features?.keys() ?? [])])].sort(compareText);
  const where = (value: boolean | undefined): string[] => names.filter((name) => profile.has(name) === value);
  return { present: where(true), absent: where(false), unknown: where(undefined) };
}

export function findFeature(store: Store, wanted: string): Feature | undefined {
  const name = knownFeatures(store).find((known) => known.toUpperCase() === wanted.toUpperCase());
  if (name === undefined) return undefined;
  const [row] = store.rows("features", "name = ?", name);
  const constraints = store.all<{ condition: string; identifies: number }>(
    `SELECT x.condition, EXISTS (SELECT 1 FROM condition_terms WHERE condition_id = c.id AND kind = 'field') AS identifies
     FROM condition_terms t JOIN conditions c ON c.id = t.condition_id JOIN feature_constraints x ON x.condition = c.text
     WHERE t.name = ? AND (x.feature_id IS ? OR NOT identifies) GROUP BY x.condition ORDER BY x.feature_id IS NOT ?, x.id`,
    name,
    row?.id ?? 0,
    row?.id ?? 0,
  );
  const uses = store.all<Views["v_feature_uses"]>("SELECT DISTINCT * FROM v_feature_uses WHERE feature = ?", name);
  return {
    name,
    description: optional(row?.description ?? null),
    constraints: constraints.filter(({ identifies }) => !identifies).map(({ condition }) => condition),
    identification: constraints.filter(({ identifies }) => identifies).map(({ condition }) => condition),
    uses: uses.map(({ kind, subject, detail, via }) => ({
      kind,
      subject,
      detail: optional(detail),
      via: optional(via),
    })),
    ...(row && provenanceOf(store, row)),
  };
}
