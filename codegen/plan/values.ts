import type { Field, FieldValue } from "../../query/index.js";
import { grouped, hex, Namespace, word } from "../text.js";
import type { PlannedValue } from "./types.js";

const LONGEST_NAME = 3;

/** A meaning of a few words, such as "Inner Shareable", is the value's name. So is the feature that it identifies. */
function nameOf({ description = "" }: Field, { value, meaning }: FieldValue): string | undefined {
  const identified = [...description.matchAll(/(FEAT_\w+) implements the functionality \w+ by the value (0b[01]+)/g)];
  const features = identified.filter(([, , bits = ""]) => BigInt(bits) === BigInt(value));
  if (features.length === 1) return features[0]?.[1];
  const [sentence = ""] = meaning.split(/\.(?:\s|$)|\n/);
  const isName = /^\w[\w -]*$/.test(sentence) && sentence.split(" ").length <= LONGEST_NAME;
  return isName ? word(sentence).toUpperCase() : undefined;
}

/** The exact values of a field, over all the layouts that have it at one place. One without a name goes by its digits. */
export function planValues(
  fields: readonly [Field, ...Field[]],
  isPossible: (condition: string | undefined) => boolean,
  prose: boolean,
): PlannedValue[] {
  const { width } = fields[0];
  const listed = fields.flatMap((field) =>
    field.values
      .filter(({ value }) => /^(0b[01]+|0x[\da-f]+|\d+)$/i.test(value) && BigInt(value) >> BigInt(width) === 0n)
      .map((each) => ({ ...each, value: BigInt(each.value), name: nameOf(field, each) })),
  );
  const ids = new Namespace();
  return grouped(listed, ({ value }) => value).flatMap((alike) => {
    const possible = alike.filter(({ condition }) => isPossible(condition));
    const [{ value, name }] = alike;
    const meanings = [...new Set(possible.map(({ meaning }) => meaning))];
    const isNamed = name !== undefined && listed.every((other) => (other.value === value) === (other.name === name));
    const description = prose ? meanings.join(" Or: ") : undefined;
    if (possible.length === 0 || (width === 1 && !isNamed && !description)) return [];
    const digits = width > 4 ? hex(value) : `0b${value.toString(2).padStart(width, "0")}`;
    return [{ id: ids.claim(isNamed ? name : digits), value, description }];
  });
}
