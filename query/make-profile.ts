import { simplify } from "../asl/evaluate.js";
import { boolean, truthOf } from "../asl/literals.js";
import { parseExpression } from "../asl/parse.js";
import { printExpression } from "../asl/print-expression.js";
import { termsOf } from "../asl/terms.js";
import type { Expression } from "../asl/tree.js";
import { ArmdbError, NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { FeatureSolver } from "./feature-solver.js";
import { knownFeatures } from "./features.js";
import { Knowledge } from "./knowledge.js";
import { Profile, type ProfileParts } from "./profile.js";
import { conditionTree } from "./pseudocode.js";
import { fitting, locateStorage } from "./state.js";
import type { Store } from "./store.js";

export interface ProfileOptions {
  /** These and what they imply, and nothing else. `max` is every feature, also those that exclude each other. */
  readonly features?: readonly string[] | "none" | "max" | undefined;
  /** Takes `features` as it is, without what it implies. */
  readonly exact?: boolean | undefined;
  /** Features to leave out of `max`, or that the others must not imply. */
  readonly without?: readonly string[] | undefined;
  /** An architecture version, such as `v8.4`, in AArch64. Optional features stay unknown unless `features` is given. */
  readonly architecture?: string | undefined;
  /** The ID registers of a real processor. */
  readonly cpu?: Readonly<Record<string, bigint>> | undefined;
  /** Answers for prose conditions and IMPLEMENTATION DEFINED choices, such as `{ "event 23 is implemented": true }`. */
  readonly facts?: Readonly<Record<string, boolean>> | undefined;
  /** Numbers that the implementation chooses, such as `{ NUM_BREAKPOINTS: 6 }`. */
  readonly constants?: Readonly<Record<string, number>> | undefined;
}

/** Features.json does not say how the Exception levels are identified. */
const LEVEL_IDENTIFICATION = [0, 1, 2, 3].flatMap((el) => [
  `FEAT_AA64EL${el} <=> UInt(ID_AA64PFR0_EL1.EL${el}) >= 1`,
  `FEAT_AA32EL${el} <=> UInt(ID_AA64PFR0_EL1.EL${el}) == 2`,
]);

function constraintsOf(store: Store): Expression[] {
  return store.memo("constraints", () =>
    store.column("SELECT condition FROM feature_constraints ORDER BY id").map((text) => conditionTree(store, text)),
  );
}

const hasConstraints = (store: Store): boolean => store.column("SELECT 1 FROM feature_constraints LIMIT 1").length > 0;

function spelled(store: Store, written: string, notes: string[]): string {
  const version = /^(?:arm)?v?(\d+)(?:(?:\.|Ap)(\d+))?(?:-?a)?$/i.exec(written);
  const wanted = version
    ? `v${version[1]}Ap${version[2] ?? 0}`
    : /^FEAT_/i.test(written)
      ? `FEAT_${written.slice(5)}`
      : `FEAT_${written}`;
  const known = knownFeatures(store);
  const found = known.includes(wanted) ? wanted : known.find((name) => name.toUpperCase() === wanted.toUpperCase());
  if (found !== undefined || /^FEAT_(AA(32|64))?(EL[0-3])?$/.test(wanted)) return found ?? wanted;
  const near = suggest(wanted, known);
  if (hasConstraints(store)) throw new NotFoundError(`there is no feature ${written}`, near);
  if (version) throw new ArmdbError(`the version ${written} needs Arm's Features.json in the database`);
  notes.push(`nothing in the database mentions ${wanted}${near.length > 0 ? ` (near it: ${near.join(", ")})` : ""}`);
  return wanted;
}

function fromIdRegisters(
  store: Store,
  cpu: Readonly<Record<string, bigint>>,
  solver: FeatureSolver,
  notes: string[],
): Record<string, bigint> {
  if (!hasConstraints(store))
    throw new ArmdbError("a profile from ID registers needs Arm's Features.json in the database");
  const idRegisters: Record<string, bigint> = {};
  for (const [name, value] of Object.entries(cpu)) {
    const located = locateStorage(store, name);
    if (located) idRegisters[located.name] = fitting(value, located.row.width ?? 64, located.name);
    else notes.push(`${name} is not in the database, so its value is not used`);
  }
  if (Object.keys(idRegisters).length === 0)
    throw new ArmdbError("none of the ID registers is in the database. Build it with Arm's register release");
  const values = new Knowledge(store, new Profile({ idRegisters }));
  const all = [...LEVEL_IDENTIFICATION.map((text) => parseExpression(text)), ...constraintsOf(store)];
  const identifies = (constraint: Expression): boolean => termsOf(constraint).some(({ kind }) => kind === "field");
  if (Object.keys(idRegisters).some((name) => name.startsWith("ID_AA64")) && idRegisters.ID_AA64PFR0_EL1 === undefined)
    solver.values.set("FEAT_AA64EL1", true);
  // Real processors break some constraints, so what the registers say comes first, and implications only fill gaps.
  const direct = all.filter(identifies).map((constraint) => simplify(constraint, values));
  solver.propagate(direct);
  for (const broken of solver.propagate([...direct, ...all.filter((constraint) => !identifies(constraint))])) {
    if (broken.kind !== "boolean") notes.push(`this processor does not meet the constraint ${printExpression(broken)}`);
  }
  return idRegisters;
}

function closeUnderImplication(store: Store, solver: FeatureSolver, closed: boolean, notes: string[]): void {
  const [broken] = solver.propagate(constraintsOf(store));
  if (broken) throw new ArmdbError(`these features contradict each other:\n  ${solver.explain(broken).join("\n  ")}`);
  if (!closed) return;
  const scope = {
    resolve: (term: Expression) => (term.kind === "name" ? boolean(solver.values.get(term.name) === true) : undefined),
  };
  for (const constraint of constraintsOf(store)) {
    if (truthOf(simplify(constraint, scope)) === false)
      notes.push(`the list leaves a choice open: ${printExpression(constraint)}`);
  }
}

export function makeProfile(
  store: Store,
  { features, exact, without = [], architecture, cpu, facts, constants }: ProfileOptions,
): Profile {
  const notes: string[] = [];
  const solver = new FeatureSolver();
  const parts: ProfileParts = {
    features: solver.values,
    others: features === undefined ? undefined : features === "max",
    facts,
    constants,
    notes,
  };
  if (cpu && (features !== undefined || architecture !== undefined))
    throw new ArmdbError("a profile comes from ID registers or from features, not from both");
  for (const name of typeof features === "object" ? features : [])
    solver.values.set(exact ? name : spelled(store, name, notes), true);
  for (const name of without.map((written) => spelled(store, written, notes))) {
    if (solver.values.get(name)) throw new ArmdbError(`${name} is both asked for and left out`);
    solver.values.set(name, false);
  }
  if (cpu) return new Profile({ ...parts, idRegisters: fromIdRegisters(store, cpu, solver, notes) });
  if (architecture !== undefined) {
    const version = spelled(store, architecture, notes);
    const alone = new FeatureSolver();
    alone.values.set(version, true);
    alone.propagate(constraintsOf(store));
    for (const name of knownFeatures(store))
      if (!name.startsWith("FEAT_") && !solver.values.has(name))
        solver.values.set(name, alone.values.get(name) === true);
    solver.values.set("FEAT_AA64EL1", true);
  }
  if (!exact && features !== "max" && solver.values.size > 0)
    closeUnderImplication(store, solver, features !== undefined, notes);
  return new Profile(parts);
}
