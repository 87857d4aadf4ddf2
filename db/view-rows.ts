// Generated from db/tables by `npm run schema`.
export interface Views {
  v_access_controls: {
    register: string;
    field: string;
    via: string | null;
    accessor: string;
    instruction: string;
    el: number;
    priority: number;
    condition: string | null;
    outcome: string;
    target_el: number | null;
    ec: number | null;
    rule_id: number;
  };
  v_access_rules: {
    accessor: string;
    instruction: string;
    el: number;
    priority: number;
    condition: string | null;
    outcome: string;
    target_el: number | null;
    ec: number | null;
    target: string | null;
    action: string | null;
    id: number;
  };
  v_accessors: {
    name: string;
    instruction: string;
    register: string;
    op0: number | null;
    op1: number | null;
    crn: number | null;
    crm: number | null;
    op2: number | null;
    coproc: number | null;
    state: string;
    condition: string | null;
    is_primary: number;
  };
  v_diagnostics: {
    severity: string;
    source: string;
    subject: string;
    message: string;
    original: string | null;
  };
  v_encoding_fields: {
    encoding: string;
    field: string;
    msb: number;
    lsb: number;
  };
  v_encodings: {
    encoding: string;
    instruction: string;
    mnemonic: string;
    isa: string;
    is_alias: number;
    mask: number;
    value: number;
    template: string;
    condition: string | null;
    page: string;
    width: number;
    should_be_mask: number;
    should_be_value: number;
    field_constraint: string | null;
    undefined_when: string | null;
    alias_of: string | null;
    preferred: string | null;
    unverified: number;
    id: number;
  };
  v_errata: {
    id: string;
    category: string;
    issue: string | null;
    document: string;
    title: string | null;
    sections: string | null;
    text: string | null;
  };
  v_erratum_changes: {
    id: string;
    action: string;
    section: string | null;
    old_text: string | null;
    new_text: string | null;
    issue: string | null;
  };
  v_erratum_links: {
    id: string;
    kind: string;
    subject: string;
    role: string;
    state: string | null;
    page: string | null;
    issue: string | null;
  };
  v_feature_ids: {
    feature: string;
    register: string;
    field: string;
    condition: string;
  };
  v_feature_uses: {
    feature: string;
    kind: string;
    subject: string;
    detail: string | null;
    via: string | null;
  };
  v_field_values: {
    register: string;
    state: string;
    layout: string;
    field: string;
    value: string;
    meaning: string;
    condition: string | null;
  };
  v_fields: {
    register: string;
    state: string;
    layout: string;
    field: string;
    msb: number;
    lsb: number;
    condition: string | null;
    layout_condition: string | null;
    full_condition: string | null;
    parent: string | null;
    bits: string;
    description: string | null;
    id: number;
  };
  v_instructions: {
    instruction: string;
    page: string;
    state: string;
    is_alias: number;
    brief: string | null;
    dit: number;
    dit_condition: string | null;
    movprfx: string | null;
    incomplete: string | null;
    source: string;
    release: string | null;
    file: string | null;
    id: number;
  };
  v_operand_values: {
    encoding: string;
    symbol: string;
    selector: string | null;
    bits: string;
    text: string | null;
    expression: string | null;
    reserved: number;
    condition: string | null;
    id: number;
  };
  v_operands: {
    encoding: string;
    symbol: string;
    kind: string;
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
  v_pseudocode_uses: {
    user: string;
    user_kind: string;
    kind: string;
    name: string;
    field: string | null;
  };
  v_registers: {
    name: string;
    state: string;
    width: number | null;
    long_name: string | null;
    condition: string | null;
    kind: string;
    purpose: string | null;
    array_from: number | null;
    array_to: number | null;
    block: string | null;
    source: string;
    release: string | null;
    file: string | null;
    id: number;
  };
  v_reserved: {
    register: string;
    state: string;
    layout: string;
    kind: string;
    msb: number;
    lsb: number;
    condition: string | null;
    full_condition: string | null;
  };
  v_resets: {
    register: string;
    state: string;
    field: string;
    reset_type: string;
    kind: string;
    value: string | null;
    condition: string | null;
    layout: string;
    field_condition: string | null;
  };
}
