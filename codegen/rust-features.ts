import { type Condition, parseCondition } from "../query/index.js";

/** A `cfg` predicate, or nothing for one that always holds. */
function predicate(condition: Condition, negated: boolean, given: string): string | undefined {
  if (condition.kind === "not") return predicate(condition.part, !negated, given);
  // Cargo's features only add, so "not implemented" closes no gate. Nor does what only the running processor knows.
  if (condition.kind === "feature")
    return negated || condition.name === given ? undefined : `feature = "${condition.name}"`;
  if (condition.kind !== "all" && condition.kind !== "any") return undefined;
  const parts = [...new Set(condition.parts.map((part) => predicate(part, negated, given)))];
  const needsAll = (condition.kind === "all") !== negated;
  if (!needsAll && parts.includes(undefined)) return undefined;
  const tests = parts.flatMap((part) => part ?? []);
  return tests.length > 1 ? `${needsAll ? "all" : "any"}(${tests.join(", ")})` : tests[0];
}

/** The attributes for the features without which the conditions cannot hold. A state's own feature is taken as given. */
export function gates(state: string, ...conditions: (string | undefined)[]): string[] {
  const given = state === "AArch32" ? "FEAT_AA32" : "FEAT_AA64";
  const tests = new Set(conditions.flatMap((text) => predicate(parseCondition(text), false, given) ?? []));
  return [...tests].map((test) => `#[cfg(${test})]`);
}
