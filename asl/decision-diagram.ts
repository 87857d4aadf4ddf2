import { cached } from "../support/collections.js";
import { LIMITS } from "../support/limits.js";
import { knownWidth } from "./evaluate.js";
import { numberOf } from "./literals.js";
import { not } from "./logic.js";
import { printExpression } from "./print-expression.js";
import type { Expression, ExpressionOf } from "./tree.js";

/** A condition in a diagram. Two that mean the same are the same number. */
export type Decision = number;
export const [NEVER, ALWAYS] = [0, 1];

type Branch = readonly [variable: number, no: Decision, yes: Decision];
const LEAF: Branch = [Infinity, NEVER, ALWAYS];
const TOO_LARGE = Symbol("too large");
const NEGATED_OPERATORS = new Set(["!=", ">=", ">"]);

/** A reduced, ordered binary decision diagram. Its variables are single bits, and tests that it cannot see into. */
export class DecisionDiagram {
  readonly #branches: Branch[] = [LEAF, LEAF];
  readonly #variables = new Map<string, number>();
  readonly #unique = new Map<string, Decision>();
  readonly #choices = new Map<string, Decision>();

  /** Works in a new diagram, and gives nothing if that grows past the limit. */
  static attempt<Result>(work: (diagram: DecisionDiagram) => Result): Result | undefined {
    try {
      return work(new DecisionDiagram());
    } catch (error) {
      if (error === TOO_LARGE) return undefined;
      throw error;
    }
  }

  choose(test: Decision, yes: Decision, no: Decision): Decision {
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if (yes === ALWAYS && no === NEVER) return test;
    return cached(this.#choices, `${test} ${yes} ${no}`, () => {
      if (this.#choices.size > LIMITS.decisionSteps) throw TOO_LARGE;
      const branch = (decision: Decision): Branch => this.#branches[decision] as Branch;
      const first = Math.min(branch(test)[0], branch(yes)[0], branch(no)[0]);
      const side = (at: 1 | 2): Decision => {
        const given = (decision: Decision): Decision =>
          branch(decision)[0] === first ? branch(decision)[at] : decision;
        return this.choose(given(test), given(yes), given(no));
      };
      return this.#branch(first, side(1), side(2));
    });
  }

  and(a: Decision, b: Decision): Decision {
    return this.choose(a, b, NEVER);
  }

  or(a: Decision, b: Decision): Decision {
    return this.choose(a, ALWAYS, b);
  }

  not(a: Decision): Decision {
    return this.choose(a, NEVER, ALWAYS);
  }

  /** The condition must have been simplified. */
  of(node: Expression): Decision {
    if (node.kind === "boolean") return node.value ? ALWAYS : NEVER;
    if (node.kind === "unary" && node.operator === "!") return this.not(this.of(node.operand));
    if (node.kind === "binary") return this.#binary(node);
    if (node.kind === "conditional")
      return this.choose(this.of(node.test), this.of(node.consequent), this.of(node.alternative));
    if (node.kind !== "in" || node.patterns.some(({ upTo }) => upTo)) return this.#variable(printExpression(node));
    return node.patterns.reduce((any, { value }) => this.or(any, this.#equal(node.value, value)), NEVER);
  }

  #binary(node: ExpressionOf<"binary">): Decision {
    const { operator, left, right } = node;
    if (operator === "&&") return this.and(this.of(left), this.of(right));
    if (operator === "||") return this.or(this.of(left), this.of(right));
    if (operator === "==>") return this.choose(this.of(left), this.of(right), ALWAYS);
    if (operator === "<=>") return this.#same(this.of(left), this.of(right));
    if (operator === "==") return this.#equal(left, right);
    return NEGATED_OPERATORS.has(operator) ? this.not(this.of(not(node))) : this.#variable(printExpression(node));
  }

  #equal(left: Expression, right: Expression): Decision {
    if (right.kind === "bits") {
      return [...right.bits].reduce((all, digit, at) => {
        if (digit === "x") return all;
        const bit = this.#bit(left, right.bits.length - 1 - at);
        return this.and(all, digit === "1" ? bit : this.not(bit));
      }, ALWAYS);
    }
    if (knownWidth(left) === 1 || knownWidth(right) === 1) return this.#same(this.#bit(left, 0), this.#bit(right, 0));
    return this.#variable([left, right].map(printExpression).sort().join(" == "));
  }

  #bit(value: Expression, at: number): Decision {
    if (value.kind === "bits") return value.bits.at(-1 - at) === "1" ? ALWAYS : NEVER;
    if (value.kind === "conditional")
      return this.choose(this.of(value.test), this.#bit(value.consequent, at), this.#bit(value.alternative, at));
    if (value.kind === "slice" && value.slices.length === 1) {
      const [slice] = value.slices;
      const low = numberOf(slice?.kind === "bit" ? slice.at : slice?.kind === "range" ? slice.low : undefined);
      if (low !== undefined) return this.#bit(value.target, Number(low) + at);
    }
    return this.#variable(`${printExpression(value)} ${at}`);
  }

  #same(a: Decision, b: Decision): Decision {
    return this.choose(a, b, this.not(b));
  }

  #variable(name: string): Decision {
    // The depth of the recursion in `choose` is the number of variables.
    if (this.#variables.size > LIMITS.decisionVariables) throw TOO_LARGE;
    return this.#branch(
      cached(this.#variables, name, () => this.#variables.size),
      NEVER,
      ALWAYS,
    );
  }

  #branch(variable: number, no: Decision, yes: Decision): Decision {
    if (no === yes) return no;
    return cached(this.#unique, `${variable} ${no} ${yes}`, () => this.#branches.push([variable, no, yes]) - 1);
  }
}
