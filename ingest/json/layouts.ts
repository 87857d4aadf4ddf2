import { simplify } from "../../asl/evaluate.js";
import { binary, FALSE, named } from "../../asl/literals.js";
import { and, choose } from "../../asl/logic.js";
import type { Expression } from "../../asl/tree.js";
import { type BitRange, deposit, maskOf, parseRanges, printRanges, rangesOf, widthOf } from "../../schema/bits.js";
import type { FieldInput, LayoutInput } from "../../schema/register.js";
import { RESERVED_KINDS, type ReservedKind } from "../../schema/vocabulary.js";
import { span } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { textOf, treeOf } from "../conditions/stored.js";
import { divideBits, fieldElement } from "../field-elements.js";
import type { Report } from "../report.js";
import { type Link, linkedCondition } from "../sublayout-links.js";
import { conditionIn, conditionOf, rangesIn, whenOf } from "./expression.js";
import { readResets, readValues } from "./field-details.js";
import { readPermissions } from "./permissions.js";
import { attempt, child, children, type Json, number, proseIn, text, typeOf, unknownNode } from "./tree.js";

/** Where a field is read. */
interface Place {
  /** The bits of the register that its own positions count through. */
  readonly space: readonly BitRange[];
  readonly condition: Expression;
  /** Each link's `layout` is `FIELD.layout`. */
  readonly links: readonly Link[];
  readonly report: Report;
}

const NAMED_FIELDS = /^Fields\.(Field|Array|Vector|ConstantField|ImplementationDefined|Dynamic)$/;

function placed(field: Json, space: readonly BitRange[]): BitRange[] {
  const ranges = rangesIn(children(field, "rangeset"));
  if (ranges.length === 0 || ranges.some(({ msb }) => msb >= widthOf(space)))
    throw new ArmdbError(`the bits "${printRanges(ranges)}" do not fit the ${widthOf(space)} that hold them`);
  return ranges.flatMap((range) => rangesOf(deposit(maskOf([range]), space)));
}

function reservedKind(written: string | undefined, report: Report): ReservedKind {
  const kind = RESERVED_KINDS.find((known) => known === written);
  if (!kind) report.warning("bits have an unknown reserved kind, and are taken as UNKNOWN", written);
  return kind ?? "UNKNOWN";
}

/** The first alternative whose condition holds is in force. Bits that it leaves, or all of them if there is none, are reserved. */
function readAlternatives(node: Json, outer: Place): FieldInput[] {
  const space = placed(node, outer.space);
  const reserve = (ranges: readonly BitRange[], condition: Expression): FieldInput => ({
    reserved: reservedKind(text(node, "reservedtype"), outer.report),
    bits: printRanges(ranges),
    when: textOf(condition),
  });
  const alternatives = children(node, "fields");
  const fields = alternatives.flatMap((alternative) => {
    const condition = and(outer.condition, conditionOf(alternative, outer.report));
    const parts = children({ parts: [alternative.field] }, "parts");
    const left = maskOf(space) & ~maskOf(parts.flatMap((part) => placed(part, space)));
    return [
      ...rangesOf(left).map((range) => reserve([range], condition)),
      ...parts.flatMap((part) => readField({ resets: node.resets, ...part }, { ...outer, space, condition })),
    ];
  });
  const hasDefault = alternatives.some((alternative) => whenOf(alternative, outer.report) === undefined);
  return hasDefault ? fields : [...fields, reserve(space, outer.condition)];
}

/** The elements of an array. Those of a vector are reserved from its size upwards. */
function elementsOf(node: Json, field: FieldInput & { bits: string }, { report }: Place): FieldInput[] {
  const variable = text(node, "index_variable") ?? "n";
  const ranges = rangesIn(children(node, "indexes"));
  const count = widthOf(ranges);
  const places = count <= LIMITS.registerWidth ? divideBits(parseRanges(field.bits), count) : undefined;
  if (!places) throw new ArmdbError(`the bits of ${field.name} do not divide among its ${count} elements`);
  const indexes = ranges.flatMap(({ msb, lsb }) => span(msb, lsb)).sort((a, b) => b - a);
  const sizes = children(node, "size");
  const inUse = sizes.reduceRight<Expression>(
    (otherwise, size) =>
      choose(conditionOf(size, report), binary("<", named(variable), conditionIn(size.value)), otherwise),
    FALSE,
  );
  const sized = sizes.length > 0 ? { ...field, when: textOf(simplify(and(treeOf(field.when), inUse))) } : field;
  return indexes.flatMap((index, at) => {
    const bits = printRanges(places[at] ?? []);
    const [element, plain] = [sized, field].map((each) => fieldElement(each, variable, index, bits)) as [
      FieldInput,
      FieldInput,
    ];
    if (element.when === plain.when) return [element];
    const unused = { reserved: reservedKind(text(node, "reserved_type"), report), bits, when: plain.when };
    return element.when === "FALSE" ? [unused] : [element, unused];
  });
}

