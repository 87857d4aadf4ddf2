import { canonical } from "../asl/canonical.js";
import { call, fact, fieldOf, named, sliceOf } from "../asl/literals.js";
import type { Expression } from "../asl/tree.js";
import { mapChildren } from "../asl/walk.js";
import { hex, maskOf, ones, parseRanges, printRanges, rangesOf, widthOf } from "../schema/bits.js";
import { allFields } from "../schema/compare/registers.js";
import { arrayName } from "../schema/names.js";
import type { FieldModel, LayoutModel, RegisterModel } from "../schema/register.js";
import type { ReservedKind } from "../schema/vocabulary.js";
import { cached, span } from "../support/collections.js";
import { textOf, treeOf } from "./conditions/stored.js";
import { divideBits, fieldElement } from "./field-elements.js";

const reservedField = (reserved: ReservedKind, bits: string): FieldModel => ({
  reserved,
  bits,
  values: [],
  resets: [],
  access: [],
  layouts: [],
});
const maskOfField = (field: FieldModel): bigint => maskOf(parseRanges(field.bits));

function expanded(field: FieldModel): FieldModel[] {
  const { array, otherwise } = field;
  const indexes = array ? span(array.to, array.from) : [];
  const places = array && divideBits(parseRanges(field.bits), indexes.length);
  const fields =
    array && places
      ? indexes.map((index, at) => fieldElement(field, array.variable, index, printRanges(places[at] ?? [])))
      : [field];
  if (!otherwise) return fields;
  return fields.flatMap((each) => [
    { ...each, otherwise: undefined },
    ...(each.when === undefined ? [] : [reservedField(otherwise, each.bits)]),
  ]);
}

/** Reserved bits behind fields with different conditions, as those of an array, are an alternative to each apart. */
function splitReserved(fields: readonly FieldModel[]): FieldModel[] {
  const conditional = fields.flatMap((field, at) =>
    field.when === undefined ? [] : [{ at, when: field.when, mask: maskOfField(field) }],
  );
  return fields.flatMap((field, at) => {
    if (field.reserved === undefined || conditional.length === 0) return [field];
    const covered = new Map<string, bigint>();
    for (const earlier of conditional)
      if (earlier.at < at) covered.set(earlier.when, (covered.get(earlier.when) ?? 0n) | earlier.mask);
    let parts = [maskOfField(field)];
    for (const mask of covered.values())
      parts = parts.flatMap((part) => [part & mask, part & ~mask]).filter((part) => part !== 0n);
    return parts.length === 1 ? [field] : parts.map((part) => ({ ...field, bits: printRanges(rangesOf(part)) }));
  });
}

function normaliseLayouts(layouts: LayoutModel[], parent: FieldModel | undefined): void {
  for (const [at, layout] of layouts.entries()) {
    const space = parent ? maskOfField(parent) : ones(layout.width ?? 64);
    layout.width ??= widthOf(rangesOf(space));
    layout.fields = splitReserved(layout.fields.flatMap(expanded));
    if (layout.rest) {
      const covered = layout.fields.reduce(
        (mask, field) => (field.when === undefined ? mask | maskOfField(field) : mask),
        0n,
      );
      let open = space & ~covered;
      for (const mask of [...layout.fields.map(maskOfField), space]) {
        for (const range of rangesOf(mask & open)) layout.fields.push(reservedField(layout.rest, printRanges([range])));
        open &= ~mask;
      }
      layout.rest = undefined;
    }
    // Only the last layout can be the "otherwise". For another, its name is all that says when it applies.
    if (layout.when === undefined && layout.name && at < layouts.length - 1) layout.when = textOf(fact(layout.name));
    for (const field of layout.fields) {
      if (/\s/.test(field.bits) || field.bits.includes(":")) field.bits = printRanges(parseRanges(field.bits));
      for (const reset of field.resets)
        if (reset.kind === "constant" && reset.value) reset.value = hex(BigInt(reset.value));
      normaliseLayouts(field.layouts, field);
    }
  }
}

/** Makes conditions stand alone: `ISV` and `GetESR_ELx_ISV()` both become `ESR_EL1.ISV`. */
function qualifyOwnFields(register: RegisterModel): void {
  const base = arrayName(register.name);
  if (!/^[A-Za-z]\w*$/.test(base)) return;
  const self = register.array ? call(base, named(register.array.variable)) : named(base);
  const fields = allFields(register.layouts);
  const names = new Set(fields.map(({ name }) => name));
  const qualify = (node: Expression): Expression => {
    if (node.kind === "name" && names.has(node.name) && !/^EL[0-3]$/.test(node.name)) return fieldOf(self, node.name);
    if (node.kind === "field" || node.kind === "fields") return node;
    const [, owner, field] = (node.kind === "call" && /^Get(\w+_EL[0-3x])_(\w+)$/.exec(node.name)) || [];
    if (owner === undefined || field === undefined) return mapChildren(node, qualify);
    const target = owner === base.replace(/\d$/, "x") ? self : named(owner);
    const [, stem, bit] = /^(\D+)(\d+)$/.exec(field) ?? [];
    return stem && names.has(`${stem}[${bit}]`)
      ? sliceOf(fieldOf(target, stem), [{ msb: Number(bit), lsb: Number(bit) }])
      : fieldOf(target, field);
  };
  const done = new Map<string, string | undefined>();
  const update = (item: { when?: string | undefined }): void => {
    const { when } = item;
    if (when !== undefined && /[=<>(]| IN /.test(when))
      item.when = cached(done, when, () => textOf(canonical(qualify(treeOf(when)))));
  };
  register.layouts.forEach(update);
  for (const field of fields)
    [field, ...field.layouts, ...field.values, ...field.resets, ...field.access].forEach(update);
}

/** Spells out the model's shorthands, in place. */
export function normaliseRegister(register: RegisterModel): void {
  normaliseLayouts(register.layouts, undefined);
  qualifyOwnFields(register);
  for (const accessor of register.accessors) {
    accessor.name ??= register.name;
    if (register.array && accessor.name.includes(`<${register.array.variable}>`)) accessor.array ??= register.array;
  }
}
