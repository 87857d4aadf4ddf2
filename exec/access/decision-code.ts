import { type Scope, simplify } from "../../asl/evaluate.js";
import { sliceBounds } from "../../asl/fold.js";
import { bits, patternBits, truthOf } from "../../asl/literals.js";
import { and, operandsOf } from "../../asl/logic.js";
import type { Expression, ExpressionOf } from "../../asl/tree.js";
import { sameTree } from "../../asl/walk.js";
import type { Knowledge } from "../../query/knowledge.js";
import { conditionTree } from "../../query/pseudocode.js";
import { pstateFields } from "../../query/state.js";
import type { AccessRule } from "../../query/types.js";
import { slotOf } from "./register-file.js";

/** The position of the deciding rule among a level's rules, or -1 where only the evaluator can tell. */
export type Decision = (words: Int32Array) => number;

const OPERATORS: Readonly<Record<string, string>> = {
  "&&": "&&",
  "||": "||",
  "==": "===",
  "!=": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
  "+": "+",
  "-": "-",
  "*": "*",
};
const GIVE_UP = "(open = true, false)";
const WIDEST = 30;

interface Code {
  readonly text: string;
  /** For bits. */
  readonly width?: number | undefined;
}

/** Writes conditions as JavaScript over a register file's words. Only numbers from the tree reach the code. */
class Generator {
  readonly #knowledge: Knowledge;

  constructor(knowledge: Knowledge) {
    this.#knowledge = knowledge;
  }

  test(node: Expression): string {
    if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||"))
      return `(${this.test(node.left)} ${node.operator} ${this.test(node.right)})`;
    if (node.kind === "unary" && node.operator === "!") return `!${this.test(node.operand)}`;
    if (node.kind === "conditional")
      return `(${this.test(node.test)} ? ${this.test(node.consequent)} : ${this.test(node.alternative)})`;
    return this.#value(node)?.text ?? GIVE_UP;
  }

  #value(node: Expression): Code | undefined {
    switch (node.kind) {
      case "boolean":
        return { text: String(node.value) };
      case "integer":
        return node.value >> 31n === 0n ? { text: String(node.value) } : undefined;
      case "bits":
        return node.bits.length <= WIDEST && !node.bits.includes("x")
          ? { text: String(Number(`0b0${node.bits}`)), width: node.bits.length }
          : undefined;
      case "field": {
        const width =
          node.target.kind === "name" && node.target.name === "PSTATE"
            ? pstateFields(this.#knowledge.store).get(node.name)
            : undefined;
        return width === undefined
          ? undefined
          : { text: `w[${slotOf(this.#knowledge.store, `PSTATE.${node.name}`)}]`, width };
      }
      case "slice":
        return this.#slice(node);
      case "in": {
        const value = this.#value(node.value);
        const patterns = node.patterns.map(({ value: pattern, upTo }) =>
          pattern.kind === "bits" && !upTo ? patternBits(pattern.bits) : undefined,
        );
        return value && !patterns.includes(undefined)
          ? {
              text: `(${patterns.map((pattern) => `(${value.text} & ${pattern?.mask}) === ${pattern?.value}`).join(" || ")})`,
            }
          : undefined;
      }
      case "conditional": {
        const [yes, no] = [this.#value(node.consequent), this.#value(node.alternative)];
        return yes && no && { text: `(${this.test(node.test)} ? ${yes.text} : ${no.text})`, width: yes.width };
      }
      case "call":
        return this.#call(node);
      case "binary": {
        const [left, right] = [this.#value(node.left), this.#value(node.right)];
        if (!left || !right) return undefined;
        if (node.operator === "::") return joined(left, right);
        const operator = OPERATORS[node.operator];
        return operator === undefined || (left.width !== undefined && "+-*".includes(operator))
          ? undefined
          : { text: `(${left.text} ${operator} ${right.text})` };
      }
      default:
        return undefined;
    }
  }

  #slot(reference: Expression): number | undefined {
    const located = this.#knowledge.locate(reference);
    return located && slotOf(this.#knowledge.store, located.name);
  }

  #call({ name, args: [argument] }: ExpressionOf<"call">): Code | undefined {
    const value = argument && this.#value(argument);
    if (name === "UInt") return value && { text: value.text };
    const slot = name === "IsZero" && argument ? this.#slot(argument) : undefined;
    if (slot !== undefined) return { text: `((w[${slot}] | w[${slot + 1}] | w[${slot + 2}] | w[${slot + 3}]) === 0)` };
    return name === "IsZero" && value ? { text: `(${value.text} === 0)` } : undefined;
  }

  #slice({ target, slices }: ExpressionOf<"slice">): Code | undefined {
    const [slot, inner] = [this.#slot(target), this.#value(target)];
    const parts = slices.map(sliceBounds).map((bounds): Code | undefined => {
      if (
        !bounds ||
        bounds.width > WIDEST ||
        (bounds.low % 32) + bounds.width > 32 ||
        bounds.low >= (slot === undefined ? 32 : 128)
      )
        return undefined;
      const word = slot === undefined ? inner?.text : `w[${slot + (bounds.low >> 5)}]`;
      return word === undefined
        ? undefined
        : { text: `(${word} >>> ${bounds.low % 32} & ${2 ** bounds.width - 1})`, width: bounds.width };
    });
    return parts.reduce((left, right) => left && right && joined(left, right));
  }
}

function joined(left: Code, right: Code): Code | undefined {
  const width = (left.width ?? Infinity) + (right.width ?? Infinity);
  return width <= WIDEST ? { text: `(${left.text} << ${right.width} | ${right.text})`, width } : undefined;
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
function statements(rules: readonly { at: number; parts: readonly Expression[] }[], generator: Generator): string {
  let code = "";
  for (let next = 0; next < rules.length; ) {
    const { at, parts } = rules[next] as (typeof rules)[number];
    const [head] = parts;
    if (!head) return `${code}return open ? -1 : ${at};`;
    const end = rules.findIndex((rule, position) => position > next && !sameTree(rule.parts[0], head));
    const group = rules
      .slice(next, end < 0 ? undefined : end)
      .map((rule) => ({ at: rule.at, parts: rule.parts.slice(1) }));
    code += `if (${generator.test(head)}) { ${statements(group, generator)} }\n`;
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
  return `let open = false;\n${statements(live, new Generator(knowledge))}\nreturn -1;`;
}
