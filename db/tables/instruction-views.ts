import { view } from "./view.js";

export const v_instructions = view(
  "v_instructions",
  {
    instruction: "text",
    page: "text",
    state: "text",
    is_alias: "integer",
    brief: "text?",
    dit: "integer",
    dit_condition: "text?",
    movprfx: "text?",
    incomplete: "text?",
    source: "text",
    release: "text?",
    file: "text?",
    id: "integer",
  },
  `SELECT i.name AS instruction, i.page, i.state, i.alias_of IS NOT NULL AS is_alias, i.brief, i.dit, i.dit_condition,
  i.movprfx, i.incomplete, s.name AS source, s.release, i.file, i.id
FROM instructions i JOIN sources s ON s.id = i.source_id`,
);

export const v_encodings = view(
  "v_encodings",
  {
    encoding: "text",
    instruction: "text",
    mnemonic: "text",
    isa: "text",
    is_alias: "integer",
    mask: "integer",
    value: "integer",
    template: "text",
    condition: "text?",
    page: "text",
    width: "integer",
    should_be_mask: "integer",
    should_be_value: "integer",
    field_constraint: "text?",
    undefined_when: "text?",
    alias_of: "text?",
    preferred: "text?",
    unverified: "integer",
    id: "integer",
  },
  `SELECT e.name AS encoding, i.name AS instruction, e.mnemonic, e.isa, e.is_alias, e.mask, e.value, e.template,
  e.condition, i.page, e.width, e.should_be_mask, e.should_be_value, e.field_constraint, e.undefined_when, e.alias_of,
  e.preferred, e.unverified, e.id
FROM encodings e JOIN instructions i ON i.id = e.instruction_id`,
);

export const v_encoding_fields = view(
  "v_encoding_fields",
  { encoding: "text", field: "text", msb: "integer", lsb: "integer" },
  `SELECT e.name AS encoding, f.name AS field, f.msb, f.lsb
FROM encoding_fields f JOIN encodings e ON e.id = f.encoding_id`,
);

export const v_pseudocode_uses = view(
  "v_pseudocode_uses",
  { user: "text", user_kind: "text", kind: "text", name: "text", field: "text?" },
  `SELECT d.name AS user, d.kind AS user_kind, t.kind, t.name, t.field
FROM declaration_terms t JOIN declarations d ON d.id = t.declaration_id
UNION ALL
SELECT i.page, 'instruction', t.kind, t.name, t.field
FROM instruction_terms t JOIN instructions i ON i.id = t.instruction_id`,
);
