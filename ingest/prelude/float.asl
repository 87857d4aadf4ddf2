// Floating point on exact reals. A format is its width and the width of its exponent, so BFloat16 is 16 and 8.
type FPRounding of enumeration {
    FPRounding_TIEEVEN, FPRounding_POSINF, FPRounding_NEGINF, FPRounding_ZERO, FPRounding_TIEAWAY, FPRounding_ODD
};

// The positions of the flags in FPSR. Each has its trap enable eight bits higher in FPCR.
constant FLOAT_INVALID : integer = 0;
constant FLOAT_OVERFLOW : integer = 2;
constant FLOAT_UNDERFLOW : integer = 3;
constant FLOAT_INEXACT : integer = 4;
constant FLOAT_SUBNORMAL_INPUT : integer = 7;

// How one operation treats its operands and its result.
type Float_Mode of record {
    rounding : FPRounding,
    // FPCR.AH, as it takes effect.
    alternate : boolean,
    default_nan : boolean,
    flush : boolean,
    flush_inputs : boolean,
    flush_halves : boolean,
    // Half precision has no infinities and no NaNs.
    finite_halves : boolean,
    sets_flags : boolean,
    traps : bits(8)
};

type Float_Operand of record {
    negative : boolean, zero : boolean, infinite : boolean, nan : boolean, signalling : boolean,
    // Whether using it raises the flag for a subnormal input.
    reportable : boolean,
    value : real
};

func Float_ExponentWidth(width : integer) => integer
begin
    return if width == 16 then 5 elsif width == 32 then 8 else 11;
end;

func Float_Rounding(rmode : bits(2)) => FPRounding
begin
    return if rmode == '00' then FPRounding_TIEEVEN elsif rmode == '01' then FPRounding_POSINF
        elsif rmode == '10' then FPRounding_NEGINF else FPRounding_ZERO;
end;

func Float_ModeOf(fpcr : FPCR_Type) => Float_Mode
begin
    var mode : Float_Mode;
    mode.rounding = Float_Rounding(fpcr.RMode);
    mode.alternate = FEAT_AFP && fpcr.AH == '1';
    mode.default_nan = fpcr.DN == '1';
    mode.flush = fpcr.FZ == '1';
    mode.flush_inputs = FEAT_AFP && fpcr.FIZ == '1';
    mode.flush_halves = fpcr.FZ16 == '1';
    mode.sets_flags = TRUE;
    if !IsZero(fpcr[15:8]) && !InRestrictedStreamingMode() then mode.traps = fpcr[15:8]; end;
    return mode;
end;

func Float_Raise(flag : integer, mode : Float_Mode)
begin
    if !mode.sets_flags then return; end;
    if mode.traps[flag] == '1' && ImpDefBool("Support trapping of floating-point exceptions") then
        AArch64_SystemAccessTrap(LevelForOwnException(), 0x2C);
    end;
    FPSR[flag] = '1';
end;

func Float_Signed{N}(negative : boolean, magnitude : integer) => bits(N)
begin
    return (if negative then '1' else '0') :: magnitude[N-2:0];
end;

// The encoding of infinity without its sign, which is one above that of the largest number.
func Float_InfiniteMagnitude(width : integer, exponent_width : integer) => integer
begin
    return (2^exponent_width - 1) * 2^((width - 1) - exponent_width);
end;

