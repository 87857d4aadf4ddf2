// A mask register has one bit for each field of its register, at the field's lowest bit.
// `upper` marks the other bits of the wider fields, which follow that bit.
func WholeFieldMask(mask : bits(64), upper : integer) => bits(64)
begin
    var whole = mask;
    for step = 1 to 5 do
        whole = mask OR (LSL(whole, 1) AND upper[63:0]);
    end;
    return whole;
end;

func EffectiveACTLRMASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then ACTLRMASK_EL1 else Zeros{64};
end;

func EffectiveACTLRMASK_EL2() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL2) then ACTLRMASK_EL2 else Zeros{64};
end;

func EffectiveCPACRMASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then WholeFieldMask(CPACRMASK_EL1, 0x2220000) else Zeros{64};
end;

func EffectiveCPTRMASK_EL2() => bits(64)
begin
    let upper = if ELIsInHost(EL2) then 0x2220000 else 0;
    return if IsSystemRegisterMaskingEnabled(EL2) then WholeFieldMask(CPTRMASK_EL2, upper) else Zeros{64};
end;

func EffectiveSCTLR2MASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then SCTLR2MASK_EL1 else Zeros{64};
end;

func EffectiveSCTLR2MASK_EL2() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL2) then SCTLR2MASK_EL2 else Zeros{64};
end;

func EffectiveSCTLRMASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then WholeFieldMask(SCTLRMASK_EL1, 0x3828000000000) else Zeros{64};
end;

func EffectiveSCTLRMASK_EL2() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL2) then WholeFieldMask(SCTLRMASK_EL2, 0x3828000000000) else Zeros{64};
end;

func EffectiveTCR2MASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then TCR2MASK_EL1 else Zeros{64};
end;

// SKL0 and SKL1 mask nothing, because TCR2_EL2 has no such fields.
func EffectiveTCR2MASK_EL2() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL2) then TCR2MASK_EL2 AND NOT ZeroExtend{64}('101000000') else Zeros{64};
end;

func EffectiveTCRMASK_EL1() => bits(64)
begin
    return if IsSystemRegisterMaskingEnabled(EL1) then WholeFieldMask(TCRMASK_EL1, 0x6AA3EAA3E) else Zeros{64};
end;

func EffectiveTCRMASK_EL2() => bits(64)
begin
    let upper = if ELIsInHost(EL2) then 0x6AA3EAA3E else 0x6AA3E;
    return if IsSystemRegisterMaskingEnabled(EL2) then WholeFieldMask(TCRMASK_EL2, upper) else Zeros{64};
end;
