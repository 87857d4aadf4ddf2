import { type Scope, simplify } from "../../asl/evaluate.js";
import { sliceBounds } from "../../asl/fold.js";
import { bits, truthOf } from "../../asl/literals.js";
import { and, operandsOf } from "../../asl/logic.js";
import type { Expression } from "../../asl/tree.js";
import { sameTree } from "../../asl/walk.js";
import type { Knowledge } from "../../query/knowledge.js";
import { conditionTree } from "../../query/pseudocode.js";
import { pstateFields } from "../../query/state.js";
import type { AccessRule } from "../../query/types.js";
import { bitsCode, joinedCode, type NumberCode, NumberCoder, WIDEST } from "../number-code.js";
import { slotOf } from "./register-file.js";

/** The position of the deciding rule among a level's rules, or -1 where only the evaluator can tell. */
export type Decision = (words: Int32Array) => number;

/** Writes conditions as JavaScript over a register file's words. */
class DecisionCoder extends NumberCoder {
  readonly #knowledge: Knowledge;

  constructor(knowledge: Knowledge) {
    super();
    this.#knowledge = knowledge;
  }

  protected undecided(): string {
    return "(open = true, false)";
  }

  protected leaf(node: Expression): NumberCode | undefined {
    const { store } = this.#knowledge;
    if (node.kind === "field") {
      const isState = node.target.kind === "name" && node.target.name === "PSTATE";
      const width = isState ? pstateFields(store).get(node.name) : undefined;
      return width === undefined ? undefined : { text: `w[${slotOf(store, `PSTATE.${node.name}`)}]`, width };
    }
    const tested = node.kind === "call" && node.name === "IsZero" ? node.args[0] : undefined;
    const register = node.kind === "slice" ? node.target : tested;
    const located = register && this.#knowledge.locate(register);
    if (!located) return undefined;
    const word = (at: number): string => `w[${slotOf(store, located.name) + at}]`;
    if (node.kind !== "slice") return { text: `((${[0, 1, 2, 3].map(word).join(" | ")}) === 0)` };
    const parts = node.slices.map(sliceBounds).map((bounds) => {
      const fits = bounds && bounds.low < 128 && bounds.width <= WIDEST && (bounds.low % 32) + bounds.width <= 32;
      return fits ? bitsCode(word(bounds.low >> 5), bounds.low % 32, bounds.width) : undefined;
    });
    return parts.reduce(joinedCode);
  }
}

/** Knows the profile and the level. Fields become slices of their registers, and helpers their bodies. */
export function symbolicScope(knowledge: Knowledge, el: number): Scope {
  const placing = new Set<string>();
  const scope: Scope = {
    declarations: (name) => knowledge.declarations(name),
    isLabel: (name) => knowledge.isLabel(name),
    resolve(term) {
      if (term.kind !== "field") return knowledge.resolve(term);
      if (term.target.kind === "name" && term.target.name === "PSTATE")
        return term.name === "EL" ? bits(BigInt(el), 2) : undefined;
      const located = knowledge.locate(term.target);
      const key = `${located?.name}.${term.name}`;
      const place = located && !placing.has(key) ? knowledge.placed(located, term.name) : undefined;
      if (place?.kind !== "conditional") return place;
      placing.add(key);
      const chosen = simplify(place, scope);
      placing.delete(key);
      return chosen;
    },
  };
  return scope;
}

/** Consecutive rules that begin with the same test share it, which gives back the nesting of the pseudocode. */
function statements(rules: readonly { at: number; parts: readonly Expression[] }[], coder: DecisionCoder): string {
  let code = "";
  for (let next = 0; next < rules.length; ) {
    const { at, parts } = rules[next] as (typeof rules)[number];
    const [head] = parts;
    if (!head) return `${code}return open ? -1 : ${at};`;
    const end = rules.findIndex((rule, position) => position > next && !sameTree(rule.parts[0], head));
    const group = rules
      .slice(next, end < 0 ? undefined : end)
      .map((rule) => ({ at: rule.at, parts: rule.parts.slice(1) }));
    code += `if (${coder.test(head)}) { ${statements(group, coder)} }\n`;
    next += group.length;
  }
  return code;
}

export function decisionSource(knowledge: Knowledge, rules: readonly AccessRule[], el: number): string {
  const scope = symbolicScope(knowledge, el);
  const live: { at: number; parts: Expression[] }[] = [];
  for (const [at, rule] of rules.entries()) {
    const condition = and(simplify(conditionTree(knowledge.store, rule.condition), scope));
    if (truthOf(condition) !== false) live.push({ at, parts: truthOf(condition) ? [] : operandsOf(condition, "&&") });
    if (truthOf(condition)) break;
  }
  return `let open = false;\n${statements(live, new DecisionCoder(knowledge))}\nreturn -1;`;
}
