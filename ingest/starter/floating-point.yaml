armdb: 1
source: { name: armdb starter set, licence: MIT }

# The floating-point and SME state registers, in full. Their accessors have encodings and no rules.
registers:
  - name: FPCR
    longName: Floating-point Control Register
    purpose: "Sets how floating-point instructions round, flush and trap."
    when: FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: AHP
            bits: 26
            description: The half-precision format of conversions.
            values:
              - { value: 0b0, meaning: IEEE. }
              - { value: 0b1, meaning: "The alternative format, without infinities or NaNs." }
            resets: &unknown [{ kind: unknown }]
          - name: DN
            bits: 25
            description: Which NaN a result gets.
            values:
              - { value: 0b0, meaning: One from the operands. }
              - { value: 0b1, meaning: Always the default NaN. }
            resets: *unknown
          - name: FZ
            bits: 24
            description: Flushing of denormals other than half-precision ones.
            values: &FZ_values
              - { value: 0b0, meaning: Off. }
              - { value: 0b1, meaning: On. }
            resets: *unknown
          - name: RMode
            bits: "23:22"
            description: The direction of rounding.
            values:
              - { value: 0b00, meaning: To nearest (RN). }
              - { value: 0b01, meaning: Up (RP). }
              - { value: 0b10, meaning: Down (RM). }
              - { value: 0b11, meaning: Toward zero (RZ). }
            resets: *unknown
          - name: Stride
            bits: "21:20"
            description: Only keeps FPSCR.Stride for AArch32.
            resets: *unknown
            access:
              - { type: RAZ/WI, when: '"an implementation implements FPSCR.LEN,STRIDE as RAZ"' }
          - name: FZ16
            bits: 19
            when: FEAT_FP16
            otherwise: RES0
            description: Flushing of half-precision denormals.
            values: *FZ_values
            resets: *unknown
          - name: Len
            bits: "18:16"
            description: Only keeps FPSCR.Len for AArch32.
            resets: *unknown
            access:
              - { type: RAZ/WI, when: '"an implementation implements FPSCR.LEN,STRIDE as RAZ"' }
          - name: IDE
            bits: 15
            description: What Input Denormal does.
            values: &IDE_values
              - { value: 0b0, meaning: It sets its flag in FPSR. }
              - { value: 0b1, meaning: It traps. }
            resets: *unknown
            access:
              - {
                  type: RAZ/WI,
                  when: '!"an implementation implements trapping of Input Denormal floating-point exceptions"',
                }
          - name: EBF
            bits: 13
            when: FEAT_EBF16
            otherwise: RES0
            description: Extended behaviour of BFloat16 dot products.
            values: *FZ_values
            resets: *unknown
          - name: IXE
            bits: 12
            description: What Inexact does.
            values: *IDE_values
            resets: *unknown
            access:
              - { type: RAZ/WI, when: '!"an implementation implements trapping of Inexact floating-point exceptions"' }
          - name: UFE
            bits: 11
            description: What Underflow does.
            values: *IDE_values
            resets: *unknown
            access:
              - {
                  type: RAZ/WI,
                  when: '!"an implementation implements trapping of Underflow floating-point exceptions"',
                }
          - name: OFE
            bits: 10
            description: What Overflow does.
            values: *IDE_values
            resets: *unknown
            access:
              - { type: RAZ/WI, when: '!"an implementation implements trapping of Overflow floating-point exceptions"' }
          - name: DZE
            bits: 9
            description: What Divide by Zero does.
            values: *IDE_values
            resets: *unknown
            access:
              - {
                  type: RAZ/WI,
                  when: '!"an implementation implements trapping of Divide by Zero floating-point exceptions"',
                }
          - name: IOE
            bits: 8
            description: What Invalid Operation does.
            values: *IDE_values
            resets: *unknown
            access:
              - {
                  type: RAZ/WI,
                  when: '!"an implementation implements trapping of Invalid Operation floating-point exceptions"',
                }
          - name: NEP
            bits: 2
            when: FEAT_AFP
            otherwise: RES0
            description: What a scalar result has in the rest of its vector.
            values:
              - { value: 0b0, meaning: Zeros. }
              - { value: 0b1, meaning: The elements of an input. }
            resets: *unknown
          - name: AH
            bits: 1
            when: FEAT_AFP
            otherwise: RES0
            description: "Selects the alternative treatment of denormals, NaNs and underflow."
            resets: *unknown
          - name: FIZ
            bits: 0
            when: FEAT_AFP
            otherwise: RES0
            description: Flushing of denormal inputs.
            values: *FZ_values
            resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding { op0: 3, op1: 3, CRn: 4, CRm: 4, op2: 0 }
      - instruction: MSR
        encoding: *encoding
  - name: FPSR
    longName: Floating-point Status Register
    purpose: Collects the floating-point exceptions and saturations that have happened.
    when: FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: N
            bits: 31
            when: FEAT_AA32 && FEAT_FP
            otherwise: RES0
            description: The N flag of AArch32 floating-point comparisons.
            resets: *unknown
          - name: Z
            bits: 30
            when: FEAT_AA32 && FEAT_FP
            otherwise: RES0
            description: The Z flag of AArch32 floating-point comparisons.
            resets: *unknown
          - name: C
            bits: 29
            when: FEAT_AA32 && FEAT_FP
            otherwise: RES0
            description: The C flag of AArch32 floating-point comparisons.
            resets: *unknown
          - name: V
            bits: 28
            when: FEAT_AA32 && FEAT_FP
            otherwise: RES0
            description: The V flag of AArch32 floating-point comparisons.
            resets: *unknown
          - name: QC
            bits: 27
            description: "Set by saturation, until software clears it."
            resets: *unknown
          - name: IDC
            bits: 7
            description: "Set by an untrapped Input Denormal, until software clears it."
            resets: *unknown
          - name: IXC
            bits: 4
            description: "Set by an untrapped Inexact, until software clears it."
            resets: *unknown
          - name: UFC
            bits: 3
            description: "Set by an untrapped Underflow, until software clears it."
            resets: *unknown
          - name: OFC
            bits: 2
            description: "Set by an untrapped Overflow, until software clears it."
            resets: *unknown
          - name: DZC
            bits: 1
            description: "Set by an untrapped Divide by Zero, until software clears it."
            resets: *unknown
          - name: IOC
            bits: 0
            description: "Set by an untrapped Invalid Operation, until software clears it."
            resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding_2 { op0: 3, op1: 3, CRn: 4, CRm: 4, op2: 1 }
      - instruction: MSR
        encoding: *encoding_2
  - name: SVCR
    longName: Streaming Vector Control Register
    purpose: Switches the two parts of SME on and off.
    when: FEAT_SME && FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: ZA
            bits: 1
            description: The ZA storage.
            values: *FZ_values
            resets: [{ value: 0 }]
          - name: SM
            bits: 0
            description: Streaming SVE mode.
            values: *FZ_values
            resets: [{ value: 0 }]
    accessors:
      - instruction: MRS
        encoding: &encoding_3 { op0: 3, op1: 3, CRn: 4, CRm: 2, op2: 2 }
      - instruction: MSR
        encoding: *encoding_3
      - instruction: MSRimmediate
        name: SVCRSM
        encoding: { op0: 0, op1: 3, CRn: 4, CRm: 0b001x, op2: 3 }
      - instruction: MSRimmediate
        name: SVCRZA
        encoding: { op0: 0, op1: 3, CRn: 4, CRm: 0b010x, op2: 3 }
      - instruction: MSRimmediate
        name: SVCRSMZA
        encoding: { op0: 0, op1: 3, CRn: 4, CRm: 0b011x, op2: 3 }
