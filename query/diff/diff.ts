import { changedAspects, type Difference, differencesOf, listOf } from "../../schema/compare/differences.js";
import { type ComparedEncoding, encodingDifferences } from "../../schema/compare/encodings.js";
import { registerDifferences } from "../../schema/compare/registers.js";
import { groupBy } from "../../support/collections.js";
import type { Database } from "../database.js";
import { optional } from "../store.js";
import { registerModels } from "../to-model.js";
import { ruleDifferences } from "./rules.js";

function encodingsOf({ store }: Database): ComparedEncoding[] {
  return store.rows("encodings", "1").map(({ name, isa, mnemonic, mask, value, template, condition }) => ({
    name,
    isa,
    mnemonic,
    mask,
    value,
    template,
    when: optional(condition),
  }));
}

function featureDifferences(before: Database, after: Database): Difference[] {
  const described = [before, after].every(({ store }) => store.column("SELECT 1 FROM features LIMIT 1").length > 0);
  const features = ({ store }: Database): Map<string, { name: string; constraints: string }> => {
    // Without Features.json on both sides, the features are those that the releases themselves test.
    const sql = described
      ? "SELECT f.name, x.condition FROM features f LEFT JOIN feature_constraints x ON x.feature_id = f.id"
      : "SELECT name, NULL AS condition FROM features UNION SELECT name, NULL FROM condition_terms WHERE kind = 'feature' AND via IS NULL";
    const rows = groupBy(store.all<{ name: string; condition: string | null }>(sql), ({ name }) => name);
    return new Map(
      [...rows].map(([name, group]) => [
        name,
        { name, constraints: listOf(group.flatMap(({ condition }) => condition ?? [])) },
      ]),
    );
  };
  return differencesOf(
    features(before),
    features(after),
    ({ name }) => ({ kind: "feature", subject: name }),
    (a, b, subject) => changedAspects(subject, { constraints: a.constraints }, { constraints: b.constraints }),
  );
}

/**
 * What was added, removed or changed. Conditions and rules are compared by meaning, and prose is not compared.
 * @example diff(open("2023.db"), open("2025.db")).filter(({ subject }) => subject.startsWith("SPSR_EL3."))
 */
export function diff(before: Database, after: Database): Difference[] {
  return [
    ...registerDifferences(registerModels(before), registerModels(after)),
    ...ruleDifferences(before, after),
    ...encodingDifferences(encodingsOf(before), encodingsOf(after)),
    ...featureDifferences(before, after),
  ];
}
