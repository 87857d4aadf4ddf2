import { looksLikeRegister } from "../../asl/canonical.js";
import { fieldOf, named } from "../../asl/literals.js";
import type { Expression } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Compilation, Frame } from "./compilation.js";
import { evaluate, evaluateTest, placeOf } from "./expressions.js";
import { declaredType } from "./types.js";
import { as, type Bits, constantBits, type Group, NeedsConstant, type Value } from "./values.js";

export const SELF = "self";

/** Where a field lies in a value, as a slice of `self`. One that the processor lacks is a constant, and one that no row describes is nothing. */
export function fieldLocation(
  c: Compilation,
  whole: Bits,
  name: string,
): { frame: Frame; place: Expression | undefined } {
  if (whole.layout === undefined) throw new Unsupported(`the field ${name} of a value without fields`);
  const frame: Frame = { variables: new Map([[SELF, whole]]), exits: [] };
  const type = declaredType(c, whole.layout);
  const slices = type?.kind === "bits" ? type.fields?.find((field) => field.name === name)?.slices : undefined;
  let place: Expression | undefined = slices
    ? { kind: "slice", target: named(SELF), slices }
    : c.host.fieldPlace(c, whole.layout, name);
  while (place?.kind === "conditional") {
    const { code } = evaluateTest(c, frame, place.test);
    if (typeof code === "string") throw new NeedsConstant("a layout that depends on data");
    place = code ? place.consequent : place.alternative;
  }
  return { frame, place };
}

export function positionIn(record: Group, name: string): number {
  const at = record.names?.indexOf(name) ?? -1;
  if (at < 0) throw new Unsupported(`the field ${name}`);
  return at;
}

/** A register that the pseudocode names and the database lacks. Nothing can have set it. */
function missingRegister(c: Compilation, frame: Frame, target: Expression): Bits | undefined {
  if (
    (target.kind !== "call" && target.kind !== "name") ||
    frame.variables.has(target.name) ||
    !looksLikeRegister(target.name)
  )
    return undefined;
  return c.host.declarations(target.name).length === 0 && !placeOf(c, frame, target)
    ? constantBits(0n, 64, target.name)
    : undefined;
}

export function readField(c: Compilation, frame: Frame, target: Expression, name: string): Value {
  const state = placeOf(c, frame, fieldOf(target, name));
  if (state) return state.load(c, 0, state.width);
  const whole = missingRegister(c, frame, target) ?? evaluate(c, frame, target);
  if (whole.kind === "group") return whole.items[positionIn(whole, name)] as Value;
  const location = fieldLocation(c, as("bits", whole), name);
  return location.place ? evaluate(c, location.frame, location.place) : constantBits(0n, 1);
}
