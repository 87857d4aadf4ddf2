import { type AnySQLiteColumn, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { RESERVED_KINDS, RESET_KINDS, STATES } from "../../schema/vocabulary.js";
import { flag, id, indexOn, optionalReference, position, reference } from "./columns.js";
import { provenance } from "./core.js";

export const registers = sqliteTable(
  "registers",
  {
    id: id(),
    name: text().notNull(),
    state: text({ enum: STATES }).notNull(),
    kind: text({ enum: ["register", "instruction"] }).notNull(),
    width: integer(),
    long_name: text(),
    purpose: text(),
    condition: text(),
    otherwise: text(),
    array_variable: text(),
    array_from: integer(),
    array_to: integer(),
    block: text(),
    incomplete: text(),
    ...provenance(),
  },
  (t) => [indexOn("registers_name", t.name, t.state), indexOn("registers_condition", t.condition)],
);

const register_id = () => reference(() => registers.id);

export const register_notes = sqliteTable(
  "register_notes",
  { id: id(), register_id: register_id(), topic: text().notNull(), text: text().notNull() },
  (t) => [indexOn("register_notes_register", t.register_id)],
);

export const mappings = sqliteTable(
  "mappings",
  {
    id: id(),
    register_id: register_id(),
    to_register: text().notNull(),
    to_state: text({ enum: STATES }).notNull(),
    type: text().notNull(),
    bits: text(),
    to_bits: text(),
    security: text(),
    condition: text(),
  },
  (t) => [indexOn("mappings_register", t.register_id)],
);

export const addresses = sqliteTable(
  "addresses",
  {
    id: id(),
    register_id: register_id(),
    component: text(),
    frame: text(),
    offset: text().notNull(),
    instance: text(),
    bits: text(),
    condition: text(),
  },
  (t) => [indexOn("addresses_register", t.register_id)],
);

export const address_access = sqliteTable(
  "address_access",
  { id: id(), address_id: reference(() => addresses.id), type: text().notNull(), condition: text() },
  (t) => [indexOn("address_access_address", t.address_id)],
);

export const blocks = sqliteTable("blocks", {
  id: id(),
  name: text().notNull(),
  size: text(),
  description: text(),
  default_access: text(),
  ...provenance(),
});

export const block_members = sqliteTable(
  "block_members",
  {
    id: id(),
    block_id: reference(() => blocks.id),
    register: text().notNull(),
    offset: text().notNull(),
    bits: text(),
    condition: text(),
  },
  (t) => [indexOn("block_members_block", t.block_id)],
);

/** `stated` is a condition as the source gives it. `condition` adds that no earlier alternative holds. */
const conditions = () => ({ stated: text(), condition: text() });

export const layouts = sqliteTable(
  "layouts",
  {
    id: id(),
    register_id: register_id(),
    parent_field_id: optionalReference((): AnySQLiteColumn => fields.id),
    label: text().notNull(),
    name: text(),
    width: integer().notNull(),
    description: text(),
    ...conditions(),
  },
  (t) => [indexOn("layouts_register", t.register_id), indexOn("layouts_condition", t.condition)],
);

export const fields = sqliteTable(
  "fields",
  {
    id: id(),
    register_id: register_id(),
    layout_id: reference(() => layouts.id),
    name: text(),
    reserved: text({ enum: RESERVED_KINDS }),
    bits: text().notNull(),
    element_of: text(),
    title: text(),
    description: text(),
    open_values: flag(),
    ...conditions(),
    /** With the conditions of the layouts around it and of the register. */
    full_condition: text(),
  },
  (t) => [
    indexOn("fields_register", t.register_id),
    indexOn("fields_layout", t.layout_id),
    indexOn("fields_name", t.name),
    indexOn("fields_condition", t.condition),
  ],
);

const field_id = () => reference(() => fields.id);

export const field_ranges = sqliteTable(
  "field_ranges",
  { field_id: field_id(), position: position(), msb: integer().notNull(), lsb: integer().notNull() },
  (t) => [indexOn("field_ranges_field", t.field_id)],
);

export const field_values = sqliteTable(
  "field_values",
  { id: id(), field_id: field_id(), value: text().notNull(), meaning: text().notNull(), condition: text() },
  (t) => [indexOn("field_values_field", t.field_id), indexOn("field_values_condition", t.condition)],
);

export const resets = sqliteTable(
  "resets",
  {
    id: id(),
    field_id: field_id(),
    type: text().notNull(),
    kind: text({ enum: RESET_KINDS }).notNull(),
    value: text(),
    ...conditions(),
  },
  (t) => [indexOn("resets_field", t.field_id)],
);

export const field_access = sqliteTable(
  "field_access",
  { id: id(), field_id: field_id(), type: text().notNull(), condition: text() },
  (t) => [indexOn("field_access_field", t.field_id)],
);
