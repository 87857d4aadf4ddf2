func FPRoundingMode(fpcr : FPCR_Type) => FPRounding begin return Float_Rounding(fpcr.RMode); end;
func FPDecodeRounding(rmode : bits(2)) => FPRounding begin return Float_Rounding(rmode); end;

// Whether a scalar instruction keeps the rest of its vector.
func IsMerging(fpcr : FPCR_Type) => boolean
begin
    return FEAT_AFP && fpcr.NEP == '1' && !InRestrictedStreamingMode();
end;

// The alternate behaviour leaves the sign of a NaN alone.
func Float_WithSign{N}(encoded : bits(N), sign : bit, exponent_width : integer, fpcr : FPCR_Type) => bits(N)
begin
    let kept = FEAT_AFP && fpcr.AH == '1' && UInt(encoded[N-2:0]) > Float_InfiniteMagnitude(N, exponent_width);
    return if kept then encoded else sign :: encoded[N-2:0];
end;

func BFNeg(op : bits(16)) => bits(16) begin return Float_WithSign{16}(op, NOT op[15], 8, FPCR); end;
func FPNeg{N}(op : bits(N)) => bits(N) begin return FPNeg{N}(op, FPCR); end;
func FPAbs{N}(op : bits(N)) => bits(N) begin return FPAbs{N}(op, FPCR); end;

