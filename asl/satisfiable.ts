import { DecisionDiagram, NEVER } from "./decision-diagram.js";
import { simplify } from "./evaluate.js";
import type { Expression } from "./tree.js";

/** False only if no values of its terms make the condition hold. For one too large to decide, the answer is true. */
export function satisfiable(condition: Expression): boolean {
  return DecisionDiagram.attempt((diagram) => diagram.of(simplify(condition))) !== NEVER;
}
