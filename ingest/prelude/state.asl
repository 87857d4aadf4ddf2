constant EL0 : bits(2) = '00';
constant EL1 : bits(2) = '01';
constant EL2 : bits(2) = '10';
constant EL3 : bits(2) = '11';

type SecurityState of enumeration {SS_NonSecure, SS_Root, SS_Realm, SS_Secure};

// Whether the level is implemented.
func HaveEL(el : bits(2)) => boolean
begin
    return if el == EL3 then FEAT_EL3 else el != EL2 || FEAT_EL2;
end;

func IsHighestEL(el : bits(2)) => boolean
begin
    return el == (if FEAT_EL3 then EL3 elsif FEAT_EL2 then EL2 else EL1);
end;

// The NS bit of whichever secure configuration register EL3 uses.
func NonSecureBit() => bit
begin
    return if ELUsingAArch32(EL3) then SCR.NS else SCR_EL3.NS;
end;

func IsSecureBelowEL3() => boolean
begin
    if FEAT_EL3 then return NonSecureBit() == '0'; end;
    return (!FEAT_EL2 || FEAT_SEL2) && ImpDefBool("Secure-only implementation");
end;

func IsSecureEL2Enabled() => boolean
begin
    return FEAT_EL2 && FEAT_SEL2 && (if FEAT_EL3 then SCR_EL3.EEL2 == '1' else IsSecureBelowEL3());
end;

// Whether EL2 has any effect in the current Security state.
func EL2Enabled() => boolean
begin
    return FEAT_EL2 && (!FEAT_EL3 || NonSecureBit() == '1' || IsSecureEL2Enabled());
end;

// Whether EL3 makes every lower level AArch32.
func EL3SelectsAArch32() => boolean
begin
    return FEAT_EL3 && SCR_EL3.RW == '0' && !(SCR_EL3.NS == '0' && IsSecureEL2Enabled());
end;

func ELUsingAArch32(el : bits(2)) => boolean
begin
    case el of
        when EL3 => return FEAT_AA32EL3 && !FEAT_AA64;
        when EL2 => return FEAT_AA32EL2 && (!FEAT_AA64 || (FEAT_EL3 && SCR_EL3.RW == '0' && SCR_EL3.NS == '1'));
        when EL1 =>
            let by_el2 = EL2Enabled() && HCR_EL2.RW == '0' && !ELIsInHost(EL0);
            return FEAT_AA32EL1 && (!FEAT_AA64 || EL3SelectsAArch32() || by_el2);
        otherwise => return FEAT_AA32EL0 && (ELUsingAArch32(EL1) || PSTATE.nRW == '1');
    end;
end;

func UsingAArch32() => boolean
begin
    return FEAT_AA32 && PSTATE.nRW == '1';
end;

// Whether the level belongs to a host operating system that runs at EL2.
func ELIsInHost(el : bits(2)) => boolean
begin
    if el IN {EL1, EL3} || !FEAT_VHE then return FALSE; end;
    let e2h = !FEAT_E2H0 || HCR_EL2.E2H == '1';
    return !ELUsingAArch32(EL2) && EL2Enabled() && e2h && (el == EL2 || HCR_EL2.TGE == '1');
end;

func EffectivelyAtEL0InHost() => boolean
begin
    return PSTATE.EL == EL0 && ELIsInHost(EL0);
end;

func EffectivelyAtEL0NotInHost() => boolean
begin
    return PSTATE.EL == EL0 && !ELIsInHost(EL0);
end;

func SecurityStateAtEL(el : bits(2)) => SecurityState
begin
    if el == EL3 then return if FEAT_RME then SS_Root else SS_Secure; end;
    if IsSecureBelowEL3() then return SS_Secure; end;
    return if FEAT_RME && SCR_EL3.NSE == '1' then SS_Realm else SS_NonSecure;
end;

func CurrentSecurityState() => SecurityState
begin
    return SecurityStateAtEL(PSTATE.EL);
end;

func IsCurrentSecurityState(state : SecurityState) => boolean
begin
    return SecurityStateAtEL(PSTATE.EL) == state;
end;

// SCR_EL3.{NSE, NS} = {1, 0} selects no state for the lower levels.
func ValidSecurityStateAtEL(el : bits(2)) => boolean
begin
    if el == EL3 then return FEAT_EL3; end;
    return !(FEAT_RME && SCR_EL3.NSE == '1' && SCR_EL3.NS == '0') && (el != EL2 || EL2Enabled());
end;

func HaveELUsingSecurityState(el : bits(2), secure : boolean) => boolean
begin
    if el == EL2 then return FEAT_EL2 && (FEAT_SEL2 || !secure); end;
    return FEAT_EL3 || (el != EL3 && secure == ImpDefBool("Secure-only implementation"));
end;

var PSTATE : collection {
    N : bit, Z : bit, C : bit, V : bit, D : bit, A : bit, I : bit, F : bit, EL : bits(2), SP : bit, nRW : bit,
    IL : bit, SS : bit, PAN : bit, UAO : bit, DIT : bit, TCO : bit, SSBS : bit, BTYPE : bits(2), SM : bit, ZA : bit,
    ALLINT : bit, EXLOCK : bit, PM : bit, PPEND : bit, PACM : bit, UINJ : bit,
    Q : bit, GE : bits(4), IT : bits(8), J : bit, T : bit, E : bit, M : bits(5)
};

// The values of PSTATE.M in AArch32.
constant M32_User : bits(5) = '10000';
constant M32_FIQ : bits(5) = '10001';
constant M32_IRQ : bits(5) = '10010';
constant M32_Svc : bits(5) = '10011';
constant M32_Monitor : bits(5) = '10110';
constant M32_Abort : bits(5) = '10111';
constant M32_Hyp : bits(5) = '11010';
constant M32_Undef : bits(5) = '11011';
constant M32_System : bits(5) = '11111';
