import { maskOf, parseRanges } from "../../schema/bits.js";
import { arrayName } from "../../schema/names.js";
import type { BlockModel, FieldModel, LayoutModel, RegisterModel } from "../../schema/register.js";
import type { Sourced } from "../part.js";
import { bothConditions, effectiveCondition } from "./alternatives.js";
import type { RowContext } from "./context.js";

interface Owner {
  readonly register: RegisterModel;
  readonly register_id: number;
  readonly labels: Set<string>;
  readonly indexed: Set<string>;
}

function writeFieldDetails({ writer }: RowContext, field: FieldModel, field_id: number): void {
  for (const [position, { msb, lsb }] of parseRanges(field.bits).entries())
    writer.add("field_ranges", { field_id, position, msb, lsb });
  for (const [at, { type, kind, value, when }] of field.resets.entries()) {
    const earlier = field.resets.slice(0, at).filter((other) => other.type === type);
    writer.add("resets", {
      field_id,
      type,
      kind,
      value,
      stated: when,
      condition: effectiveCondition(
        when,
        earlier.map((other) => other.when),
      ),
    });
  }
  for (const { type, when } of field.access) writer.add("field_access", { field_id, type, condition: when });
}

function indexField({ writer }: RowContext, { register, indexed }: Owner, field: FieldModel): void {
  const key = field.elementOf ?? `${field.name} ${field.description}`;
  if (field.name === undefined || indexed.has(key)) return;
  indexed.add(key);
  const text = [field.title, field.description, ...field.values.map(({ meaning }) => meaning)]
    .filter(Boolean)
    .join("\n");
  writer.add("search", { name: `${register.name}.${field.name}`, text, kind: "field", state: register.state });
}

function writeFields(
  context: RowContext,
  owner: Owner,
  layout: LayoutModel,
  layout_id: number,
  outer: string | undefined,
): void {
  const masks = layout.fields.map(({ bits }) => maskOf(parseRanges(bits)));
  let covered = 0n;
  for (const [at, field] of layout.fields.entries()) {
    const mask = masks[at] ?? 0n;
    const earlier = covered & mask ? layout.fields.filter((_, other) => other < at && (masks[other] ?? 0n) & mask) : [];
    covered |= mask;
    const condition = context.condition(
      effectiveCondition(
        field.when,
        earlier.map(({ when }) => when),
      ),
    );
    const full_condition = bothConditions(outer, condition);
    const field_id = context.writer.add("fields", {
      register_id: owner.register_id,
      layout_id,
      name: field.name,
      reserved: field.reserved,
      bits: field.bits,
      element_of: field.elementOf,
      title: field.title,
      description: field.description,
      open_values: Number(field.openValues ?? false),
      stated: field.when,
      condition,
      full_condition,
    });
    for (const { value, meaning, when } of field.values)
      context.writer.add("field_values", { field_id, value, meaning, condition: context.condition(when) });
    writeFieldDetails(context, field, field_id);
    indexField(context, owner, field);
    writeLayouts(context, owner, field.layouts, { field, field_id }, full_condition);
  }
}

function labelOf({ labels }: Owner, layout: LayoutModel, isOnly: boolean, parent: FieldModel | undefined): string {
  const own = layout.name ?? layout.when ?? (isOnly ? "default" : "otherwise");
  const wanted = parent ? `${parent.name}: ${own}` : own;
  let label = wanted;
  for (let copy = 2; labels.has(label); copy++) label = `${wanted} (${copy})`;
  labels.add(label);
  return label;
}

function writeLayouts(
  context: RowContext,
  owner: Owner,
  layouts: readonly LayoutModel[],
  parent: { field: FieldModel; field_id: number } | undefined,
  outer: string | undefined,
): void {
  for (const [at, layout] of layouts.entries()) {
    // A field's layouts are chosen by values that exclude each other, so only an "otherwise" needs the earlier ones.
    const earlier = parent && layout.when !== undefined ? [] : layouts.slice(0, at).map(({ when }) => when);
    const condition = context.condition(effectiveCondition(layout.when, earlier));
    const layout_id = context.writer.add("layouts", {
      register_id: owner.register_id,
      parent_field_id: parent?.field_id,
      label: labelOf(owner, layout, layouts.length === 1, parent?.field),
      name: layout.name,
      width: layout.width ?? 0,
      description: layout.description,
      stated: layout.when,
      condition,
    });
    writeFields(context, owner, layout, layout_id, bothConditions(outer, condition));
  }
}

export function writeRegister(context: RowContext, { item: register, source }: Sourced<RegisterModel>): number {
  const { writer } = context;
  const { name, state, kind, purpose, otherwise, array, block, incomplete } = register;
  const register_id = writer.add("registers", {
    name,
    state,
    kind,
    purpose,
    otherwise,
    block,
    incomplete,
    width: register.layouts.length > 0 ? Math.max(...register.layouts.map(({ width }) => width ?? 0)) : undefined,
    long_name: register.longName,
    condition: context.condition(register.when),
    array_variable: array?.variable,
    array_from: array?.from,
    array_to: array?.to,
    ...context.provenance(source, register.file),
  });
  for (const alias of new Set([name, ...name.split(", ")])) context.name("register", alias, register_id);
  if (array) context.name("array", arrayName(name), register_id);
  for (const text of register.groups) writer.add("register_notes", { register_id, topic: "group", text });
  for (const note of register.notes) writer.add("register_notes", { register_id, ...note });
  for (const { register: to_register, state: to_state, toBits: to_bits, when, ...rest } of register.mappings) {
    writer.add("mappings", {
      register_id,
      to_register,
      to_state,
      to_bits,
      condition: context.condition(when),
      ...rest,
    });
  }
  for (const { access, when, ...rest } of register.addresses) {
    const address_id = writer.add("addresses", { register_id, condition: context.condition(when), ...rest });
    for (const entry of access) writer.add("address_access", { address_id, type: entry.type, condition: entry.when });
  }
  const text = [register.longName, purpose, ...register.notes.map((note) => note.text)].filter(Boolean).join("\n");
  writer.add("search", { name, text, kind: "register", state });
  writeLayouts(
    context,
    { register, register_id, labels: new Set(), indexed: new Set() },
    register.layouts,
    undefined,
    register.when,
  );
  return register_id;
}

export function writeBlock(context: RowContext, { item: block, source }: Sourced<BlockModel>): void {
  const { name, size, description } = block;
  const block_id = context.writer.add("blocks", {
    name,
    size,
    description,
    default_access: block.defaultAccess,
    ...context.provenance(source, block.file),
  });
  context.name("block", name, block_id);
  for (const { when, ...member } of block.members)
    context.writer.add("block_members", { block_id, condition: context.condition(when), ...member });
}
