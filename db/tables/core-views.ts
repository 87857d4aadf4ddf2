import { view } from "./view.js";

const TERMS = "condition_terms t JOIN conditions c ON c.id = t.condition_id";

/** Where a feature can matter: the kind, the subject, and the rows that hold the condition `x.condition`. */
const CONDITIONAL_ROWS = [
  ["register", "x.name", "registers x"],
  ["layout", "r.name || ': ' || x.label", "layouts x JOIN registers r ON r.id = x.register_id"],
  ["field", "r.name || '.' || x.name", "fields x JOIN registers r ON r.id = x.register_id AND x.name IS NOT NULL"],
  [
    "value",
    "r.name || '.' || f.name || ' = ' || x.value",
    "field_values x JOIN fields f ON f.id = x.field_id AND f.name IS NOT NULL JOIN registers r ON r.id = f.register_id",
  ],
  ["encoding", "x.name", "encodings x"],
] as const;

export const v_feature_uses = view(
  "v_feature_uses",
  { feature: "text", kind: "text", subject: "text", detail: "text?", via: "text?" },
  [
    ...CONDITIONAL_ROWS.map(
      ([
        kind,
        subject,
        rows,
      ]) => `SELECT t.name AS feature, '${kind}' AS kind, ${subject} AS subject, c.text AS detail, t.via
FROM ${TERMS}, ${rows}
WHERE t.kind = 'feature' AND x.condition = c.text`,
    ),
    `SELECT t.name, 'access', a.instruction || ' ' || a.name, 'EL' || u.el || ': ' || u.outcome || ' if ' || u.condition, t.via
FROM condition_terms t JOIN access_rules u ON u.condition_id = t.condition_id JOIN accessors a ON a.id = u.accessor_id
WHERE t.kind = 'feature'`,
    `SELECT t.name, 'instruction', i.name, i.page, NULL
FROM instruction_terms t JOIN instructions i ON i.id = t.instruction_id
WHERE t.kind = 'feature'`,
    `SELECT t.name, 'function', d.name, d.section, NULL
FROM declaration_terms t JOIN declarations d ON d.id = t.declaration_id
WHERE t.kind = 'feature'`,
  ].join("\nUNION ALL\n"),
);

export const v_feature_ids = view(
  "v_feature_ids",
  { feature: "text", register: "text", field: "text", condition: "text" },
  `SELECT f.name AS feature, t.name AS register, t.field, c.text AS condition
FROM ${TERMS} JOIN feature_constraints x ON x.condition = c.text JOIN features f ON f.id = x.feature_id
WHERE t.kind = 'field'`,
);

export const v_diagnostics = view(
  "v_diagnostics",
  { severity: "text", source: "text", subject: "text", message: "text", original: "text?" },
  "SELECT severity, source, subject, message, original FROM diagnostics",
);
