import { callWhenNeeded } from "../compile/calls.js";
import type { Compilation, Intrinsic } from "../compile/compilation.js";
import { as, type Limb } from "../compile/values.js";

/** A primitive gives this NaN for a case that it leaves to the pseudocode. */
export const DECLINED = 0x7fc00000;
const DEFAULT_NAN = 1n << 25n;
const INEXACT = 1 << 4;

const singles = new Float32Array(3);
const singleBits = new Int32Array(singles.buffer);
const doubles = new Float64Array(1);
const doubleBits = new Int32Array(doubles.buffer);

/**
 * Single precision with round to nearest, on the host's doubles. Only ordinary results are given here:
 * NaNs, infinities, overflow and underflow are declined. `words[fpsr]` takes the inexact flag.
 */
export function floatPrimitives(words: Int32Array, fpsr: number): Record<string, (...operands: number[]) => number> {
  /** Rounds `x + y`, where both are exact. */
  const roundedSum = (x: number, y: number): number => {
    const sum = x + y;
    const rounded = Math.fround(sum);
    singles[0] = rounded;
    const result = singleBits[0] as number;
    const exponent = (result >>> 23) & 255;
    // Every test is made every time: the engine discards its code on reaching one that it has not seen.
    const inexactSum = +(sum - x !== y) | +(sum - y !== x);
    doubles[0] = sum;
    // Rounding twice goes wrong only where the first rounding lands halfway between two singles.
    const halfway = +(((doubleBits[0] as number) & 0x1fffffff) === 0x10000000);
    if (+(exponent === 255) | (+(exponent < 2) & +(sum !== 0)) | (inexactSum & halfway)) return DECLINED;
    words[fpsr] = (words[fpsr] as number) | ((inexactSum | +(rounded !== sum)) * INEXACT);
    return result;
  };
  const load = (a: number, b: number): void => {
    singleBits[0] = a;
    singleBits[1] = b;
  };
  return {
    FPAdd(a, b) {
      load(a, b);
      return roundedSum(singles[0] as number, singles[1] as number);
    },
    FPSub(a, b) {
      load(a, b);
      return roundedSum(singles[0] as number, -(singles[1] as number));
    },
    FPMul(a, b) {
      load(a, b);
      return roundedSum((singles[0] as number) * (singles[1] as number), -0);
    },
    FPMulAdd(addend, a, b) {
      load(a, b);
      singleBits[2] = addend;
      return roundedSum((singles[0] as number) * (singles[1] as number), singles[2] as number);
    },
    /** From half precision, which is always exact. */
    FPConvert(half) {
      const exponent = (half >> 10) & 31;
      if (exponent === 31) return DECLINED;
      if (exponent !== 0) return ((half & 0x8000) << 16) | (((half & 0x7fff) << 13) + (112 << 23));
      singles[0] = (half & 0x3ff) * 2 ** -24;
      return ((half & 0x8000) << 16) | (singleBits[0] as number);
    },
  };
}

/** Emits the commonest case in place. Gives code for its result, and for whether that applies. */
type Shortcut = (c: Compilation, operands: readonly Limb[], fpsr: number) => [applies: string, result: string];

/** Once the inexact flag is set, a normal result needs no test of whether it is exact. */
function onHost(formula: (...operands: string[]) => string, roundsTwice = false): Shortcut {
  return ({ out }, operands, fpsr) => {
    const [real, raw] = [out.constant(singles), out.constant(singleBits)];
    const value = formula(...operands.map((_, at) => `${real}[${at}]`));
    const loads = operands.map((operand, at) => `${raw}[${at}] = ${operand}; `).join("");
    out.effect(`${loads}${real}[0] = ${roundsTwice ? `${out.constant(doubles)}[0] = ` : ""}${value}`);
    const result = out.read(`${raw}[0]`);
    const notHalfway = roundsTwice ? ` && (${out.constant(doubleBits)}[0] & 0x1fffffff) !== 0x10000000` : "";
    return [`w[${fpsr}] & ${INEXACT} && (${result} >>> 23 & 255) - 2 >>> 0 < 253${notHalfway}`, result];
  };
}

const normalHalf: Shortcut = (_, [half]) => [
  `(${half} >> 10 & 31) - 1 >>> 0 < 30`,
  `(${half} & 0x8000) << 16 | ((${half} & 0x7fff) << 13) + ${112 << 23}`,
];

/** Tries a primitive before the pseudocode, where the widths and the controls are those that it is written for. */
function accelerated(count: number, width: number, shortcut: Shortcut, fpsr: number): Intrinsic {
  return (c, call) => {
    const { name, args, parameters } = call;
    const control = args[count];
    const fits =
      args.slice(0, count).every((operand) => operand.kind === "bits" && operand.width === width) &&
      parameters[0]?.kind === "int" &&
      parameters[0].value === 32n;
    const raisesFlags = args.slice(count + 1).every((flag) => flag.kind !== "bool" || flag.code === true);
    const isOrdinary = control?.kind === "bits" && control.value !== undefined && (control.value & ~DEFAULT_NAN) === 0n;
    if (c.style.immediate || !fits || !raisesFlags || !isOrdinary) return undefined;
    const operands = args.slice(0, count).map((operand) => c.bits.limbsOf(as("bits", operand))[0] as Limb);
    const [applies, quick] = shortcut(c, operands, fpsr);
    const [result, primitive] = [c.out.fresh(), `rt.${name}(${operands.join(", ")})`];
    c.out.effect(
      `var ${result} = ${applies} ? ${quick} : (${result} = ${primitive}) !== ${DECLINED} ? ${result} : ${callWhenNeeded(c, call)}`,
    );
    return c.bits.fromLimbs([result], 32);
  };
}

export function floatIntrinsics(fpsr: number): Record<string, Intrinsic> {
  const single = (count: number, shortcut: Shortcut): Intrinsic => accelerated(count, 32, shortcut, fpsr);
  return {
    FPAdd: single(
      2,
      onHost((a, b) => `${a} + ${b}`),
    ),
    FPSub: single(
      2,
      onHost((a, b) => `${a} - ${b}`),
    ),
    FPMul: single(
      2,
      onHost((a, b) => `${a} * ${b}`),
    ),
    FPMulAdd: single(
      3,
      onHost((addend, a, b) => `${addend} + ${a} * ${b}`, true),
    ),
    FPConvert: accelerated(1, 16, normalHalf, fpsr),
  };
}