func FPNeg{N}(op : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_WithSign{N}(op, NOT op[N-1], Float_ExponentWidth(N), fpcr);
end;

func FPAbs{N}(op : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_WithSign{N}(op, '0', Float_ExponentWidth(N), fpcr);
end;

// Conversions never flush half precision.
func Float_Convert{M, N}(op : bits(N), fpcr : FPCR_Type, rounding : FPRounding, finite_halves : boolean) => bits(M)
begin
    var mode = Float_ModeOf(fpcr);
    mode.rounding = rounding;
    mode.flush_halves = FALSE;
    mode.finite_halves = finite_halves;
    let from_width = Float_ExponentWidth(N);
    let to_width = Float_ExponentWidth(M);
    let source = Float_Read{N}(op, from_width, mode);
    if source.zero then return Float_Signed{M}(source.negative, 0); end;
    if !source.nan && !source.infinite then
        let rounded = Float_Write{M}(source.value, to_width, mode);
        if source.reportable then Float_Raise(FLOAT_SUBNORMAL_INPUT, mode); end;
        return rounded;
    end;
    if M == 16 && finite_halves then
        Float_Raise(FLOAT_INVALID, mode);
        return Float_Signed{M}(source.negative, if source.nan then 0 else -1);
    end;
    if source.signalling then Float_Raise(FLOAT_INVALID, mode); end;
    // A payload keeps its most significant bits.
    let padded = op[(N - 2) - from_width:0] :: Zeros{M};
    let special = op[N-1] :: Ones{to_width} :: padded[Len(padded) - 1:(Len(padded) - M) + to_width + 1];
    return if source.nan then Float_Quieted{M}(special, to_width, mode) else special;
end;

func FPConvert{M, N}(op : bits(N), fpcr : FPCR_Type, rounding : FPRounding) => bits(M)
begin
    return Float_Convert{M, N}(op, fpcr, rounding, fpcr.AHP == '1');
end;

func FPConvert{M, N}(op : bits(N), fpcr : FPCR_Type) => bits(M)
begin
    return Float_Convert{M, N}(op, fpcr, Float_Rounding(fpcr.RMode), fpcr.AHP == '1');
end;

// SVE has only the IEEE format of half precision.
func FPConvertSVE{M, N}(op : bits(N), fpcr : FPCR_Type, rounding : FPRounding) => bits(M)
begin
    return Float_Convert{M, N}(op, fpcr, rounding, FALSE);
end;

func FPConvertSVE{M, N}(op : bits(N), fpcr : FPCR_Type) => bits(M)
begin
    return Float_Convert{M, N}(op, fpcr, Float_Rounding(fpcr.RMode), FALSE);
end;

// addend + left * right, rounded once.
func Float_Fused{N}(addend : bits(N), left : bits(N), right : bits(N), exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    let a = Float_Read{N}(addend, exponent_width, mode);
    let l = Float_Read{N}(left, exponent_width, mode);
    let r = Float_Read{N}(right, exponent_width, mode);
    let no_product = (l.infinite && r.zero) || (l.zero && r.infinite);
    if a.nan || l.nan || r.nan then
        let signalling = a.signalling || l.signalling || r.signalling;
        if no_product && !signalling && !mode.alternate then return Float_Invalid{N}(exponent_width, mode); end;
        if signalling then Float_Raise(FLOAT_INVALID, mode); end;
        // Ordinarily a signalling NaN comes first, then the addend. The alternate order puts the addend last.
        let chosen = if mode.alternate then (if l.nan then left elsif r.nan then right else addend)
            elsif signalling then (if a.signalling then addend elsif l.signalling then left else right)
            else (if a.nan then addend elsif l.nan then left else right);
        return Float_Quieted{N}(chosen, exponent_width, mode);
    end;

    let negative_product = l.negative != r.negative;
    let infinite_product = l.infinite || r.infinite;
    let opposed = a.negative != negative_product;
    if no_product || (a.infinite && infinite_product && opposed) then return Float_Invalid{N}(exponent_width, mode); end;
    let sum = a.value + l.value * r.value;
    var result : bits(N);
    if a.infinite || infinite_product then
        let negative = if a.infinite then a.negative else negative_product;
        result = Float_Signed{N}(negative, Float_InfiniteMagnitude(N, exponent_width));
    elsif sum == 0.0 then
        result = Float_Signed{N}(if opposed then mode.rounding == FPRounding_NEGINF else a.negative, 0);
    else
        result = Float_Write{N}(sum, exponent_width, mode);
    end;
    if a.reportable || l.reportable || r.reportable then Float_Raise(FLOAT_SUBNORMAL_INPUT, mode); end;
    return result;
end;

// Instructions that accumulate in ZA set no flags and give only the default NaN.
func Float_ModeForZA(fpcr : FPCR_Type) => Float_Mode
begin
    var mode = Float_ModeOf(fpcr);
    mode.sets_flags = FALSE;
    mode.default_nan = TRUE;
    return mode;
end;

func FPMulAdd{N}(addend : bits(N), op1 : bits(N), op2 : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_Fused{N}(addend, op1, op2, Float_ExponentWidth(N), Float_ModeOf(fpcr));
end;

func FPMulAdd_ZA{N}(addend : bits(N), op1 : bits(N), op2 : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_Fused{N}(addend, op1, op2, Float_ExponentWidth(N), Float_ModeForZA(fpcr));
end;

func BFMulAdd(addend : bits(16), op1 : bits(16), op2 : bits(16), fpcr : FPCR_Type) => bits(16)
begin
    return Float_Fused{16}(addend, op1, op2, 8, Float_ModeOf(fpcr));
end;

func BFMulAdd_ZA(addend : bits(16), op1 : bits(16), op2 : bits(16), fpcr : FPCR_Type) => bits(16)
begin
    return Float_Fused{16}(addend, op1, op2, 8, Float_ModeForZA(fpcr));
end;

// The widening form. Its alternate behaviour flushes everything, rounds to nearest and sets no flags.
func BFMulAddH(addend : bits(32), op1 : bits(16), op2 : bits(16), fpcr : FPCR_Type) => bits(32)
begin
    var mode = Float_ModeOf(fpcr);
    if !mode.alternate then return FPMulAdd{32}(addend, op1 :: Zeros{16}, op2 :: Zeros{16}, fpcr); end;
    mode.flush = TRUE;
    mode.flush_inputs = TRUE;
    mode.rounding = FPRounding_TIEEVEN;
    mode.sets_flags = FALSE;
    return Float_Fused{32}(addend, op1 :: Zeros{16}, op2 :: Zeros{16}, 8, mode);
end;

// The result when either of two operands is a NaN. A signalling one comes first, except in the alternate order.
func Float_EitherNaN{N}(left : bits(N), right : bits(N), l : Float_Operand, r : Float_Operand, mode : Float_Mode) => bits(N)
begin
    if l.signalling || r.signalling then Float_Raise(FLOAT_INVALID, mode); end;
    let first = l.nan && (mode.alternate || l.signalling || !r.signalling);
    return Float_Quieted{N}(if first then left else right, Float_ExponentWidth(N), mode);
end;

func Float_Sum{N}(left : bits(N), right : bits(N), subtract : boolean, mode : Float_Mode) => bits(N)
begin
    let exponent_width = Float_ExponentWidth(N);
    let l = Float_Read{N}(left, exponent_width, mode);
    let r = Float_Read{N}(right, exponent_width, mode);
    if l.nan || r.nan then return Float_EitherNaN{N}(left, right, l, r, mode); end;
    let opposed = (l.negative != r.negative) != subtract;
    if l.infinite && r.infinite && opposed then return Float_Invalid{N}(exponent_width, mode); end;
    let sum = if subtract then l.value - r.value else l.value + r.value;
    var result : bits(N);
    if l.infinite || r.infinite then
        let negative = if l.infinite then l.negative else r.negative != subtract;
        result = Float_Signed{N}(negative, Float_InfiniteMagnitude(N, exponent_width));
    elsif sum == 0.0 then
        result = Float_Signed{N}(if opposed then mode.rounding == FPRounding_NEGINF else l.negative, 0);
    else
        result = Float_Write{N}(sum, exponent_width, mode);
    end;
    if l.reportable || r.reportable then Float_Raise(FLOAT_SUBNORMAL_INPUT, mode); end;
    return result;
end;

func FPAdd{N}(op1 : bits(N), op2 : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_Sum{N}(op1, op2, FALSE, Float_ModeOf(fpcr));
end;

func FPSub{N}(op1 : bits(N), op2 : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    return Float_Sum{N}(op1, op2, TRUE, Float_ModeOf(fpcr));
end;

func FPMul{N}(op1 : bits(N), op2 : bits(N), fpcr : FPCR_Type) => bits(N)
begin
    let mode = Float_ModeOf(fpcr);
    let exponent_width = Float_ExponentWidth(N);
    let l = Float_Read{N}(op1, exponent_width, mode);
    let r = Float_Read{N}(op2, exponent_width, mode);
    if l.nan || r.nan then return Float_EitherNaN{N}(op1, op2, l, r, mode); end;
    let infinite = l.infinite || r.infinite;
    let zero = l.zero || r.zero;
    if infinite && zero then return Float_Invalid{N}(exponent_width, mode); end;
    let result = if !infinite && !zero then Float_Write{N}(l.value * r.value, exponent_width, mode)
        else Float_Signed{N}(l.negative != r.negative, if zero then 0 else Float_InfiniteMagnitude(N, exponent_width));
    if l.reportable || r.reportable then Float_Raise(FLOAT_SUBNORMAL_INPUT, mode); end;
    return result;
end;
