import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { ISAS } from "../../schema/vocabulary.js";
import { flag, id, indexOn, reference } from "./columns.js";
import { provenance, TERM_KINDS } from "./core.js";

export const instructions = sqliteTable(
  "instructions",
  {
    id: id(),
    /** Arm's id of the page. */
    page: text().notNull(),
    name: text().notNull(),
    state: text({ enum: ["AArch64", "AArch32"] }).notNull(),
    alias_of: text(),
    brief: text(),
    description: text(),
    dit: flag(),
    dit_condition: text(),
    movprfx: text({ enum: ["unpredicated", "predicated", "merging"] }),
    postdecode: text(),
    execute: text(),
    dialect: text({ enum: ["ASL0", "ASL1"] }).notNull(),
    incomplete: text(),
    ...provenance(),
  },
  (t) => [indexOn("instructions_page", t.page), indexOn("instructions_name", t.name)],
);

const instruction_id = () => reference(() => instructions.id);

export const instruction_notes = sqliteTable(
  "instruction_notes",
  {
    id: id(),
    instruction_id: instruction_id(),
    kind: text({ enum: ["note", "property"] }).notNull(),
    topic: text().notNull(),
    text: text().notNull(),
  },
  (t) => [indexOn("instruction_notes_instruction", t.instruction_id)],
);

/** The functions, registers and features that an instruction's own pseudocode names. */
export const instruction_terms = sqliteTable(
  "instruction_terms",
  {
    instruction_id: instruction_id(),
    kind: text({ enum: TERM_KINDS }).notNull(),
    name: text().notNull(),
    field: text(),
  },
  (t) => [
    indexOn("instruction_terms_name", t.name, t.field),
    indexOn("instruction_terms_instruction", t.instruction_id),
  ],
);

export const instruction_classes = sqliteTable(
  "instruction_classes",
  {
    id: id(),
    instruction_id: instruction_id(),
    name: text(),
    isa: text({ enum: ISAS }).notNull(),
    stated: text(),
    decode: text(),
  },
  (t) => [indexOn("instruction_classes_instruction", t.instruction_id)],
);

export const encodings = sqliteTable(
  "encodings",
  {
    id: id(),
    instruction_id: instruction_id(),
    class_id: reference(() => instruction_classes.id),
    name: text().notNull(),
    label: text(),
    mnemonic: text().notNull(),
    isa: text({ enum: ISAS }).notNull(),
    is_alias: flag(),
    width: integer().notNull(),
    mask: integer().notNull(),
    value: integer().notNull(),
    should_be_mask: integer().notNull(),
    should_be_value: integer().notNull(),
    field_constraint: text(),
    stated: text(),
    /** The features that it needs, from its page and from its decode pseudocode. */
    condition: text(),
    /** The values of its fields for which the decode pseudocode says UNDEFINED. */
    undefined_when: text(),
    template: text().notNull(),
    alias_of: text(),
    equivalent: text(),
    preferred: text(),
    unverified: flag(),
  },
  (t) => [
    indexOn("encodings_name", t.name),
    indexOn("encodings_mnemonic", t.mnemonic),
    indexOn("encodings_instruction", t.instruction_id),
    indexOn("encodings_condition", t.condition),
    indexOn("encodings_alias", t.alias_of),
    indexOn("encodings_bits", t.isa, t.is_alias, t.mask, t.value),
  ],
);

/** One row for each range of a field, the most significant first. */
export const encoding_fields = sqliteTable(
  "encoding_fields",
  {
    id: id(),
    encoding_id: reference(() => encodings.id),
    name: text().notNull(),
    msb: integer().notNull(),
    lsb: integer().notNull(),
  },
  (t) => [indexOn("encoding_fields_encoding", t.encoding_id)],
);
