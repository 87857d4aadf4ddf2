// Register 31 reads as zero and ignores writes.
accessor X{N}(n : integer) <=> value : bits(N)
begin
    getter return if n == 31 then Zeros{N} else _R[[n]][N-1:0]; end;
    setter if n < 31 then _R[[n]] = ZeroExtend{64}(value); end; end;
end;

type DecodeType of enumeration {Decode_UNDEF, Decode_NOP, Decode_OK};

func EndOfDecode(reason : DecodeType)
begin
    if reason == Decode_UNDEF then Undefined(); elsif reason == Decode_NOP then EndOfInstruction(); end;
end;

// ASL0 reads the stack pointer and the PC without giving a width.
accessor SP() <=> value : bits(64)
begin
    getter
        let el = if PSTATE.SP == '1' then PSTATE.EL else EL0;
        return if el == EL0 then SP_EL0 elsif el == EL1 then SP_EL1 elsif el == EL2 then SP_EL2 else SP_EL3;
    end;
    setter
        let el = if PSTATE.SP == '1' then PSTATE.EL else EL0;
        let whole = ZeroExtend{64}(value);
        if el == EL0 then SP_EL0 = whole; elsif el == EL1 then SP_EL1 = whole;
        elsif el == EL2 then SP_EL2 = whole; else SP_EL3 = whole; end;
    end;
end;

accessor SP{N}() <=> value : bits(N)
begin
    getter return SP()[N-1:0]; end;
    setter SP() = value; end;
end;

func PC64() => bits(64) begin return _PC; end;
func PC() => bits(64) begin return _PC; end;

func IsZeroBit{N}(tested : bits(N)) => bit begin return if tested == Zeros{N} then '1' else '0'; end;

// Gives the sum and NZCV. It overflows when its sign differs from that of both operands.
func AddWithCarry{N}(x : bits(N), y : bits(N), carry : bit) => (bits(N), bits(4))
begin
    let wide = (UInt(x) + UInt(y) + UInt(carry))[N:0];
    let sum = wide[N-1:0];
    let overflow = (sum XOR x) AND (sum XOR y);
    return (sum, sum[N-1] :: IsZeroBit(sum) :: wide[N] :: overflow[N-1]);
end;

// Conditions come in pairs, and the odd one is the opposite of the even one. The last pair always holds.
func ConditionHolds(cond : bits(4)) => boolean
begin
    let not_less = NOT (PSTATE.N XOR PSTATE.V);
    let even = (not_less AND NOT PSTATE.Z) :: not_less :: (PSTATE.C AND NOT PSTATE.Z) :: PSTATE.V :: PSTATE.N :: PSTATE.C :: PSTATE.Z;
    return cond[3:1] == '111' || even[UInt(cond[3:1])] != cond[0];
end;

type LogicalOp of enumeration {LogicalOp_AND, LogicalOp_EOR, LogicalOp_ORR};
type MoveWideOp of enumeration {MoveWideOp_N, MoveWideOp_Z, MoveWideOp_K};

// Instructions only pass a shift or an extension along, so each stays as it is encoded.
type ShiftType of bits(2);
type ExtendType of bits(3);
func DecodeShift(encoded : bits(2)) => ShiftType begin return encoded; end;
func DecodeRegExtend(encoded : bits(3)) => ExtendType begin return encoded; end;

func ShiftReg{N}(n : integer, kind : ShiftType, amount : integer) => bits(N)
begin
    let source = X{N}(n);
    if kind[1] == '0' then return if kind[0] == '0' then LSL(source, amount) else LSR(source, amount); end;
    return if kind[0] == '0' then ASR(source, amount) else ROR(source, amount);
end;

func ExtendReg{N}(n : integer, kind : ExtendType, amount : integer) => bits(N)
begin
    let taken = Min(8 << UInt(kind[1:0]), N);
    return LSL(Extend{N}(X{taken}(n), kind[2] == '0'), amount);
end;

// An element's low `imms` + 1 bits, rotated, and its bits up to where that run ends. Both are repeated to fill the width.
func DecodeBitMasks{M}(n : bit, imms : bits(6), immr : bits(6), immediate : boolean) => (bits(M), bits(M))
begin
    if IsReservedBitMask(n, imms, immediate) then Undefined(); end;
    let size = FloorPow2(UInt(n :: NOT imms));
    let run = ZeroExtend{size}(Ones{(UInt(imms) MOD size) + 1});
    let top = ZeroExtend{size}(Ones{((UInt(imms) - UInt(immr)) MOD size) + 1});
    return (Replicate{M}(ROR(run, UInt(immr) MOD size)), Replicate{M}(top));
end;
