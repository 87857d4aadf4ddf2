import type { BinaryOperator, Expression, ExpressionOf } from "./tree.js";

export const TRUE: Expression = { kind: "boolean", value: true };
export const FALSE: Expression = { kind: "boolean", value: false };

export const boolean = (value: boolean): Expression => (value ? TRUE : FALSE);
export const integer = (value: bigint | number): Expression => ({ kind: "integer", value: BigInt(value) });
export const named = (name: string): Expression => ({ kind: "name", name });
export const fact = (value: string): Expression => ({ kind: "string", value });
export const call = (name: string, ...args: Expression[]): ExpressionOf<"call"> => ({ kind: "call", name, args });
export const fieldOf = (target: Expression, name: string): Expression => ({ kind: "field", target, name });

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

export function bits(value: bigint, width: number): Expression {
  return { kind: "bits", bits: width === 0 ? "" : BigInt.asUintN(width, value).toString(2).padStart(width, "0") };
}

export function sliceOf(target: Expression, ranges: readonly Readonly<{ msb: number; lsb: number }>[]): Expression {
  const slices = ranges.map(({ msb, lsb }) =>
    msb === lsb
      ? { kind: "bit" as const, at: integer(lsb) }
      : { kind: "range" as const, high: integer(msb), low: integer(lsb) },
  );
  return { kind: "slice", target, slices };
}

/** True, false, or `undefined` for a condition that is not decided. */
export function truthOf(expression: Expression): boolean | undefined {
  return expression.kind === "boolean" ? expression.value : undefined;
}

/** The number in an integer, or in bits that hold no `x`. */
export function numberOf(expression: Expression | undefined): bigint | undefined {
  if (expression?.kind === "integer") return expression.value;
  return expression?.kind === "bits" && !expression.bits.includes("x") ? BigInt(`0b0${expression.bits}`) : undefined;
}

export function isLiteral({ kind }: Expression): boolean {
  return kind === "integer" || kind === "bits" || kind === "boolean";
}

/** The bits that a pattern such as `01x` fixes, and their values. */
export function patternBits(pattern: string): { mask: bigint; value: bigint } {
  return {
    mask: BigInt(`0b0${pattern.replaceAll("0", "1").replaceAll("x", "0")}`),
    value: BigInt(`0b0${pattern.replaceAll("x", "0")}`),
  };
}
