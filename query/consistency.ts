import { simplify } from "../asl/evaluate.js";
import { TRUE, truthOf } from "../asl/literals.js";
import { and, not, or } from "../asl/logic.js";
import { satisfiable } from "../asl/satisfiable.js";
import type { Expression } from "../asl/tree.js";
import { ones, printRanges, rangesOf } from "../schema/bits.js";
import type { Diagnostic } from "../schema/model.js";
import { groupBy, span, uniqueBy } from "../support/collections.js";
import { refuseDamage } from "./damage.js";
import type { Database } from "./database.js";
import { Knowledge } from "./knowledge.js";
import type { Layout } from "./types.js";

/** The bits of a layout that, in some case, no field covers or two do. */
function* coverageProblems(layout: Layout, space: bigint, around: Expression, knowledge: Knowledge): Generator<string> {
  const applies = simplify(and(around, knowledge.evaluate(layout.condition)));
  if (truthOf(applies) === false) return;
  const fields = layout.fields
    .map((field, at) => ({ field, at, condition: knowledge.evaluate(field.condition) }))
    .filter(({ condition }) => truthOf(condition) !== false);
  const bits = rangesOf(space)
    .flatMap(({ msb, lsb }) => span(msb, lsb))
    .map((bit) => 1n << BigInt(bit));
  const covering = (bit: bigint) => fields.filter(({ field }) => field.mask & bit);
  for (const group of groupBy(bits, (bit) =>
    covering(bit)
      .map(({ at }) => at)
      .join(),
  ).values()) {
    const conditions = covering(group[0] ?? 0n).map(({ condition }) => condition);
    const where = `bits ${printRanges(rangesOf(group.reduce((mask, bit) => mask | bit)))} of the layout "${layout.label}"`;
    const none = not(or(...conditions));
    if (truthOf(none) !== false && satisfiable(and(none, applies))) yield `no field covers ${where}`;
    if (conditions.some((a, at) => conditions.slice(0, at).some((b) => satisfiable(and(a, b, applies)))))
      yield `two fields cover ${where}`;
  }
  for (const { field, condition } of fields)
    for (const inner of field.layouts) yield* coverageProblems(inner, field.mask, and(applies, condition), knowledge);
}

/** Throws if the file is damaged. Checks that with no features and with all of them each layout's fields cover each bit once. */
export function checkConsistency(db: Database): Diagnostic[] {
  const { store } = db;
  refuseDamage(store);
  const profiles = (["none", "max"] as const).map((features) => ({
    features,
    knowledge: new Knowledge(store, db.profile({ features })),
  }));
  return db.registers().flatMap((register) => {
    const problems = profiles.flatMap(({ features, knowledge }) =>
      register.layouts.flatMap((layout) =>
        [...coverageProblems(layout, ones(layout.width), TRUE, knowledge)].map((problem) => ({ problem, features })),
      ),
    );
    return uniqueBy(problems, ({ problem }) => problem).map(
      ({ problem, features }): Diagnostic => ({
        severity: "warning",
        source: register.file ?? register.source.name,
        subject: register.name,
        message: `${problem}, with features ${features}`,
      }),
    );
  });
}
