import { and, not, operandsOf } from "../../asl/logic.js";
import { satisfiable } from "../../asl/satisfiable.js";
import { sameTree } from "../../asl/walk.js";
import { cached, unique } from "../../support/collections.js";
import { textOf, treeOf } from "../conditions/stored.js";

const known = new Map<string, string | undefined>();
const joined = new Map<string, Map<string, string | undefined>>();

/** When an alternative is the one in force: its own condition holds, and no earlier one's does. */
export function effectiveCondition(
  own: string | undefined,
  earlier: readonly (string | undefined)[],
): string | undefined {
  // Two fields under one condition are parts of one alternative.
  const rivals = unique(earlier).filter((condition) => condition !== own && condition !== undefined);
  if (rivals.length === 0) return own;
  if (known.size > 50_000) known.clear();
  return cached(known, [own, ...rivals].join("\n"), () => {
    const stated = treeOf(own);
    const shared = operandsOf(stated, "&&");
    const exclusions = rivals
      .map(treeOf)
      .filter((rival) => own === undefined || satisfiable(and(stated, rival)))
      .map((rival) =>
        not(and(...operandsOf(rival, "&&").filter((part) => !shared.some((mine) => sameTree(mine, part))))),
      );
    return textOf(and(stated, ...exclusions));
  });
}

export function bothConditions(outer: string | undefined, inner: string | undefined): string | undefined {
  if (outer === undefined || inner === undefined) return outer ?? inner;
  if (joined.size > 50_000) joined.clear();
  const withOuter = cached(joined, outer, () => new Map<string, string | undefined>());
  return cached(withOuter, inner, () => textOf(and(treeOf(outer), treeOf(inner))));
}
