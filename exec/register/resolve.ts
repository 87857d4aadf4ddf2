import { withIndex } from "../../asl/canonical.js";
import { type Scope, simplify } from "../../asl/evaluate.js";
import { bits, truthOf } from "../../asl/literals.js";
import type { Expression } from "../../asl/tree.js";
import { joinPieces } from "../../query/field-places.js";
import type { Knowledge } from "../../query/knowledge.js";
import { type PlacedField, placedFields } from "../../query/layouts.js";
import { conditionTree } from "../../query/pseudocode.js";
import type { Field, Layout, Register } from "../../query/types.js";
import { type BitRange, extract, printRanges, valueMatches, widthOf } from "../../schema/bits.js";
import { arrayName } from "../../schema/names.js";
import { cached, uniqueBy } from "../../support/collections.js";

/** Evaluates a condition for one value of a register. */
export type Judge = (condition: string | undefined) => Expression;

/** A field that is not ruled out. Its condition is what is still undecided, or TRUE. */
export interface ResolvedField {
  readonly field: Field;
  readonly condition: Expression;
  readonly layouts: readonly ResolvedLayout[];
}

export interface ResolvedLayout {
  readonly layout: Layout;
  readonly condition: Expression;
  readonly fields: readonly ResolvedField[];
  readonly judge: Judge;
}

/** A field that every layout has, with values that no other layout lists, as SPSR's M[4]. */
export function discriminator(layout: Layout, all: readonly Layout[]): Field | undefined {
  const twin = (field: Field, other: Layout): Field | undefined =>
    other.fields.find(({ name, mask }) => name === field.name && mask === field.mask);
  const apart = (field: Field, other: Field | undefined): boolean =>
    other?.values.length === 1 &&
    !other.openValues &&
    /^0b[01]+$/.test(other.values[0]?.value ?? "") &&
    other.values[0]?.value !== field.values[0]?.value;
  return all.length < 2
    ? undefined
    : layout.fields.find(
        (field) =>
          field.values.length === 1 &&
          field.condition === undefined &&
          all.every((other) => other === layout || apart(field, twin(field, other))),
      );
}

/** Whether the value itself says that it has this layout, so that the layout's condition is no news. */
export function namesLayout(value: bigint, layout: Layout, all: readonly Layout[]): boolean {
  const field = all.includes(layout) ? discriminator(layout, all) : undefined;
  return field !== undefined && valueMatches(field.values[0]?.value ?? "", extract(value, field.ranges));
}

/** Narrows a register's layouts and fields by a profile, a state and, if there is one, a value. */
export class Resolver {
  readonly register: Register;
  readonly #knowledge: Knowledge;
  readonly #static = new Map<string | undefined, Expression>();
  readonly #self: string;
  #forAnyValue: readonly ResolvedLayout[] | undefined;

  constructor(register: Register, knowledge: Knowledge) {
    this.register = register;
    this.#knowledge = knowledge;
    this.#self = arrayName(register.name);
  }

  resolve(value?: bigint): readonly ResolvedLayout[] {
    const { layouts } = this.register;
    if (value === undefined) {
      this.#forAnyValue ??= this.#layouts(layouts, [], undefined, layouts);
      return this.#forAnyValue;
    }
    const fitting = layouts.filter(({ width }) => value >> BigInt(width) === 0n);
    return this.#layouts(fitting, [], value, layouts);
  }

  /** A condition under the profile and the state, with this register's own fields left open. */
  judge(condition: string | undefined): Expression {
    return cached(this.#static, condition, () =>
      simplify(
        this.#tree(condition),
        this.#scope(() => undefined),
      ),
    );
  }

  #tree(condition: string | undefined): Expression {
    const { array, element } = this.register;
    const tree = conditionTree(this.#knowledge.store, condition);
    return array && element ? withIndex(tree, array.variable, element.index) : tree;
  }

