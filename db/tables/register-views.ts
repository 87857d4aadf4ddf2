import { view } from "./view.js";

const FIELDS = "fields f JOIN registers r ON r.id = f.register_id JOIN layouts l ON l.id = f.layout_id";
const RULES = "access_rules u JOIN accessors a ON a.id = u.accessor_id";
const PLACE = { register: "text", state: "text", layout: "text" } as const;

export const v_registers = view(
  "v_registers",
  {
    name: "text",
    state: "text",
    width: "integer?",
    long_name: "text?",
    condition: "text?",
    kind: "text",
    purpose: "text?",
    array_from: "integer?",
    array_to: "integer?",
    block: "text?",
    source: "text",
    release: "text?",
    file: "text?",
    id: "integer",
  },
  `SELECT r.name, r.state, r.width, r.long_name, r.condition, r.kind, r.purpose, r.array_from, r.array_to, r.block,
  s.name AS source, s.release, r.file, r.id
FROM registers r JOIN sources s ON s.id = r.source_id`,
);

export const v_fields = view(
  "v_fields",
  {
    ...PLACE,
    field: "text",
    msb: "integer",
    lsb: "integer",
    condition: "text?",
    layout_condition: "text?",
    full_condition: "text?",
    parent: "text?",
    bits: "text",
    description: "text?",
    id: "integer",
  },
  `SELECT r.name AS register, r.state, l.label AS layout, f.name AS field, b.msb, b.lsb, f.condition,
  l.condition AS layout_condition, f.full_condition, (SELECT name FROM fields WHERE id = l.parent_field_id) AS parent,
  f.bits, f.description, f.id
FROM ${FIELDS} JOIN field_ranges b ON b.field_id = f.id
WHERE f.name IS NOT NULL`,
);

export const v_reserved = view(
  "v_reserved",
  { ...PLACE, kind: "text", msb: "integer", lsb: "integer", condition: "text?", full_condition: "text?" },
  `SELECT r.name AS register, r.state, l.label AS layout, f.reserved AS kind, b.msb, b.lsb, f.condition, f.full_condition
FROM ${FIELDS} JOIN field_ranges b ON b.field_id = f.id
WHERE f.name IS NULL`,
);

export const v_field_values = view(
  "v_field_values",
  { ...PLACE, field: "text", value: "text", meaning: "text", condition: "text?" },
  `SELECT r.name AS register, r.state, l.label AS layout, f.name AS field, v.value, v.meaning, v.condition
FROM ${FIELDS} JOIN field_values v ON v.field_id = f.id
WHERE f.name IS NOT NULL`,
);

export const v_resets = view(
  "v_resets",
  {
    register: "text",
    state: "text",
    field: "text",
    reset_type: "text",
    kind: "text",
    value: "text?",
    condition: "text?",
    layout: "text",
    field_condition: "text?",
  },
  `SELECT r.name AS register, r.state, f.name AS field, t.type AS reset_type, t.kind, t.value, t.condition,
  l.label AS layout, f.condition AS field_condition
FROM ${FIELDS} JOIN resets t ON t.field_id = f.id
WHERE f.name IS NOT NULL`,
);

export const v_accessors = view(
  "v_accessors",
  {
    name: "text",
    instruction: "text",
    register: "text",
    op0: "integer?",
    op1: "integer?",
    crn: "integer?",
    crm: "integer?",
    op2: "integer?",
    coproc: "integer?",
    state: "text",
    condition: "text?",
    is_primary: "integer",
  },
  `SELECT a.name, a.instruction, r.name AS register, a.op0, a.op1, a.crn, a.crm, a.op2, a.coproc, r.state, t.condition, a.is_primary
FROM accessors a JOIN accessor_templates t ON t.id = a.template_id JOIN registers r ON r.id = t.register_id`,
);

const RULE = {
  accessor: "text",
  instruction: "text",
  el: "integer",
  priority: "integer",
  condition: "text?",
  outcome: "text",
  target_el: "integer?",
  ec: "integer?",
} as const;
const RULE_COLUMNS = "a.name AS accessor, a.instruction, u.el, u.priority, u.condition, u.outcome, u.target_el, u.ec";

export const v_access_rules = view(
  "v_access_rules",
  { ...RULE, target: "text?", action: "text?", id: "integer" },
  `SELECT ${RULE_COLUMNS}, u.target, u.action, u.id
FROM ${RULES}`,
);

export const v_access_controls = view(
  "v_access_controls",
  { register: "text", field: "text", via: "text?", ...RULE, rule_id: "integer" },
  `SELECT t.name AS register, t.field, t.via, ${RULE_COLUMNS}, u.id AS rule_id
FROM ${RULES} JOIN condition_terms t ON t.condition_id = u.condition_id
WHERE t.kind = 'field'`,
);
