armdb: 1
source: { name: armdb starter set, licence: MIT }

# Every exception class, with the syndromes of aborts and register traps.
# ESR_EL2 and ESR_EL3 refer back to whatever they have in common with ESR_EL1.
registers:
  - name: ESR_EL1
    longName: Exception Syndrome Register (EL1)
    purpose: Says why an exception was taken to EL1. Only the syndromes of aborts and register traps are described here.
    when: FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: ISS2
            bits: "55:32"
            description: More of the syndrome. EC selects its layout.
            layouts:
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - &HDBSSF
                    name: HDBSSF
                    bits: 43
                    when: FEAT_HDBSS && FEAT_NV
                    description: Whether the dirty state tracking structure caused the fault.
                    values: &no_yes
                      - { value: 0b0, meaning: No. }
                      - { value: 0b1, meaning: Yes. }
                    resets: &unknown [{ kind: unknown }]
                  - &TnD
                    name: TnD
                    bits: 42
                    when: FEAT_MTE_CANONICAL_TAGS
                    description: "Whether a write of a tag, rather than of data, caused the fault."
                    values: *no_yes
                    resets: *unknown
                  - name: TagAccess
                    bits: 41
                    when: FEAT_MTE_PERM && FEAT_NV
                    description: Whether the NoTagAccess attribute caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - &GCS
                    name: GCS
                    bits: 40
                    when: FEAT_GCS
                    description: Whether the access was to a guarded control stack.
                    values: *no_yes
                    resets: *unknown
                  - &AssuredOnly
                    name: AssuredOnly
                    bits: 39
                    when: FEAT_THE && FEAT_NV
                    description: Whether the AssuredOnly attribute caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - &Overlay
                    name: Overlay
                    bits: 38
                    when: FEAT_S1POE
                    description: Whether a permission overlay caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - &DirtyBit
                    name: DirtyBit
                    bits: 37
                    when: FEAT_S1PIE
                    description: Whether the dirty state of the page caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - &Xs
                    name: Xs
                    bits: "36:32"
                    when: FEAT_LS64
                    description: The status register of an ST64BV or ST64BV0.
              - name: Instruction Abort
                when: "EC IN {'100000', '100001'}"
                rest: RES0
                fields:
                  - *HDBSSF
                  - *AssuredOnly
                  - *Overlay
          - name: EC
            bits: "31:26"
            description: The class of the exception.
            values:
              - &ec_00 { value: 0b000000, meaning: No more specific class applies. }
              - &ec_01 { value: 0b000001, meaning: "A trapped WFI, WFE, WFIT or WFET." }
              - &ec_03 { value: 0b000011, meaning: "An MCR or MRC trapped, coproc==0b1111.", when: FEAT_AA32 }
              - &ec_04 { value: 0b000100, meaning: "An MCRR or MRRC trapped, coproc==0b1111.", when: FEAT_AA32 }
              - &ec_05 { value: 0b000101, meaning: "An MCR or MRC trapped, coproc==0b1110.", when: FEAT_AA32 }
              - &ec_06 { value: 0b000110, meaning: An LDC or STC trapped., when: FEAT_AA32 }
              - &ec_07 { value: 0b000111, meaning: The floating-point and vector registers are disabled. }
              - &ec_0a { value: 0b001010, meaning: A 64-byte load or store trapped., when: FEAT_LS64 }
              - &ec_0c { value: 0b001100, meaning: "An MRRC trapped, coproc==0b1110.", when: FEAT_AA32 }
              - &ec_0d { value: 0b001101, meaning: A branch missed its landing pad., when: FEAT_BTI }
              - &ec_0e { value: 0b001110, meaning: Execution with PSTATE.IL set. }
              - &ec_11 { value: 0b010001, meaning: An SVC in AArch32., when: FEAT_AA32 }
              - &ec_14 {
                  value: 0b010100,
                  meaning: "An MRRS, MSRR or 128-bit system instruction trapped.",
                  when: FEAT_SYSREG128 || FEAT_SYSINSTR128,
                }
              - &ec_15 { value: 0b010101, meaning: An SVC in AArch64., when: FEAT_AA64 }
              - &ec_18 { value: 0b011000, meaning: "An MRS, MSR or system instruction trapped.", when: FEAT_AA64 }
              - &ec_19 { value: 0b011001, meaning: SVE is disabled., when: FEAT_SVE }
              - &ec_1b { value: 0b011011, meaning: A TSTART trapped., when: FEAT_TME }
              - &ec_1c { value: 0b011100, meaning: A pointer failed authentication., when: FEAT_FPAC }
              - &ec_1d {
                  value: 0b011101,
                  meaning: "SME is disabled, or in the wrong mode for the instruction.",
                  when: FEAT_SME,
                }
              - &ec_20 { value: 0b100000, meaning: "Instruction Abort, raised at a lower level." }
              - &ec_21 { value: 0b100001, meaning: "Instruction Abort, raised at this level." }
              - &ec_22 { value: 0b100010, meaning: The PC is misaligned. }
              - &ec_24 { value: 0b100100, meaning: "Data Abort, raised at a lower level." }
              - &ec_25 { value: 0b100101, meaning: "Data Abort, raised at this level." }
              - &ec_26 { value: 0b100110, meaning: The stack pointer is misaligned. }
              - &ec_27 { value: 0b100111, meaning: A memory copy or set sequence must be restarted., when: FEAT_MOPS }
              - &ec_28 { value: 0b101000, meaning: A floating-point exception trapped in AArch32., when: FEAT_AA32 }
              - &ec_2c { value: 0b101100, meaning: A floating-point exception trapped in AArch64., when: FEAT_AA64 }
              - &ec_2d {
                  value: 0b101101,
                  meaning: "GCS exception, raised by the guarded control stack.",
                  when: FEAT_GCS,
                }
              - &ec_2f { value: 0b101111, meaning: An SError. }
              - &ec_30 { value: 0b110000, meaning: "A breakpoint, hit at a lower level." }
              - &ec_31 { value: 0b110001, meaning: "A breakpoint, hit at this level." }
              - &ec_32 { value: 0b110010, meaning: "A software step, at a lower level." }
              - &ec_33 { value: 0b110011, meaning: "A software step, at this level." }
              - &ec_34 { value: 0b110100, meaning: "A watchpoint, hit at a lower level." }
              - { value: 0b110101, meaning: "A watchpoint, hit at this level." }
              - &ec_38 { value: 0b111000, meaning: A BKPT in AArch32., when: FEAT_AA32 }
              - &ec_3c { value: 0b111100, meaning: A BRK in AArch64., when: FEAT_AA64 }
              - &ec_3d {
                  value: 0b111101,
                  meaning: A profiling or trace event.,
                  when: FEAT_EBEP || FEAT_SPE_EXC || FEAT_TRBE_EXC,
                }
            resets: *unknown
          - &IL
            name: IL
            bits: 25
            description: The length of the instruction.
            values:
              - { value: 0b0, meaning: 16 bits. }
              - { value: 0b1, meaning: "32 bits, or no length applies." }
            resets: *unknown
          - name: ISS
            bits: "24:0"
            description: The syndrome. EC selects its layout.
            layouts:
              - &mcr
                name: MCR or MRC
                when: "EC IN {'000011', '000101'} && FEAT_AA32"
                rest: RES0
                fields:
                  - &CV
                    name: CV
                    bits: 24
                    description: Whether COND is valid.
                    values: *no_yes
                    resets: *unknown
                  - &COND
                    name: COND
                    bits: "23:20"
                    description: The condition of the instruction.
                    resets: *unknown
                  - &Opc2
                    name: Opc2
                    bits: "19:17"
                    description: The Opc2 operand of the instruction.
                    resets: *unknown
                  - &Opc1
                    name: Opc1
                    bits: "16:14"
                    description: The Opc1 operand of the instruction.
                    resets: *unknown
                  - &CRn
                    name: CRn
                    bits: "13:10"
                    description: The CRn operand of the instruction.
                    resets: *unknown
                  - &Rt
                    name: Rt
                    bits: "9:5"
                    description: The general-purpose register.
                    resets: *unknown
                  - &CRm
                    name: CRm
                    bits: "4:1"
                    description: The CRm operand of the instruction.
                    resets: *unknown
                  - &Direction
                    name: Direction
                    bits: 0
                    description: Which way the data was to go.
                    values:
                      - { value: 0b0, meaning: A write. }
                      - { value: 0b1, meaning: A read. }
                    resets: *unknown
              - &mcrr
                name: MCRR or MRRC
                when: "EC IN {'000100', '001100'} && FEAT_AA32"
                rest: RES0
                fields:
                  - *CV
                  - *COND
                  - name: Opc1
                    bits: "19:16"
                    description: The Opc1 operand of the instruction.
                    resets: *unknown
                  - name: Rt2
                    bits: "14:10"
                    description: The second general-purpose register.
                    resets: *unknown
                  - *Rt
                  - *CRm
                  - *Direction
              - &msr
                name: "MSR, MRS or system instruction"
                when: EC == '011000' && FEAT_AA64
                rest: RES0
                fields:
                  - &Op0
                    name: Op0
                    bits: "21:20"
                    description: The Op0 operand of the instruction.
                    resets: *unknown
                  - &Op2
                    name: Op2
                    bits: "19:17"
                    description: The Op2 operand of the instruction.
                    resets: *unknown
                  - &Op1
                    name: Op1
                    bits: "16:14"
                    description: The Op1 operand of the instruction.
                    resets: *unknown
                  - *CRn
                  - *Rt
                  - *CRm
                  - *Direction
              - &msrr
                name: "MSRR, MRRS or 128-bit system instruction"
                when: EC == '010100' && (FEAT_SYSREG128 || FEAT_SYSINSTR128)
                rest: RES0
                fields:
                  - *Op0
                  - *Op2
                  - *Op1
                  - *CRn
                  - name: Rt
                    bits: "9:6"
                    description: Half the number of the first register of the pair.
                    resets: *unknown
                  - *CRm
                  - *Direction
              - &instruction_abort
                name: Instruction Abort
                when: "EC IN {'100000', '100001'}"
                rest: RES0
                fields:
                  - name: PFV
                    bits: 14
                    when: "FEAT_PFAR && IFSC IN {'010000', '01001x', '0101xx'}"
                    description: Whether PFAR holds the physical address.
                    values: *no_yes
                    resets: *unknown
                  - name: SET
                    bits: "12:11"
                    when: "FEAT_RAS && IFSC IN {'010000', '01001x', '0101xx'}"
                    description: The state in which the error left the processor.
                    values: &SET_values
                      - { value: 0b00, meaning: Recoverable. }
                      - { value: 0b10, meaning: Uncontainable., when: "!FEAT_RASv2" }
                      - { value: 0b11, meaning: Restartable. }
                    resets: *unknown
                  - &FnV
                    name: FnV
                    bits: 10
                    description: Whether FAR can be trusted.
                    values: &FnV_values
                      - { value: 0b0, meaning: FAR is valid. }
                      - { value: 0b1, meaning: FAR is not valid. }
                    resets: *unknown
                  - &EA
                    name: EA
                    bits: 9
                    description: The implementation's own classification of an External abort.
                    resets: *unknown
                  - &S1PTW
                    name: S1PTW
                    bits: 7
                    description: Whether stage 2 faulted during a table walk of stage 1.
                    values: *no_yes
                    resets: *unknown
                  - &IFSC
                    name: IFSC
                    bits: "5:0"
                    description: The kind of fault.
                    values:
                      - &fault_00 { value: 0b000000, meaning: Address size fault at level 0. }
                      - &fault_01 { value: 0b000001, meaning: Address size fault at level 1. }
                      - &fault_02 { value: 0b000010, meaning: Address size fault at level 2. }
                      - &fault_03 { value: 0b000011, meaning: Address size fault at level 3. }
                      - &fault_04 { value: 0b000100, meaning: Translation fault at level 0. }
                      - &fault_05 { value: 0b000101, meaning: Translation fault at level 1. }
                      - &fault_06 { value: 0b000110, meaning: Translation fault at level 2. }
                      - &fault_07 { value: 0b000111, meaning: Translation fault at level 3. }
                      - &fault_08 { value: 0b001000, meaning: Access flag fault at level 0., when: FEAT_LPA2 }
                      - &fault_09 { value: 0b001001, meaning: Access flag fault at level 1. }
                      - &fault_0a { value: 0b001010, meaning: Access flag fault at level 2. }
                      - &fault_0b { value: 0b001011, meaning: Access flag fault at level 3. }
                      - &fault_0c { value: 0b001100, meaning: Permission fault at level 0., when: FEAT_LPA2 }
                      - &fault_0d { value: 0b001101, meaning: Permission fault at level 1. }
                      - &fault_0e { value: 0b001110, meaning: Permission fault at level 2. }
                      - &fault_0f { value: 0b001111, meaning: Permission fault at level 3. }
                      - &fault_10 { value: 0b010000, meaning: External abort on the access itself. }
                      - &fault_12 {
                          value: 0b010010,
                          meaning: External abort in the table walk at level -2.,
                          when: FEAT_D128,
                        }
                      - &fault_13 {
                          value: 0b010011,
                          meaning: External abort in the table walk at level -1.,
                          when: FEAT_LPA2,
                        }
                      - &fault_14 { value: 0b010100, meaning: External abort in the table walk at level 0. }
                      - &fault_15 { value: 0b010101, meaning: External abort in the table walk at level 1. }
                      - &fault_16 { value: 0b010110, meaning: External abort in the table walk at level 2. }
                      - &fault_17 { value: 0b010111, meaning: External abort in the table walk at level 3. }
                      - &fault_18 {
                          value: 0b011000,
                          meaning: Parity or ECC error on the access itself.,
                          when: "!FEAT_RAS",
                        }
                      - &fault_1b {
                          value: 0b011011,
                          meaning: Parity or ECC error in the table walk at level -1.,
                          when: "FEAT_LPA2 && !FEAT_RAS",
                        }
                      - &fault_1c {
                          value: 0b011100,
                          meaning: Parity or ECC error in the table walk at level 0.,
                          when: "!FEAT_RAS",
                        }
                      - &fault_1d {
                          value: 0b011101,
                          meaning: Parity or ECC error in the table walk at level 1.,
                          when: "!FEAT_RAS",
                        }
                      - &fault_1e {
                          value: 0b011110,
                          meaning: Parity or ECC error in the table walk at level 2.,
                          when: "!FEAT_RAS",
                        }
                      - &fault_1f {
                          value: 0b011111,
                          meaning: Parity or ECC error in the table walk at level 3.,
                          when: "!FEAT_RAS",
                        }
                      - &fault_22 {
                          value: 0b100010,
                          meaning: Granule protection fault in the table walk at level -2.,
                          when: FEAT_D128 && FEAT_RME,
                        }
                      - &fault_23 {
                          value: 0b100011,
                          meaning: Granule protection fault in the table walk at level -1.,
                          when: FEAT_RME && FEAT_LPA2,
                        }
                      - &fault_24 {
                          value: 0b100100,
                          meaning: Granule protection fault in the table walk at level 0.,
                          when: FEAT_RME,
                        }
                      - &fault_25 {
                          value: 0b100101,
                          meaning: Granule protection fault in the table walk at level 1.,
                          when: FEAT_RME,
                        }
                      - &fault_26 {
                          value: 0b100110,
                          meaning: Granule protection fault in the table walk at level 2.,
                          when: FEAT_RME,
                        }
                      - &fault_27 {
                          value: 0b100111,
                          meaning: Granule protection fault in the table walk at level 3.,
                          when: FEAT_RME,
                        }
                      - &fault_28 {
                          value: 0b101000,
                          meaning: Granule protection fault on the access itself.,
                          when: FEAT_RME,
                        }
                      - &fault_29 { value: 0b101001, meaning: Address size fault at level -1., when: FEAT_LPA2 }
                      - &fault_2a { value: 0b101010, meaning: Translation fault at level -2., when: FEAT_D128 }
                      - &fault_2b { value: 0b101011, meaning: Translation fault at level -1., when: FEAT_LPA2 }
                      - &fault_2c { value: 0b101100, meaning: Address size fault at level -2., when: FEAT_D128 }
                      - &fault_30 { value: 0b110000, meaning: Conflicting TLB entries. }
                      - &fault_31 {
                          value: 0b110001,
                          meaning: The memory does not support atomic updates of a descriptor.,
                          when: FEAT_HAFDBS,
                        }
                    resets: *unknown
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - &ISV
                    name: ISV
                    bits: 24
                    description: "Whether bits 23:14 describe the instruction."
                    values: *no_yes
                    resets: *unknown
                  - &SAS
                    name: SAS
                    bits: "23:22"
                    when: ISV == '1'
                    description: The size of the access.
                    values:
                      - { value: 0b00, meaning: 1 byte. }
                      - { value: 0b01, meaning: 2 bytes. }
                      - { value: 0b10, meaning: 4 bytes. }
                      - { value: 0b11, meaning: 8 bytes. }
                    resets: *unknown
                  - &SSE
                    name: SSE
                    bits: 21
                    when: ISV == '1'
                    description: Whether the load extends the sign.
                    values: *no_yes
                    resets: *unknown
                  - &SRT
                    name: SRT
                    bits: "20:16"
                    when: ISV == '1'
                    description: The register that was loaded or stored.
                    resets: *unknown
                  - {
                      reserved: RES0,
                      bits: "20:18",
                      when: "ISV == '0' && FEAT_RASv2 && DFSC IN {'010000', '01001x', '0101xx'}",
                    }
                  - &WU
                    name: WU
                    bits: "17:16"
                    when: "ISV == '0' && FEAT_RASv2 && DFSC IN {'010000', '01001x', '0101xx'}"
                    description: Whether a store reached memory.
                    values:
                      - { value: 0b00, meaning: "Not a store, or not known." }
                      - { value: 0b10, meaning: It did not. }
                      - { value: 0b11, meaning: It did. }
                    resets: *unknown
                  - &SF
                    name: SF
                    bits: 15
                    when: ISV == '1'
                    description: The width of the register.
                    values:
                      - { value: 0b0, meaning: 32 bits. }
                      - { value: 0b1, meaning: 64 bits. }
                    resets: *unknown
                  - &FnP
                    name: FnP
                    bits: 15
                    when: ISV == '0'
                    description: How exact FAR is.
                    values:
                      - { value: 0b0, meaning: Exact. }
                      - { value: 0b1, meaning: Somewhere in the same granule., when: FEAT_SME || FEAT_SVE }
                    resets: *unknown
                  - &AR
                    name: AR
                    bits: 14
                    when: ISV == '1'
                    description: Whether the access acquires or releases.
                    values: *no_yes
                    resets: *unknown
                  - &PFV
                    name: PFV
                    bits: 14
                    when: "FEAT_PFAR && ISV == '0' && DFSC IN {'010000', '01001x', '0101xx'}"
                    description: Whether PFAR holds the physical address.
                    values: *no_yes
                    resets: *unknown
                  - &LST
                    name: LST
                    bits: "12:11"
                    when: "DFSC IN {'00xxxx', '10101x'} && !(DFSC IN {'0000xx'})"
                    description: Which 64-byte instruction faulted.
                    values:
                      - { value: 0b00, meaning: Not said. }
                      - { value: 0b01, meaning: ST64BV., when: FEAT_LS64_V }
                      - { value: 0b10, meaning: LD64B or ST64B., when: FEAT_LS64 }
                      - { value: 0b11, meaning: ST64BV0., when: FEAT_LS64_ACCDATA }
                    resets: *unknown
                  - &SET
                    name: SET
                    bits: "12:11"
                    when: "FEAT_RAS && DFSC IN {'010000', '01001x', '0101xx'}"
                    description: The state in which the error left the processor.
                    values: *SET_values
                    resets: *unknown
                  - *FnV
                  - *EA
                  - &CM
                    name: CM
                    bits: 8
                    description: Whether the instruction was cache maintenance or address translation.
                    values: *no_yes
                    resets: *unknown
                  - *S1PTW
                  - &WnR
                    name: WnR
                    bits: 6
                    description: The direction of the access.
                    values:
                      - { value: 0b0, meaning: A read. }
                      - { value: 0b1, meaning: A write. }
                    resets: *unknown
                  - &DFSC
                    name: DFSC
                    bits: "5:0"
                    description: The kind of fault.
                    values:
                      - *fault_00
                      - *fault_01
                      - *fault_02
                      - *fault_03
                      - *fault_04
                      - *fault_05
                      - *fault_06
                      - *fault_07
                      - *fault_08
                      - *fault_09
                      - *fault_0a
                      - *fault_0b
                      - *fault_0c
                      - *fault_0d
                      - *fault_0e
                      - *fault_0f
                      - *fault_10
                      - { value: 0b010001, meaning: Tag check fault., when: FEAT_MTE2 }
                      - *fault_12
                      - *fault_13
                      - *fault_14
                      - *fault_15
                      - *fault_16
                      - *fault_17
                      - *fault_18
                      - *fault_1b
                      - *fault_1c
                      - *fault_1d
                      - *fault_1e
                      - *fault_1f
                      - { value: 0b100001, meaning: Alignment fault. }
                      - *fault_22
                      - *fault_23
                      - *fault_24
                      - *fault_25
                      - *fault_26
                      - *fault_27
                      - *fault_28
                      - *fault_29
                      - *fault_2a
                      - *fault_2b
                      - *fault_2c
                      - *fault_30
                      - *fault_31
                      - { value: 0b110100, meaning: A lockdown fault of the implementation's own. }
                      - { value: 0b110101, meaning: The memory does not support this exclusive or atomic access. }
                    resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding { op0: 3, op1: 0, CRn: 5, CRm: 2, op2: 0 }
      - instruction: MSR
        encoding: *encoding
      - instruction: MRS
        name: ESR_EL12
        encoding: &encoding_2 { op0: 3, op1: 5, CRn: 5, CRm: 2, op2: 0 }
      - instruction: MSR
        name: ESR_EL12
        encoding: *encoding_2
      - instruction: MRS
        name: ESR_EL2
        encoding: &encoding_3 { op0: 3, op1: 4, CRn: 5, CRm: 2, op2: 0 }
      - instruction: MSR
        name: ESR_EL2
        encoding: *encoding_3
  - name: ESR_EL2
    longName: Exception Syndrome Register (EL2)
    purpose: Says why an exception was taken to EL2. Only the syndromes of aborts and register traps are described here.
    when: FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: ISS2
            bits: "55:32"
            description: More of the syndrome. EC selects its layout.
            layouts:
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - &HDBSSF_2
                    name: HDBSSF
                    bits: 43
                    when: FEAT_HDBSS
                    description: Whether the dirty state tracking structure caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - *TnD
                  - name: TagAccess
                    bits: 41
                    when: FEAT_MTE_PERM
                    description: Whether the NoTagAccess attribute caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - *GCS
                  - &AssuredOnly_2
                    name: AssuredOnly
                    bits: 39
                    when: FEAT_THE
                    description: Whether the AssuredOnly attribute caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - &Overlay_2
                    name: Overlay
                    bits: 38
                    when: FEAT_S1POE || FEAT_S2POE
                    description: Whether a permission overlay caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - name: DirtyBit
                    bits: 37
                    when: FEAT_S1PIE || FEAT_S2PIE
                    description: Whether the dirty state of the page caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - *Xs
              - name: Instruction Abort
                when: "EC IN {'100000', '100001'}"
                rest: RES0
                fields:
                  - *HDBSSF_2
                  - *AssuredOnly_2
                  - *Overlay_2
                  - name: DirtyBit
                    bits: 37
                    when: FEAT_S2PIE
                    description: Whether the dirty state of the page caused the fault.
                    values: *no_yes
                    resets: *unknown
          - name: EC
            bits: "31:26"
            description: The class of the exception.
            values:
              - *ec_00
              - *ec_01
              - *ec_03
              - *ec_04
              - *ec_05
              - *ec_06
              - *ec_07
              - { value: 0b001000, meaning: A VMRS of an ID register trapped., when: FEAT_AA32 }
              - &ec_09 { value: 0b001001, meaning: A pointer authentication instruction trapped., when: FEAT_PAuth }
              - {
                  value: 0b001010,
                  meaning: An instruction without a class of its own trapped.,
                  when: FEAT_LS64 || FEAT_SPEv1p5 || FEAT_TRBEv1p1,
                }
              - *ec_0c
              - *ec_0d
              - *ec_0e
              - *ec_11
              - { value: 0b010010, meaning: An HVC in AArch32., when: FEAT_AA32 }
              - &ec_13 { value: 0b010011, meaning: An SMC in AArch32., when: FEAT_AA32 }
              - *ec_14
              - *ec_15
              - &ec_16 { value: 0b010110, meaning: An HVC in AArch64., when: FEAT_AA64 }
              - &ec_17 { value: 0b010111, meaning: An SMC in AArch64., when: FEAT_AA64 }
              - *ec_18
              - *ec_19
              - { value: 0b011010, meaning: An exception return trapped., when: FEAT_FGT || FEAT_NV }
              - *ec_1b
              - *ec_1c
              - *ec_1d
              - *ec_20
              - *ec_21
              - *ec_22
              - *ec_24
              - { value: 0b100101, meaning: "Data Abort, raised at this level or by an access through VNCR_EL2." }
              - *ec_26
              - *ec_27
              - *ec_28
              - *ec_2c
              - *ec_2d
              - *ec_2f
              - *ec_30
              - *ec_31
              - *ec_32
              - *ec_33
              - *ec_34
              - { value: 0b110101, meaning: "A watchpoint, hit at this level or by an access through VNCR_EL2." }
              - *ec_38
              - { value: 0b111010, meaning: A vector catch in AArch32., when: FEAT_AA32 }
              - *ec_3c
              - *ec_3d
            resets: *unknown
          - *IL
          - name: ISS
            bits: "24:0"
            description: The syndrome. EC selects its layout.
            layouts:
              - name: MCR or MRC
                when: "EC IN {'000011', '000101', '001000'} && FEAT_AA32"
                rest: RES0
                fields:
                  - *CV
                  - *COND
                  - *Opc2
                  - *Opc1
                  - *CRn
                  - *Rt
                  - *CRm
                  - *Direction
              - *mcrr
              - *msr
              - *msrr
              - name: Instruction Abort
                when: "EC IN {'100000', '100001'}"
                rest: RES0
                fields:
                  - name: TopLevel
                    bits: 21
                    when: FEAT_THE
                    description: Whether a TopLevel check caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - name: PFV
                    bits: 14
                    when: FEAT_PFAR
                    description: Whether PFAR holds the physical address.
                    values: *no_yes
                    resets: *unknown
                  - name: SET
                    bits: "12:11"
                    when: FEAT_RAS && IFSC == '010000'
                    description: The state in which the error left the processor.
                    values: *SET_values
                    resets: *unknown
                  - name: FnV
                    bits: 10
                    when: IFSC == '010000'
                    description: Whether FAR can be trusted.
                    values: *FnV_values
                    resets: *unknown
                  - *EA
                  - *S1PTW
                  - *IFSC
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - *ISV
                  - *SAS
                  - *SSE
                  - name: TopLevel
                    bits: 21
                    when: ISV == '0' && FEAT_THE
                    description: Whether a TopLevel check caused the fault.
                    values: *no_yes
                    resets: *unknown
                  - *SRT
                  - {
                      reserved: RES0,
                      bits: "20:18",
                      when: "ISV == '0' && FEAT_RASv2 && DFSC IN {'010000', '01001x', '0101xx'}",
                    }
                  - *WU
                  - *SF
                  - *FnP
                  - *AR
                  - *PFV
                  - &VNCR
                    name: VNCR
                    bits: 13
                    description: Whether the access was a register access redirected through VNCR_EL2.
                    values:
                      - { value: 0b0, meaning: No. }
                      - { value: 0b1, meaning: Yes., when: FEAT_NV2 }
                    resets: *unknown
                  - *LST
                  - name: SET
                    bits: "12:11"
                    when: "FEAT_RAS && DFSC IN {'010000', '01001x', '0101xx'}"
                    description: The state in which the error left the processor.
                    values:
                      - { value: 0b00, meaning: Recoverable. }
                      - { value: 0b10, meaning: Uncontainable., when: FEAT_RASv2 }
                      - { value: 0b11, meaning: Restartable. }
                    resets: *unknown
                  - *FnV
                  - *EA
                  - *CM
                  - *S1PTW
                  - *WnR
                  - *DFSC
    accessors:
      - instruction: MRS
        encoding: *encoding_3
      - instruction: MSR
        encoding: *encoding_3
      - instruction: MRS
        name: ESR_EL1
        encoding: *encoding
      - instruction: MSR
        name: ESR_EL1
        encoding: *encoding
  - name: ESR_EL3
    longName: Exception Syndrome Register (EL3)
    purpose: Says why an exception was taken to EL3. Only the syndromes of aborts and register traps are described here.
    when: FEAT_EL3 && FEAT_AA64
    layouts:
      - rest: RES0
        fields:
          - name: ISS2
            bits: "55:32"
            description: More of the syndrome. EC selects its layout.
            layouts:
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - *HDBSSF_2
                  - *TnD
                  - *GCS
                  - *Overlay
                  - *DirtyBit
                  - *Xs
              - name: Instruction Abort
                when: EC == '100000'
                rest: RES0
                fields:
                  - *HDBSSF_2
                  - *Overlay
          - name: EC
            bits: "31:26"
            description: The class of the exception.
            values:
              - *ec_00
              - *ec_01
              - *ec_03
              - *ec_04
              - *ec_05
              - *ec_06
              - *ec_07
              - *ec_09
              - *ec_0a
              - *ec_0c
              - *ec_0d
              - *ec_0e
              - *ec_13
              - *ec_14
              - *ec_15
              - *ec_16
              - *ec_17
              - *ec_18
              - *ec_19
              - *ec_1b
              - *ec_1c
              - *ec_1d
              - { value: 0b011110, meaning: A granule protection check failed., when: FEAT_RME }
              - { value: 0b011111, meaning: The implementation chooses the meaning. }
              - *ec_20
              - *ec_21
              - *ec_22
              - *ec_24
              - *ec_25
              - *ec_26
              - *ec_27
              - *ec_2c
              - *ec_2d
              - *ec_2f
              - *ec_3c
              - *ec_3d
            resets: *unknown
          - *IL
          - name: ISS
            bits: "24:0"
            description: The syndrome. EC selects its layout.
            layouts:
              - *mcr
              - *mcrr
              - *msr
              - *msrr
              - *instruction_abort
              - name: Data Abort
                when: "EC IN {'100100', '100101'}"
                rest: RES0
                fields:
                  - *ISV
                  - *SAS
                  - *SSE
                  - *SRT
                  - {
                      reserved: RES0,
                      bits: "20:18",
                      when: "ISV == '0' && FEAT_RASv2 && DFSC IN {'010000', '01001x', '0101xx'}",
                    }
                  - *WU
                  - *SF
                  - *FnP
                  - *AR
                  - *PFV
                  - *VNCR
                  - *LST
                  - *SET
                  - *FnV
                  - *EA
                  - *CM
                  - *S1PTW
                  - *WnR
                  - *DFSC
    accessors:
      - instruction: MRS
        encoding: &encoding_4 { op0: 3, op1: 6, CRn: 5, CRm: 2, op2: 0 }
      - instruction: MSR
        encoding: *encoding_4
