armdb: 1
source: { name: armdb starter set, licence: MIT }

# Two saved program status registers, in full. SPSR_und has a view in each Execution state.
registers:
  - name: SPSR_EL3
    longName: Saved Program Status Register (EL3)
    purpose: "Keeps PSTATE as it was before an exception to EL3, for the return to restore."
    when: FEAT_EL3 && FEAT_AA64
    layouts:
      - name: exception taken from AArch32
        when: 'FEAT_AA32 && "exception taken from AArch32 state"'
        rest: RES0
        fields:
          - &UINJ
            name: UINJ
            bits: 36
            when: FEAT_UINJ
            otherwise: RES0
            description: Whether an Undefined Instruction exception was waiting to be injected.
            resets: &unknown [{ kind: unknown }]
          - &PPEND
            name: PPEND
            bits: 33
            when: FEAT_SEBEP
            otherwise: RES0
            description: Whether a profiling exception was pending.
            resets: *unknown
          - &N
            name: N
            bits: 31
            description: The saved negative flag.
            resets: *unknown
          - &Z
            name: Z
            bits: 30
            description: The saved zero flag.
            resets: *unknown
          - &C
            name: C
            bits: 29
            description: The saved carry flag.
            resets: *unknown
          - &V
            name: V
            bits: 28
            description: The saved overflow flag.
            resets: *unknown
          - &Q
            name: Q
            bits: 27
            description: The saved sticky saturation flag.
            resets: *unknown
          - &IT
            name: IT
            bits: "15:10,26:25"
            description: The saved progress through a T32 IT block.
            resets: *unknown
          - &DIT
            name: DIT
            bits: 24
            when: FEAT_DIT
            otherwise: RES0
            description: Whether timing was to be independent of data.
            resets: *unknown
          - &SSBS
            name: SSBS
            bits: 23
            when: FEAT_SSBS
            otherwise: RES0
            description: Whether loads could speculatively bypass stores.
            resets: *unknown
          - &PAN
            name: PAN
            bits: 22
            when: FEAT_PAN
            otherwise: RES0
            description: Whether privileged code was kept out of user memory.
            resets: *unknown
          - &SS
            name: SS
            bits: 21
            description: The saved software step bit.
            resets: *unknown
          - &IL
            name: IL
            bits: 20
            description: Whether execution was in the illegal state.
            resets: *unknown
          - &GE
            name: GE
            bits: "19:16"
            description: The saved greater-or-equal flags of the parallel additions and subtractions.
            resets: *unknown
          - &E
            name: E
            bits: 9
            description: Whether data was big-endian.
            resets: *unknown
          - &A
            name: A
            bits: 8
            description: The saved SError mask.
            resets: *unknown
          - &I
            name: I
            bits: 7
            description: The saved IRQ mask.
            resets: *unknown
          - &F
            name: F
            bits: 6
            description: The saved FIQ mask.
            resets: *unknown
          - &T
            name: T
            bits: 5
            description: Whether the instruction set was T32 rather than A32.
            resets: *unknown
          - name: "M[4]"
            bits: 4
            description: The saved Execution state.
            values:
              - { value: 0b1, meaning: AArch32. }
            resets: *unknown
          - name: "M[3:0]"
            bits: "3:0"
            description: The saved mode.
            values:
              - { value: 0b0000, meaning: User mode. }
              - { value: 0b0001, meaning: FIQ mode. }
              - { value: 0b0010, meaning: IRQ mode. }
              - { value: 0b0011, meaning: Supervisor mode. }
              - { value: 0b0110, meaning: Monitor mode. }
              - { value: 0b0111, meaning: Abort mode. }
              - { value: 0b1010, meaning: Hyp mode. }
              - { value: 0b1011, meaning: Undefined mode. }
              - { value: 0b1111, meaning: System mode. }
            resets: *unknown
      - name: exception taken from AArch64
        when: '"exception taken from AArch64 state"'
        rest: RES0
        fields:
          - *UINJ
          - name: PACM
            bits: 35
            when: FEAT_PAuth_LR
            otherwise: RES0
            description: Whether pointer authentication was to use a second modifier.
            resets: *unknown
          - name: EXLOCK
            bits: 34
            when: FEAT_GCS
            otherwise: RES0
            description: Whether the exception return state was locked.
            resets: *unknown
          - *PPEND
          - name: PM
            bits: 32
            when: FEAT_EBEP
            otherwise: RES0
            description: The saved profiling exception mask.
            resets: *unknown
          - *N
          - *Z
          - *C
          - *V
          - name: TCO
            bits: 25
            when: FEAT_MTE
            otherwise: RES0
            description: Whether tag checks were overridden.
            resets: *unknown
          - *DIT
          - name: UAO
            bits: 23
            when: FEAT_UAO
            otherwise: RES0
            description: Whether unprivileged loads and stores acted as ordinary ones.
            resets: *unknown
          - *PAN
          - *SS
          - *IL
          - name: ALLINT
            bits: 13
            when: FEAT_NMI
            otherwise: RES0
            description: "The saved mask of all IRQs and FIQs, superpriority included."
            resets: *unknown
          - name: SSBS
            bits: 12
            when: FEAT_SSBS
            otherwise: RES0
            description: Whether loads could speculatively bypass stores.
            resets: *unknown
          - name: BTYPE
            bits: "11:10"
            when: FEAT_BTI
            otherwise: RES0
            description: The kind of branch that had just been taken.
            resets: *unknown
          - name: D
            bits: 9
            description: The saved debug exception mask.
            resets: *unknown
          - *A
          - *I
          - *F
          - name: "M[4]"
            bits: 4
            description: The saved Execution state.
            values:
              - { value: 0b0, meaning: AArch64. }
            resets: *unknown
          - name: "M[3:0]"
            bits: "3:0"
            description: The saved Exception level and stack pointer.
            values:
              - { value: 0b0000, meaning: EL0. }
              - { value: 0b0100, meaning: "EL1t: EL1 on SP_EL0." }
              - { value: 0b0101, meaning: "EL1h: EL1 on SP_EL1." }
              - { value: 0b1000, meaning: "EL2t: EL2 on SP_EL0." }
              - { value: 0b1001, meaning: "EL2h: EL2 on SP_EL2." }
              - { value: 0b1100, meaning: "EL3t: EL3 on SP_EL0." }
              - { value: 0b1101, meaning: "EL3h: EL3 on SP_EL3." }
            resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding { op0: 3, op1: 6, CRn: 4, CRm: 0, op2: 0 }
        rules: |
          if PSTATE.EL != EL3 || !FEAT_EL3 || !FEAT_AA64 then
              Undefined();
          else
              X{64}(t) = SPSR_EL3;
          end;
      - instruction: MSR
        encoding: *encoding
        rules: |
          if PSTATE.EL != EL3 || !FEAT_EL3 || !FEAT_AA64 then
              Undefined();
          elsif FEAT_GCS && PSTATE.EXLOCK == '1' && GetCurrentEXLOCKEN() then
              EXLOCKException();
          else
              SPSR_EL3 = X{64}(t);
          end;
  - name: SPSR_und
    longName: Saved Program Status Register (Undefined mode)
    purpose: "Keeps PSTATE as it was before an exception to Undefined mode, for the return to restore."
    when: FEAT_AA64
    mappings:
      - { register: SPSR_und, state: AArch32, bits: "31:0", toBits: "31:0" }
    layouts:
      - when: "!FEAT_AA32EL1"
        fields: [{ reserved: RES0, bits: "63:0" }]
      - rest: RES0
        fields: &undefined_mode
          - *N
          - *Z
          - *C
          - *V
          - *Q
          - *IT
          - name: J
            bits: 24
            description: Once the Jazelle bit. Keep it zero.
          - *SSBS
          - *PAN
          - name: DIT
            bits: 21
            when: FEAT_DIT
            otherwise: RES0
            description: Whether timing was to be independent of data.
            resets: *unknown
          - *IL
          - *GE
          - *E
          - *A
          - *I
          - *F
          - *T
          - name: "M[4:0]"
            bits: "4:0"
            description: The saved mode.
            values:
              - { value: 0b10000, meaning: User mode. }
              - { value: 0b10001, meaning: FIQ mode. }
              - { value: 0b10010, meaning: IRQ mode. }
              - { value: 0b10011, meaning: Supervisor mode. }
              - { value: 0b10111, meaning: Abort mode. }
              - { value: 0b11011, meaning: Undefined mode. }
              - { value: 0b11111, meaning: System mode. }
            resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding_2 { op0: 3, op1: 4, CRn: 4, CRm: 3, op2: 2 }
        rules: |
          if FEAT_AA64 && PSTATE.EL IN {EL2, EL3} then
              X{64}(t) = SPSR_und;
          elsif FEAT_AA64 && PSTATE.EL == EL1 && EffectiveHCR_EL2_NVx() IN {'xx1'} then
              AArch64_SystemAccessTrap(EL2, 0x18);
          else
              Undefined();
          end;
      - instruction: MSR
        encoding: *encoding_2
        rules: |
          if FEAT_AA64 && PSTATE.EL IN {EL2, EL3} then
              SPSR_und = X{64}(t);
          elsif FEAT_AA64 && PSTATE.EL == EL1 && EffectiveHCR_EL2_NVx() IN {'xx1'} then
              AArch64_SystemAccessTrap(EL2, 0x18);
          else
              Undefined();
          end;
  - name: SPSR_und
    state: AArch32
    longName: Saved Program Status Register (Undefined mode)
    purpose: "Keeps PSTATE as it was before an exception to Undefined mode, for the return to restore."
    when: FEAT_AA32
    mappings:
      - { register: SPSR_und, state: AArch64, bits: "31:0", toBits: "31:0" }
    layouts:
      - width: 32
        rest: RES0
        fields: *undefined_mode
    accessors:
      - instruction: MRSbanked
        encoding: &banked { R: 1, M: 1, M1: 6 }
      - instruction: MSRbanked
        encoding: *banked
