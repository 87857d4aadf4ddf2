import { simplify } from "../asl/evaluate.js";
import { boolean, truthOf } from "../asl/literals.js";
import { printExpression } from "../asl/print-expression.js";
import type { Expression } from "../asl/tree.js";
import { ArmdbError, NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { FeatureSolver } from "./feature-solver.js";
import { knownFeatures } from "./features.js";
import { identify } from "./identify.js";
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

function constraintsOf(store: Store): Expression[] {
  return store.memo("constraints", () =>
    store.column("SELECT condition FROM feature_constraints ORDER BY id").map((text) => conditionTree(store, text)),
  );
}

const hasConstraints = (store: Store): boolean => store.column("SELECT 1 FROM feature_constraints LIMIT 1").length > 0;

function spelled(store: Store, written: string, warnings: string[]): string {
  const version = /^(?:arm)?v?(\d+)(?:(?:\.|Ap)(\d+))?(?:-?a)?$/i.exec(written);
  const wanted = version
    ? `v${version[1]}Ap${version[2] ?? 0}`
    : /^FEAT_/i.test(written)
      ? `FEAT_${written.slice(5)}`
      : `FEAT_${written}`;
  const known = knownFeatures(store);
  const found = known.includes(wanted) ? wanted : known.find((name) => name.toUpperCase() === wanted.toUpperCase());
  if (found !== undefined || /^FEAT_(?=.)(AA(32|64))?(EL[0-3])?$/i.test(wanted)) return found ?? wanted.toUpperCase();
  const near = suggest(wanted, known);
  if (hasConstraints(store)) throw new NotFoundError(`there is no feature ${written}`, near);
  if (version) throw new ArmdbError(`the version ${written} needs Arm's Features.json in the database`);
  warnings.push(`nothing in the database mentions ${wanted}${near.length > 0 ? ` (near it: ${near.join(", ")})` : ""}`);
  return wanted;
}

function checkedIdRegisters(
  store: Store,
  cpu: Readonly<Record<string, bigint>>,
  warnings: string[],
): Record<string, bigint> {
  if (!hasConstraints(store))
    throw new ArmdbError("a profile from ID registers needs Arm's Features.json in the database");
  const idRegisters: Record<string, bigint> = {};
  for (const [name, value] of Object.entries(cpu)) {
    const located = locateStorage(store, name);
    if (located) idRegisters[located.name] = fitting(value, located.row.width ?? 64, located.name);
    else warnings.push(`${name} is not in the database, so its value is not used`);
  }
  if (Object.keys(idRegisters).length === 0)
    throw new ArmdbError("none of the ID registers is in the database. Build it with Arm's register release");
  return idRegisters;
}

function closeUnderImplication(store: Store, solver: FeatureSolver, closed: boolean, notes: string[]): void {
  const [broken] = solver.propagate(constraintsOf(store));
  if (broken)
    throw new ArmdbError(
      `these features contradict each other:\n  ${solver.chain(broken).map(printExpression).join("\n  ")}`,
    );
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
  const warnings: string[] = [];
  const solver = new FeatureSolver();
  const parts: ProfileParts = {
    features: solver.values,
    others: features === undefined ? undefined : features === "max",
    facts,
    constants,
    notes,
    warnings,
  };
  if (cpu && (features !== undefined || architecture !== undefined))
    throw new ArmdbError("a profile comes from ID registers or from features, not from both");
  for (const name of typeof features === "object" ? features : [])
    solver.values.set(exact ? name : spelled(store, name, warnings), true);
  for (const name of without.map((written) => spelled(store, written, warnings))) {
    if (solver.values.get(name)) throw new ArmdbError(`${name} is both asked for and left out`);
    solver.values.set(name, false);
  }
  if (cpu) {
    const given = checkedIdRegisters(store, cpu, warnings);
    return new Profile({ ...parts, ...identify(store, constraintsOf(store), given, solver.values) });
  }
  if (architecture !== undefined) {
    const version = spelled(store, architecture, warnings);
    if (version.startsWith("FEAT_"))
      throw new ArmdbError(`${architecture} is not an architecture version, such as v8.4`);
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
