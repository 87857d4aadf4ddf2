import { conditionText } from "../../asl/canonical.js";
import { type Scope, simplify } from "../../asl/evaluate.js";
import { TRUE, truthOf } from "../../asl/literals.js";
import { and, not, operandsOf } from "../../asl/logic.js";
import { satisfiable } from "../../asl/satisfiable.js";
import { termsOf, termText } from "../../asl/terms.js";
import type { Expression } from "../../asl/tree.js";
import { sameTree } from "../../asl/walk.js";
import type { Knowledge } from "../../query/knowledge.js";
import { conditionTree } from "../../query/pseudocode.js";
import type { AccessRule } from "../../query/types.js";
import { unique } from "../../support/collections.js";

export interface OpenRule {
  readonly rule: AccessRule;
  /** What is left of the rule's own condition. It decides if no earlier open rule does. */
  readonly when: string | undefined;
  /** The same, with the earlier open rules excluded. */
  readonly condition: string | undefined;
  readonly dependsOn: readonly string[];
}

/** Like the knowledge, but a helper that stays undecided keeps its name unless little is left of it. */
function readable(knowledge: Knowledge): Scope {
  return {
    resolve: (term) => knowledge.resolve(term),
    contents: (reference) => knowledge.contents(reference),
    declarations: (name) => knowledge.declarations(name),
    isLabel: (name) => knowledge.isLabel(name),
    prefersCall: (inlined) => termsOf(inlined).filter(({ name }) => !knowledge.isLabel(name)).length > 1,
  };
}

/** The rules of one level that can still decide, in order. */
export function openRules(knowledge: Knowledge, rules: readonly AccessRule[]): OpenRule[] {
  const open: OpenRule[] = [];
  const earlier: { full: Expression; brief: Expression }[] = [];
  for (const rule of rules) {
    const tree = conditionTree(knowledge.store, rule.condition);
    const full = simplify(tree, knowledge);
    if (truthOf(full) === false) continue;
    if (!(truthOf(full) && earlier.length === 0) && !satisfiable(and(full, ...earlier.map((other) => not(other.full)))))
      continue;
    const brief = truthOf(full) ? TRUE : simplify(tree, readable(knowledge));
    const shared = operandsOf(brief, "&&");
    const exclusions = earlier.map((other) =>
      not(and(...operandsOf(other.brief, "&&").filter((part) => !shared.some((mine) => sameTree(mine, part))))),
    );
    const dependsOn = unique(
      termsOf(full)
        .filter(({ name }) => !knowledge.isLabel(name))
        .map(termText),
    );
    open.push({ rule, when: conditionText(brief), condition: conditionText(and(brief, ...exclusions)), dependsOn });
    if (truthOf(full)) break;
    earlier.push({ full, brief });
  }
  return open;
}
