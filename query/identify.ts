import { simplify } from "../asl/evaluate.js";
import { parseExpression } from "../asl/parse.js";
import { printExpression } from "../asl/print-expression.js";
import { termsOf } from "../asl/terms.js";
import type { Expression } from "../asl/tree.js";
import { compareText } from "../support/collections.js";
import { FeatureSolver } from "./feature-solver.js";
import { Knowledge } from "./knowledge.js";
import { Profile, type ProfileParts } from "./profile.js";
import type { Store } from "./store.js";

type IdRegisters = Readonly<Record<string, bigint>>;
type Features = ReadonlyMap<string, boolean>;

/** Features.json does not say how the Exception levels are identified. */
const LEVEL_IDENTIFICATION = [0, 1, 2, 3].flatMap((el) => [
  `FEAT_AA64EL${el} <=> UInt(ID_AA64PFR0_EL1.EL${el}) >= 1`,
  `FEAT_AA32EL${el} <=> UInt(ID_AA64PFR0_EL1.EL${el}) == 2`,
]);

const isAArch32 = (register: string): boolean => /^(ID_(?!AA64)|MVFR)/.test(register);
const registersIn = (constraint: Expression): string[] =>
  termsOf(constraint).flatMap(({ kind, name }) => (kind === "field" ? [name] : []));

const isAboutLevels = (constraint: Expression): boolean =>
  termsOf(constraint).every(({ name }) => /^FEAT_(AA(32|64))?(EL[0-3])?$/.test(name));

function solverFrom(features: Features): FeatureSolver {
  const solver = new FeatureSolver();
  for (const [name, value] of features) solver.values.set(name, value);
  return solver;
}

/** Adds what follows from the features. One that the constraints would make both present and absent stays unknown. */
function inferred(direct: Features, constraints: readonly Expression[], notes: string[]): Features {
  const disputed = new Set<string>();
  for (;;) {
    const solver = solverFrom(direct);
    const usable = constraints.filter((constraint) => !termsOf(constraint).some(({ name }) => disputed.has(name)));
    const broken = solver.propagate(usable).filter(({ kind }) => kind !== "boolean");
    const before = disputed.size;
    for (const { name } of broken.flatMap((constraint) => solver.chain(constraint)).flatMap(termsOf))
      if (solver.values.has(name) && !direct.has(name)) disputed.add(name);
    if (disputed.size > before) continue;
    notes.push(...broken.map((constraint) => `this processor does not meet ${printExpression(constraint)}`));
    if (disputed.size > 0)
      notes.push(
        `the ID registers contradict each other on these, which stay unknown: ${[...disputed].sort(compareText).join(", ")}`,
      );
    return solver.values;
  }
}

/** The features of a real processor. Such processors break some constraints, so what the registers say comes first. */
export function identify(
  store: Store,
  constraints: readonly Expression[],
  given: IdRegisters,
  fixed: Features,
): ProfileParts {
  const all = [...LEVEL_IDENTIFICATION.map((text) => parseExpression(text)), ...constraints];
  const identifying = all.filter((constraint) => registersIn(constraint).length > 0);
  const under = (idRegisters: IdRegisters, chosen = identifying): Expression[] => {
    const knowledge = new Knowledge(store, new Profile({ idRegisters }));
    return chosen.map((constraint) => simplify(constraint, knowledge));
  };
  const keeping = (wanted: (name: string) => boolean): IdRegisters =>
    Object.fromEntries(Object.entries(given).filter(([name]) => wanted(name)));

  const solver = solverFrom(fixed);
  if (Object.keys(given).some((name) => name.startsWith("ID_AA64")) && given.ID_AA64PFR0_EL1 === undefined)
    solver.values.set("FEAT_AA64EL1", true);
  solver.propagate(under(keeping((name) => !isAArch32(name))));

  // Tools report zero for a register that they cannot read.
  const uncollected = Object.keys(given).filter((name) => {
    if (!isAArch32(name) || given[name] !== 0n) return false;
    const reading = identifying.filter((constraint) => registersIn(constraint).includes(name));
    return solverFrom(solver.values).propagate(under({ [name]: 0n }, reading)).length > 0;
  });
  const notes =
    uncollected.length > 0
      ? [`ignored, because zero contradicts the AArch64 ID registers: ${uncollected.join(", ")}`]
      : [];
  const idRegisters = keeping((name) => !uncollected.includes(name));
  const direct = under(idRegisters);
  const implications = all.filter((constraint) => !identifying.includes(constraint));
  solver.propagate([...direct, ...implications.filter(isAboutLevels)]);
  return { features: inferred(solver.values, [...direct, ...implications], notes), idRegisters, notes };
}
