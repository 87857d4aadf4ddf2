// NV2, NV1 and NV as they take effect.
func EffectiveHCR_EL2_NVx() => bits(3)
begin
    if !(FEAT_NV && EL2Enabled()) then return '000'; end;
    if HCR_EL2.NV == '1' then return (if FEAT_NV2 then HCR_EL2.NV2 else '0') :: HCR_EL2.NV1 :: '1'; end;
    if HCR_EL2.NV1 == '0' then return '000'; end;
    // NV1 without NV is CONSTRAINED UNPREDICTABLE.
    if ImpDefBool("HCR_EL2.{NV1, NV} = {1, 0} behaves as {1, 1}") then return '011'; end;
    return if ImpDefBool("HCR_EL2.{NV1, NV} = {1, 0} behaves as {0, 0}") then '000' else '010';
end;

func IsHCRXEL2Enabled() => boolean
begin
    return FEAT_HCX && EL2Enabled() && (!FEAT_EL3 || SCR_EL3.HXEn == '1');
end;

// Whether EL2 lets EL1 use what an enable bit of HCRX_EL2 controls.
func EnabledByHCRX(enable : bit) => boolean
begin
    return !EL2Enabled() || (IsHCRXEL2Enabled() && enable == '1');
end;

func EffectiveHCRX_EL2_NVTGE() => bit
begin
    let enabled = FEAT_NV3 && (!FEAT_EL3 || SCR2_EL3.NV3En == '1') && IsHCRXEL2Enabled();
    return if enabled && EffectiveHCR_EL2_NVx() == '101' then HCRX_EL2.NVTGE else '0';
end;

func IsSCTLR2EL1Enabled() => boolean
begin
    return FEAT_SCTLR2 && (!FEAT_EL3 || SCR_EL3.SCTLR2En == '1') && EnabledByHCRX(HCRX_EL2.SCTLR2En);
end;

func IsSCTLR2EL2Enabled() => boolean
begin
    return FEAT_SCTLR2 && (!FEAT_EL3 || SCR_EL3.SCTLR2En == '1') && EL2Enabled();
end;

func IsSystemRegisterMaskingEnabled(el : bits(2)) => boolean
begin
    return FEAT_SRMASK && (!FEAT_EL3 || SCR_EL3.SRMASKEn == '1') && (el != EL1 || EnabledByHCRX(HCRX_EL2.SRMASKEn));
end;

func GetCurrentEXLOCKEN() => boolean
begin
    let lock = if PSTATE.EL == EL3 then GCSCR_EL3.EXLOCKEN elsif PSTATE.EL == EL2 then GCSCR_EL2.EXLOCKEN else GCSCR_EL1.EXLOCKEN;
    return !Halted() && lock == '1';
end;

// Whether procedure returns at the level are checked against the guarded control stack.
func GCSEnabled(el : bits(2)) => boolean
begin
    let by_el3 = el == EL3 || !FEAT_EL3 || SCR_EL3.GCSEn == '1';
    let by_el2 = el IN {EL2, EL3} || ELIsInHost(EL0) || EnabledByHCRX(HCRX_EL2.GCSEn);
    let selected = if el == EL0 then GCSCRE0_EL1.PCRSEL elsif el == EL1 then GCSCR_EL1.PCRSEL
        elsif el == EL2 then GCSCR_EL2.PCRSEL else GCSCR_EL3.PCRSEL;
    return !UsingAArch32() && by_el3 && by_el2 && selected == '1';
end;

func AArch64_SystemAccessTraptoEL1orEL2(ec : integer)
begin
    AArch64_SystemAccessTrap(if EL2Enabled() && HCR_EL2.TGE == '1' then EL2 else EL1, ec);
end;

// A read of an ID register that is not there.
func UnimplementedIDRegister()
begin
    if !FEAT_IDST then
        Undefined();
    elsif PSTATE.EL != EL0 then
        AArch64_SystemAccessTrap(PSTATE.EL, 0x18);
    else
        AArch64_SystemAccessTrap(if EL2Enabled() && HCR_EL2.TGE == '1' then EL2 else EL1, 0x18);
    end;
end;

func PhysicalCountInt() => bits(64)
begin
    return CNTPCT_EL0;
end;

// Some bits read as UNKNOWN through CNTKCTL_EL1 without FEAT_NV2p1. Their stored value is one such value.
func CNTHCTL_EL2_VHE(value : bits(64)) => bits(64)
begin
    return value;
end;

// Input signals that lock some of AArch32's Secure registers. Releases spell their high level in two ways.
type Signal of enumeration {Signal_Low, Signal_High};
constant HIGH : Signal = Signal_High;
let CP15SDISABLE : Signal = if ImpDefBool("CP15SDISABLE is HIGH") then Signal_High else Signal_Low;
let CP15SDISABLE2 : Signal = if ImpDefBool("CP15SDISABLE2 is HIGH") then Signal_High else Signal_Low;
