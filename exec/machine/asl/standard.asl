// The part of ASL's standard library that can be written in ASL. Arm's files use it without defining it.
func Extend{N, M}(x : bits(M), unsigned : boolean) => bits(N)
begin
    return if unsigned then ZeroExtend{N}(x) else SignExtend{N}(x);
end;

func Extend{M}(x : bits(M), width : integer, unsigned : boolean) => bits(width) begin return Extend{width}(x, unsigned); end;
func Int{N}(x : bits(N), unsigned : boolean) => integer begin return if unsigned then UInt(x) else SInt(x); end;
func ROL{N}(x : bits(N), count : integer) => bits(N) begin return ROR(x, N - (count MOD N)); end;

func LSL_C{N}(x : bits(N), count : integer) => (bits(N), bit)
begin
    let wide = LSL('0' :: x, count);
    return (wide[N-1:0], wide[N]);
end;

func LSR_C{N}(x : bits(N), count : integer) => (bits(N), bit) begin return (LSR(x, count), LSR(x, count - 1)[0]); end;
func ASR_C{N}(x : bits(N), count : integer) => (bits(N), bit) begin return (ASR(x, count), ASR(x, count - 1)[0]); end;
func ROR_C{N}(x : bits(N), count : integer) => (bits(N), bit) begin return (ROR(x, count), ROR(x, count)[N-1]); end;

func CountLeadingZeroBits{N}(x : bits(N)) => integer begin return (N - 1) - HighestSetBit(x); end;
func CountLeadingSignBits{N}(x : bits(N)) => integer begin return CountLeadingZeroBits(x[N-1:1] XOR x[N-2:0]); end;

func IsEven(x : integer) => boolean begin return x MOD 2 == 0; end;
func IsOdd(x : integer) => boolean begin return x MOD 2 == 1; end;
func CeilLog2(x : integer) => integer begin return if x <= 1 then 0 else FloorLog2(x - 1) + 1; end;
func FloorPow2(x : integer) => integer begin return if x < 1 then 0 else 1 << FloorLog2(x); end;
func CeilPow2(x : integer) => integer begin return 1 << CeilLog2(x); end;
func IsPow2(x : integer) => boolean begin return x > 0 && FloorPow2(x) == x; end;
func RoundUp(x : real) => integer begin return -RoundDown(-x); end;
func RoundTowardsZero(x : real) => integer begin return if x < 0.0 then RoundUp(x) else RoundDown(x); end;

func AlignDownSize(x : integer, size : integer) => integer begin return x - (x MOD size); end;
func AlignDownSize{N}(x : bits(N), size : integer) => bits(N) begin return x - (UInt(x) MOD size); end;
func AlignUpSize(x : integer, size : integer) => integer begin return AlignDownSize(x + (size - 1), size); end;
func AlignUpSize{N}(x : bits(N), size : integer) => bits(N) begin return AlignDownSize(x + (size - 1), size); end;
func AlignDownP2(x : integer, power : integer) => integer begin return AlignDownSize(x, 1 << power); end;
func AlignDownP2{N}(x : bits(N), power : integer) => bits(N) begin return AlignDownSize(x, 1 << power); end;
func IsAlignedSize(x : integer, size : integer) => boolean begin return x MOD size == 0; end;
func IsAlignedSize{N}(x : bits(N), size : integer) => boolean begin return UInt(x) MOD size == 0; end;
func IsAlignedP2(x : integer, power : integer) => boolean begin return IsAlignedSize(x, 1 << power); end;
func IsAlignedP2{N}(x : bits(N), power : integer) => boolean begin return IsAlignedSize(x, 1 << power); end;

// The ASL0 register pages' forms.
func Split{N}(x : bits(N), half : integer) => (bits(half), bits(half)) begin return (x[N-1:half], x[half-1:0]); end;

// Without Arm's shared pseudocode there is no exception entry, so these only report.
func Undefined() begin Machine_Report(LevelForOwnException(), 0); end;
func AArch64_SystemAccessTrap(el : bits(2), ec : integer) begin Machine_Report(el, ec); end;
func AArch64_CheckIllegalState() begin Machine_Report(LevelForOwnException(), 0x0E); end;
func AArch64_CheckPCAlignment() begin Machine_Report(LevelForOwnException(), 0x22); end;
