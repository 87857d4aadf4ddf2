import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { FORMATS, SEVERITIES } from "../../schema/vocabulary.js";
import { id, indexOn, reference } from "./columns.js";

export const sources = sqliteTable("sources", {
  id: id(),
  name: text().notNull(),
  format: text({ enum: FORMATS }).notNull(),
  release: text(),
  licence: text(),
});

export const provenance = () => ({ source_id: reference(() => sources.id), file: text() });

export const diagnostics = sqliteTable(
  "diagnostics",
  {
    id: id(),
    severity: text({ enum: SEVERITIES }).notNull(),
    source: text().notNull(),
    subject: text().notNull(),
    message: text().notNull(),
    original: text(),
  },
  (t) => [indexOn("diagnostics_subject", t.subject)],
);

/** Every name by which an object is found, in upper case. */
export const names = sqliteTable(
  "names",
  {
    key: text().notNull(),
    kind: text({
      enum: ["register", "array", "block", "feature", "declaration", "label", "instruction", "encoding", "erratum"],
    }).notNull(),
    object_id: integer().notNull(),
  },
  (t) => [indexOn("names_key", t.key, t.kind, t.object_id)],
);

/** Each distinct condition. Other tables hold the text itself, and join here to reach its terms. */
export const conditions = sqliteTable("conditions", { id: id(), text: text().notNull() }, (t) => [
  indexOn("conditions_text", t.text),
]);

export const TERM_KINDS = ["feature", "field", "fact", "function", "register", "constant"] as const;

export const condition_terms = sqliteTable(
  "condition_terms",
  {
    condition_id: reference(() => conditions.id),
    kind: text({ enum: TERM_KINDS }).notNull(),
    name: text().notNull(),
    field: text(),
    /** The function in the condition through which the term is read, or NULL when the condition names it. */
    via: text(),
  },
  (t) => [indexOn("condition_terms_name", t.name, t.field), indexOn("condition_terms_condition", t.condition_id)],
);

export const features = sqliteTable(
  "features",
  {
    id: id(),
    name: text().notNull(),
    kind: text({ enum: ["feature", "version"] }).notNull(),
    description: text(),
    ...provenance(),
  },
  (t) => [indexOn("features_name", t.name)],
);

export const feature_constraints = sqliteTable(
  "feature_constraints",
  { id: id(), feature_id: integer().references(() => features.id), condition: text().notNull() },
  (t) => [indexOn("feature_constraints_feature", t.feature_id), indexOn("feature_constraints_condition", t.condition)],
);

export const declarations = sqliteTable(
  "declarations",
  {
    id: id(),
    name: text().notNull(),
    kind: text({ enum: ["function", "accessor", "type", "global"] }).notNull(),
    section: text(),
    text: text().notNull(),
    dialect: text({ enum: ["ASL0", "ASL1"] }).notNull(),
    ...provenance(),
  },
  (t) => [indexOn("declarations_name", t.name)],
);

export const declaration_terms = sqliteTable(
  "declaration_terms",
  {
    declaration_id: reference(() => declarations.id),
    kind: text({ enum: TERM_KINDS }).notNull(),
    name: text().notNull(),
    field: text(),
  },
  (t) => [
    indexOn("declaration_terms_name", t.name, t.field),
    indexOn("declaration_terms_declaration", t.declaration_id),
  ],
);
