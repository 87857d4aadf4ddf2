import { LIMITS } from "../support/limits.js";
import type { Evaluator } from "./evaluate.js";
import { foldInsert } from "./fold.js";
import { FALSE, integer, numberOf, TRUE, truthOf } from "./literals.js";
import { and, choose, not, or } from "./logic.js";
import type { Block, Expression, ExpressionOf, Statement, StatementOf } from "./tree.js";
import { mapSlice, visit } from "./walk.js";

/** Thrown where a body cannot be written as one expression. Its call then stays a call. */
const NOT_AN_EXPRESSION = Symbol("not an expression");

/** One way through a body: its variables, and when it has already returned what. */
interface Path {
  readonly variables: Map<string, Expression>;
  ended: Expression;
  result?: Expression | undefined;
}

function sizeOf(expression: Expression): number {
  let size = 0;
  visit(expression, () => ++size < LIMITS.inlinedNodes);
  return size;
}

/** What a call comes to, with the function's body run on whatever is known. */
export function inlineCall(
  evaluator: Evaluator,
  { name, args, parameters }: ExpressionOf<"call">,
): Expression | undefined {
  const declarations = evaluator.scope.declarations?.(name) ?? [];
  if (declarations.length === 0 || evaluator.calls.length >= LIMITS.callDepth) return undefined;
  if (evaluator.calls.filter((caller) => caller === name).length > 1) return undefined;
  if (evaluator.calls.length === 0) evaluator.steps = 0;
  evaluator.calls.push(name);
  try {
    for (const declaration of declarations) {
      if (declaration.kind === "global" && declaration.value) return evaluator.value(declaration.value);
      if (declaration.kind === "global" || declaration.kind === "type" || declaration.args.length !== args.length)
        continue;
      const body = declaration.kind === "function" ? declaration.body : declaration.getter;
      if (!body) continue;
      const path: Path = { variables: new Map(), ended: FALSE };
      for (const [at, value] of (parameters ?? []).entries())
        path.variables.set(declaration.parameters[at]?.name ?? "-", value);
      for (const [at, value] of args.entries()) path.variables.set(declaration.args[at]?.name ?? "-", value);
      run(evaluator, body, path);
      return path.result && sizeOf(path.result) < LIMITS.inlinedNodes ? path.result : undefined;
    }
    return undefined;
  } catch (error) {
    if (error === NOT_AN_EXPRESSION) return undefined;
    throw error;
  } finally {
    evaluator.calls.pop();
  }
}

function run(evaluator: Evaluator, block: Block, path: Path): void {
  for (const statement of block) {
    if (truthOf(path.ended)) return;
    if (++evaluator.steps > LIMITS.inliningSteps) throw NOT_AN_EXPRESSION;
    step(evaluator, statement, path);
  }
}

function end(path: Path, ended: Expression, result: Expression | undefined): void {
  path.result = path.result && result ? choose(path.ended, path.result, result) : (path.result ?? result);
  path.ended = or(path.ended, ended);
}

function step(evaluator: Evaluator, statement: Statement, path: Path): void {
  const { variables } = path;
  switch (statement.kind) {
    case "declare": {
      const { names, type } = statement;
      const value: Expression = statement.value
        ? evaluator.reference(statement.value, variables)
        : { kind: "arbitrary", type: type ?? { kind: "integer" } };
      const targets = names.map((name): Expression => ({ kind: "name", name }));
      for (const name of names) variables.set(name, value);
      if (statement.destructure) assign(evaluator, { kind: "tuple", items: targets }, value, path);
      break;
    }
    case "assign":
      assign(evaluator, statement.target, evaluator.reference(statement.value, variables), path);
      break;
    case "return":
      end(path, TRUE, statement.value && evaluator.reference(statement.value, variables));
      break;
    case "if":
      branch(
        evaluator,
        path,
        statement.otherwise,
        statement.branches.map(({ test, body }) => ({ body, test: () => evaluator.value(test, variables) })),
      );
      break;
    case "case": {
      const subject = evaluator.value(statement.subject, variables);
      const arms = statement.arms.map(({ patterns, guard, body }) => ({
        body,
        test: () =>
          and(evaluator.matches(subject, patterns, variables), guard ? evaluator.value(guard, variables) : TRUE),
      }));
      branch(evaluator, path, statement.otherwise ?? [UNREACHABLE], arms);
      break;
    }
    case "for":
      loop(evaluator, statement, path);
      break;
    case "perform":
      if (statement.call.name !== UNREACHABLE.call.name) throw NOT_AN_EXPRESSION;
      end(path, TRUE, undefined);
      break;
    case "assert":
    case "pass":
      break;
    default:
      throw NOT_AN_EXPRESSION;
  }
}

