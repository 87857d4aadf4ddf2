// Generated from db/tables by `npm run schema`.
export interface Tables {
  access_rules: {
    id: number;
    accessor_id: number;
    el: number;
    priority: number;
    condition: string | null;
    condition_id: number | null;
    outcome: "undefined" | "trap" | "register" | "memory" | "allowed" | "halt" | "unpredictable";
    target_el: number | null;
    ec: number | null;
    target: string | null;
    action: string | null;
  };
  accessor_operands: {
    id: number;
    template_id: number;
    name: string;
    value: string;
  };
  accessor_templates: {
    id: number;
    register_id: number;
    instruction: string;
    name: string;
    array_variable: string | null;
    array_from: number | null;
    array_to: number | null;
    syntax: string | null;
    condition: string | null;
    pseudocode: string | null;
    dialect: "ASL0" | "ASL1" | null;
    incomplete: string | null;
  };
  accessors: {
    id: number;
    template_id: number;
    instruction: string;
    name: string;
    key: string;
    array_index: number | null;
    op0: number | null;
    op1: number | null;
    crn: number | null;
    crm: number | null;
    op2: number | null;
    coproc: number | null;
    pattern: string | null;
    is_primary: number;
  };
  address_access: {
    id: number;
    address_id: number;
    type: string;
    condition: string | null;
  };
  addresses: {
    id: number;
    register_id: number;
    component: string | null;
    frame: string | null;
    offset: string;
    instance: string | null;
    bits: string | null;
    condition: string | null;
  };
  block_members: {
    id: number;
    block_id: number;
    register: string;
    offset: string;
    bits: string | null;
    condition: string | null;
  };
  blocks: {
    id: number;
    name: string;
    size: string | null;
    description: string | null;
    default_access: string | null;
    source_id: number;
    file: string | null;
  };
  condition_terms: {
    condition_id: number;
    kind: "feature" | "field" | "fact" | "function" | "register" | "constant";
    name: string;
    field: string | null;
    via: string | null;
  };
  conditions: {
    id: number;
    text: string;
  };
  declaration_terms: {
    declaration_id: number;
    kind: "feature" | "field" | "fact" | "function" | "register" | "constant";
    name: string;
    field: string | null;
  };
  declarations: {
    id: number;
    name: string;
    kind: "function" | "accessor" | "type" | "global";
    section: string | null;
    text: string;
    dialect: "ASL0" | "ASL1";
    source_id: number;
    file: string | null;
  };
  diagnostics: {
    id: number;
    severity: "error" | "warning" | "note";
    source: string;
    subject: string;
    message: string;
    original: string | null;
  };
  encoding_fields: {
    id: number;
    encoding_id: number;
    name: string;
    msb: number;
    lsb: number;
  };
  encodings: {
    id: number;
    instruction_id: number;
    class_id: number;
    name: string;
    label: string | null;
    mnemonic: string;
    isa: "A64" | "A32" | "T32";
    is_alias: number;
    width: number;
    mask: number;
    value: number;
    should_be_mask: number;
    should_be_value: number;
    field_constraint: string | null;
    stated: string | null;
    condition: string | null;
    undefined_when: string | null;
    template: string;
    alias_of: string | null;
    equivalent: string | null;
    preferred: string | null;
    unverified: number;
  };
  errata: {
    id: number;
    name: string;
    document: string;
    issue: string | null;
    category: "defect" | "clarification" | "relaxation" | "enhancement" | "other";
    title: string | null;
    text: string | null;
    source_id: number;
    file: string | null;
  };
  erratum_changes: {
    erratum_id: number;
    action: "replace" | "add" | "remove";
    section: string | null;
    old_text: string | null;
    new_text: string | null;
  };
  erratum_links: {
    erratum_id: number;
    kind: "register" | "field" | "instruction" | "feature" | "function";
    subject: string;
    role: "changed" | "mentioned";
    state: "AArch64" | "AArch32" | "ext" | null;
    page: string | null;
  };
  erratum_sections: {
    erratum_id: number;
    number: string;
    title: string | null;
  };
  feature_constraints: {
    id: number;
    feature_id: number | null;
    condition: string;
  };
  features: {
    id: number;
    name: string;
    kind: "feature" | "version";
    description: string | null;
    source_id: number;
    file: string | null;
  };
  field_access: {
    id: number;
    field_id: number;
    type: string;
    condition: string | null;
  };
  field_ranges: {
    field_id: number;
    position: number;
    msb: number;
    lsb: number;
  };
  field_values: {
    id: number;
    field_id: number;
    value: string;
    meaning: string;
    condition: string | null;
  };
  fields: {
    id: number;
    register_id: number;
    layout_id: number;
    name: string | null;
    reserved: "RES0" | "RES1" | "RAZ" | "RAZ/WI" | "RAO" | "RAO/WI" | "WI" | "UNKNOWN" | null;
    bits: string;
    element_of: string | null;
    title: string | null;
    description: string | null;
    open_values: number;
    stated: string | null;
    condition: string | null;
    full_condition: string | null;
  };
  instruction_classes: {
    id: number;
    instruction_id: number;
    name: string | null;
    isa: "A64" | "A32" | "T32";
    stated: string | null;
    decode: string | null;
  };
  instruction_notes: {
    id: number;
    instruction_id: number;
    kind: "note" | "property";
    topic: string;
    text: string;
  };
  instruction_terms: {
    instruction_id: number;
    kind: "feature" | "field" | "fact" | "function" | "register" | "constant";
    name: string;
    field: string | null;
  };
  instructions: {
    id: number;
    page: string;
    name: string;
    state: "AArch64" | "AArch32";
    alias_of: string | null;
    brief: string | null;
    description: string | null;
    dit: number;
    dit_condition: string | null;
    movprfx: "unpredicated" | "predicated" | "merging" | null;
    postdecode: string | null;
    execute: string | null;
    dialect: "ASL0" | "ASL1";
    incomplete: string | null;
    source_id: number;
    file: string | null;
  };
  layouts: {
    id: number;
    register_id: number;
    parent_field_id: number | null;
    label: string;
    name: string | null;
    width: number;
    description: string | null;
    stated: string | null;
    condition: string | null;
  };
  mappings: {
    id: number;
    register_id: number;
    to_register: string;
    to_state: "AArch64" | "AArch32" | "ext";
    type: string;
    bits: string | null;
    to_bits: string | null;
    security: string | null;
    condition: string | null;
  };
  names: {
    key: string;
    kind: "register" | "array" | "block" | "feature" | "declaration" | "label" | "instruction" | "encoding" | "erratum";
    object_id: number;
  };
  operand_values: {
    id: number;
    operand_id: number;
    bits: string;
    text: string | null;
    expression: string | null;
    reserved: number;
    condition: string | null;
  };
  operands: {
    id: number;
    encoding_id: number;
    symbol: string;
    kind:
      | "register"
      | "integer"
      | "label"
      | "page-label"
      | "table"
      | "fixed"
      | "bitmask"
      | "inverted-bitmask"
      | "wide-immediate"
      | "inverted-wide-immediate"
      | "byte-mask"
      | "float"
      | "system-register"
      | "tile-list"
      | "unknown";
    expression: string | null;
    prefix: string | null;
    register31: string | null;
    width: number | null;
    minimum: number | null;
    maximum: number | null;
    default_text: string | null;
    condition: string | null;
    description: string | null;
  };
  register_notes: {
    id: number;
    register_id: number;
    topic: string;
    text: string;
  };
  registers: {
    id: number;
    name: string;
    state: "AArch64" | "AArch32" | "ext";
    kind: "register" | "instruction";
    width: number | null;
    long_name: string | null;
    purpose: string | null;
    condition: string | null;
    otherwise: string | null;
    array_variable: string | null;
    array_from: number | null;
    array_to: number | null;
    block: string | null;
    incomplete: string | null;
    source_id: number;
    file: string | null;
  };
  resets: {
    id: number;
    field_id: number;
    type: string;
    kind: "constant" | "unknown" | "implementation-defined" | "field" | "expression" | "text";
    value: string | null;
    stated: string | null;
    condition: string | null;
  };
  sources: {
    id: number;
    name: string;
    format: "native" | "xml" | "json" | "text" | "prelude";
    release: string | null;
    licence: string | null;
  };
}
