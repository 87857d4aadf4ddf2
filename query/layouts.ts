import { damaged } from "../db/open.js";
import type { Tables } from "../db/rows.js";
import { maskOf, parseRanges, RANGES_FORM, widthOf } from "../schema/bits.js";
import { groupBy } from "../support/collections.js";
import { optional, type Store } from "./store.js";
import type { Alternative, Field, Layout } from "./types.js";

const alternative = (row: { stated: string | null; condition: string | null }): Alternative => ({
  stated: optional(row.stated),
  condition: optional(row.condition),
});

export function rangesIn(store: Store, bits: string): Field["ranges"] {
  if (!RANGES_FORM.test(bits)) throw damaged(store.file, `a field has the bits ${JSON.stringify(bits)}`);
  return parseRanges(bits);
}

export function readLayouts(store: Store, registerId: number): Layout[] {
  const fieldRows = store.rows("fields", "register_id = ?", registerId);
  const [first = 0, last = 0] = [fieldRows[0]?.id, fieldRows.at(-1)?.id];
  const details = <Table extends "field_values" | "resets" | "field_access">(
    table: Table,
  ): Map<number, Tables[Table][]> =>
    groupBy(store.rows(table, "field_id BETWEEN ? AND ?", first, last), ({ field_id }) => field_id);
  const [values, resets, access] = [details("field_values"), details("resets"), details("field_access")];
  const fields = groupBy(fieldRows, ({ layout_id }) => layout_id);
  const layouts = groupBy(
    store.rows("layouts", "register_id = ?", registerId),
    ({ parent_field_id }) => parent_field_id,
  );

  const fieldOf = (row: Tables["fields"]): Field => {
    const ranges = rangesIn(store, row.bits);
    return {
      name: optional(row.name),
      reserved: optional(row.reserved),
      ranges,
      msb: Math.max(...ranges.map(({ msb }) => msb)),
      lsb: Math.min(...ranges.map(({ lsb }) => lsb)),
      width: widthOf(ranges),
      mask: maskOf(ranges),
      ...alternative(row),
      elementOf: optional(row.element_of),
      title: optional(row.title),
      description: optional(row.description),
      openValues: row.open_values === 1,
      values:
        values
          .get(row.id)
          ?.map(({ value, meaning, condition }) => ({ value, meaning, condition: optional(condition) })) ?? [],
      resets:
        resets.get(row.id)?.map((reset) => ({
          type: reset.type,
          kind: reset.kind,
          value: optional(reset.value),
          ...alternative(reset),
        })) ?? [],
      access: access.get(row.id)?.map(({ type, condition }) => ({ type, condition: optional(condition) })) ?? [],
      layouts: layoutsOf(row.id),
    };
  };
  const layoutsOf = (parent: number | null): Layout[] =>
    (layouts.get(parent) ?? []).map((row) => ({
      label: row.label,
      name: optional(row.name),
      width: row.width,
      ...alternative(row),
      description: optional(row.description),
      fields: fields.get(row.id)?.map(fieldOf) ?? [],
    }));
  return layoutsOf(null);
}

/** A field, with the layouts around it from the outermost in. */
export interface PlacedField {
  readonly field: Field;
  readonly layouts: readonly Layout[];
}

/** Every field of some layouts, those of sub-layouts too. */
export function placedFields(layouts: readonly Layout[], around: readonly Layout[] = []): PlacedField[] {
  return layouts.flatMap((layout) => {
    const chain = [...around, layout];
    return layout.fields.flatMap((field) => [{ field, layouts: chain }, ...placedFields(field.layouts, chain)]);
  });
}