  #scope(own: (field: string) => Expression | undefined): Scope {
    const knowledge = this.#knowledge;
    const isOwn = (target: Expression): boolean =>
      (target.kind === "name" || target.kind === "call") &&
      target.name === this.#self &&
      (target.kind === "name" || (knowledge.locate(target)?.index ?? -1) === (this.register.element?.index ?? -1));
    return {
      resolve: (term) => (term.kind === "field" && isOwn(term.target) ? own(term.name) : knowledge.resolve(term)),
      contents: (reference) => knowledge.contents(reference),
      declarations: (name) => knowledge.declarations(name),
      isLabel: (name) => knowledge.isLabel(name),
      prefersCall: (inlined) =>
        inlined.kind !== "boolean" && inlined.kind !== "bits" && inlined.kind !== "integer" && inlined.kind !== "name",
    };
  }

  #judgeFor(chain: readonly Layout[], value: bigint | undefined, seeking: readonly string[] = []): Judge {
    const scope = this.#scope((name) => {
      const ranges =
        value === undefined || seeking.includes(name)
          ? undefined
          : this.#ownField(name, chain, value, [...seeking, name]);
      return ranges && bits(extract(value ?? 0n, ranges), widthOf(ranges));
    });
    return (condition) => {
      const fixed = this.judge(condition);
      return fixed.kind === "boolean" || value === undefined ? fixed : simplify(fixed, scope);
    };
  }

  /** Looks in the layouts around the condition first, then in those that the value selects, then anywhere. */
  #ownField(
    name: string,
    chain: readonly Layout[],
    value: bigint,
    seeking: readonly string[],
  ): readonly BitRange[] | undefined {
    for (const { fields } of chain.toReversed()) {
      const ranges = fields.find((field) => field.name === name)?.ranges ?? joinPieces(name, fields);
      if (ranges) return ranges;
    }
    const named = (layouts: readonly Layout[]): PlacedField[] =>
      placedFields(layouts).filter(({ field }) => field.name === name);
    const selected = ({ layouts }: PlacedField): boolean =>
      layouts
        .slice(1)
        .every(({ condition }) => truthOf(this.#judgeFor(layouts.slice(0, 1), value, seeking)(condition)) !== false);
    const nearby = named(chain.slice(0, 1));
    const candidates = nearby.length > 0 ? nearby : named(this.register.layouts);
    const distinct = (places: PlacedField[]): PlacedField[] =>
      uniqueBy(places, ({ field }) => printRanges(field.ranges));
    const places = distinct(candidates).length > 1 ? distinct(candidates.filter(selected)) : distinct(candidates);
    return places.length === 1 ? places[0]?.field.ranges : undefined;
  }

  #layouts(
    layouts: readonly Layout[],
    around: readonly Layout[],
    value: bigint | undefined,
    siblings: readonly Layout[],
  ): ResolvedLayout[] {
    const judged = layouts.map((layout) => {
      const judge = this.#judgeFor([...around, layout], value);
      return { layout, judge, condition: judge(layout.condition) };
    });
    // A layout that surely applies rules out the later ones, but not earlier ones that are undecided.
    const certain = judged.findIndex(({ condition }) => truthOf(condition));
    const possible = judged.filter(
      ({ condition }, at) => truthOf(condition) !== false && (certain < 0 || at <= certain),
    );
    const marked = possible.filter(({ layout }) => {
      const field = possible.length > 1 && value !== undefined ? discriminator(layout, siblings) : undefined;
      return !field || valueMatches(field.values[0]?.value ?? "", extract(value ?? 0n, field.ranges));
    });
    return (marked.length > 0 ? marked : possible).map((found) => ({
      ...found,
      fields: found.layout.fields.flatMap((field) => {
        const condition = found.judge(field.condition);
        return truthOf(condition) === false
          ? []
          : [
              {
                field,
                condition,
                layouts: this.#layouts(field.layouts, [...around, found.layout], value, field.layouts),
              },
            ];
      }),
    }));
  }
}

/** Every field that could be in force and has no layout of its own in force. */
export function leafFields(layouts: readonly ResolvedLayout[]): { field: Field; judge: Judge }[] {
  return layouts.flatMap(({ fields, judge }) =>
    fields.flatMap(({ field, layouts: inner }) => [
      ...(inner.some(({ condition }) => truthOf(condition)) ? [] : [{ field, judge }]),
      ...leafFields(inner),
    ]),
  );
}
