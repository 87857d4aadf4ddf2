// The longest power of two that the processor has and every governing level allows.
func AllowedVectorLength(streaming : boolean) => integer
begin
    var granules = (if streaming then MaxImplementedSVL() else MaxImplementedVL()) DIV 128;
    if LevelGoverns(EL1) then granules = Min(granules, UInt(if streaming then SMCR_EL1.LEN else ZCR_EL1.LEN) + 1); end;
    if LevelGoverns(EL2) then granules = Min(granules, UInt(if streaming then SMCR_EL2.LEN else ZCR_EL2.LEN) + 1); end;
    if LevelGoverns(EL3) then granules = Min(granules, UInt(if streaming then SMCR_EL3.LEN else ZCR_EL3.LEN) + 1); end;
    return 128 * FloorPow2(granules);
end;

func CurrentVL() => integer begin return AllowedVectorLength(IsStreaming()); end;
func CurrentSVL() => integer begin return AllowedVectorLength(TRUE); end;

// What a write stores: the bits beyond the vector length are either cleared or kept.
func WrittenWidth(visible : integer, whole : integer, choice : string) => integer
begin
    return if ImpDefBool(choice) then whole else visible;
end;

accessor Z{N}(n : integer) <=> value : bits(N)
begin
    getter return _Z[[n]][N-1:0]; end;
    setter
        let written = WrittenWidth(N, 2048, "Unpredictable_SVEZEROUPPER");
        _Z[[n]][written-1:0] = ZeroExtend{written}(value);
    end;
end;

accessor P{N}(n : integer) <=> value : bits(N)
begin
    getter return _P[[n]][N-1:0]; end;
    setter
        let written = WrittenWidth(N, 256, "Unpredictable_SVEZEROUPPER");
        _P[[n]][written-1:0] = ZeroExtend{written}(value);
    end;
end;

accessor ZAvector{N}(row : integer) <=> value : bits(N)
begin
    getter return _ZA[[row]][N-1:0]; end;
    setter
        let written = WrittenWidth(N, 2048, "Unpredictable_SMEZEROUPPER");
        _ZA[[row]][written-1:0] = ZeroExtend{written}(value);
    end;
end;

// A write clears as much of the Z register as the running code can see.
accessor V{N}(n : integer) <=> value : bits(N)
begin
    getter return _Z[[n]][N-1:0]; end;
    setter
        let scalable = if IsStreaming() then UnitEnabled(UNIT_SME) else FEAT_SVE && UnitEnabled(UNIT_SVE);
        let visible = if scalable then CurrentVL() else 128;
        Z{visible}(n) = ZeroExtend{visible}(value);
    end;
end;

accessor Vpart{N}(n : integer, part : integer) <=> value : bits(N)
begin
    getter return V{128}(n)[part*:N]; end;
    setter
        if part == 0 then V{N}(n) = value; else V{2 * N}(n) = value :: V{N}(n); end;
    end;
end;

// A predicate has a bit for each byte, and an element goes by its lowest.
func ActivePredicateElement{N}(mask : bits(N), e : integer, esize : integer) => boolean
begin
    return mask[e * (esize DIV 8)] == '1';
end;

func AnyActiveElement{N}(mask : bits(N), esize : integer) => boolean
begin
    return !IsZero(mask AND Replicate{N}(ZeroExtend{esize DIV 8}('1')));
end;
