import { Unsupported } from "../runtime/helpers.js";
import type { Real } from "../runtime/real.js";

/**
 * What the compiler knows of a value: the value itself, or the names of the JavaScript variables that will hold it.
 * A limb is 32 bits, held as a signed integer. Limbs come least significant first.
 */
export type Limb = number | string;

/** One of `value`, `limbs` and `big` (an unsigned bigint) is set. Bits above the width are zero. */
export interface Bits {
  readonly kind: "bits";
  readonly width: number;
  readonly value?: bigint | undefined;
  readonly limbs?: readonly Limb[] | undefined;
  readonly big?: string | undefined;
  /** The register or type that names its fields. */
  readonly layout?: string | undefined;
}

/** The range decides the form: a double where that is exact, else two's complement limbs or a bigint. */
export interface Int {
  readonly kind: "int";
  readonly value?: bigint | undefined;
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
  readonly number?: string | undefined;
  readonly limbs?: readonly Limb[] | undefined;
  readonly big?: string | undefined;
}

export type Bool = Readonly<{ kind: "bool"; code: boolean | string }>;
export type Label = Readonly<{ kind: "label"; code: number | string }>;
export type Rational = Readonly<{ kind: "real"; code: Real | string }>;
export type Text = Readonly<{ kind: "text"; text: string }>;
/** A tuple or an array, or with `names` a record. */
export type Group = Readonly<{ kind: "group"; items: readonly Value[]; names?: readonly string[] | undefined }>;
export type Value = Bits | Int | Bool | Label | Rational | Text | Group;

export const YES: Bool = { kind: "bool", code: true };
export const NO: Bool = { kind: "bool", code: false };
export const NOTHING: Group = { kind: "group", items: [] };

export const bool = (code: boolean | string): Bool =>
  code === true ? YES : code === false ? NO : { kind: "bool", code };
export const tuple = (...items: Value[]): Group => ({ kind: "group", items });

export function int(number: bigint | number): Int {
  const value = BigInt(number);
  return { kind: "int", value, min: value, max: value, number: undefined, limbs: undefined, big: undefined };
}

export function constantBits(value: bigint, width: number, layout?: string): Bits {
  return { kind: "bits", width, value: BigInt.asUintN(width, value), limbs: undefined, big: undefined, layout };
}

const labelIds = new Map<string, number>();
const labelNames: string[] = [];

export function label(name: string): Label {
  if (!labelIds.has(name)) labelIds.set(name, labelNames.push(name) - 1);
  return { kind: "label", code: labelIds.get(name) as number };
}

/** Thrown where the compiler needs to know a value, such as a width, that is only known at run time. */
export class NeedsConstant {
  readonly what: string;
  /** Only the function that needs the value tries another way. */
  retried = false;

  constructor(what: string) {
    this.what = what;
  }
}

export function labelName(value: Value | undefined): string {
  const { code } = as("label", value);
  if (typeof code === "string") throw new NeedsConstant("a choice that depends on data");
  return labelNames[code] as string;
}

export function as<Kind extends Value["kind"]>(kind: Kind, value: Value | undefined): Extract<Value, { kind: Kind }> {
  if (value?.kind !== kind)
    throw new Unsupported(`pseudocode that has ${value?.kind ?? "nothing"} where ${kind} is needed`);
  return value as Extract<Value, { kind: Kind }>;
}

export function knownNumber(value: Value | undefined, what = "a width that depends on data"): number {
  const known = (value?.kind === "bits" ? value : as("int", value)).value;
  if (known === undefined) throw new NeedsConstant(what);
  return Number(known);
}
