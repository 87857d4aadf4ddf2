// Each value is the exception class of the unit's trap.
constant UNIT_FP : integer = 0x07;
constant UNIT_SVE : integer = 0x19;
constant UNIT_SME : integer = 0x1D;

// Where an exception goes when no control claims it.
func LevelForOwnException() => bits(2)
begin
    if PSTATE.EL != EL0 then return PSTATE.EL; end;
    return if EL2Enabled() && HCR_EL2.TGE == '1' then EL2 else EL1;
end;

// Whether the registers of this level control the code that is running.
func LevelGoverns(el : bits(2)) => boolean
begin
    if el == EL1 then return PSTATE.EL IN {EL0, EL1} && !ELIsInHost(PSTATE.EL); end;
    return if el == EL2 then PSTATE.EL == EL2 || (PSTATE.EL != EL3 && EL2Enabled()) else FEAT_EL3;
end;

func UnitDisabledBy(el : bits(2), unit : integer) => boolean
begin
    if !LevelGoverns(el) then return FALSE; end;
    if el == EL3 then
        return (if unit == UNIT_FP then NOT CPTR_EL3.TFP elsif unit == UNIT_SVE then CPTR_EL3.EZ else CPTR_EL3.ESM) == '0';
    elsif el == EL1 then
        let enable = if unit == UNIT_FP then CPACR_EL1.FPEN elsif unit == UNIT_SVE then CPACR_EL1.ZEN else CPACR_EL1.SMEN;
        return enable != '11' && (enable != '01' || PSTATE.EL == EL0);
    elsif ELIsInHost(EL2) then
        let enable = if unit == UNIT_FP then CPTR_EL2.FPEN elsif unit == UNIT_SVE then CPTR_EL2.ZEN else CPTR_EL2.SMEN;
        return enable != '11' && (enable != '01' || EffectivelyAtEL0InHost());
    end;
    return (if unit == UNIT_FP then CPTR_EL2.TFP elsif unit == UNIT_SVE then CPTR_EL2.TZ else CPTR_EL2.TSM) == '1';
end;

func UnitEnabled(unit : integer) => boolean
begin
    return !UnitDisabledBy(EL1, unit) && !UnitDisabledBy(EL2, unit) && !UnitDisabledBy(EL3, unit);
end;

// The lowest level that objects takes the trap. Every unit also needs floating point, whose trap comes second.
func CheckUnitEnabled(unit : integer)
begin
    for level = 1 to 3 do
        let el = level[1:0];
        let by_unit = UnitDisabledBy(el, unit);
        if by_unit || UnitDisabledBy(el, UNIT_FP) then
            let class = if by_unit then unit else UNIT_FP;
            let rerouted = el == EL1 && EL2Enabled() && HCR_EL2.TGE == '1';
            // A floating-point trap loses its class when it is rerouted.
            AArch64_SystemAccessTrap(if rerouted then EL2 else el, if rerouted && class == UNIT_FP then 0 else class);
        end;
    end;
end;

func IsStreaming() => boolean begin return FEAT_SME && PSTATE.SM == '1'; end;

// Streaming mode has only part of A64, unless every level allows it all.
func InRestrictedStreamingMode() => boolean
begin
    return IsStreaming() && (!FEAT_SME_FA64 || (LevelGoverns(EL1) && SMCR_EL1.FA64 == '0')
        || (LevelGoverns(EL2) && SMCR_EL2.FA64 == '0') || (LevelGoverns(EL3) && SMCR_EL3.FA64 == '0'));
end;

func RequireSMEState(holds : boolean)
begin
    if !holds then AArch64_SystemAccessTrap(LevelForOwnException(), UNIT_SME); end;
end;

func AArch64_CheckFPEnabled() begin CheckUnitEnabled(UNIT_FP); end;
func AArch64_CheckFPAdvSIMDEnabled() begin CheckUnitEnabled(UNIT_FP); RequireSMEState(!InRestrictedStreamingMode()); end;
func CheckFPEnabled64() begin AArch64_CheckFPEnabled(); end;
func CheckFPAdvSIMDEnabled64() begin AArch64_CheckFPAdvSIMDEnabled(); end;
func CheckSMEEnabled() begin CheckUnitEnabled(UNIT_SME); end;
func CheckSMEAndZAEnabled() begin CheckUnitEnabled(UNIT_SME); RequireSMEState(PSTATE.ZA == '1'); end;
func CheckStreamingSVEEnabled() begin CheckUnitEnabled(UNIT_SME); RequireSMEState(PSTATE.SM == '1'); end;
func CheckStreamingSVEAndZAEnabled() begin CheckStreamingSVEEnabled(); RequireSMEState(PSTATE.ZA == '1'); end;
func CheckNonStreamingSVEEnabled() begin CheckSVEEnabled(); RequireSMEState(!InRestrictedStreamingMode()); end;

// A processor with SME alone has SVE's instructions only in streaming mode.
func CheckSVEEnabled()
begin
    if FEAT_SVE && !IsStreaming() then CheckUnitEnabled(UNIT_SVE); else CheckStreamingSVEEnabled(); end;
end;
