import { conditionText } from "../../asl/canonical.js";
import { fitting } from "../../query/state.js";
import type { Field } from "../../query/types.js";
import { deposit, exactValue, hex } from "../../schema/bits.js";
import { unique } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { reservedMasks } from "./bit-outcomes.js";
import { missingField, narrows, onlyPlace, placesIn } from "./find-field.js";
import { discriminator, type ResolvedLayout, type Resolver } from "./resolve.js";

/** Each value is a number, or a word of the meaning of exactly one listed value, such as "EL3h". */
export type FieldValues = Readonly<Record<string, bigint | number | string>>;

function numberFor(field: Field, value: bigint | number | string): bigint {
  if (typeof value !== "string") return fitting(value, field.width, field.name ?? "");
  const mentions = field.values.filter(({ meaning }) =>
    meaning
      .split("\n")[0]
      ?.toUpperCase()
      .split(/[^\w-]+/)
      .includes(value.toUpperCase()),
  );
  const number = mentions.length === 1 ? exactValue(mentions[0]?.value ?? "") : undefined;
  if (number === undefined)
    throw new ArmdbError(
      `${JSON.stringify(value)} is not a number, and names ${mentions.length === 0 ? "no" : "more than one"} value of ${field.name}`,
    );
  return number;
}

function encodeIn(resolver: Resolver, start: ResolvedLayout, values: FieldValues, base: bigint | undefined): bigint {
  const { register } = resolver;
  let [value, assigned] = [base ?? 0n, 0n];
  const put = (field: Field, given: bigint | number | string): void => {
    const placed = deposit(numberFor(field, given), field.ranges);
    if ((placed ^ value) & field.mask & assigned)
      throw new ArmdbError(`${field.name} shares bits with another field that is given a different value`);
    value = (value & ~field.mask) | placed;
    assigned |= field.mask;
  };
  const current = (): ResolvedLayout[] => resolver.resolve(value).filter(({ layout }) => layout === start.layout);
  // Fields with one place go first, because they may decide where the others lie.
  const entries = Object.entries(values).map(([name, given]) => ({ name, given, places: placesIn([start], name) }));
  let waiting: typeof entries = [];
  for (const entry of entries) {
    const [only, other] = entry.places;
    if (only && !other && !narrows(only.field)) put(only.field, entry.given);
    else waiting.push(entry);
  }
  const marker = discriminator(start.layout, register.layouts);
  if (marker && !(marker.mask & assigned)) put(marker, exactValue(marker.values[0]?.value ?? "") ?? 0n);
  while (waiting.length > 0) {
    const layouts = current();
    const next =
      waiting.find(({ name }) => placesIn(layouts, name).length === 1) ?? (waiting[0] as (typeof waiting)[number]);
    put(onlyPlace(register, layouts, next.name), next.given);
    waiting = waiting.filter((entry) => entry !== next);
  }
  const layouts = current();
  for (const { name } of entries) if (placesIn(layouts, name).length === 0) throw missingField(register, name);
  if (layouts.length === 0) throw new ArmdbError(`no layout of ${register.name} allows these values`);
  const { res1, rao } = reservedMasks(layouts);
  return base === undefined ? value | ((res1 | rao) & ~assigned) : value;
}

export function encodeFields(
  resolver: Resolver,
  values: FieldValues,
  base: bigint | undefined,
  label: string | undefined,
): bigint {
  const { register } = resolver;
  const layouts = resolver
    .resolve()
    .filter(({ layout }) => label === undefined || layout.label.toUpperCase() === label.toUpperCase());
  if (layouts.length === 0)
    throw new ArmdbError(
      `${register.name} has no ${label === undefined ? "layout here" : `layout "${label}" here. Its layouts: ${register.layouts.map((layout) => `"${layout.label}"`).join(", ")}`}`,
    );
  for (const name of Object.keys(values)) if (placesIn(layouts, name).length === 0) throw missingField(register, name);
  const attempts = layouts.map((layout) => {
    try {
      return { layout, value: encodeIn(resolver, layout, values, base) };
    } catch (error) {
      if (error instanceof ArmdbError) return { layout, error };
      throw error;
    }
  });
  const results = attempts.flatMap(({ layout, value }) => (value === undefined ? [] : [{ layout, value }]));
  const [only, ...others] = unique(results.map(({ value }) => value));
  const fullest =
    attempts.find(({ layout }) => Object.keys(values).every((name) => placesIn([layout], name).length > 0)) ??
    attempts[0];
  if (only === undefined) throw fullest?.error;
  if (others.length === 0) return only;
  const options = results.map(
    ({ layout, value }) =>
      `\n  ${hex(value)} in the layout "${layout.layout.label}", if ${conditionText(layout.condition)}`,
  );
  throw new ArmdbError(
    `the value of ${register.name} depends on its layout. Name one, or give what decides:${options.join("")}`,
  );
}
