import { levelExists, levelOf } from "../../asl/canonical.js";
import { ALWAYS, type Decision, DecisionDiagram, NEVER } from "../../asl/decision-diagram.js";
import { type Scope, simplify } from "../../asl/evaluate.js";
import { bits, call, FALSE, named, TRUE } from "../../asl/literals.js";
import { and, choose, not, or } from "../../asl/logic.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Expression } from "../../asl/tree.js";
import { comparable, type Difference, keyed, respelt } from "../../schema/compare/differences.js";
import { cached, groupBy, unique } from "../../support/collections.js";
import type { Database } from "../database.js";
import { Knowledge } from "../knowledge.js";
import { locateArray } from "../registers.js";
import { locateStorage } from "../state.js";
import type { Accessor, AccessRule } from "../types.js";

/** The dialects move values to and from general registers in different words. */
const TRANSFER_WORDS = /^(X|R|t|t2|Split|\d+)$/;

/** A level has the Execution state that it uses. Later releases spell this out in each rule. */
const STATES_EXIST = and(
  ...[1, 2, 3].map((el) =>
    choose(
      call("ELUsingAArch32", bits(BigInt(el), 2)),
      named(`FEAT_AA32EL${el}`),
      or(named(`FEAT_AA64EL${el}`), not(levelExists(el))),
    ),
  ),
);

function outcomeOf({ outcome, targetEl, ec, target, action }: AccessRule): string {
  if (outcome === "trap") return `trap to EL${targetEl}${ec === undefined ? "" : ` with EC 0x${ec.toString(16)}`}`;
  const words = outcome === "allowed" ? unique(action?.match(/\w+|'[01]+'/g) ?? []) : [];
  const telling = words.filter((word) => !TRANSFER_WORDS.test(word)).sort();
  return [outcome, target, telling.length > 0 && `(${telling.join(" ")})`].filter(Boolean).join(" ");
}

interface Leaf {
  readonly outcome: string;
  readonly condition: string | undefined;
  readonly text: string;
}

type Sides = readonly [before: readonly Leaf[], after: readonly Leaf[]];
const textOf = (leaves: readonly Leaf[]): string => leaves.map(({ text }) => text).join("\n");

/** Compares the rules at one level of one Execution state, with helper functions written out. */
class LevelComparer {
  readonly #state: string;
  readonly #scope: Scope;
  readonly #guards = new Map<string | undefined, Expression>();
  readonly #results = new Map<string, Sides>();

  /** Both sides get the same helpers, so that one built with the shared pseudocode does not differ for that. */
  constructor(libraries: readonly Knowledge[], state: string, el: number) {
    const implied = state === "AArch64" ? "FEAT_AA64" : "FEAT_AA32";
    this.#state = state;
    this.#scope = {
      declarations: (name) => libraries.map((each) => each.declarations(name)).find(({ length }) => length > 0) ?? [],
      isLabel: (name) => libraries.some((each) => each.isLabel(name)),
      resolve(term): Expression | undefined {
        if (term.kind === "name") return term.name === implied ? TRUE : undefined;
        if (term.kind === "field") return printExpression(term) === "PSTATE.EL" ? bits(BigInt(el), 2) : undefined;
        if (term.kind !== "call") return undefined;
        const [at] = term.args;
        // ASL0 pages write one bit of a register as if it were an element of an array.
        if (at && libraries.some(({ store }) => !locateArray(store, term.name) && locateStorage(store, term.name)))
          return { kind: "slice", target: named(term.name), slices: [{ kind: "bit", at }] };
        if (term.name !== "ELUsingAArch32") return undefined;
        // No level above one that runs AArch64 can use AArch32.
        return state === "AArch64" && (levelOf(at) ?? -1) >= el ? FALSE : term;
      },
    };
  }

  /** The rules that only one side has. Both lists are empty if every access has the same outcome. */
  differing(sides: Sides): Sides {
    const [before, after] = sides.map(textOf);
    if (before === after) return [[], []];
    return cached(
      this.#results,
      `${before}\0${after}`,
      () => DecisionDiagram.attempt((diagram) => this.#compare(diagram, sides)) ?? sides,
    );
  }

  #guard({ condition }: Leaf): Expression {
    return cached(this.#guards, condition, () => respelt(simplify(comparable(condition), this.#scope)));
  }

  #compare(diagram: DecisionDiagram, sides: Sides): Sides {
    const possible = this.#state === "AArch32" ? diagram.of(STATES_EXIST) : ALWAYS;
    type Reached = Leaf & Readonly<{ guard: Decision; decides: Decision }>;
    const [before, after] = sides.map((leaves) => {
      let open = possible;
      return leaves.flatMap((leaf): Reached[] => {
        const guard = diagram.and(possible, diagram.of(this.#guard(leaf)));
        const decides = diagram.and(open, guard);
        open = diagram.and(open, diagram.not(guard));
        return decides === NEVER ? [] : [{ ...leaf, guard, decides }];
      });
    }) as [Reached[], Reached[]];
    const when = (leaves: Reached[], outcome: string): Decision =>
      leaves.reduce((any, leaf) => (leaf.outcome === outcome ? diagram.or(any, leaf.decides) : any), NEVER);
    const contradicted = (leaves: Reached[], others: Reached[]): Reached[] =>
      leaves.filter(({ outcome, decides }) => diagram.and(decides, diagram.not(when(others, outcome))) !== NEVER);
    const [lost, gained] = [contradicted(before, after), contradicted(after, before)];
    if (lost.length === 0 && gained.length === 0) return [[], []];
    const unmatched = (leaves: Reached[], others: Reached[]): Reached[] =>
      leaves.filter((leaf) => !others.some(({ outcome, guard }) => outcome === leaf.outcome && guard === leaf.guard));
    const own: Sides = [unmatched(before, after), unmatched(after, before)];
    // Where both sides have the same rules, their order has changed.
    return own.flat().length > 0 ? own : [lost, gained];
  }
}

function leavesByLevel(db: Database, accessor: Accessor): Map<number, Leaf[]> {
  const leaves = db.accessRules(accessor).map((rule) => {
    const [outcome, { el, condition }] = [outcomeOf(rule), rule];
    return { el, outcome, condition, text: condition === undefined ? outcome : `${outcome} if ${condition}` };
  });
  return groupBy(leaves, ({ el }) => el);
}

export function ruleDifferences(before: Database, after: Database): Difference[] {
  const libraries = [after, before].map(({ store }) => new Knowledge(store));
  const comparers = new Map<string, LevelComparer>();
  const accessors = (db: Database): Map<string, Accessor> =>
    keyed(db.accessors(), ({ instruction, name }) => `${instruction} ${name.toUpperCase()}`);
  const old = accessors(before);
  return [...accessors(after)].flatMap(([key, accessor]) => {
    const earlier = old.get(key);
    if (!earlier) return [];
    const [was, is] = [leavesByLevel(before, earlier), leavesByLevel(after, accessor)];
    const { instruction, name, state } = accessor;
    return [0, 1, 2, 3].flatMap((el): Difference[] => {
      const comparer = cached(comparers, `${state} ${el}`, () => new LevelComparer(libraries, state, el));
      const [lost, gained] = comparer.differing([was.get(el) ?? [], is.get(el) ?? []]);
      if (lost.length === 0 && gained.length === 0) return [];
      const change = !was.has(el) ? "added" : !is.has(el) ? "removed" : "changed";
      const subject = `${instruction} ${name}`;
      return [{ kind: "rule", change, subject, state, aspect: `EL${el}`, before: textOf(lost), after: textOf(gained) }];
    });
  });
}
