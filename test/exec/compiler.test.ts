import { afterAll, describe, expect, it } from "vitest";
import { FlatMemory, Machine } from "../../index.js";
import { seeded } from "../support/access.js";
import { built } from "../support/built.js";
import { bytesOf } from "../support/machine.js";
import { toyInstructions, toyWord } from "../support/toy-instructions.js";

const [u, s] = [BigInt.asUintN, BigInt.asIntN];
const floorDiv = (a: bigint, b: bigint) => (a - (((a % b) + b) % b)) / b;
const min = (a: bigint, b: bigint) => (a < b ? a : b);
const max = (a: bigint, b: bigint) => (a > b ? a : b);
const flags = (...tests: boolean[]) => tests.reduce((all, test) => 2n * all + BigInt(test), 0n);
const length = (a: bigint) => BigInt(a === 0n ? 0 : a.toString(2).length);
const ones = (a: bigint) => BigInt(a.toString(2).replaceAll("0", "").length);

const DECLARATIONS = `
type Pair of record { low : integer, high : integer, swapped : boolean };
func Sorted(x : integer, y : integer) => Pair
begin
    var pair : Pair;
    pair.low = x; pair.high = y; pair.swapped = FALSE;
    if x <= y then return pair; end;
    pair.low = y; pair.high = x; pair.swapped = TRUE;
    return pair;
end;
func FirstDifference{N}(x : bits(N), y : bits(N)) => integer
begin
    for i = 0 to N - 1 do if x[i] != y[i] then return i; end; end;
    return -1;
end;
func Saturated{N}(x : integer) => (bits(N), boolean)
begin
    if x > 2^(N-1) - 1 then return ((2^(N-1) - 1)[N-1:0], TRUE); end;
    if x < -(2^(N-1)) then return ((-(2^(N-1)))[N-1:0], TRUE); end;
    return (x[N-1:0], FALSE);
end;`;

/** Pseudocode that makes the integer `r` from `a` and `b`, both of `N` bits, and the same in BigInt. */
const CASES: [string, (a: bigint, b: bigint, n: number, N: bigint) => bigint][] = [
  ["r = UInt(a) + SInt(b) - 3;", (a, b, n) => a + s(n, b) - 3n],
  ["r = UInt(a) * UInt(b);", (a, b) => a * b],
  ["r = (SInt(a) * SInt(b)) >> (N - 1);", (a, b, n, N) => (s(n, a) * s(n, b)) >> (N - 1n)],
  ["r = SInt(a) DIVRM (UInt(b) + 1);", (a, b, n) => floorDiv(s(n, a), b + 1n)],
  ["r = SInt(a) MOD (UInt(b) + 1);", (a, b, n) => s(n, a) - floorDiv(s(n, a), b + 1n) * (b + 1n)],
  ["r = (SInt(a) DIVRM 8) * 16 + (SInt(b) MOD 7);", (a, b, n) => (s(n, a) >> 3n) * 16n + (((s(n, b) % 7n) + 7n) % 7n)],
  ["r = SInt(a) << UInt(b[5:0]);", (a, b, n) => s(n, a) << (b & 63n)],
  ["r = SInt(a) >> UInt(b[6:0]);", (a, b, n) => s(n, a) >> (b & 127n)],
  [
    "r = Abs(SInt(a)) + Max(SInt(a), UInt(b)) - Min(-SInt(b), 5);",
    (a, b, n) => max(s(n, a), -s(n, a)) + max(s(n, a), b) - min(-s(n, b), 5n),
  ],
  [
    "r = (if SInt(a) < SInt(b) then 4 else 0) + (if UInt(a) >= UInt(b) then 2 else 0) + (if SInt(a) == UInt(b) then 1 else 0);",
    (a, b, n) => flags(s(n, a) < s(n, b), a >= b, s(n, a) === b),
  ],
  ["r = UInt((a + b) :: (a - b));", (a, b, n, N) => (u(n, a + b) << N) | u(n, a - b)],
  [
    "r = SInt((a AND NOT b) XOR (b OR (a[0] :: Zeros{N-1})));",
    (a, b, n, N) => s(n, (a & ~b) ^ (b | ((a & 1n) << (N - 1n)))),
  ],
  [
    "r = UInt(LSL(a, UInt(b[6:0])) :: LSR(a, UInt(b[6:0])));",
    (a, b, n, N) => (u(n, a << (b & 127n)) << N) | (a >> (b & 127n)),
  ],
  [
    "r = UInt(ASR(a, UInt(b[6:0])) :: ROR(a, UInt(b[6:0])));",
    (a, b, n, N) => (u(n, s(n, a) >> (b & 127n)) << N) | u(n, ((a << N) | a) >> ((b & 127n) % N)),
  ],
  ["r = UInt(SignExtend{N+35}(a[N-1:3]));", (a, _, n) => u(n + 35, s(n, a) >> 3n)],
  ["r = UInt(a[(UInt(b) MOD (N - 4)) +: 5]);", (a, b, _, N) => (a >> (b % (N - 4n))) & 31n],
  [
    "var x : bits(N) = a; x[(UInt(b) MOD (N - 4)) +: 5] = b[4:0]; r = UInt(x);",
    (a, b, _, N) => (a & ~(31n << (b % (N - 4n)))) | ((b & 31n) << (b % (N - 4n))),
  ],
  [
    "r = BitCount(a) * 65536 + CountLeadingZeroBits(b) * 256 + HighestSetBit(a);",
    (a, b, _, N) => ones(a) * 65536n + (N - length(b)) * 256n + length(a) - 1n,
  ],
  [
    "var x : bits(N); for i = N - 1 downto 0 do x[i] = a[(N - 1) - i]; end; r = UInt(x);",
    (a, _, n) => BigInt(`0b${[...a.toString(2).padStart(n, "0")].reverse().join("")}`),
  ],
  ["for i = 1 to UInt(b[2:0]) do r = r * 3 + SInt(a); end;", (a, b, n) => (s(n, a) * (3n ** (b & 7n) - 1n)) / 2n],
  ["var x : integer = UInt(a); while x > 0 do x = x DIVRM 2; r = r + 1; end;", (a) => length(a)],
  ["r = FirstDifference{N}(a, b);", (a, b) => length((a ^ b) & -(a ^ b)) - 1n],
  [
    "let pair : Pair = Sorted(SInt(a), SInt(b)); r = if pair.swapped then pair.low else pair.high - pair.low;",
    (a, b, n) => (s(n, a) > s(n, b) ? s(n, b) : s(n, b) - s(n, a)),
  ],
  [
    "let (x, clamped) = Saturated{N}(SInt(a) - SInt(b)); r = 2 * SInt(x) + (if clamped then 1 else 0);",
    (a, b, n, N) => {
      const exact = s(n, a) - s(n, b);
      return 2n * max(-(1n << (N - 1n)), min(exact, (1n << (N - 1n)) - 1n)) + BigInt(exact !== s(n, exact));
    },
  ],
  [
    "case b[2:0] of when '00x' => r = SInt(a); when '1x1' => r = -1; otherwise => r = UInt(a) * 5; end;",
    (a, b, n) => ((b & 6n) === 0n ? s(n, a) : (b & 5n) === 5n ? -1n : a * 5n),
  ],
  [
    "r = RoundDown(Real(SInt(a)) / Real(UInt(b) + 1) * 1.5 + 0.25);",
    (a, b, n) => floorDiv(6n * s(n, a) + b + 1n, 4n * (b + 1n)),
  ],
];

