import { maskOf, ones, printRanges, rangesOf, widthOf } from "../../schema/bits.js";
import type { FieldInput, LayoutInput } from "../../schema/register.js";
import { LIMITS } from "../../support/limits.js";
import { englishCondition } from "../conditions/english.js";
import { bothConditions } from "../rows/alternatives.js";
import { type Link, linkedCondition } from "../sublayout-links.js";
import type { Damage } from "./damage.js";
import { type FieldDraft, readFields } from "./fields.js";
import { type FieldHeading, type Headed, headingsOf, isBitNumbers, splitDiagram } from "./headings.js";
import { type Line, proseOfLines } from "./lines.js";

/** A layout as the page's headings divide it. */
interface LayoutDraft {
  readonly name?: string | undefined;
  condition?: string | undefined;
  readonly intro: Line[];
  readonly fields: (FieldDraft & { readonly layouts: LayoutDraft[] })[];
  covered: bigint;
}

const draft = (intro: Line[], condition?: string, name?: string): LayoutDraft => ({
  name,
  condition,
  intro,
  fields: [],
  covered: 0n,
});
/** A sentence that begins with "When" and breaks off like this is no heading. */
const LEAD_IN = /\b(?:to|of|is|are|then|by|for|follows|following)\s?:$/;
const isWithin = (inner: bigint, outer: bigint): boolean => (inner & ~outer) === 0n;

/** Sorts headings into layouts, fields, their alternatives and their sub-layouts. */
class Outline {
  readonly layouts: LayoutDraft[];
  readonly #damage: Damage;
  /** The sub-layout that is being read, and all its bits. */
  #inner: { layout: LayoutDraft; space: bigint } | undefined;
  /** The bits whose alternatives are being listed, and the condition of the latest. */
  #group: { heading: FieldHeading; condition: string | undefined; isClosed: boolean } | undefined;
  /** A condition that comes before the headings that it governs. */
  #leading: string | undefined;

  constructor(before: Line[], headings: readonly Headed[], damage: Damage) {
    [this.layouts, this.#damage] = [[draft(before)], damage];
    for (const [at, heading] of headings.entries()) {
      if (heading.kind === "field") this.#field(heading);
      else if (heading.kind === "sublayout") this.#sublayout(heading);
      else this.#condition(heading, headings[at + 1]);
    }
  }

  get #outer(): LayoutDraft {
    return this.layouts.at(-1) as LayoutDraft;
  }

  get #layout(): LayoutDraft {
    return this.#inner?.layout ?? this.#outer;
  }

  #isInGroup(heading: Headed | undefined): boolean {
    return (
      heading?.kind === "field" &&
      this.#group !== undefined &&
      isWithin(maskOf(heading.ranges), maskOf(this.#group.heading.ranges))
    );
  }

  #field(heading: Headed<FieldHeading>): void {
    const mask = maskOf(heading.ranges);
    const last = this.#layout.fields.at(-1);
    const isAlternative = this.#isInGroup(heading) && (this.#leading !== undefined || !this.#group?.isClosed);
    if (!isAlternative) {
      if (this.#inner && (!isWithin(mask, this.#inner.space) || this.#inner.layout.covered === this.#inner.space))
        this.#inner = undefined;
      if (mask & this.#layout.covered)
        this.#damage.add(
          `bits ${printRanges(rangesOf(mask & this.#layout.covered))} are described twice`,
          heading.line.original,
        );
      [this.#group, this.#leading] = [{ heading, condition: undefined, isClosed: true }, undefined];
    } else if (last?.isHolder) this.#layout.fields.pop();
    this.#layout.fields.push({ heading, condition: this.#leading, body: heading.body, layouts: [] });
    this.#layout.covered |= mask;
  }

  #sublayout({ field, name, line, body }: Headed<{ field: string; name: string }>): void {
    const parent = this.#outer.fields.findLast(({ heading }) => heading.name === field);
    if (!parent || parent !== this.#outer.fields.at(-1)) {
      this.#prose(line, body);
      return;
    }
    const layout = name.startsWith("when ") ? draft(body, name) : draft(body, undefined, name);
    parent.layouts.push(layout);
    this.#inner = { layout, space: ones(widthOf(parent.heading.ranges)) };
    [this.#group, this.#leading] = [undefined, undefined];
  }

  #prose(line: Line, body: readonly Line[]): void {
    const lines = this.#layout.fields.at(-1)?.body ?? this.#layout.intro;
    for (const each of [line, ...body]) lines.push(each);
  }

  #startsLayout(body: readonly Line[], next: Headed | undefined): boolean {
    const { fields, covered, condition } = this.#outer;
    if (fields.length === 0) return condition === undefined && !body[0]?.text.startsWith("- ");
    if (body.some(isBitNumbers)) return true;
    const startsAgain = next?.kind === "field" && (maskOf(next.ranges) & covered) !== 0n;
    return (
      startsAgain &&
      !this.#inner &&
      (covered & 1n) === 1n &&
      (!this.#isInGroup(next) || (this.#group?.isClosed === true && fields.at(-1)?.body.length !== 0))
    );
  }

  #condition({ line, body }: Headed, next: Headed | undefined): void {
    const { text: condition } = line;
    const [last, group] = [this.#layout.fields.at(-1), this.#group];
    if (this.#inner && !last && this.#layout.condition === undefined && body.some(isBitNumbers)) {
      this.#layout.condition = condition;
      for (const each of body) this.#layout.intro.push(each);
      return;
    }
    if (this.#startsLayout(body, next)) {
      const intro = this.#outer.fields.length === 0 ? (this.layouts.pop()?.intro ?? []) : [];
      this.layouts.push(draft([...intro, ...body], condition));
      [this.#inner, this.#group, this.#leading] = [undefined, undefined, undefined];
      return;
    }

    const introducesList = /^- |\tMeaning/.test(body[0]?.text ?? "") || LEAD_IN.test(condition);
    const isFirst =
      last?.body.length === 0 && last.condition === undefined && (!introducesList || next?.kind === "condition");
    if (!last || !group || (!isFirst && (group.isClosed || condition === group.condition || introducesList))) {
      if (condition === "Otherwise:" && /^Reserved, /.test(body[0]?.text ?? "") && last?.condition === undefined)
        this.#damage.add(`the condition of ${last?.heading.name ?? "a field"} is missing`, line.original);
      this.#prose(line, body);
      return;
    }
    this.#group = { ...group, condition, isClosed: condition === "Otherwise:" };
    const isHolder = body.length === 0 && this.#isInGroup(next);
    this.#leading = isHolder ? condition : undefined;
    if (isFirst) this.#layout.fields.pop();
    this.#layout.fields.push({
      heading: isFirst ? last.heading : group.heading,
      condition,
      body,
      layouts: [],
      isHolder,
    });
  }
}

