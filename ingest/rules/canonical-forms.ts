import { canonical } from "../../asl/canonical.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Expression } from "../../asl/tree.js";
import { cached } from "../../support/collections.js";

export interface CanonicalForm {
  readonly tree: Expression;
  /** Every word of its text, and so every variable that it can depend on. */
  readonly words: ReadonlySet<string>;
}

/** One canonical tree for each distinct expression. Accessors repeat each other's tests, and each level walks them again. */
export class CanonicalForms {
  readonly #byNode = new Map<Expression, CanonicalForm>();
  readonly #byText = new Map<string, CanonicalForm>();

  of(expression: Expression): CanonicalForm {
    return cached(this.#byNode, expression, () => {
      const text = printExpression(expression);
      return cached(this.#byText, text, () => ({ tree: canonical(expression), words: new Set(text.match(/\w+/g)) }));
    });
  }
}