/** Around the sizes where a value moves between a small integer, a double, limbs and BigInt. */
const WIDTHS = [8, 16, 26, 27, 31, 32, 33, 52, 53, 54, 64, 65, 96, 128];

const OPERATIONS = CASES.map(
  ([text]) => `let N : integer = UInt(imm);
    let a : bits(N) = _Z[[1]][N-1:0]; let b : bits(N) = _Z[[2]][N-1:0];
    var r : integer = 0;
    ${text}
    _Z[[0]][511:0] = r[511:0];`,
);

function operands(width: number) {
  const [next, top] = [seeded(width * 7919), 1n << BigInt(width - 1)];
  const edges = [0n, 1n, top - 1n, top, 2n * top - 1n, u(width, 0xffff_ffffn), u(width, 1n << 32n)];
  const random = () =>
    u(
      width,
      [0, 1, 2, 3].reduce((value) => (value << 32n) | BigInt(next()), 0n),
    );
  const mixed = Array.from(
    { length: 40 },
    (_, at) => [random(), random() >> BigInt(at % 2 ? next() % width : 0)] as const,
  );
  return [...edges.flatMap((a) => edges.map((b) => [a, b] as const)), ...mixed];
}

describe("compiled pseudocode", async () => {
  const [CONTROL, MISSING] = [CASES.length, CASES.length + 1];
  const others = ["PSTATE.DIT = _R[[0]][0];", "if _R[[0]][0] == '1' then Absent(); end; _R[[1]] = Ones{64};"];
  const db = await built(toyInstructions([...OPERATIONS, ...others], DECLARATIONS), afterAll);

  it.each(CASES.map(([text, model], position) => ({ text, model, position })))("$text", ({ model, position }) => {
    const memory = new FlatMemory();
    memory.map(0n, bytesOf(WIDTHS.flatMap((width) => [toyWord(position, width), 0])));
    const machine = new Machine(db, { vl: 512, memory });
    for (const [at, width] of WIDTHS.entries()) {
      const word = toyWord(position, width);
      expect(machine.compile(word).source).toContain("function instruction");
      for (const [a, b] of operands(width)) {
        for (const way of ["execute", "run"]) {
          for (const [name, value] of Object.entries({ PC: 8 * at, Z0: 0x5a5a, Z1: a, Z2: b }))
            machine.set(name, value);
          const { outcome } = way === "run" ? machine.run(1) : machine.execute(word);
          const inputs = `${way} at ${width} bits on ${a} and ${b}`;
          expect([outcome, s(512, machine.get("Z0"))], inputs).toEqual(["ok", model(a, b, width, BigInt(width))]);
        }
      }
    }
  });

  it("evaluates a write to control state on the state itself", () => {
    const machine = new Machine(db);
    const { source, execute } = machine.compile(toyWord(CONTROL));
    expect(source).toContain("because of a write to PSTATE.DIT");
    for (const value of [1n, 0n]) {
      machine.set("X0", value);
      expect([execute().outcome, machine.get("PSTATE.DIT")]).toEqual(["ok", value]);
    }
  });

  it("fails only an execution that reaches a name without a definition", () => {
    const machine = new Machine(db);
    expect([machine.execute(toyWord(MISSING)).outcome, machine.get("W1")]).toEqual(["ok", 0xffff_ffffn]);
    machine.set("X0", 1);
    expect(machine.execute(toyWord(MISSING))).toMatchObject({
      outcome: "unsupported",
      missing: expect.stringContaining("Absent"),
    });
  });
});
