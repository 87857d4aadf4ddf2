armdb: 1
source: { name: armdb starter set, licence: MIT }

# What the starter's instructions consult before they run: vector lengths and traps. Each register has only the
# accessors of its own name, with encodings and no rules.
registers:
  - name: ZCR_EL1
    longName: SVE Control Register (EL1)
    purpose: Limits the vector length outside streaming mode, at EL1 and below.
    when: FEAT_SVE
    layouts: &ZCR_layouts
      - rest: RES0
        fields:
          - { reserved: RAZ/WI, bits: "8:4" }
          - name: LEN
            bits: "3:0"
            description: The limit is 128 bits times one more than this.
            resets: &unknown [{ kind: unknown }]
    accessors:
      - { instruction: MRS, encoding: &ZCR_EL1 { op0: 3, op1: 0, CRn: 1, CRm: 2, op2: 0 } }
      - { instruction: MSR, encoding: *ZCR_EL1 }
  - name: ZCR_EL2
    longName: SVE Control Register (EL2)
    purpose: Limits the vector length outside streaming mode, at EL2 and below.
    when: FEAT_SVE
    layouts: *ZCR_layouts
    accessors:
      - { instruction: MRS, encoding: &ZCR_EL2 { op0: 3, op1: 4, CRn: 1, CRm: 2, op2: 0 } }
      - { instruction: MSR, encoding: *ZCR_EL2 }
  - name: ZCR_EL3
    longName: SVE Control Register (EL3)
    purpose: Limits the vector length outside streaming mode, at EL3 and below.
    when: FEAT_SVE
    layouts: *ZCR_layouts
    accessors:
      - { instruction: MRS, encoding: &ZCR_EL3 { op0: 3, op1: 6, CRn: 1, CRm: 2, op2: 0 } }
      - { instruction: MSR, encoding: *ZCR_EL3 }
  - name: SMCR_EL1
    longName: SME Control Register (EL1)
    purpose: Limits the vector length and the instructions of streaming mode, at EL1 and below.
    when: FEAT_SME
    layouts: &SMCR_layouts
      - rest: RES0
        fields:
          - name: FA64
            bits: 31
            when: FEAT_SME_FA64
            otherwise: RES0
            description: The use, in streaming mode, of the instructions that it otherwise forbids.
            values: &enable
              - { value: 0b0, meaning: Trapped. }
              - { value: 0b1, meaning: Not trapped by this control. }
            resets: *unknown
          - name: EZT0
            bits: 30
            when: FEAT_SME2
            otherwise: RES0
            description: The use of ZT0.
            values: *enable
            resets: *unknown
          - { reserved: RAZ/WI, bits: "8:4" }
          - name: LEN
            bits: "3:0"
            description: The limit is 128 bits times one more than this.
            resets: *unknown
    accessors:
      - { instruction: MRS, encoding: &SMCR_EL1 { op0: 3, op1: 0, CRn: 1, CRm: 2, op2: 6 } }
      - { instruction: MSR, encoding: *SMCR_EL1 }
  - name: SMCR_EL2
    longName: SME Control Register (EL2)
    purpose: Limits the vector length and the instructions of streaming mode, at EL2 and below.
    when: FEAT_SME
    layouts: *SMCR_layouts
    accessors:
      - { instruction: MRS, encoding: &SMCR_EL2 { op0: 3, op1: 4, CRn: 1, CRm: 2, op2: 6 } }
      - { instruction: MSR, encoding: *SMCR_EL2 }
  - name: SMCR_EL3
    longName: SME Control Register (EL3)
    purpose: Limits the vector length and the instructions of streaming mode, at EL3 and below.
    when: FEAT_SME && FEAT_EL3
    layouts: *SMCR_layouts
    accessors:
      - { instruction: MRS, encoding: &SMCR_EL3 { op0: 3, op1: 6, CRn: 1, CRm: 2, op2: 6 } }
      - { instruction: MSR, encoding: *SMCR_EL3 }
  - name: CPTR_EL2
    longName: Architectural Feature Trap Register (EL2)
    purpose: Traps the use of vector and floating-point state to EL2. Only some of its fields are described here.
    when: FEAT_AA64
    layouts:
      - name: EL2 runs a host
        when: ELIsInHost(EL2)
        rest: UNKNOWN
        fields:
          - name: SMEN
            bits: "25:24"
            when: FEAT_SME
            otherwise: RES0
            description: The use of SME.
            values: &host_enable
              - { value: 0b00, meaning: Trapped. }
              - { value: 0b01, meaning: Trapped at EL0 while HCR_EL2.TGE is 1. }
              - { value: 0b10, meaning: Trapped. }
              - { value: 0b11, meaning: Not trapped by this control. }
          - {
              name: FPEN,
              bits: "21:20",
              description: The use of the floating-point and vector registers.,
              values: *host_enable,
            }
          - {
              name: ZEN,
              bits: "17:16",
              when: FEAT_SVE,
              otherwise: RES0,
              description: The use of SVE.,
              values: *host_enable,
            }
      - name: EL2 runs no host
        when: "!ELIsInHost(EL2)"
        rest: UNKNOWN
        fields:
          - name: TSM
            bits: 12
            when: FEAT_SME
            otherwise: RES1
            description: The use of SME.
            values: &trap
              - { value: 0b0, meaning: Not trapped by this control. }
              - { value: 0b1, meaning: Trapped. }
          - { name: TFP, bits: 10, description: The use of the floating-point and vector registers., values: *trap }
          - { name: TZ, bits: 8, when: FEAT_SVE, otherwise: RES1, description: The use of SVE., values: *trap }
    accessors:
      - { instruction: MRS, encoding: &CPTR_EL2 { op0: 3, op1: 4, CRn: 1, CRm: 1, op2: 2 } }
      - { instruction: MSR, encoding: *CPTR_EL2 }
  - name: CPTR_EL3
    longName: Architectural Feature Trap Register (EL3)
    purpose: Traps the use of vector and floating-point state to EL3. Only some of its fields are described here.
    when: FEAT_EL3 && FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - { name: ESM, bits: 12, when: FEAT_SME, otherwise: RES0, description: The use of SME., values: *enable }
          - { name: TFP, bits: 10, description: The use of the floating-point and vector registers., values: *trap }
          - { name: EZ, bits: 8, when: FEAT_SVE, otherwise: RES0, description: The use of SVE., values: *enable }
    accessors:
      - { instruction: MRS, encoding: &CPTR_EL3 { op0: 3, op1: 6, CRn: 1, CRm: 1, op2: 2 } }
      - { instruction: MSR, encoding: *CPTR_EL3 }