func Float_DefaultNaN{N}(exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    return Float_Signed{N}(mode.alternate, Float_InfiniteMagnitude(N, exponent_width) + 2^((N - 2) - exponent_width));
end;

func Float_Invalid{N}(exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    Float_Raise(FLOAT_INVALID, mode);
    return Float_DefaultNaN{N}(exponent_width, mode);
end;

func Float_Quieted{N}(nan : bits(N), exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    if mode.default_nan then return Float_DefaultNaN{N}(exponent_width, mode); end;
    var quiet = nan;
    quiet[(N - 2) - exponent_width] = '1';
    return quiet;
end;

func Float_Read{N}(encoded : bits(N), exponent_width : integer, mode : Float_Mode) => Float_Operand
begin
    let places = (N - 1) - exponent_width;
    let half = exponent_width == 5;
    let exponent = encoded[N-2:places];
    let fraction = encoded[places-1:0];
    var operand : Float_Operand;
    operand.negative = encoded[N-1] == '1';
    if IsOnes(exponent) && !(half && mode.finite_halves) then
        operand.infinite = IsZero(fraction);
        operand.nan = !IsZero(fraction);
        operand.signalling = operand.nan && fraction[places-1] == '0';
        return operand;
    end;
    if IsZero(exponent) then
        let flushed_aloud = !half && mode.flush && !mode.alternate;
        if flushed_aloud && !IsZero(fraction) then Float_Raise(FLOAT_SUBNORMAL_INPUT, mode); end;
        operand.zero = IsZero(fraction) || flushed_aloud || (if half then mode.flush_halves else mode.flush_inputs);
        if operand.zero then return operand; end;
        operand.reportable = mode.alternate && !half;
    end;
    let units = UInt((if IsZero(exponent) then '0' else '1') :: fraction);
    let scale = (Max(UInt(exponent), 1) - (2^(exponent_width - 1) - 1)) - places;
    operand.value = Real(if operand.negative then -units else units) * 2.0^scale;
    return operand;
end;

// A magnitude as a whole number of units of 2^scale, and whether that is inexact.
func Float_InUnits(magnitude : real, scale : integer, negative : boolean, rounding : FPRounding) => (integer, boolean)
begin
    let exact = magnitude * 2.0^(-scale);
    let below = RoundDown(exact);
    let rest = exact - Real(below);
    if rest == 0.0 then return (below, FALSE); end;
    var away = FALSE;
    case rounding of
        when FPRounding_TIEEVEN => away = rest > 0.5 || (rest == 0.5 && below[0] == '1');
        when FPRounding_TIEAWAY => away = rest >= 0.5;
        when FPRounding_ODD => away = below[0] == '0';
        otherwise => away = Float_RoundsOutwards(negative, rounding);
    end;
    return (if away then below + 1 else below, TRUE);
end;

func Float_RoundsOutwards(negative : boolean, rounding : FPRounding) => boolean
begin
    return if negative then rounding == FPRounding_NEGINF else rounding == FPRounding_POSINF;
end;

func Float_Overflowed{N}(negative : boolean, exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    Float_Raise(FLOAT_OVERFLOW, mode);
    Float_Raise(FLOAT_INEXACT, mode);
    let nearest = mode.rounding IN {FPRounding_TIEEVEN, FPRounding_TIEAWAY};
    let short = if nearest || Float_RoundsOutwards(negative, mode.rounding) then 0 else 1;
    return Float_Signed{N}(negative, Float_InfiniteMagnitude(N, exponent_width) - short);
end;

// Rounds and encodes a value that is not zero.
func Float_Write{N}(value : real, exponent_width : integer, mode : Float_Mode) => bits(N)
begin
    let places = (N - 1) - exponent_width;
    let half = exponent_width == 5;
    let lowest = 2 - 2^(exponent_width - 1);
    let negative = value < 0.0;
    let magnitude = Abs(value);
    let exponent = ILog2(magnitude);

    // The alternate behaviour judges a result after rounding, which may carry it up to the smallest normal number.
    var tiny = exponent < lowest;
    if mode.alternate && exponent == lowest - 1 then
        let (unbounded, -) = Float_InUnits(magnitude, exponent - places, negative, mode.rounding);
        tiny = unbounded < 2^(places + 1);
    end;
    if tiny && (if half then mode.flush_halves else mode.flush) then
        // This underflow never traps.
        if mode.sets_flags then FPSR[FLOAT_UNDERFLOW] = '1'; end;
        if mode.alternate then Float_Raise(FLOAT_INEXACT, mode); end;
        return Float_Signed{N}(negative, 0);
    end;

    // Encodings count up with magnitude, so the leading bit and any carry add themselves to the exponent.
    let binade = Max(exponent, lowest);
    let (units, inexact) = Float_InUnits(magnitude, binade - places, negative, mode.rounding);
    let encoded = (binade - lowest) * 2^places + units;
    if half && mode.finite_halves then
        if encoded >= 2^(N - 1) then
            Float_Raise(FLOAT_INVALID, mode);
            return Float_Signed{N}(negative, -1);
        end;
    elsif encoded >= Float_InfiniteMagnitude(N, exponent_width) then
        return Float_Overflowed{N}(negative, exponent_width, mode);
    end;
    if tiny && (inexact || mode.traps[FLOAT_UNDERFLOW] == '1') then Float_Raise(FLOAT_UNDERFLOW, mode); end;
    if inexact then Float_Raise(FLOAT_INEXACT, mode); end;
    return Float_Signed{N}(negative, encoded);
end;