function readLayout(layout: LayoutDraft, width: number, base: number, damage: Damage): LayoutInput {
  const { report } = damage;
  const where = layout.name ?? layout.condition?.replace(/:$/, "");
  const label = where === undefined ? "" : ` in the layout "${where}"`;
  const missing = ones(width) & ~layout.covered;
  if (missing) damage.add(`bits ${printRanges(rangesOf(missing << BigInt(base)))} are not described${label}`);
  const drafts = layout.fields.filter(({ heading }) => {
    const fits = isWithin(maskOf(heading.ranges), ones(width));
    if (!fits) damage.add(`bits ${printRanges(heading.ranges)} lie outside the ${width} bits${label}`);
    return fits;
  });
  const { diagram, prose } = splitDiagram(layout.intro);
  const read = readFields(drafts, base, diagram, damage);
  const links = read.flatMap((field) => field.links);
  const fields = read.flatMap(({ fields: own }, at): FieldInput[] => {
    const { heading, layouts } = drafts[at] as (typeof drafts)[number];
    const linksTo = ({ name }: LayoutDraft): Link[] =>
      links.filter((link) => link.layout === `${heading.name} encoding for ${name}`);
    const nested = layouts.map((inner) => {
      const result = readLayout(inner, widthOf(heading.ranges), heading.ranges.at(-1)?.lsb ?? 0, damage);
      const inTitle = /\w \((?=[^()]*==)[^()]*\)$/.test(inner.name ?? "")
        ? englishCondition(inner.name, report)
        : undefined;
      return {
        ...result,
        when: linkedCondition(bothConditions(inTitle, result.when), linksTo(inner), inner.name, true),
      };
    });
    return own.map((field) => ({ ...field, layouts: nested }));
  });
  return {
    name: layout.name,
    when: englishCondition(layout.condition, report),
    width,
    description: proseOfLines(prose),
    fields,
  };
}

/** The layouts of a register, whose page gives it one of these widths. */
export function readLayouts(lines: readonly Line[], widths: readonly number[], damage: Damage): LayoutInput[] {
  const { before, headings } = headingsOf(lines, damage);
  if (!headings.some(({ kind }) => kind === "field")) return [];
  const { layouts } = new Outline(before, headings, damage);
  if (widths.length === 0) damage.add("the register's width is missing");
  const possible = widths.filter((width) => width > 0 && width <= LIMITS.registerWidth).sort((a, b) => a - b);
  return layouts.map((layout, at) => {
    if (at < layouts.length - 1 && (layout.condition ?? "Otherwise:") === "Otherwise:")
      damage.add("the condition of a layout is missing");
    const top = layout.covered.toString(2).length;
    const width = possible.find((each) => each >= top) ?? possible.at(-1) ?? top;
    return readLayout(layout, width, 0, damage);
  });
}