function readSublayouts(node: Json, space: readonly BitRange[], { links, report }: Place): LayoutInput[] {
  const instances = children(node, "instances");
  const linksTo = (instance: Json): Link[] => links.filter(({ layout }) => layout === `${node.name}.${instance.name}`);
  const anyLinked = instances.some((instance) => linksTo(instance).length > 0);
  return instances.map((instance) => {
    const layout = readLayout(instance, report, space, links);
    return { ...layout, when: linkedCondition(layout.when, linksTo(instance), layout.name, anyLinked) };
  });
}

function readField(node: Json, place: Place): FieldInput[] {
  const type = typeOf(node);
  if (type === "Fields.ConditionalField") return readAlternatives(node, place);
  const isReserved = type === "Fields.Reserved" || type === "Fields.ReservedInternal";
  if (!isReserved && !NAMED_FIELDS.test(type)) throw unknownNode(node);
  const ranges = placed(node, place.space);
  const common = { bits: printRanges(ranges), when: textOf(place.condition), description: proseIn(node.description) };
  if (isReserved) return [{ ...common, reserved: reservedKind(text(node, "value"), place.report) }];
  const name =
    text(node, "name") ?? (type === "Fields.ImplementationDefined" ? "IMPLEMENTATION DEFINED" : `Bits[${common.bits}]`);
  const report = place.report.about(`${place.report.subject}.${name}`);
  const values = child(node, "values") ?? child(node, "value");
  const access = attempt(report, "its access is left out", () => readPermissions(node.access, report)) ?? [];
  const field = {
    ...common,
    name,
    title: text(node, "display"),
    openValues: typeOf(values) === "Valuesets.ImplementationDefined" || undefined,
    values: readValues(values, report).map(({ links: _, ...value }) => value),
    resets: readResets(child(node, "resets"), report),
    access: type === "Fields.ConstantField" && access.length === 0 ? [{ type: "RO" }] : access,
    layouts: readSublayouts(node, ranges, place),
  };
  if (node.volatile === true) field.description = proseIn([field.description, "Its value is volatile."]);
  return type === "Fields.Array" || type === "Fields.Vector" ? elementsOf(node, field, place) : [field];
}

function linksIn(field: Json, report: Report): Link[] {
  if (typeOf(field) === "Fields.ConditionalField")
    return children(field, "fields").flatMap(({ field: parts }) =>
      children({ parts: [parts] }, "parts").flatMap((part) => linksIn(part, report)),
    );
  return readValues(child(field, "values"), report).flatMap(({ value, when, links }) =>
    Object.entries(links ?? {}).map(([owner, layout]) => ({
      field: text(field, "name") ?? "",
      bits: value.replace("0b", ""),
      when,
      layout: `${owner}.${layout}`,
    })),
  );
}

const isDynamic = (field: Json): boolean =>
  typeOf(field) === "Fields.Dynamic" ||
  children(field, "fields").some(({ field: parts }) => children({ parts: [parts] }, "parts").some(isDynamic));

/** A register's layout or, with the bits of the field that holds it, a sub-layout. */
export function readLayout(
  node: Json,
  report: Report,
  outerSpace?: readonly BitRange[],
  outerLinks: readonly Link[] = [],
): LayoutInput {
  if (typeOf(node) !== "Fieldset") throw unknownNode(node);
  const width = number(node, "width") ?? 0;
  if (!Number.isInteger(width) || width < 1 || width > LIMITS.registerWidth)
    throw new ArmdbError(`a layout is ${width} bits wide, and the limit is ${LIMITS.registerWidth}`);
  const fields = children(node, "values");
  const place = {
    space: outerSpace ?? [{ msb: width - 1, lsb: 0 }],
    condition: and(),
    links: [...outerLinks, ...(fields.some(isDynamic) ? fields.flatMap((field) => linksIn(field, report)) : [])],
    report,
  };
  return {
    name: text(node, "display") ?? text(node, "name"),
    when: whenOf(node, report),
    width,
    description: proseIn(node.description),
    fields: fields.flatMap((field) => readField(field, place)),
  };
}
