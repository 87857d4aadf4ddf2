import { binary, fact, named } from "../asl/literals.js";
import { and, or } from "../asl/logic.js";
import type { Expression } from "../asl/tree.js";
import { groupBy } from "../support/collections.js";
import { textOf, treeOf } from "./conditions/stored.js";

/** A value of one field that selects a layout of another, as ESR's EC does for ISS. */
export interface Link {
  readonly field: string;
  /** Binary digits. */
  readonly bits: string;
  readonly when: string | undefined;
  readonly layout: string;
}

/** When a sub-layout applies: its own condition, and one of the values that link to it. */
export function linkedCondition(
  own: string | undefined,
  links: readonly Link[],
  name: string | undefined,
  hasLinkedSibling: boolean,
): string | undefined {
  if (links.length === 0) return own ?? (hasLinkedSibling && name ? textOf(fact(name)) : undefined);
  const groups = [...groupBy(links, ({ field, when }) => `${field} ${when}`).values()].map((group) => {
    const { field, when } = group[0] as Link;
    const patterns = group.map(({ bits }) => ({ value: { kind: "bits", bits } satisfies Expression }));
    const [only] = patterns;
    const test: Expression =
      only && patterns.length === 1 && !only.value.bits.includes("x")
        ? binary("==", named(field), only.value)
        : { kind: "in", value: named(field), patterns };
    return and(test, treeOf(when));
  });
  // Some pages give the layout's title as its condition. The links say the same, formally.
  const isTitle = name !== undefined && own === textOf(fact(name));
  return textOf(and(or(...groups), treeOf(isTitle ? undefined : own)));
}
