import type { Type } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import { Real } from "../runtime/real.js";
import type { Compilation, Frame } from "./compilation.js";
import { evaluate } from "./expressions.js";
import { constantBits, int, knownNumber, label, NO, type Value } from "./values.js";

export const emptyFrame = (): Frame => ({ variables: new Map(), exits: [] });

const BUILT_IN: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["boolean", NO],
  ["real", { kind: "real", code: new Real(0n) }],
  ["string", { kind: "text", text: "" }],
]);

export function declaredType(c: Compilation, name: string): Type | undefined {
  return c.host.declarations(name).flatMap((declaration) => (declaration.kind === "type" && declaration.type) || [])[0];
}

/** A type such as FPCR_Type comes from its register's rows. One such as SCTLRType serves a register of any level. */
function namedZero(c: Compilation, name: string): Value {
  const key = `type ${name}`;
  const [known] = (c.style.memo.get(key) ?? [BUILT_IN.get(name)]) as (Value | undefined)[];
  if (known) return known;
  const type = declaredType(c, name);
  const [, stem, exact] = /^(\w+?)(_?)Type$/.exec(name) ?? [];
  const register = stem === undefined || exact ? stem : `${stem}_EL1`;
  if (!type && register === undefined) throw new Unsupported(name);
  const zero = type
    ? zeroOf(c, emptyFrame(), type)
    : constantBits(0n, c.host.place(register ?? "")?.width ?? c.host.place(register ?? "", 0)?.width ?? 64, register);
  const value = zero.kind === "bits" && type?.kind === "bits" && type.fields ? { ...zero, layout: name } : zero;
  c.style.memo.set(key, [value]);
  return value;
}

/** The value that a variable of this type starts with. */
export function zeroOf(c: Compilation, frame: Frame, type: Type): Value {
  switch (type.kind) {
    case "named":
      return namedZero(c, type.name);
    case "integer":
      return int(0);
    case "bits":
      return c.bits.zeros(knownNumber(evaluate(c, frame, type.width)));
    case "tuple":
      return { kind: "group", items: type.items.map((item) => zeroOf(c, frame, item)) };
    case "array":
      return {
        kind: "group",
        items: new Array(c.bits.zeros(knownNumber(evaluate(c, frame, type.length))).width).fill(
          zeroOf(c, frame, type.element),
        ),
      };
    case "enumeration":
      return label(type.labels[0] ?? "");
    case "record":
      return {
        kind: "group",
        names: type.fields.map(({ name }) => name),
        items: type.fields.map((field) => zeroOf(c, frame, field.type)),
      };
  }
}

/** A value as one of a named type, which for bits may give it fields. */
export function withType(c: Compilation, value: Value, type: Type | undefined): Value {
  if (value.kind !== "bits" || type?.kind !== "named") return value;
  const zero = namedZero(c, type.name);
  // Where two registers share a type, each keeps its own fields.
  const keepsOwn = value.layout !== undefined && !type.name.endsWith("_Type");
  return zero.kind === "bits" && zero.layout !== undefined && zero.layout !== value.layout && !keepsOwn
    ? { ...value, layout: zero.layout }
    : value;
}

export function widthOfType(c: Compilation, frame: Frame, type: Type | undefined): number | undefined {
  const zero = type?.kind === "bits" || type?.kind === "named" ? zeroOf(c, frame, type) : undefined;
  return zero?.kind === "bits" ? zero.width : undefined;
}
