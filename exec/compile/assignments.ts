import { fieldOf } from "../../asl/literals.js";
import type { Expression, ExpressionOf, Slice } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import { callFunction, elementSlice, operandsOf } from "./calls.js";
import type { Compilation, Frame } from "./compilation.js";
import { boundsOf, evaluate, globalNamed, placeOf } from "./expressions.js";
import { fieldLocation, positionIn, readField } from "./fields.js";
import { as, type Bits, int, knownNumber, type Value } from "./values.js";

function withSlices(c: Compilation, frame: Frame, whole: Bits, slices: readonly Slice[], value: Bits): Bits {
  let [result, below] = [whole, value.width];
  for (const { low, width } of slices.map((slice) => boundsOf(c, frame, slice))) {
    below -= width;
    result = c.bits.insert(result, low, c.bits.slice(value, int(below), width));
  }
  return result;
}

function assignSlice(c: Compilation, frame: Frame, { target, slices }: ExpressionOf<"slice">, value: Bits): void {
  const place = placeOf(c, frame, target);
  const bounds = place && slices.length === 1 ? boundsOf(c, frame, slices[0] as Slice) : undefined;
  if (place && bounds?.low.value === 0n) place.store(c, 0, value);
  else assign(c, frame, target, withSlices(c, frame, as("bits", evaluate(c, frame, target)), slices, value));
}

function assignField(c: Compilation, frame: Frame, { target, name }: ExpressionOf<"field">, value: Value): void {
  const whole = evaluate(c, frame, target);
  if (whole.kind === "group") {
    const at = positionIn(whole, name);
    assign(c, frame, target, { ...whole, items: whole.items.with(at, keepingLayout(whole.items[at], value)) });
    return;
  }
  const { frame: inner, place } = fieldLocation(c, as("bits", whole), name);
  // A field that the processor lacks ignores writes.
  if (place?.kind === "slice")
    assign(c, frame, target, withSlices(c, inner, as("bits", whole), place.slices, as("bits", value)));
}

function keepingLayout(old: Value | undefined, value: Value): Value {
  return old?.kind === "bits" && value.kind === "bits" && old.layout !== undefined && value.layout === undefined
    ? { ...value, layout: old.layout }
    : value;
}

/** Divides bits among targets, the first of which takes the most significant. */
function assignParts(
  c: Compilation,
  frame: Frame,
  parts: readonly Readonly<{ target: Expression; width: number }>[],
  value: Bits,
): void {
  let below = value.width;
  for (const { target, width } of parts) {
    below -= width;
    assign(c, frame, target, c.bits.slice(value, int(below), width));
  }
}

export function assign(c: Compilation, frame: Frame, target: Expression, value: Value): void {
  if (target.kind === "name" && frame.variables.has(target.name)) {
    frame.variables.set(target.name, keepingLayout(frame.variables.get(target.name), value));
    return;
  }
  const place = placeOf(c, frame, target);
  if (place) {
    place.store(c, 0, as("bits", value));
    return;
  }
  switch (target.kind) {
    case "discard":
      break;
    case "name": {
      const global = globalNamed(c, target.name);
      if (global) c.host.writeGlobal(c, target.name, global.initial, value);
      else if (c.host.declarations(target.name).length > 0)
        callFunction(c, { name: target.name, parameters: [], args: [] }, value);
      // ASL0 declares a variable by assigning to it.
      else if (/^[a-z]/.test(target.name)) frame.variables.set(target.name, value);
      else throw new Unsupported(target.name);
      break;
    }
    case "tuple":
      for (const [at, item] of target.items.entries()) assign(c, frame, item, as("group", value).items[at] as Value);
      break;
    case "slice":
      assignSlice(c, frame, target, as("bits", value));
      break;
    case "field":
      assignField(c, frame, target, value);
      break;
    case "fields":
      assignParts(
        c,
        frame,
        target.names.map((name) => ({
          target: fieldOf(target.target, name),
          width: as("bits", readField(c, frame, target.target, name)).width,
        })),
        as("bits", value),
      );
      break;
    case "index": {
      const array = as("group", evaluate(c, frame, target.target));
      const at = knownNumber(evaluate(c, frame, target.index), "an index that depends on data");
      if (!array.items[at]) throw new Unsupported("an index outside its array");
      assign(c, frame, target.target, { ...array, items: array.items.with(at, value) });
      break;
    }
    case "call": {
      const element = elementSlice(target);
      if (element) assignSlice(c, frame, element, as("bits", value));
      else callFunction(c, operandsOf(c, frame, target, value.kind === "bits" ? value.width : undefined), value);
      break;
    }
    default:
      throw new Unsupported(`an assignment to ${target.kind}`);
  }
}
