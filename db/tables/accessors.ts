import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { OUTCOMES } from "../../schema/vocabulary.js";
import { flag, id, indexOn, optionalReference, reference } from "./columns.js";
import { conditions } from "./core.js";
import { registers } from "./registers.js";

/** An accessor as a page lists it. One for a register array stands for several rows of `accessors`. */
export const accessor_templates = sqliteTable(
  "accessor_templates",
  {
    id: id(),
    register_id: reference(() => registers.id),
    instruction: text().notNull(),
    name: text().notNull(),
    array_variable: text(),
    array_from: integer(),
    array_to: integer(),
    syntax: text(),
    condition: text(),
    pseudocode: text(),
    dialect: text({ enum: ["ASL0", "ASL1"] }),
    incomplete: text(),
  },
  (t) => [indexOn("accessor_templates_register", t.register_id)],
);

export const accessor_operands = sqliteTable(
  "accessor_operands",
  { id: id(), template_id: reference(() => accessor_templates.id), name: text().notNull(), value: text().notNull() },
  (t) => [indexOn("accessor_operands_template", t.template_id)],
);

export const accessors = sqliteTable(
  "accessors",
  {
    id: id(),
    template_id: reference(() => accessor_templates.id),
    instruction: text().notNull(),
    name: text().notNull(),
    key: text().notNull(),
    array_index: integer(),
    op0: integer(),
    op1: integer(),
    crn: integer(),
    crm: integer(),
    op2: integer(),
    coproc: integer(),
    /** op0:op1:CRn:CRm:op2 as 16 bits with `x` for those left open, for an AArch64 accessor that leaves any. */
    pattern: text(),
    /** Several pages may list one accessor. The row of the page that it belongs to holds the rules. */
    is_primary: flag(),
  },
  (t) => [
    indexOn("accessors_key", t.key),
    indexOn("accessors_name", t.name),
    indexOn("accessors_template", t.template_id),
    indexOn("accessors_encoding", t.op0, t.op1, t.crn, t.crm, t.op2),
    indexOn("accessors_pattern", t.pattern),
  ],
);

export const access_rules = sqliteTable(
  "access_rules",
  {
    id: id(),
    accessor_id: reference(() => accessors.id),
    el: integer().notNull(),
    priority: integer().notNull(),
    condition: text(),
    condition_id: optionalReference(() => conditions.id),
    outcome: text({ enum: OUTCOMES }).notNull(),
    target_el: integer(),
    ec: integer(),
    target: text(),
    action: text(),
  },
  (t) => [indexOn("access_rules_accessor", t.accessor_id), indexOn("access_rules_condition", t.condition_id)],
);
