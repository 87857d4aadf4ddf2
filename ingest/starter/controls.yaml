armdb: 1
source: { name: armdb starter set, licence: MIT }

# Only the fields that access rules and the prelude read. `rest: UNKNOWN` stands for the bits left undescribed,
# and says nothing about what they are on a processor.
registers:
  - name: HCR_EL2
    longName: Hypervisor Configuration Register
    purpose: Sets up virtualization. Only some of its fields are described here.
    when: FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: NV2
            bits: 45
            when: FEAT_NV2
            otherwise: RES0
            description: "With NV, turns some register accesses at EL1 into memory accesses."
          - name: NV1
            bits: 43
            when: FEAT_NV || FEAT_NV2
            otherwise: RES0
            description: "With NV, is set for a guest hypervisor that does not use E2H."
          - name: NV
            bits: 42
            when: FEAT_NV || FEAT_NV2
            otherwise: RES0
            description: Traps what a guest hypervisor at EL1 does with the state of EL2.
          - name: E2H
            bits: 34
            when: FEAT_VHE
            otherwise: RES0
            description: Lets a host operating system run at EL2.
          - name: RW
            bits: 31
            when: FEAT_AA32EL1
            otherwise: RAO/WI
            description: The Execution state of EL1.
            values: &RW_values
              - { value: 0b0, meaning: AArch32. }
              - { value: 0b1, meaning: AArch64. }
          - name: TGE
            bits: 27
            description: Sends to EL2 the exceptions that would go to EL1.
    accessors:
      - instruction: MRS
        encoding: &encoding { op0: 3, op1: 4, CRn: 1, CRm: 1, op2: 0 }
      - instruction: MSR
        encoding: *encoding
  - name: SCR_EL3
    longName: Secure Configuration Register
    purpose: Sets up the levels below EL3. Only some of its fields are described here.
    when: FEAT_EL3 && FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: NSE
            bits: 62
            when: FEAT_RME
            description: "With NS, selects the Security state below EL3."
          - name: NSE
            bits: 62
            description: Zero without FEAT_RME.
            access: [{ type: RES0 }]
          - name: FGTEn
            bits: 27
            when: FEAT_FGT
            otherwise: RES0
            description: Lets EL2 use the fine-grained traps.
          - name: EEL2
            bits: 18
            when: FEAT_SEL2
            otherwise: RES0
            description: Gives Secure state an EL2.
          - name: RW
            bits: 10
            when: FEAT_AA32EL1
            otherwise: RAO/WI
            description: The Execution state of the next level down.
            values: *RW_values
          - name: NS
            bits: 0
            description: Zero for Secure state below EL3. One for Non-secure or Realm state.
    accessors:
      - instruction: MRS
        encoding: &encoding_2 { op0: 3, op1: 6, CRn: 1, CRm: 1, op2: 0 }
      - instruction: MSR
        encoding: *encoding_2
  - name: SCR
    state: AArch32
    longName: Secure Configuration Register
    purpose: Sets up the modes below Monitor mode. Only some of its fields are described here.
    when: FEAT_AA32EL3
    layouts:
      - width: 32
        rest: UNKNOWN
        fields:
          - name: NS
            bits: 0
            description: The Security state outside Monitor mode.
            values:
              - { value: 0b0, meaning: Secure. }
              - { value: 0b1, meaning: Non-secure. }
  - name: MDCR_EL2
    longName: Monitor Debug Configuration Register (EL2)
    purpose: Holds the debug and profiling controls of EL2. Only some of its fields are described here.
    when: FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: TPMS
            bits: 14
            when: FEAT_SPE
            otherwise: RES0
            description: Traps accesses at EL1 to the sampling controls.
    accessors:
      - instruction: MRS
        encoding: &encoding_3 { op0: 3, op1: 4, CRn: 1, CRm: 1, op2: 1 }
      - instruction: MSR
        encoding: *encoding_3
  - name: MDCR_EL3
    longName: Monitor Debug Configuration Register (EL3)
    purpose: Holds the debug and profiling controls of EL3. Only some of its fields are described here.
    when: FEAT_EL3 && FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: NSPB
            bits: "13:12"
            when: FEAT_SPE
            otherwise: RES0
            description: The upper bit says which Security state owns the profiling buffer. The lower lets that state reach the controls.
          - name: NSPBE
            bits: 11
            when: FEAT_SPE && FEAT_RME
            otherwise: RES0
            description: "With NSPB, gives the profiling buffer to Realm state."
    accessors:
      - instruction: MRS
        encoding: &encoding_4 { op0: 3, op1: 6, CRn: 1, CRm: 3, op2: 1 }
      - instruction: MSR
        encoding: *encoding_4
  - name: HDFGRTR_EL2
    longName: Hypervisor Debug Fine-Grained Read Trap Register
    purpose: Traps reads of single debug and profiling registers. Only some of its fields are described here.
    when: FEAT_FGT && FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: PMSEVFR_EL1
            bits: 27
            when: FEAT_SPE
            otherwise: RES0
            description: Traps reads of PMSEVFR_EL1 at EL1.
    accessors:
      - instruction: MRS
        encoding: &encoding_5 { op0: 3, op1: 4, CRn: 3, CRm: 1, op2: 4 }
      - instruction: MSR
        encoding: *encoding_5
  - name: HDFGWTR_EL2
    longName: Hypervisor Debug Fine-Grained Write Trap Register
    purpose: Traps writes of single debug and profiling registers. Only some of its fields are described here.
    when: FEAT_FGT && FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: PMSEVFR_EL1
            bits: 27
            when: FEAT_SPE
            otherwise: RES0
            description: Traps writes of PMSEVFR_EL1 at EL1.
    accessors:
      - instruction: MRS
        encoding: &encoding_6 { op0: 3, op1: 4, CRn: 3, CRm: 1, op2: 5 }
      - instruction: MSR
        encoding: *encoding_6
  - name: GCSCR_EL1
    longName: Guarded Control Stack Control Register (EL1)
    purpose: Sets up the guarded control stack of EL1. Only some of its fields are described here.
    when: FEAT_GCS
    layouts:
      - rest: UNKNOWN
        fields:
          - &EXLOCKEN
            name: EXLOCKEN
            bits: 6
            description: Lets PSTATE.EXLOCK protect the exception return state.
            resets: [{ value: 0 }]
    accessors:
      - instruction: MRS
        encoding: &encoding_7 { op0: 3, op1: 0, CRn: 2, CRm: 5, op2: 0 }
      - instruction: MSR
        encoding: *encoding_7
  - name: GCSCR_EL2
    longName: Guarded Control Stack Control Register (EL2)
    purpose: Sets up the guarded control stack of EL2. Only some of its fields are described here.
    when: FEAT_GCS
    layouts:
      - rest: UNKNOWN
        fields:
          - *EXLOCKEN
    accessors:
      - instruction: MRS
        encoding: &encoding_8 { op0: 3, op1: 4, CRn: 2, CRm: 5, op2: 0 }
      - instruction: MSR
        encoding: *encoding_8
  - name: GCSCR_EL3
    longName: Guarded Control Stack Control Register (EL3)
    purpose: Sets up the guarded control stack of EL3. Only some of its fields are described here.
    when: FEAT_GCS && FEAT_EL3
    layouts:
      - rest: UNKNOWN
        fields:
          - *EXLOCKEN
    accessors:
      - instruction: MRS
        encoding: &encoding_9 { op0: 3, op1: 6, CRn: 2, CRm: 5, op2: 0 }
      - instruction: MSR
        encoding: *encoding_9
  - name: CPACR_EL1
    longName: Architectural Feature Access Control Register
    purpose: Traps the use of vector and floating-point state. Only some of its fields are described here.
    when: FEAT_AA64
    layouts:
      - rest: UNKNOWN
        fields:
          - name: SMEN
            bits: "25:24"
            when: FEAT_SME
            otherwise: RES0
            description: The use of SME.
            values: &SMEN_values
              - { value: 0b00, meaning: Trapped at EL0 and EL1. }
              - { value: 0b01, meaning: Trapped at EL0. }
              - { value: 0b10, meaning: Trapped at EL0 and EL1. }
              - { value: 0b11, meaning: Not trapped. }
          - name: FPEN
            bits: "21:20"
            description: The use of the floating-point and vector registers.
            values: *SMEN_values
          - name: ZEN
            bits: "17:16"
            when: FEAT_SVE
            otherwise: RES0
            description: The use of SVE.
            values: *SMEN_values
    accessors:
      - instruction: MRS
        encoding: &encoding_10 { op0: 3, op1: 0, CRn: 1, CRm: 0, op2: 2 }
      - instruction: MSR
        encoding: *encoding_10
  - name: EDSCR
    state: ext
    longName: External Debug Status and Control Register
    purpose: Shows the state of halting debug. Only some of its fields are described here.
    layouts:
      - width: 32
        rest: UNKNOWN
        fields:
          - name: SDD
            bits: 16
            description: Set while EL3 cannot be debugged.
            access: [{ type: RO }]
          - name: STATUS
            bits: "5:0"
            description: 0b000010 while running and 0b000001 while restarting. Other values say why the processor halted.
            resets: [{ type: Cold, value: 2 }]
            access: [{ type: RO }]
