/** Invented registers in the native format, with one of each construct. */
export const TOY_REGISTERS = `armdb: 1
features: [{ name: FEAT_TURBO }, { name: FEAT_WIDE }]
registers:
  - name: PUMP_EL1
    longName: Pump Control Register
    purpose: Controls the coolant pump.
    accessors:
      - { instruction: MRS, encoding: { op0: 3, op1: 0, CRn: 11, CRm: 2, op2: 1 } }
      - { instruction: MSR, encoding: { op0: 3, op1: 0, CRn: 11, CRm: 2, op2: 1 } }
    layouts:
      - rest: RES0
        fields:
          - { name: TURBO, bits: "20", when: FEAT_TURBO, otherwise: RES0, resets: [{ value: 1 }] }
          - { name: RATE, bits: "17:16, 9:8", resets: [{ kind: unknown }] }
          - { name: ALARM, bits: "7", access: [{ type: W1C }], resets: [{ type: Cold, value: 1 }] }
          - { name: FITTED, bits: "6", access: [{ type: RO }], resets: [{ value: 1 }] }
          - { reserved: RES1, bits: "5" }
          - { reserved: RAZ/WI, bits: "4" }
          - name: MODE
            bits: "1:0"
            resets: [{ value: 1 }]
            values:
              - { value: 0b00, meaning: Idle. }
              - { value: 0b01, meaning: Slow. }
              - { value: 0b10, meaning: Fast., when: FEAT_TURBO }
  - name: PUMP_EL1
    state: ext
    layouts: [{ width: 32, fields: [{ name: ALL, bits: "31:0" }] }]
  - name: VALVE<n>_EL1
    array: { variable: n, from: 0, to: 3 }
    accessors:
      - { instruction: MRS, encoding: { op0: 3, op1: 0, CRn: 11, CRm: "0b01:n[1:0]", op2: 0 } }
    layouts:
      - rest: RES0
        fields:
          - { name: SPARE, bits: "8", when: n == 3, otherwise: RES0 }
          - { name: "V<m>", bits: "7:0", array: { variable: m, from: 0, to: 3 } }
  - name: FAULT_EL1
    layouts:
      - rest: RES0
        fields:
          - { name: KIND, bits: "16" }
          - name: INFO
            bits: "15:8"
            layouts:
              - { name: leak, when: KIND == '0', rest: RES0, fields: [{ name: PIPE, bits: "11:8" }] }
              - { name: jam, when: KIND == '1', rest: RES0, fields: [{ name: PIPE, bits: "15:12" }] }
  - name: TAG_EL1
    layouts:
      - rest: RES0
        fields:
          - name: ID
            bits: "23:8"
            layouts:
              - { when: FEAT_WIDE, fields: [{ name: ID, bits: "23:8" }] }
              - { rest: RES0, fields: [{ name: ID, bits: "15:8" }] }
  - name: BASE_EL1
    layouts:
      - name: wide
        width: 128
        when: FEAT_WIDE && PUMP_EL1.MODE == '01'
        rest: RES0
        fields: [{ name: ADDR, bits: "127:64" }, { name: ON, bits: "0" }]
      - { name: narrow, rest: RES0, fields: [{ name: ADDR, bits: "63:32" }, { name: ON, bits: "0" }] }
`;
