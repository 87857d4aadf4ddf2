import { Unsupported } from "../runtime/helpers.js";
import type { Real } from "../runtime/real.js";
import type { Compilation } from "./compilation.js";
import * as integers from "./integers.js";
import { limbCount } from "./limbs.js";
import {
  as,
  type Bits,
  bool,
  constantBits,
  type Group,
  type Int,
  int,
  type Limb,
  NeedsConstant,
  type Value,
} from "./values.js";

const groupKeys = new WeakMap<Group, string>();

/** Equal for values that compile alike: the same constants, and variables of the same form, which show as `?`. */
export function shapeKey(value: Value): string {
  const limbs = (all: readonly Limb[] | undefined): string =>
    all?.map((limb) => (typeof limb === "string" ? "?" : limb)).join() ?? "?";
  switch (value.kind) {
    case "bits":
      return `${value.width}${value.layout ?? ""}'${value.value?.toString(32) ?? limbs(value.limbs)}`;
    case "int":
      return value.value?.toString() ?? `?${value.min}:${value.max}:${value.number ? "n" : limbs(value.limbs)}`;
    case "text":
      return JSON.stringify(value.text).replaceAll("?", "\\q");
    case "group": {
      const key = groupKeys.get(value) ?? `(${value.items.map(shapeKey).join(" ")})`;
      groupKeys.set(value, key);
      return key;
    }
    default:
      return `${value.kind[0]}${typeof value.code === "string" ? "?" : value.code}`;
  }
}

/** The value with each of its variables replaced, in a fixed order. */
export function mapVariables(value: Value, replace: (name: string) => string): Value {
  const limbs = (all: readonly Limb[] | undefined): Limb[] | undefined =>
    all?.map((limb) => (typeof limb === "string" ? replace(limb) : limb));
  switch (value.kind) {
    case "bits":
      return value.value !== undefined
        ? value
        : { ...value, limbs: limbs(value.limbs), big: value.big && replace(value.big) };
    case "int":
      if (value.value !== undefined) return value;
      return integers.dynamicInt(
        value,
        value.number
          ? { number: replace(value.number) }
          : { limbs: limbs(value.limbs), big: value.big && replace(value.big) },
      );
    case "text":
      return value;
    case "group":
      return shapeKey(value).includes("?")
        ? { ...value, items: value.items.map((item) => mapVariables(item, replace)) }
        : value;
    default:
      return typeof value.code === "string" ? { ...value, code: replace(value.code) } : value;
  }
}

export function variablesOf(value: Value): string[] {
  const names: string[] = [];
  mapVariables(value, (name) => names[names.push(name) - 1] as string);
  return names;
}

/** The constant that a value turned out to be, given what its variables held, in the order of `variablesOf`. */
export function materialise(value: Value, held: unknown[]): Value {
  const joined = (limbs: readonly Limb[]): bigint =>
    limbs.reduce(
      (whole, limb, at) =>
        whole | (BigInt(((typeof limb === "string" ? held.shift() : limb) as number) >>> 0) << BigInt(32 * at)),
      0n,
    );
  switch (value.kind) {
    case "bits":
      return value.value !== undefined
        ? value
        : constantBits(value.limbs ? joined(value.limbs) : (held.shift() as bigint), value.width, value.layout);
    case "int":
      if (value.value !== undefined) return value;
      if (value.number || !value.limbs) return int(held.shift() as bigint | number);
      return int(
        (value.min ?? 0n) < 0n ? BigInt.asIntN(32 * value.limbs.length, joined(value.limbs)) : joined(value.limbs),
      );
    case "text":
      return value;
    case "group":
      return { ...value, items: value.items.map((item) => materialise(item, held)) };
    default:
      return typeof value.code === "string" ? ({ ...value, code: held.shift() } as Value) : value;
  }
}

function joinBits(c: Compilation, all: readonly Bits[], fresh: () => string, widen: boolean): Bits {
  const [first] = all as [Bits];
  const { width, layout } = first;
  if (all.some((other) => other.width !== width)) throw new NeedsConstant("a width that depends on data");
  if (
    all.every(
      ({ value, big }) => (first.value ?? first.big) !== undefined && value === first.value && big === first.big,
    )
  )
    return first;
  if (width > c.bits.widest) return { kind: "bits", width, layout, big: fresh() };
  const limbs = all.map((each) => (each.big ? [] : c.bits.limbsOf(each)));
  const same = (at: number): boolean => limbs.every((other) => other[at] !== undefined && other[at] === limbs[0]?.[at]);
  const positions = Array.from({ length: limbCount(width) }, (_, at) => at);
  if (positions.every(same)) return first;
  return {
    kind: "bits",
    width,
    layout,
    limbs: positions.map((at) => (same(at) && !widen ? (limbs[0]?.[at] as Limb) : fresh())),
  };
}

function joinInts(all: readonly Int[], fresh: () => string): Int {
  const range = integers.hull(all.flatMap(({ min, max }) => [min, max]));
  return integers.dynamicInt(range, integers.isSafe(range) ? { number: fresh() } : { big: fresh() });
}

/** A value that can stand for each of these. What they share stays, and the rest gets variables from `fresh`. */
export function join(c: Compilation, all: readonly Value[], fresh: () => string, widen = false): Value {
  const [first] = all as [Value];
  if (all.every((other) => other === first)) return first;
  switch (first.kind) {
    case "bits":
      return joinBits(
        c,
        all.map((each) => as("bits", each)),
        fresh,
        widen,
      );
    case "int":
      return joinInts(
        all.map((each) => as("int", each)),
        fresh,
      );
    case "text":
      return first;
    case "group": {
      const groups = all.map((each) => as("group", each));
      if (groups.some(({ items }) => items.length !== first.items.length))
        throw new Unsupported("pseudocode whose branches give different types");
      return {
        ...first,
        items: first.items.map((_, at) =>
          join(
            c,
            groups.map(({ items }) => items[at] as Value),
            fresh,
            widen,
          ),
        ),
      };
    }
    default:
      return all.every((other) => as(first.kind, other).code === first.code) ? first : { ...first, code: fresh() };
  }
}

export function realCode(c: Compilation, code: Real | string): string {
  return typeof code === "string" ? code : c.out.constant(code);
}

/** Gives the variables of a joined value what they hold on one path. Only those in `own` belong to the join. */
export function assignJoined(c: Compilation, joined: Value, value: Value, own: ReadonlySet<string>): void {
  const set = (name: unknown, code: () => Limb | boolean | undefined): void => {
    if (typeof name === "string" && own.has(name)) c.out.define(name, String(code()));
  };
  if (joined.kind === "group")
    for (const [at, item] of joined.items.entries()) assignJoined(c, item, as("group", value).items[at] as Value, own);
  else if (joined.kind === "bits") {
    set(joined.big, () => c.bits.bigOf(as("bits", value)));
    const limbs = joined.limbs?.some((limb) => own.has(limb as string)) ? c.bits.limbsOf(as("bits", value)) : [];
    for (const [at, limb] of limbs.entries()) set(joined.limbs?.[at], () => limb);
  } else if (joined.kind === "int") {
    set(joined.number, () => integers.numberOf(c.out, as("int", value)));
    set(joined.big, () => integers.bigOf(c.out, as("int", value)));
  } else if (joined.kind === "real") set(joined.code, () => realCode(c, as("real", value).code));
  else if (joined.kind !== "text") set(joined.code, () => as(joined.kind, value).code);
}

export const negation = (c: Compilation, { code }: { code: boolean | string }) =>
  bool(typeof code === "boolean" ? !code : c.out.pure(`!${code}`));
