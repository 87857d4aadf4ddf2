/** Invented pages, as text taken from a PDF. */
export const FENCE = "```";
const RULER = Array.from({ length: 32 }, (_, at) => 31 - at).join(" ");

export const KETTLE = `KETTLE_EL1, Kettle Control
The KETTLE_EL1 characteristics are:
Purpose
Boils water.
Configuration
This register is present only when FEAT_KETTLE is implemented. Otherwise, direct accesses to KETTLE_EL1 are undefined.
Attributes
KETTLE_EL1 is a 64-bit register.
Field descriptions
Bits [63:8]
Reserved, res0.
CUP<n>, bit [n+4], for n = 3 to 0
Cup <n> is full.
LID, bit [3]
When FEAT_LID is implemented:
The lid.
LID\tMeaning
0b0\tShut.
0b1\tOpen.
The reset behavior of this field is:
• On a Cold reset, this field resets to 1.
Otherwise:
Reserved, res1.
HEAT, bits [2:0]
How hot.
Accessing KETTLE_EL1
MRS <Xt>, KETTLE_EL1
op0\top1\tCRn\tCRm\top2
0b11\t0b000\t0b1011\t0b0001\t0b010
${FENCE}
if PSTATE.EL == EL0 then
    UNDEFINED;
elsif PSTATE.EL == EL1 then
    if KETTLE_EL1.LID == '1' || !IsFeatureImplemented(FEAT_LID) then
        AArch64.SystemAccessTrap(EL2, 0x18);
    else
        X[t, 64] = KETTLE_EL1;
elsif PSTATE.EL == EL2 then
    X[t, 64] = KETTLE_EL1;
elsif PSTATE.EL == EL3 then
    X[t, 64] = KETTLE_EL1;
${FENCE}
`;

export const STIR = `STIR (cups)

Stir each cup

SVE (FEAT_SPOON)

${RULER}
0 0 0 0 0 0 1 0 1 1 0 0 0 0 0 0 0 1 1 1 imm2 Zn Zd

STIR <Zd>.S, <Zn>.S, #<imm>

${FENCE}
if !IsFeatureImplemented(FEAT_SPOON) then UNDEFINED;
integer n = UInt(Zn);
integer d = UInt(Zd);
integer turns = UInt(imm2);
${FENCE}

Assembler Symbols

<Zd> Is the scalable vector register that is poured into, encoded in the "Zd" field.
<Zn> Is the scalable vector register that is stirred, encoded in the "Zn" field.
<imm> Is the count of turns, in the range 0 to 3, encoded in the "imm2" field.

Operation

${FENCE}
bits(128) cups = Z[n, 128];
bits(128) result;
for c = 0 to 3
    bits(32) cup = Elem[cups, c, 32];
    Elem[result, c, 32] = cup + turns;

Z[d, 128] = result;
${FENCE}
`;
