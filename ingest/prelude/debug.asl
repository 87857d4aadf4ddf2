func Halted() => boolean
begin
    return EDSCR.STATUS != '000001' && EDSCR.STATUS != '000010';
end;

// In Debug state with secure debug disabled, what would trap to EL3 is undefined.
func EL3SDDUndef() => boolean
begin
    return Halted() && EDSCR.SDD == '1';
end;

func EL3SDDUndefPriority() => boolean
begin
    return Halted() && EDSCR.SDD == '1' && ImpDefBool("EL3 trap priority when SDD == '1'");
end;

func OSLockStatus() => boolean
begin
    return (if ELUsingAArch32(EL1) then DBGOSLSR.OSLK else OSLSR_EL1.OSLK) == '1';
end;

func DoubleLockStatus() => boolean
begin
    let lock = if ELUsingAArch32(EL1) then DBGOSDLR.DLK :: DBGPRCR.CORENPDRQ else OSDLR_EL1.DLK :: DBGPRCR_EL1.CORENPDRQ;
    return FEAT_DoubleLock && lock == '10' && !Halted();
end;

func HaltingAllowed() => boolean
begin
    return !Halted() && !DoubleLockStatus() && ImpDefBool("invasive debug is enabled in the current Security state");
end;

func SelfHostedTraceEnabled() => boolean
begin
    return FEAT_TRF && (EDSCR.TFO == '0' || !ImpDefBool("the debugger may override self-hosted trace"));
end;

// Which sixteen breakpoints and watchpoints the numbered registers reach.
func EffectiveMDSELR_EL1_BANK() => bits(2)
begin
    let by_el3 = !FEAT_EL3 || MDCR_EL3.EBWE == '1';
    let by_el2 = PSTATE.EL == EL3 || !EL2Enabled() || MDCR_EL2.EBWE == '1';
    let by_el1 = PSTATE.EL != EL1 || MDSCR_EL1.EMBWE == '1';
    let banked = NUM_BREAKPOINTS > 16 || NUM_WATCHPOINTS > 16;
    return if banked && by_el3 && by_el2 && by_el1 then MDSELR_EL1.BANK else '00';
end;

func GetNumEventCountersSelfHosted() => integer
begin
    return if FEAT_PMUv3_EXTPMN then Min(UInt(PMCCR.EPMN), NUM_PMU_COUNTERS) else NUM_PMU_COUNTERS;
end;

func GetNumEventCountersAccessible() => integer
begin
    if PSTATE.EL IN {EL2, EL3} || !EL2Enabled() then return GetNumEventCountersSelfHosted(); end;
    return UInt(if ELUsingAArch32(EL2) then HDCR.HPMN else MDCR_EL2.HPMN);
end;

func AArch64_GetNumEventCountersAccessible() => integer
begin
    return GetNumEventCountersAccessible();
end;

func AArch32_GetNumEventCountersAccessible() => integer
begin
    return GetNumEventCountersAccessible();
end;

// AMCG1IDR_EL0 has a bit for each auxiliary counter, and above those a bit for each offset.
func IsG1ActivityMonitorImplemented(counter : integer) => boolean
begin
    return if FEAT_AMUv1p1 then AMCG1IDR_EL0[counter:counter] == '1' else counter < NUM_AMU_CG1_MONITORS;
end;

func IsG1ActivityMonitorOffsetImplemented(counter : integer) => boolean
begin
    return FEAT_AMUv1p1 && AMCG1IDR_EL0[16 + counter:16 + counter] == '1';
end;

func IsSPMUCounterImplemented(pmu : integer, counter : integer) => boolean
begin
    return ImpDefBool("the selected System PMU implements the counter");
end;

// Whether EL3 keeps the profiling buffer from the current Security state.
func CheckMDCR_EL3_NSPBTrap() => boolean
begin
    let other_state = MDCR_EL3.NSPB[1] != SCR_EL3.NS || (FEAT_RME && MDCR_EL3.NSPBE != SCR_EL3.NSE);
    return MDCR_EL3.NSPB[0] == '0' || other_state;
end;

func EffectivePMSCR_EL2_EE() => bits(2)
begin
    if !FEAT_SPE_EXC || (FEAT_EL3 && MDCR_EL3.PMSEE == '00') then return '00'; end;
    return if EL2Enabled() then PMSCR_EL2.EE else '01';
end;

func EffectiveTRFCR_EL2_EE() => bits(2)
begin
    if !FEAT_TRBE_EXC || !SelfHostedTraceEnabled() || (FEAT_EL3 && MDCR_EL3.TRBEE == '00') then return '00'; end;
    return if EL2Enabled() then TRFCR_EL2.EE else '01';
end;

func Read_DBGDTR_EL0(width : integer) => bits(width)
begin
    return if width == 64 then DBGDTRTX_EL0[31:0] :: DBGDTRRX_EL0[31:0] else DBGDTRRX_EL0[31:0];
end;

// A doubleword uses both transfer registers.
func Write_DBGDTR_EL0{N}(value : bits(N))
begin
    DBGDTRTX_EL0 = ZeroExtend{64}(value[31:0]);
    if N == 64 then DBGDTRRX_EL0 = ZeroExtend{64}(value[63:32]); end;
    EDSCR.TXfull = '1';
end;

func InstructionCounterWritable() => boolean
begin
    let by_el3 = PSTATE.EL == EL3 || !FEAT_EL3 || MDCR_EL3.EnPM2 == '1';
    let in_guest = PSTATE.EL IN {EL0, EL1} && EL2Enabled() && !ELIsInHost(EL0);
    let by_el2 = !in_guest || ((!FEAT_EL3 || SCR_EL3.FGTEn2 == '1') && HDFGWTR2_EL2.nPMICNTR_EL0 == '1');
    let by_el1 = PSTATE.EL != EL0 || (PMUSERENR_EL0.UEN == '1' && PMUSERENR_EL0.IR == '0');
    return FEAT_PMUv3_ICNTR && by_el3 && by_el2 && by_el1;
end;

// Clears the selected counters that the current level may write.
func ZeroPMUCounters(selected : bits(64))
begin
    let delegated = PSTATE.EL == EL0 && PMUSERENR_EL0.UEN == '1';
    let chosen = if delegated then selected AND PMUACR_EL1 else selected;
    for n = 0 to 30 do
        if chosen[n:n] == '1' && !(delegated && PMUSERENR_EL0.ER == '1') && n < GetNumEventCountersAccessible() then
            PMEVCNTR_EL0(n) = Zeros{64};
        end;
    end;
    if chosen[31:31] == '1' && !(delegated && PMUSERENR_EL0.CR == '1') then PMCCNTR_EL0 = Zeros{64}; end;
    if chosen[32:32] == '1' && InstructionCounterWritable() then PMICNTR_EL0 = Zeros{64}; end;
end;
