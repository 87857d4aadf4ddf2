import { HELPERS, Unsupported } from "../runtime/helpers.js";
import { chooseValue } from "./branches.js";
import type { Call, Compilation, Intrinsic } from "./compilation.js";
import { bigOf, dynamicInt, fromBig, numberOf } from "./integers.js";
import { applyUnary, less, realMethod, toReal } from "./operators.js";
import { as, type Bits, constantBits, type Int, int, knownNumber, type Value } from "./values.js";

const first = ({ args }: Call): Bits => as("bits", args[0]);

/** The result's width: a parameter in ASL1, an argument or the context in ASL0. */
function resultWidth(call: Call, position: number): number {
  const given = call.parameters[0] ?? call.args[position];
  if (!given && call.wanted === undefined) throw new Unsupported(`${call.name} without a width`);
  return given ? knownNumber(given) : (call.wanted as number);
}

function counted(method: "bitCount" | "highestBit" | "lowestBit"): Intrinsic {
  return (c, call) => {
    const source = first(call);
    const { value, width, limbs } = source;
    if (value !== undefined) return int(HELPERS[method](value, width));
    const code =
      method === "highestBit" && limbs?.length === 1
        ? `31 - Math.clz32(${limbs[0]})`
        : `rt.${method}(${c.bits.bigOf(source)}, ${width})`;
    return dynamicInt({ min: method === "highestBit" ? -1n : 0n, max: BigInt(width) }, { number: c.out.pure(code) });
  };
}

function rounded(method: "floor" | "log2"): Intrinsic {
  return (c, { args }) => {
    const { code } = toReal(c, args[0]);
    return typeof code === "string"
      ? fromBig(c.out, `${code}.${method}()`, method === "log2" ? { min: -(2n ** 40n), max: 2n ** 40n } : {})
      : int(code[method]());
  };
}

/** The result is no further out than the tighter bound, which is what keeps a clamped value small. */
function extreme(c: Compilation, a: Value | undefined, b: Value | undefined, greatest: boolean): Value {
  if (!a || !b) throw new Unsupported(`${greatest ? "Max" : "Min"} without two arguments`);
  const chosen = chooseValue(
    c,
    greatest ? less(c, a, b) : less(c, b, a),
    () => b,
    () => a,
  );
  if (chosen.kind !== "int" || chosen.value !== undefined || chosen === a || chosen === b) return chosen;
  const bounds = [a, b].flatMap((side) => as("int", side)[greatest ? "min" : "max"] ?? []);
  const tightest = bounds.length > 0 ? bounds.reduce((x, y) => (x < y === greatest ? y : x)) : undefined;
  const range = greatest ? { min: tightest, max: chosen.max } : { min: chosen.min, max: tightest };
  if (range.min === undefined || range.max === undefined) return chosen;
  return chosen.number
    ? dynamicInt(range, { number: numberOf(c.out, chosen) })
    : fromBig(c.out, bigOf(c.out, chosen), range);
}

const shifted =
  (kind: "LSL" | "LSR" | "ASR" | "ROR"): Intrinsic =>
  (c, call) =>
    c.bits.shift(kind, first(call), as("int", call.args[1]) as Int);

/** The part of ASL's standard library that works on the representations. The rest is ASL, in standard.asl. */
export const STANDARD_LIBRARY: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries<Intrinsic>({
    UInt: (c, call) => c.bits.toInt(first(call), false),
    SInt: (c, call) => c.bits.toInt(first(call), true),
    Len: (_, call) => int(first(call).width),
    Zeros: (c, call) => c.bits.zeros(resultWidth(call, 0)),
    Ones: (c, call) => c.bits.not(c.bits.zeros(resultWidth(call, 0))),
    IsZero: (c, call) => c.bits.equal(first(call), constantBits(0n, first(call).width)),
    IsOnes: (c, call) => c.bits.equal(first(call), constantBits(-1n, first(call).width)),
    ZeroExtend: (c, call) => c.bits.extend(first(call), resultWidth(call, 1), false),
    SignExtend: (c, call) => c.bits.extend(first(call), resultWidth(call, 1), true),
    Replicate: (c, call) =>
      c.bits.replicate(
        first(call),
        call.args[1] ? knownNumber(call.args[1]) : Math.floor(resultWidth(call, 1) / first(call).width),
      ),
    LSL: shifted("LSL"),
    LSR: shifted("LSR"),
    ASR: shifted("ASR"),
    ROR: shifted("ROR"),
    BitCount: counted("bitCount"),
    HighestSetBit: counted("highestBit"),
    HighestSetBitNZ: counted("highestBit"),
    LowestSetBit: counted("lowestBit"),
    LowestSetBitNZ: counted("lowestBit"),
    Min: (c, { args: [a, b] }) => extreme(c, a, b, false),
    Max: (c, { args: [a, b] }) => extreme(c, a, b, true),
    Abs: (c, { args: [a] }) =>
      a?.kind === "real" ? realMethod(c, a, "abs") : extreme(c, as("int", a), applyUnary(c, "-", as("int", a)), true),
    Real: (c, { args }) => toReal(c, args[0]),
    RoundDown: rounded("floor"),
    ILog2: rounded("log2"),
    FloorLog2: rounded("log2"),
    SqrtRounded: (c, { args }) => realMethod(c, as("real", args[0]), "squareRoot", as("int", args[1])),
  }),
);
