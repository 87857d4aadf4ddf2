armdb: 1
source: { name: armdb starter set, licence: MIT }

# The event filter of the Statistical Profiling Extension, in full.
registers:
  - name: PMSEVFR_EL1
    longName: Sampling Event Filter Register
    purpose: "While PMSFCR_EL1.FE is 1, a sample is kept only if it has every event selected here."
    when: FEAT_SPE
    layouts:
      - rest: RAZ/WI
        fields:
          - name: "E[<x>]"
            bits: "63:48"
            array: { variable: x, from: 48, to: 63 }
            when: '"event <x> is implemented" && "filtering on event <x> is supported"'
            otherwise: RAZ/WI
            description: "Selects event <x>, whose meaning the implementation chooses."
            values: &filter
              - { value: 0b0, meaning: The event makes no difference. }
              - { value: 0b1, meaning: Only samples with the event are kept. }
            resets: &unknown [{ kind: unknown }]
          - name: "E[<x>]"
            bits: "31:26"
            array: { variable: x, from: 26, to: 31 }
            when: '!FEAT_SPEv1p4 && "event <x> is implemented" && "filtering on event <x> is supported"'
            otherwise: RAZ/WI
            description: "Selects event <x>, whose meaning the implementation chooses."
            values: *filter
            resets: *unknown
          - name: "E[25]"
            bits: 25
            when: '(FEAT_SPE_SME || FEAT_SPEv1p5) && "event 25 is implemented"'
            description: Selects operations on a shared resource such as an SMCU.
            values: *filter
            resets: *unknown
          - name: "E[25]"
            bits: 25
            when: '!FEAT_SPEv1p4 && "event 25 is implemented" && "filtering on event 25 is supported"'
            otherwise: RAZ/WI
            description: "Selects event 25, whose meaning the implementation chooses."
            values: *filter
            resets: *unknown
          - name: "E[24]"
            bits: 24
            when: FEAT_SPE_SME
            description: Selects operations in Streaming SVE mode.
            values: *filter
            resets: *unknown
          - name: "E[24]"
            bits: 24
            when: '!FEAT_SPEv1p4 && "event 24 is implemented" && "filtering on event 24 is supported"'
            otherwise: RAZ/WI
            description: "Selects event 24, whose meaning the implementation chooses."
            values: *filter
            resets: *unknown
          - name: "E[23]"
            bits: 23
            when: 'FEAT_SPEv1p4 && "event 23 is implemented"'
            otherwise: RAZ/WI
            description: Selects accesses whose data came by snooping.
            values: *filter
            resets: *unknown
          - name: "E[22]"
            bits: 22
            when: 'FEAT_SPEv1p4 && "event 22 is implemented"'
            otherwise: RAZ/WI
            description: Selects accesses to recently fetched data.
            values: *filter
            resets: *unknown
          - name: "E[21]"
            bits: 21
            when: 'FEAT_SPEv1p4 && "event 21 is implemented"'
            otherwise: RAZ/WI
            description: Selects accesses to modified cache lines.
            values: *filter
            resets: *unknown
          - name: "E[20]"
            bits: 20
            when: 'FEAT_SPEv1p4 && "event 20 is implemented"'
            otherwise: RAZ/WI
            description: Selects misses in the level 2 data cache.
            values: *filter
            resets: *unknown
          - name: "E[19]"
            bits: 19
            when: 'FEAT_SPEv1p4 && "event 19 is implemented"'
            otherwise: RAZ/WI
            description: Selects accesses to the level 2 data cache.
            values: *filter
            resets: *unknown
          - name: "E[18]"
            bits: 18
            when: FEAT_SPEv1p1 && (FEAT_SVE || FEAT_SME)
            otherwise: RAZ/WI
            description: Selects operations with no active element.
            values: *filter
            resets: *unknown
          - name: "E[17]"
            bits: 17
            when: FEAT_SPEv1p1 && (FEAT_SVE || FEAT_SME)
            otherwise: RAZ/WI
            description: Selects operations with an inactive element.
            values: *filter
            resets: *unknown
          - name: "E[16]"
            bits: 16
            when: FEAT_TME
            otherwise: RAZ/WI
            description: Selects operations inside a transaction.
            values: *filter
            resets: *unknown
          - name: "E[<x>]"
            bits: "15:12"
            array: { variable: x, from: 12, to: 15 }
            when: '"event <x> is implemented" && "filtering on event <x> is supported"'
            otherwise: RAZ/WI
            description: "Selects event <x>, whose meaning the implementation chooses."
            values: *filter
            resets: *unknown
          - name: "E[11]"
            bits: 11
            when: FEAT_SPEv1p1
            otherwise: RAZ/WI
            description: Selects misaligned accesses.
            values: *filter
            resets: *unknown
          - name: "E[10]"
            bits: 10
            when: '(FEAT_SPEv1p4 || "filtering on event 10 is optionally supported") && "event 10 is implemented"'
            otherwise: RAZ/WI
            description: Selects remote accesses.
            values: *filter
            resets: *unknown
          - name: "E[9]"
            bits: 9
            when: '(FEAT_SPEv1p4 || "filtering on event 9 is optionally supported") && "event 9 is implemented"'
            otherwise: RAZ/WI
            description: Selects misses in the last level cache.
            values: *filter
            resets: *unknown
          - name: "E[8]"
            bits: 8
            when: '(FEAT_SPEv1p4 || "filtering on event 8 is optionally supported") && "event 8 is implemented"'
            otherwise: RAZ/WI
            description: Selects accesses to the last level cache.
            values: *filter
            resets: *unknown
          - name: "E[7]"
            bits: 7
            description: Selects mispredictions.
            values: *filter
            resets: *unknown
          - name: "E[6]"
            bits: 6
            when: FEAT_SPEv1p2
            otherwise: RAZ/WI
            description: "Selects operations whose condition failed, such as branches not taken."
            values: *filter
            resets: *unknown
          - name: "E[5]"
            bits: 5
            description: Selects accesses that needed a table walk.
            values: *filter
            resets: *unknown
          - name: "E[4]"
            bits: 4
            when: 'FEAT_SPEv1p4 || "filtering on event 4 is optionally supported"'
            otherwise: RAZ/WI
            description: Selects accesses to the TLB.
            values: *filter
            resets: *unknown
          - name: "E[3]"
            bits: 3
            description: Selects refills or misses of the level 1 data cache.
            values: *filter
            resets: *unknown
          - name: "E[2]"
            bits: 2
            when: 'FEAT_SPEv1p4 || "filtering on event 2 is optionally supported"'
            otherwise: RAZ/WI
            description: Selects accesses to the level 1 data cache.
            values: *filter
            resets: *unknown
          - name: "E[1]"
            bits: 1
            when: '"the PE supports sampling of speculative instructions"'
            otherwise: UNKNOWN
            description: Selects operations that retired.
            values: *filter
            resets: *unknown
    accessors:
      - instruction: MRS
        encoding: &encoding { op0: 3, op1: 0, CRn: 9, CRm: 9, op2: 5 }
        rules: |
          if PSTATE.EL == EL0 || !FEAT_SPE then
              Undefined();
          elsif PSTATE.EL != EL3 && FEAT_EL3 && CheckMDCR_EL3_NSPBTrap() && EL3SDDUndefPriority() then
              Undefined();
          elsif PSTATE.EL == EL1 && EL2Enabled() && FEAT_FGT && HDFGRTR_EL2.PMSEVFR_EL1 == '1' && (!FEAT_EL3 || SCR_EL3.FGTEn == '1') then
              AArch64_SystemAccessTrap(EL2, 0x18);
          elsif PSTATE.EL == EL1 && EL2Enabled() && MDCR_EL2.TPMS == '1' then
              AArch64_SystemAccessTrap(EL2, 0x18);
          elsif PSTATE.EL != EL3 && FEAT_EL3 && CheckMDCR_EL3_NSPBTrap() then
              if !EL3SDDUndef() then AArch64_SystemAccessTrap(EL3, 0x18); else Undefined(); end;
          elsif PSTATE.EL == EL1 && EffectiveHCR_EL2_NVx() IN {'1x1'} then
              X{64}(t) = NVMem(0x830);
          else
              X{64}(t) = PMSEVFR_EL1;
          end;
      - instruction: MSR
        encoding: *encoding
        rules: |
          if PSTATE.EL == EL0 || !FEAT_SPE then
              Undefined();
          elsif PSTATE.EL != EL3 && FEAT_EL3 && CheckMDCR_EL3_NSPBTrap() && EL3SDDUndefPriority() then
              Undefined();
          elsif PSTATE.EL == EL1 && EL2Enabled() && FEAT_FGT && HDFGWTR_EL2.PMSEVFR_EL1 == '1' && (!FEAT_EL3 || SCR_EL3.FGTEn == '1') then
              AArch64_SystemAccessTrap(EL2, 0x18);
          elsif PSTATE.EL == EL1 && EL2Enabled() && MDCR_EL2.TPMS == '1' then
              AArch64_SystemAccessTrap(EL2, 0x18);
          elsif PSTATE.EL != EL3 && FEAT_EL3 && CheckMDCR_EL3_NSPBTrap() then
              if !EL3SDDUndef() then AArch64_SystemAccessTrap(EL3, 0x18); else Undefined(); end;
          elsif PSTATE.EL == EL1 && EffectiveHCR_EL2_NVx() IN {'1x1'} then
              NVMem(0x830) = X{64}(t);
          else
              PMSEVFR_EL1 = X{64}(t);
          end;
