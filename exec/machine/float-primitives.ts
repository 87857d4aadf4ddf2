import { chooseValue } from "../compile/branches.js";
import { callWhenNeeded } from "../compile/calls.js";
import type { Intrinsic } from "../compile/compilation.js";
import { as, bool } from "../compile/values.js";

/** A primitive gives this NaN for a case that it leaves to the pseudocode. */
export const DECLINED = 0x7fc00000;
const DEFAULT_NAN = 1n << 25n;

/**
 * Single precision with round to nearest, on the host's doubles. Only ordinary results are given here:
 * NaNs, infinities, overflow and underflow are declined. `words[fpsr]` takes the inexact flag.
 */
export function floatPrimitives(words: Int32Array, fpsr: number): Record<string, (...operands: number[]) => number> {
  const INEXACT = 1 << 4;
  const singles = new Float32Array(3);
  const singleBits = new Int32Array(singles.buffer);
  const doubles = new Float64Array(1);
  const doubleBits = new Int32Array(doubles.buffer);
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

/** Tries a primitive before the pseudocode, where the widths and the controls are those that it is written for. */
function accelerated(operands: number, width: number): Intrinsic {
  return (c, call) => {
    const { name, args, parameters } = call;
    const control = args[operands];
    const fits =
      args.slice(0, operands).every((operand) => operand.kind === "bits" && operand.width === width) &&
      parameters[0]?.kind === "int" &&
      parameters[0].value === 32n;
    const raisesFlags = args.slice(operands + 1).every((flag) => flag.kind !== "bool" || flag.code === true);
    if (
      c.style.immediate ||
      !fits ||
      !raisesFlags ||
      control?.kind !== "bits" ||
      control.value === undefined ||
      (control.value & ~DEFAULT_NAN) !== 0n
    )
      return undefined;
    const result = c.out.result(
      `rt.${name}(${args
        .slice(0, operands)
        .map((operand) => c.bits.limbsOf(as("bits", operand))[0])
        .join(", ")})`,
    );
    return chooseValue(
      c,
      bool(c.out.pure(`${result} === ${DECLINED}`)),
      () => c.bits.fromLimbs([callWhenNeeded(c, call)], 32),
      () => c.bits.fromLimbs([result], 32),
    );
  };
}

export const FLOAT_INTRINSICS: Readonly<Record<string, Intrinsic>> = {
  FPAdd: accelerated(2, 32),
  FPSub: accelerated(2, 32),
  FPMul: accelerated(2, 32),
  FPMulAdd: accelerated(3, 32),
  FPConvert: accelerated(1, 16),
};
