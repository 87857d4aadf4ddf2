import { FALSE } from "../asl/literals.js";
import { and, not, or } from "../asl/logic.js";
import type { Expression } from "../asl/tree.js";
import {
  changedAspects,
  comparable,
  type Difference,
  differencesOf,
  equivalent,
  keyed,
  listOf,
} from "../schema/compare/differences.js";
import { type ComparedEncoding, encodingDifferences } from "../schema/compare/encodings.js";
import { compareRegisters, registerKey } from "../schema/compare/registers.js";
import { cached, groupBy, unique, uniqueBy } from "../support/collections.js";
import type { Database } from "./database.js";
import { optional } from "./store.js";
import { registerModels } from "./to-model.js";
import type { Accessor, AccessRule } from "./types.js";

/** The dialects move values to and from general registers in different words. */
const TRANSFER_WORDS = /^(X|R|t|t2|Split|\d+)$/;

function outcomeOf({ outcome, targetEl, ec, target, action }: AccessRule): string {
  if (outcome === "trap") return `trap to EL${targetEl}${ec === undefined ? "" : ` with EC 0x${ec.toString(16)}`}`;
  const words =
    outcome === "allowed"
      ? unique(action?.match(/\w+|'[01]+'/g) ?? []).filter((word) => !TRANSFER_WORDS.test(word))
      : [];
  return [outcome, target, words.length > 0 && `(${words.sort().join(" ")})`].filter(Boolean).join(" ");
}

interface Leaf {
  readonly outcome: string;
  readonly guard: Expression;
  readonly text: string;
}

/** Exactly when each outcome comes about, which does not depend on how the tests are nested or ordered. */
function whenOutcome(leaves: readonly Leaf[], outcome: string): Expression {
  return leaves.reduceRight(
    (later, leaf) => (leaf.outcome === outcome ? or(leaf.guard, later) : and(not(leaf.guard), later)),
    FALSE,
  );
}

function ruleDifferences(before: Database, after: Database): Difference[] {
  const conditions = new Map<string, Expression>();
  const verdicts = new Map<string, boolean>();
  const leavesOf = (db: Database, accessor: Accessor): Map<number, Leaf[]> => {
    const leaves = db.accessRules(accessor).map((rule) => ({
      el: rule.el,
      outcome: outcomeOf(rule),
      guard: cached(conditions, `${accessor.state} ${rule.condition}`, () =>
        comparable(rule.condition, accessor.state),
      ),
      text: `${outcomeOf(rule)}${rule.condition === undefined ? "" : ` if ${rule.condition}`}`,
    }));
    return groupBy(leaves, ({ el }) => el);
  };
  const accessors = (db: Database): Map<string, Accessor> =>
    keyed(db.accessors(), ({ instruction, name }) => `${instruction} ${name.toUpperCase()}`);
  const old = accessors(before);
  return [...accessors(after)].flatMap(([key, accessor]) => {
    const earlier = old.get(key);
    if (!earlier) return [];
    const [was, is] = [leavesOf(before, earlier), leavesOf(after, accessor)];
    return [0, 1, 2, 3].flatMap((el): Difference[] => {
      const [a, b] = [was.get(el) ?? [], is.get(el) ?? []];
      const texts = (leaves: Leaf[]): string => leaves.map(({ text }) => text).join("\n");
      const same = (): boolean =>
        unique([...a, ...b].map(({ outcome }) => outcome)).every((outcome) =>
          equivalent(whenOutcome(a, outcome), whenOutcome(b, outcome)),
        );
      if (texts(a) === texts(b) || cached(verdicts, `${texts(a)}\0${texts(b)}`, same)) return [];
      const only = (leaves: Leaf[], others: Leaf[]): string =>
        texts(leaves.filter(({ text }) => !others.some((other) => other.text === text)));
      const reordered = only(a, b) === "" && only(b, a) === "";
      const change = a.length === 0 ? "added" : b.length === 0 ? "removed" : "changed";
      return [
        {
          kind: "rule",
          change,
          subject: `${accessor.instruction} ${accessor.name}`,
          state: accessor.state,
          aspect: `EL${el}`,
          before: reordered ? texts(a) : only(a, b),
          after: reordered ? texts(b) : only(b, a),
        },
      ];
    });
  });
}

function encodingsOf({ store }: Database): ComparedEncoding[] {
  return store
    .rows("encodings", "1")
    .map(({ name, isa, mnemonic, mask, value, template, condition }) => ({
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
  const registers = differencesOf(
    keyed(registerModels(before), registerKey),
    keyed(registerModels(after), registerKey),
    ({ name, state }) => ({ kind: "register", subject: name, state }),
    compareRegisters,
  );
  return [
    ...uniqueBy(registers, (difference) => JSON.stringify(difference)),
    ...ruleDifferences(before, after),
    ...encodingDifferences(encodingsOf(before), encodingsOf(after)),
    ...featureDifferences(before, after),
  ];
}
