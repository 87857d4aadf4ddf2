import { isFeatureName } from "../asl/canonical.js";
import { type Scope, simplify } from "../asl/evaluate.js";
import { boolean, truthOf } from "../asl/literals.js";
import { operandsOf } from "../asl/logic.js";
import { termsOf } from "../asl/terms.js";
import type { Expression } from "../asl/tree.js";

/** Works out what features follow from others, and remembers why. */
export class FeatureSolver {
  readonly values = new Map<string, boolean>();
  readonly #reasons = new Map<string, Expression>();
  readonly #scope: Scope = {
    resolve: (term) =>
      term.kind === "name" && this.values.has(term.name) ? boolean(this.values.get(term.name) === true) : undefined,
  };

  /** Applies constraints until nothing more follows. Returns those that cannot hold. */
  propagate(constraints: readonly Expression[]): Expression[] {
    const broken: Expression[] = [];
    let open = constraints;
    for (let known = -1; known < this.values.size; ) {
      known = this.values.size;
      open = open.filter((constraint) => {
        const rest = simplify(constraint, this.#scope);
        if (truthOf(rest) === false) broken.push(constraint);
        this.#force(rest, true, constraint);
        return truthOf(rest) === undefined;
      });
    }
    return broken;
  }

  /** The chain of constraints that led to a broken one, from the features that were given. */
  chain(broken: Expression): Expression[] {
    const steps = new Set<Expression>();
    const seen = new Set<Expression>();
    const trace = (constraint: Expression): void => {
      if (seen.has(constraint)) return;
      seen.add(constraint);
      for (const { name } of termsOf(constraint)) {
        const reason = this.#reasons.get(name);
        if (reason) trace(reason);
      }
      steps.add(constraint);
    };
    trace(broken);
    return [...steps];
  }

  #force(node: Expression, value: boolean, reason: Expression): void {
    if (node.kind === "name" && isFeatureName(node.name) && !this.values.has(node.name)) {
      this.values.set(node.name, value);
      this.#reasons.set(node.name, reason);
    } else if (node.kind === "unary" && node.operator === "!") this.#force(node.operand, !value, reason);
    else if (node.kind === "binary" && node.operator === (value ? "&&" : "||")) {
      for (const operand of operandsOf(node, node.operator)) this.#force(operand, value, reason);
    }
  }
}
