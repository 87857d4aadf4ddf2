import { withIndex } from "../asl/canonical.js";
import { simplify } from "../asl/evaluate.js";
import { type BitRange, maskOf, rangesOf } from "../schema/bits.js";
import { elementName } from "../schema/names.js";
import type { FieldInput } from "../schema/register.js";
import { span } from "../support/collections.js";
import { textOf, treeOf } from "./conditions/stored.js";

/** Divides bits into equal parts, the most significant first. */
export function divideBits(ranges: readonly BitRange[], parts: number): BitRange[][] | undefined {
  const positions = ranges.flatMap(({ msb, lsb }) => span(msb, lsb));
  const size = positions.length / parts;
  if (!Number.isInteger(size)) return undefined;
  return Array.from({ length: parts }, (_, part) =>
    rangesOf(maskOf(positions.slice(part * size, (part + 1) * size).map((bit) => ({ msb: bit, lsb: bit })))),
  );
}

/** One element of a field array, with its index put into its name, text and conditions. */
export function fieldElement<Field extends FieldInput>(
  field: Field,
  variable: string,
  index: number,
  bits: string,
): Field {
  const text = (template: string | undefined): string | undefined => template && elementName(template, variable, index);
  const indexed = <Item extends { when?: string | undefined }>(item: Item): Item =>
    item.when === undefined ? item : { ...item, when: textOf(simplify(withIndex(treeOf(item.when), variable, index))) };
  // Adding keys after a spread is several times slower in V8.
  return Object.assign({}, indexed(field), {
    name: text(field.name),
    bits,
    array: undefined,
    elementOf: field.name,
    description: text(field.description),
    values: field.values?.map((value) =>
      indexed({ value: value.value, meaning: text(value.meaning), when: value.when }),
    ),
    resets: field.resets?.map(indexed),
    access: field.access?.map(indexed).filter(({ when }) => when !== "FALSE"),
  });
}
