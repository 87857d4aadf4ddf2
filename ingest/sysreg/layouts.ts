import { and } from "../../asl/logic.js";
import { type BitRange, parseRanges, printRanges, RANGES_FORM, widthOf } from "../../schema/bits.js";
import type { FieldInput, LayoutInput } from "../../schema/register.js";
import { RESERVED_KINDS } from "../../schema/vocabulary.js";
import { ArmdbError } from "../../support/errors.js";
import { englishCondition } from "../conditions/english.js";
import { textOf, treeOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { type Link, linkedCondition } from "../sublayout-links.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";
import { expandArray } from "./field-array.js";
import { readAccess, readResets, readValues } from "./field-details.js";

function rangeOf(element: Element, report: Report): BitRange {
  const text = `${element.text("field_msb")}:${element.text("field_lsb")}`;
  if (!RANGES_FORM.test(text)) throw new ArmdbError(`${report.file}: ${report.subject} has the bits "${text}"`);
  return parseRanges(text)[0] as BitRange;
}

function rangesOfField(field: Element, base: number, report: Report): BitRange[] {
  const whole = rangeOf(field, report);
  const relative = field.text("rel_range") ?? "";
  let ranges = field.all("field_rangesets", "field_rangeset").map((range) => rangeOf(range, report));
  if (ranges.length === 0) {
    // An alternative that takes only a part of the bits gives that part from their lowest.
    const part = RANGES_FORM.test(relative) ? parseRanges(relative) : [whole];
    ranges =
      widthOf(part) < widthOf([whole])
        ? part.map(({ msb, lsb }) => ({ msb: msb + whole.lsb, lsb: lsb + whole.lsb }))
        : [whole];
  }
  return ranges.map(({ msb, lsb }) => ({ msb: msb + base, lsb: lsb + base }));
}

function readLinks(layout: Element, report: Report): Link[] {
  return layout.all("field").flatMap((field) =>
    field.all("field_values", "field_value_instance").flatMap((instance) =>
      instance.all("field_value_links_to").flatMap((link) => {
        const bits = /^0b([01x]+)$/.exec(instance.text("field_value") ?? "")?.[1];
        const name = field.text("field_name") ?? "";
        const when = englishCondition(instance.text("field_value_condition"), report);
        if (bits && /^\w+$/.test(name))
          return [{ field: name, bits, when, layout: link.attributes.linked_field_id ?? "" }];
        report.warning("a link from a value to a layout is not understood", instance.line());
        return [];
      }),
    ),
  );
}

function readField(element: Element, base: number, links: readonly Link[], outer: Report): FieldInput[] {
  const ranges = rangesOfField(element, base, outer);
  const { rwtype } = element.attributes;
  // Older pages leave some fields without a name, and head them with their bits.
  const name = element.text("field_name") ?? (rwtype ? undefined : `Bits[${printRanges(ranges)}]`);
  const report = name ? outer.about(`${outer.subject}.${name}`) : outer;
  const reserved = RESERVED_KINDS.find((kind) => kind === rwtype);
  if (!name && !reserved)
    report.warning(`bits ${printRanges(ranges)} have an unknown reserved kind, and are taken as UNKNOWN`, rwtype);
  const nested = element.all("partial_fieldset").flatMap((set) => {
    set.skip("reg_fieldset");
    return set.all("fields");
  });
  const linksTo = (layout: Element): Link[] => links.filter((link) => link.layout === layout.attributes.id);
  const anyLinked = nested.some((layout) => linksTo(layout).length > 0);
  const description = proseOf(...element.all("field_description"));
  element.skip("arch_variants");
  const field = {
    name,
    reserved: name ? undefined : (reserved ?? "UNKNOWN"),
    bits: printRanges(ranges),
    when: englishCondition(element.text("fields_condition"), report),
    title: element.text("field_shortdesc"),
    description: !name && /^Reserved, [\w/]+\.$/.test(description ?? "") ? undefined : description,
    openValues: element.first("field_values")?.attributes.impdef === "True" || undefined,
    values: readValues(element, report),
    resets: readResets(element, report),
    access: readAccess(element, report),
    layouts: nested.map((inner) => {
      const layout = readLayout(inner, ranges.at(-1)?.lsb ?? 0, outer, links);
      return { ...layout, when: linkedCondition(layout.when, linksTo(inner), layout.name, anyLinked) };
    }),
  };
  const array = element.first("field_array_indexes");
  return array ? expandArray(field, array, base, report) : [field];
}

export function readLayout(
  element: Element,
  base: number,
  report: Report,
  outerLinks: readonly Link[] = [],
): LayoutInput {
  const links = [...outerLinks, ...readLinks(element, report)];
  const name = element.text("fields_instance");
  const stated = element.text("fields_condition");
  // Older pages give a test only in the title, as in "a Data Abort (EC == 0b100100)".
  const inTitle = /\w \((?=[^()]*==)[^()]*\)$/.test(name ?? "");
  const conditions = [inTitle ? name : undefined, stated].map((text) => treeOf(englishCondition(text, report)));
  return {
    name,
    when: textOf(and(...conditions)),
    width: Number(element.attributes.length),
    description: proseOf(element.first("text_before_fields"), element.first("text_after_fields")),
    fields: element.all("field").flatMap((field) => {
      if (field.attributes.is_expansion !== "True") return readField(field, base, links, report);
      // It repeats a part of a split field or of an array, for the page's diagram.
      field.markRead();
      return [];
    }),
  };
}
