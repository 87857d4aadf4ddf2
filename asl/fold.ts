import { LIMITS } from "../support/limits.js";
import { binary, bits, boolean, integer, numberOf, patternBits } from "./literals.js";
import type { BinaryOperator, Expression, ExpressionOf, Slice } from "./tree.js";

export function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

const isWidth = (value: bigint | undefined): value is bigint =>
  value !== undefined && value >= 0n && value <= LIMITS.valueBits;

function arithmetic(operator: BinaryOperator, a: bigint, b: bigint): bigint | boolean | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "DIV":
    case "DIVRM":
      return b === 0n ? undefined : floorDivide(a, b);
    case "MOD":
      return b === 0n ? undefined : a - b * floorDivide(a, b);
    case "^":
      return isWidth(b) && isWidth(b * BigInt(a.toString(2).length)) ? a ** b : undefined;
    case "<<":
      return isWidth(b) ? a << b : undefined;
    case ">>":
      return isWidth(b) ? a >> b : undefined;
    case "AND":
      return a & b;
    case "OR":
      return a | b;
    case "XOR":
      return a ^ b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
    default:
      return undefined;
  }
}

/** Arm's conditions compare fields with integers and with bits of another width, so numbers are compared. */
export function literalsEqual(left: Expression, right: Expression): boolean | undefined {
  if (left.kind === "boolean" && right.kind === "boolean") return left.value === right.value;
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a !== undefined && b !== undefined) return a === b;
  if (a === undefined || right.kind !== "bits") return undefined;
  const { mask, value } = patternBits(right.bits);
  return (a & mask) === value && a >> BigInt(right.bits.length) === 0n;
}

/** The result of an operator on literals, or the operation unchanged. */
export function foldBinary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  if (operator === "::" && left.kind === "bits" && right.kind === "bits" && left.bits.length < LIMITS.valueBits) {
    return { kind: "bits", bits: left.bits + right.bits };
  }
  const [a, b] = [numberOf(left), numberOf(right)];
  const result = a === undefined || b === undefined ? undefined : arithmetic(operator, a, b);
  if (result === undefined) return binary(operator, left, right);
  if (typeof result === "boolean") return boolean(result);
  return left.kind === "bits" ? bits(result, left.bits.length) : integer(result);
}

/** Where a slice starts and how wide it is, if its bounds are literals. */
export function sliceBounds(slice: Slice): { low: number; width: number } | undefined {
  let low: bigint | undefined;
  let width: bigint | undefined = 1n;
  if (slice.kind === "bit") low = numberOf(slice.at);
  else if (slice.kind === "range") {
    const high = numberOf(slice.high);
    low = numberOf(slice.low);
    width = high === undefined || low === undefined ? undefined : high - low + 1n;
  } else {
    width = numberOf(slice.width);
    low = numberOf(slice.kind === "from" ? slice.low : slice.index);
    if (slice.kind === "element" && low !== undefined && width !== undefined) low *= width;
  }
  return isWidth(low) && isWidth(width) ? { low: Number(low), width: Number(width) } : undefined;
}

export function foldSlice(node: ExpressionOf<"slice">): Expression {
  const value = numberOf(node.target);
  if (value === undefined) return node;
  let text = "";
  for (const slice of node.slices) {
    const bounds = sliceBounds(slice);
    const part = bounds && bits(value >> BigInt(bounds.low), bounds.width);
    if (part?.kind !== "bits") return node;
    text += part.bits;
  }
  return { kind: "bits", bits: text };
}

/** `target` with `value` put into one slice, if all are literals. */
export function foldInsert(target: Expression, slice: Slice, value: Expression): Expression | undefined {
  const bounds = sliceBounds(slice);
  if (!bounds || target.kind !== "bits" || value.kind !== "bits") return undefined;
  const end = target.bits.length - bounds.low;
  return { kind: "bits", bits: target.bits.slice(0, end - bounds.width) + value.bits + target.bits.slice(end) };
}

/** The standard library's functions that conditions use. ASL0 gives a width last, ASL1 as a parameter. */
export function foldStandardCall({ name, args, parameters }: ExpressionOf<"call">): Expression | undefined {
  const [first, second] = args;
  const value = numberOf(first);
  const size = numberOf(parameters?.[0] ?? args.at(-1));
  const width = isWidth(size) ? Number(size) : undefined;
  if (name === "Zeros" || name === "Ones")
    return width === undefined ? undefined : bits(name === "Ones" ? -1n : 0n, width);
  if (value === undefined) return undefined;
  const length = first?.kind === "bits" ? first.bits.length : 0;
  const other = numberOf(second);
  const sized = width !== undefined && (parameters?.length === 1 || args.length === 2);
  switch (name) {
    case "UInt":
      return integer(value);
    case "SInt":
      return integer(length > 0 ? BigInt.asIntN(length, value) : value);
    case "IsZero":
      return boolean(value === 0n);
    case "IsOnes":
      return boolean(BigInt.asIntN(length, value) === -1n);
    case "IsEven":
      return boolean((value & 1n) === 0n);
    case "IsOdd":
      return boolean((value & 1n) === 1n);
    case "BitCount":
      return integer(value.toString(2).replaceAll("0", "").length);
    case "ZeroExtend":
      return sized ? bits(value, width) : undefined;
    case "SignExtend":
      return sized ? bits(BigInt.asIntN(length, value), width) : undefined;
    case "LSL":
      return isWidth(other) ? bits(value << other, length) : undefined;
    case "Min":
      return other === undefined ? undefined : integer(value < other ? value : other);
    case "Max":
      return other === undefined ? undefined : integer(value > other ? value : other);
    default:
      return undefined;
  }
}

export const STANDARD_FUNCTIONS: ReadonlySet<string> = new Set(
  "Zeros Ones UInt SInt IsZero IsOnes IsEven IsOdd BitCount ZeroExtend SignExtend LSL Min Max".split(" "),
);
