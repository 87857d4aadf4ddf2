import type { Evaluator } from "../../asl/evaluate.js";
import { integer, numberOf, truthOf } from "../../asl/literals.js";
import type { Block, Expression, ExpressionOf, Statement } from "../../asl/tree.js";
import { LIMITS } from "../../support/limits.js";

type Variables = Map<string, Expression>;
/** Stores a value outside the procedure, and says whether it could. */
type Assign = (target: Expression, value: Expression, variables: Variables) => boolean;
type Progress = "next" | "returned" | "stuck";

/**
 * Runs a procedure that does nothing but assign to registers. The result is false if it does anything else, or needs
 * what is not known; the caller must then undo what was assigned.
 */
export function runProcedure(evaluator: Evaluator, call: ExpressionOf<"call">, assign: Assign): boolean {
  const declaration = evaluator.scope
    .declarations?.(call.name)
    .find((candidate) => candidate.kind === "function" && candidate.args.length === call.args.length);
  if (declaration?.kind !== "function" || !declaration.body) return false;
  const variables: Variables = new Map();
  for (const [at, { name, type }] of declaration.args.entries()) {
    const value = call.args[at] as Expression;
    variables.set(name, value);
    if (type.kind === "bits" && type.width.kind === "name" && value.kind === "bits")
      variables.set(type.width.name, integer(value.bits.length));
  }
  const evaluate = (expression: Expression): Expression => evaluator.value(expression, variables);
  let [steps, stores] = [0, 0];

  const run = (block: Block): Progress => {
    for (const statement of block) {
      const progress = ++steps > LIMITS.inliningSteps ? "stuck" : step(statement);
      if (progress !== "next") return progress;
    }
    return "next";
  };

  const step = (statement: Statement): Progress => {
    switch (statement.kind) {
      case "declare": {
        const [name, ...others] = statement.names;
        if (name === undefined || others.length > 0 || !statement.value) return "stuck";
        variables.set(name, evaluate(statement.value));
        return "next";
      }
      case "assign": {
        const { target } = statement;
        const value = evaluate(statement.value);
        if (target.kind === "name" && variables.has(target.name)) variables.set(target.name, value);
        else if (assign(target, value, variables)) stores++;
        else return "stuck";
        return "next";
      }
      case "if":
        for (const { test, body } of statement.branches) {
          const holds = truthOf(evaluate(test));
          if (holds !== false) return holds ? run(body) : "stuck";
        }
        return run(statement.otherwise ?? []);
      case "for": {
        const [first, last] = [numberOf(evaluate(statement.from)), numberOf(evaluate(statement.to))];
        if (first === undefined || last === undefined || statement.down) return "stuck";
        for (let index = first; index <= last; index++) {
          variables.set(statement.variable, integer(index));
          const progress = run([{ kind: "pass" }, ...statement.body]);
          if (progress !== "next") return progress;
        }
        return "next";
      }
      case "return":
        return "returned";
      case "assert":
      case "pass":
        return "next";
      default:
        return "stuck";
    }
  };

  // A body that only returns stands for an effect outside the pseudocode.
  return run(declaration.body) !== "stuck" && (stores > 0 || steps > 1);
}
