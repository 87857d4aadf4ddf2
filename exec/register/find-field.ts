import { placedFields } from "../../query/layouts.js";
import type { Field, Register } from "../../query/types.js";
import { printRanges } from "../../schema/bits.js";
import { groupBy, unique, uniqueBy } from "../../support/collections.js";
import { ArmdbError, NotFoundError } from "../../support/errors.js";
import { suggest } from "../../support/suggest.js";
import type { ResolvedLayout } from "./resolve.js";

/** `NAME`, or `NAME@LSB` where one name serves for several fields. */
function matching<Item extends { field: Field }>(items: readonly Item[], wanted: string): Item[] {
  const [, name = wanted, lsb] = /^(.*)@(\d+)$/.exec(wanted) ?? [];
  const placed = items.filter(({ field }) => lsb === undefined || field.lsb === Number(lsb));
  const exact = placed.filter(({ field }) => field.name === name);
  return exact.length > 0 ? exact : placed.filter(({ field }) => field.name?.toUpperCase() === name.toUpperCase());
}

type Place = Readonly<{ field: Field; label: string }>;

/** Whether a field's own layouts only say how many of its low bits are in use, as those of VTTBR_EL2.VMID do. */
export function narrows({ name, lsb, layouts }: Field): boolean {
  const namesakes = layouts.flatMap(({ fields }) => fields.filter((inner) => inner.name === name));
  return namesakes.length > 0 && namesakes.every((inner) => inner.lsb === lsb);
}

function everyField({ layout, fields }: ResolvedLayout): Place[] {
  return fields.flatMap(({ field, layouts }) => {
    const inner = layouts.flatMap(everyField);
    const own = { field, label: layout.label };
    if (!narrows(field)) return [own, ...inner];
    // The name means the bits in use where those are decided, and otherwise all of them.
    const others = inner.filter((place) => place.field.name !== field.name);
    return layouts.length === 1 && inner.length === others.length + 1 ? inner : [own, ...others];
  });
}

// Encoding asks for every field in turn, which without an index takes quadratic time.
const indexes = new WeakMap<ResolvedLayout, Map<string | undefined, Place[]>>();

/** The distinct places that a field can have in these layouts. */
export function placesIn(layouts: readonly ResolvedLayout[], name: string): Place[] {
  const key = name.replace(/@\d+$/, "").toUpperCase();
  const named = layouts.flatMap((layout) => {
    const index = indexes.get(layout) ?? groupBy(everyField(layout), ({ field }) => field.name?.toUpperCase());
    indexes.set(layout, index);
    return index.get(key) ?? [];
  });
  return uniqueBy(matching(named, name), ({ field }) => printRanges(field.ranges));
}

export function missingField(register: Register, name: string): ArmdbError {
  const all = placedFields(register.layouts);
  const ruledOut = matching(all, name);
  if (ruledOut.length === 0)
    return new NotFoundError(
      `${register.name} has no field ${name}`,
      suggest(
        name,
        all.flatMap(({ field }) => field.name ?? []),
      ),
    );
  const conditions = unique(
    ruledOut.map(({ field, layouts }) =>
      [...layouts, field].flatMap(({ stated, condition }) => stated ?? condition ?? []).join(", and "),
    ),
  );
  return new ArmdbError(
    `${register.name}.${name} does not exist here. It needs: ${conditions.slice(0, 4).join("; or ")}`,
  );
}

export function onlyPlace(register: Register, layouts: readonly ResolvedLayout[], name: string): Field {
  const places = placesIn(layouts, name);
  const [first] = places;
  if (!first) throw missingField(register, name);
  if (places.length === 1) return first.field;
  const options = places
    .map(({ field, label }) => `bits ${printRanges(field.ranges)} in the layout "${label}"`)
    .join(", or ");
  throw new ArmdbError(
    `${register.name}.${name} is at ${options}. Give the state that decides, or write ${name}@${first.field.lsb}`,
  );
}
