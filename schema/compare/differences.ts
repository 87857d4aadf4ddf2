import { factKey } from "../../asl/canonical.js";
import { DecisionDiagram } from "../../asl/decision-diagram.js";
import { simplify } from "../../asl/evaluate.js";
import { fact, integer, TRUE } from "../../asl/literals.js";
import { parseExpression } from "../../asl/parse.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Expression } from "../../asl/tree.js";
import { mapChildren, sameTree } from "../../asl/walk.js";
import { compareText, unique } from "../../support/collections.js";

export interface Difference {
  readonly kind: "register" | "field" | "accessor" | "rule" | "encoding" | "feature";
  readonly change: "added" | "removed" | "changed";
  readonly subject: string;
  /** The Execution state or the instruction set. */
  readonly state?: string | undefined;
  /** For a change: what changed, such as `bits` or `condition`. */
  readonly aspect?: string | undefined;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

export type Subject = Pick<Difference, "kind" | "subject" | "state">;

/** Text that must be equal, or a condition that must mean the same. */
export type Aspects = Readonly<Record<string, string | Expression | undefined>>;

/** One spelling for each fact and number. */
export function respelt(node: Expression): Expression {
  if (node.kind === "integer") return integer(node.value);
  return node.kind === "string" ? fact(factKey(node.value)) : mapChildren(node, respelt);
}

/** A condition for comparing. Releases differ in whether they say that an AArch64 register needs AArch64. */
export function comparable(condition: string | undefined, state?: string): Expression {
  const implied = state === "AArch64" ? "FEAT_AA64" : state === "AArch32" ? "FEAT_AA32" : "";
  if (condition === undefined) return TRUE;
  return simplify(parseExpression(condition), {
    resolve: (term) => (term.kind === "name" && term.name === implied ? TRUE : undefined),
  });
}

export function equivalent(first: Expression, second: Expression): boolean {
  if (sameTree(first, second)) return true;
  return DecisionDiagram.attempt((diagram) => diagram.of(respelt(first)) === diagram.of(respelt(second))) === true;
}

export function changedAspects(subject: Subject, before: Aspects, after: Aspects): Difference[] {
  const shown = (value: Aspects[string]): string | undefined =>
    typeof value === "object" ? printExpression(value) : value;
  return Object.keys(before).flatMap((aspect) => {
    const [old, current] = [before[aspect], after[aspect]];
    const same = typeof old === "object" && typeof current === "object" ? equivalent(old, current) : old === current;
    return same ? [] : [{ ...subject, change: "changed" as const, aspect, before: shown(old), after: shown(current) }];
  });
}

/** Pairs items by key. Those on one side only are added or removed, and `compare` looks at the rest. */
export function differencesOf<Item>(
  before: ReadonlyMap<string, Item>,
  after: ReadonlyMap<string, Item>,
  describe: (item: Item) => Subject & { summary?: string },
  compare: (before: Item, after: Item, subject: Subject) => Difference[],
): Difference[] {
  return unique([...before.keys(), ...after.keys()])
    .sort(compareText)
    .flatMap((key): Difference[] => {
      const [old, current] = [before.get(key), after.get(key)];
      const { summary, ...subject } = describe((current ?? old) as Item);
      if (old === undefined) return [{ ...subject, change: "added", after: summary }];
      return current === undefined
        ? [{ ...subject, change: "removed", before: summary }]
        : compare(old, current, subject);
    });
}

export const keyed = <Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item> =>
  new Map(items.map((item) => [keyOf(item), item]));
export const listOf = (items: readonly string[]): string => unique(items).sort(compareText).join(", ");
