import { conditionText } from "../../asl/canonical.js";
import { truthOf } from "../../asl/literals.js";
import { parseExpression } from "../../asl/parse.js";
import { termsOf } from "../../asl/terms.js";
import type { Field } from "../../query/types.js";
import { type BitRange, extract, hex, printRanges, rangesOf, valueMatches } from "../../schema/bits.js";
import { type ReservedKind, readsAsOne, readsAsZero } from "../../schema/vocabulary.js";
import { unique } from "../../support/collections.js";
import type { Judge, ResolvedField, ResolvedLayout } from "./resolve.js";

interface DecodedBits {
  readonly msb: number;
  readonly lsb: number;
  readonly ranges: readonly BitRange[];
  readonly value: bigint;
}

export interface DecodedReserved extends DecodedBits {
  readonly kind: ReservedKind;
}

/** Some bits, taken apart. Where their layout is not decided, `fields` holds those that all `candidates` share. */
export interface DecodedParts {
  readonly layout?: string | undefined;
  readonly fields: readonly DecodedField[];
  readonly reserved: readonly DecodedReserved[];
  readonly candidates: readonly DecodedCandidate[];
}

export interface DecodedCandidate extends DecodedParts {
  readonly layout: string;
  /** What decides for this layout. */
  readonly condition?: string | undefined;
  readonly warnings: readonly string[];
}

export interface DecodedField extends DecodedBits, DecodedParts {
  readonly name: string;
  readonly meaning?: string | undefined;
  /** What must hold for the field to exist, where that is not decided. */
  readonly condition?: string | undefined;
}

const bitsOf = ({ msb, lsb, ranges }: Field, value: bigint): DecodedBits => ({
  msb,
  lsb,
  ranges,
  value: extract(value, ranges),
});

function reservedWarnings({ reserved = "UNKNOWN", mask }: Field, value: bigint, siblings: readonly Field[]): string[] {
  const wrong = readsAsZero(reserved) ? value & mask : readsAsOne(reserved) ? ~value & mask : 0n;
  return rangesOf(wrong).map((range) => {
    const many = range.msb > range.lsb;
    const used = siblings
      .filter((field) => field.name !== undefined && field.mask & mask)
      .flatMap(({ stated }) => (stated ? termsOf(parseExpression(stated)) : []));
    const features = unique(used.filter(({ kind }) => kind === "feature").map(({ name }) => name));
    const hint =
      features.length > 0 ? ` (whether ${many ? "they have" : "it has"} a use depends on ${features.join(", ")})` : "";
    return `${many ? "bits" : "bit"} ${printRanges([range])} ${many ? "are" : "is"} ${reserved} but ${readsAsOne(reserved) ? "clear" : "set"}${hint}`;
  });
}

function interpret(field: Field, value: bigint, judge: Judge): { meaning?: string | undefined; isReserved: boolean } {
  const listed = field.values.filter((entry) => valueMatches(entry.value, value));
  const possible = listed
    .map((entry) => ({ ...entry, rest: judge(entry.condition) }))
    .filter(({ rest }) => truthOf(rest) !== false);
  const certain = possible.find(({ rest }) => truthOf(rest));
  if (certain) return { meaning: certain.meaning, isReserved: /^Reserved\.?$/i.test(certain.meaning) };
  if (possible.length > 0)
    return {
      meaning: possible
        .map(({ meaning, rest }) => meaning.replace(/$/m, () => ` (if ${conditionText(rest)})`))
        .join("\n"),
      isReserved: false,
    };
  // Some pages list only the values with a special meaning. Those that list all say that the rest are reserved.
  const listsAll =
    field.values.length > 0 &&
    !field.openValues &&
    (field.width === 1 || /reserved/i.test(field.description ?? "reserved"));
  return { isReserved: listed.length > 0 || listsAll };
}

function decodeField(
  { field, condition, layouts }: ResolvedField,
  value: bigint,
  judge: Judge,
  warnings: string[],
): DecodedField {
  const own = bitsOf(field, value);
  const { meaning, isReserved } = interpret(field, own.value, judge);
  const certain = truthOf(condition) === true;
  if (isReserved && certain) warnings.push(`${field.name} = ${hex(own.value)} is a reserved value`);
  return {
    name: field.name ?? "",
    ...own,
    meaning,
    condition: conditionText(condition),
    ...decodeLayouts(layouts, value, certain ? warnings : []),
  };
}

function decodeLayout({ layout, condition, fields, judge }: ResolvedLayout, value: bigint): DecodedCandidate {
  const warnings: string[] = [];
  const named: DecodedField[] = [];
  const reserved: DecodedReserved[] = [];
  for (const resolved of fields) {
    const { field } = resolved;
    if (field.reserved === undefined) named.push(decodeField(resolved, value, judge, warnings));
    else if (!fields.some((other) => other.field.name !== undefined && other.field.mask & field.mask)) {
      reserved.push({ kind: field.reserved, ...bitsOf(field, value) });
      if (truthOf(resolved.condition)) warnings.push(...reservedWarnings(field, value, layout.fields));
    }
  }
  const downwards = (a: DecodedBits, b: DecodedBits): number => b.msb - a.msb;
  return {
    layout: layout.label,
    condition: conditionText(condition),
    fields: named.sort(downwards),
    reserved: reserved.sort(downwards),
    candidates: [],
    warnings,
  };
}

/** Adds to `warnings` those that hold whichever layout applies. */
export function decodeLayouts(layouts: readonly ResolvedLayout[], value: bigint, warnings: string[]): DecodedParts {
  const candidates = layouts.map((layout) => decodeLayout(layout, value));
  const [first, ...others] = candidates;
  if (!first) return { fields: [], reserved: [], candidates: [] };
  warnings.push(...first.warnings.filter((warning) => others.every((other) => other.warnings.includes(warning))));
  if (others.length === 0)
    return { layout: first.layout, fields: first.fields, reserved: first.reserved, candidates: [] };
  const same = (a: DecodedField, b: DecodedField): boolean =>
    a.name === b.name && printRanges(a.ranges) === printRanges(b.ranges);
  const fields = first.fields.flatMap((field) => {
    const twins = others.map((other) => other.fields.find((candidate) => same(field, candidate)));
    return twins.includes(undefined)
      ? []
      : [twins.every((twin) => twin?.meaning === field.meaning) ? field : { ...field, meaning: undefined }];
  });
  return { fields, reserved: [], candidates };
}
