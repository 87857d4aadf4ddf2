import { sqliteTable, text } from "drizzle-orm/sqlite-core";
import { CHANGE_ACTIONS, ERRATUM_CATEGORIES, LINK_KINDS, LINK_ROLES } from "../../schema/erratum.js";
import { STATES } from "../../schema/vocabulary.js";
import { id, indexOn, reference } from "./columns.js";
import { provenance } from "./core.js";
import { view } from "./view.js";

export const errata = sqliteTable(
  "errata",
  {
    id: id(),
    /** Arm's identifier, such as D19026. */
    name: text().notNull(),
    document: text().notNull(),
    issue: text(),
    category: text({ enum: ERRATUM_CATEGORIES }).notNull(),
    title: text(),
    text: text(),
    ...provenance(),
  },
  (t) => [indexOn("errata_name", t.name)],
);

export const erratum_sections = sqliteTable(
  "erratum_sections",
  { erratum_id: reference(() => errata.id), number: text().notNull(), title: text() },
  (t) => [indexOn("erratum_sections_erratum", t.erratum_id)],
);

export const erratum_changes = sqliteTable(
  "erratum_changes",
  {
    erratum_id: reference(() => errata.id),
    action: text({ enum: CHANGE_ACTIONS }).notNull(),
    section: text(),
    old_text: text(),
    new_text: text(),
  },
  (t) => [indexOn("erratum_changes_erratum", t.erratum_id)],
);

/** Subjects are names and not keys, because an entry may name what the database does not hold. */
export const erratum_links = sqliteTable(
  "erratum_links",
  {
    erratum_id: reference(() => errata.id),
    kind: text({ enum: LINK_KINDS }).notNull(),
    subject: text().notNull(),
    role: text({ enum: LINK_ROLES }).notNull(),
    state: text({ enum: STATES }),
    page: text(),
  },
  (t) => [indexOn("erratum_links_erratum", t.erratum_id), indexOn("erratum_links_subject", t.subject)],
);

export const v_errata = view(
  "v_errata",
  { id: "text", category: "text", issue: "text?", document: "text", title: "text?", sections: "text?", text: "text?" },
  `SELECT e.name AS id, e.category, e.issue, e.document, e.title,
  (SELECT group_concat(number, ', ') FROM erratum_sections WHERE erratum_id = e.id) AS sections, e.text
FROM errata e`,
);

export const v_erratum_links = view(
  "v_erratum_links",
  { id: "text", kind: "text", subject: "text", role: "text", state: "text?", page: "text?", issue: "text?" },
  `SELECT e.name AS id, l.kind, l.subject, l.role, l.state, l.page, e.issue
FROM erratum_links l JOIN errata e ON e.id = l.erratum_id`,
);

export const v_erratum_changes = view(
  "v_erratum_changes",
  { id: "text", action: "text", section: "text?", old_text: "text?", new_text: "text?", issue: "text?" },
  `SELECT e.name AS id, c.action, c.section, c.old_text, c.new_text, e.issue
FROM erratum_changes c JOIN errata e ON e.id = c.erratum_id`,
);
