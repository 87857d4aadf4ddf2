import { simplify } from "../../asl/evaluate.js";
import { integer, numberOf } from "../../asl/literals.js";
import { parseExpression } from "../../asl/parse.js";
import { AslSyntaxError } from "../../asl/tokens.js";
import { type BitRange, maskOf, parseRanges, printRanges, widthOf } from "../../schema/bits.js";
import type { FieldInput } from "../../schema/register.js";
import { span } from "../../support/collections.js";
import { LIMITS } from "../../support/limits.js";
import { divideBits, fieldElement } from "../field-elements.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";

/** The bits of each element, from a formula such as `8(n-4)+7:8(n-4)`. */
export function specifiedRanges(
  specifier: string,
  variable: string,
  indexes: readonly number[],
  offset: number,
): BitRange[] | undefined {
  try {
    const [high, low = high] = specifier
      .split(":")
      .map((bound) => parseExpression(bound.replace(/(\d)(?=[a-z(])/g, "$1*")));
    if (!high || !low) return undefined;
    const ranges = indexes.map((index) => {
      const [msb = -1, lsb = -1] = [high, low].map(
        (bound) => Number(numberOf(simplify(bound, {}, new Map([[variable, integer(index)]])))) + offset,
      );
      return { msb, lsb };
    });
    return ranges.every(({ msb, lsb }) => lsb >= 0 && msb >= lsb && msb < LIMITS.registerWidth) ? ranges : undefined;
  } catch (error) {
    if (error instanceof AslSyntaxError) return undefined;
    throw error;
  }
}

/** One field for each index of a field array. `base` is the position of the layout's bit 0. */
export function expandArray(
  field: FieldInput & { bits: string },
  array: Element,
  base: number,
  report: Report,
): FieldInput[] {
  const { index_variable: variable = "n", range_specifier: specifier = "" } = array.attributes;
  const bounds = array
    .all("field_array_index")
    .map((range) => [Number(range.text("field_array_start")), Number(range.text("field_array_end"))] as const);
  const indexes = bounds.flatMap(([from, to]) => (Math.abs(from - to) < LIMITS.registerWidth ? span(from, to) : []));
  const whole = parseRanges(field.bits);
  const fits = (ranges: BitRange[] | undefined): boolean =>
    ranges !== undefined && maskOf(ranges) === maskOf(whole) && widthOf(ranges) === widthOf(whole);
  const specified = [base, whole.at(-1)?.lsb ?? 0]
    .map((offset) => specifiedRanges(specifier, variable, indexes, offset))
    .find(fits);
  const places = specified?.map((range) => [range]) ?? divideBits(whole, indexes.length);
  if (!places) {
    report.warning("the elements of a field array do not fill its bits, so it stays one field", specifier);
    return [field];
  }
  if (!specified)
    report.note(
      "a field array's formula does not give its bits, so they are divided in the order of its indexes",
      specifier,
    );
  return indexes.map((index, at) => fieldElement(field, variable, index, printRanges(places[at] ?? [])));
}