const UNREACHABLE: StatementOf<"perform"> = { kind: "perform", call: { kind: "call", name: "Unreachable", args: [] } };

function loop(evaluator: Evaluator, { variable, from, to, down, body }: StatementOf<"for">, path: Path): void {
  const [first, last] = [from, to].map((bound) => numberOf(evaluator.value(bound, path.variables)));
  if (first === undefined || last === undefined) throw NOT_AN_EXPRESSION;
  for (let index = first; (down ? index >= last : index <= last) && !truthOf(path.ended); index += down ? -1n : 1n) {
    path.variables.set(variable, integer(index));
    run(evaluator, [{ kind: "pass" }, ...body], path);
  }
}

function assign(evaluator: Evaluator, target: Expression, value: Expression, path: Path): void {
  const { variables } = path;
  if (target.kind === "discard") return;
  if (target.kind === "name" && variables.has(target.name)) variables.set(target.name, value);
  else if (target.kind === "tuple" && value.kind === "tuple") {
    for (const [at, item] of target.items.entries()) assign(evaluator, item, value.items[at] ?? value, path);
  } else if (target.kind === "slice" && target.slices.length === 1 && target.slices[0]) {
    const slice = mapSlice(target.slices[0], (bound) => evaluator.value(bound, variables));
    const whole = foldInsert(evaluator.value(target.target, variables), slice, value);
    if (!whole) throw NOT_AN_EXPRESSION;
    assign(evaluator, target.target, whole, path);
  } else throw NOT_AN_EXPRESSION;
}

interface Arm {
  readonly test: () => Expression;
  readonly body: Block;
}

/** Runs the first arm that holds. Where that is not decided it runs both sides, and joins what they did. */
function branch(evaluator: Evaluator, path: Path, otherwise: Block | undefined, arms: readonly Arm[]): void {
  for (const [at, arm] of arms.entries()) {
    const test = arm.test();
    if (truthOf(test) === false) continue;
    if (truthOf(test)) {
      run(evaluator, arm.body, path);
      return;
    }
    const taken: Path = { variables: new Map(path.variables), ended: FALSE };
    const skipped: Path = { variables: new Map(path.variables), ended: FALSE };
    run(evaluator, arm.body, taken);
    branch(evaluator, skipped, otherwise, arms.slice(at + 1));
    for (const name of path.variables.keys()) {
      const [yes, no] = [taken.variables.get(name) as Expression, skipped.variables.get(name) as Expression];
      path.variables.set(name, truthOf(taken.ended) ? no : truthOf(skipped.ended) ? yes : choose(test, yes, no));
    }
    // A side that cannot be reached returns nothing, and so places no condition on what follows.
    const returns = (side: Path): Expression => (side.result ? side.ended : FALSE);
    const result =
      taken.result && skipped.result ? choose(test, taken.result, skipped.result) : (taken.result ?? skipped.result);
    const both = truthOf(taken.ended) && truthOf(skipped.ended);
    end(path, both ? TRUE : or(and(test, returns(taken)), and(not(test), returns(skipped))), result);
    return;
  }
  run(evaluator, otherwise ?? [], path);
}
