import { levelOf } from "../../asl/canonical.js";
import { Evaluator, simplify, type Variables } from "../../asl/evaluate.js";
import { bodiesOf, type Library } from "../../asl/library.js";
import { bits, named, TRUE, truthOf } from "../../asl/literals.js";
import { and } from "../../asl/logic.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Block, Expression, ExpressionOf, Statement } from "../../asl/tree.js";
import { mapChildren, visitStatements } from "../../asl/walk.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { CanonicalForms } from "./canonical-forms.js";
import { endingOf } from "./outcome.js";

export const TOO_MANY_RULES = new ArmdbError(`it has more than ${LIMITS.rulesPerAccessor} rules`);

/** One way through an accessor's pseudocode. Its guard leaves out that no earlier leaf's guard holds. */
export interface Leaf {
  readonly guard: Expression;
  readonly actions: Block;
  readonly ending?: ExpressionOf<"call"> | undefined;
}

interface Walk {
  readonly guard: Expression;
  readonly actions: Block;
  readonly variables: Variables;
}

const isCurrentLevel = (term: Expression): boolean =>
  term.kind === "field" && term.name === "EL" && term.target.kind === "name" && term.target.name === "PSTATE";

/** Turns pseudocode into leaves for one Exception level. Helper calls stay in the guards unless the level alone decides them. */
export class Flattener {
  readonly #el: number;
  readonly #library: Library;
  readonly #evaluator: Evaluator;
  readonly #expandable = new Map<string, Block | undefined>();
  readonly #forms: CanonicalForms;
  /** The values of the expressions that name no variable. */
  readonly #closedValues = new Map<Expression, Expression>();
  readonly #guards = new Map<Expression, Map<Expression, Expression>>();
  #leaves: Leaf[] = [];
  #given: Variables = new Map();

  constructor(el: number, library: Library, forms = new CanonicalForms()) {
    this.#forms = forms;
    this.#el = el;
    this.#library = library;
    const decided = new Map<string, Expression | undefined>();
    const withBodies = {
      ...library,
      resolve: (term: Expression) => (isCurrentLevel(term) ? bits(BigInt(el), 2) : undefined),
    };
    this.#evaluator = new Evaluator({
      isLabel: (name) => /^EL[0-3]$/.test(name),
      resolve: (term) => {
        if (term.kind !== "call") return isCurrentLevel(term) ? named(`EL${el}`) : undefined;
        // Only a helper that asks for the current level is tried: another's body may be a mere example.
        if (!/AtEL\d/.test(term.name)) return undefined;
        return cached(decided, printExpression(term), () => {
          const value = simplify(term, withBodies);
          return value.kind === "boolean" ? value : undefined;
        });
      },
    });
  }

  /** `given` are the operands of the encoding and the array's index, which the pseudocode may declare again. */
  flatten(block: Block, given: Variables): Leaf[] {
    [this.#leaves, this.#given] = [[], given];
    this.#walk(block, { guard: TRUE, actions: [], variables: given });
    return this.#leaves;
  }

  #value(expression: Expression, { variables }: Walk): Expression {
    const { tree, words } = this.#forms.of(expression);
    for (const name of variables.keys()) if (words.has(name)) return this.#evaluator.value(tree, variables);
    return cached(this.#closedValues, tree, () => this.#evaluator.value(tree));
  }

  /** Gives the same tree for the same guard, so that it is built and printed once. */
  #both(outer: Expression, own: Expression): Expression {
    if (own === TRUE) return outer;
    const below = cached(this.#guards, outer, () => new Map<Expression, Expression>());
    return cached(below, own, () => and(outer, own));
  }

  #leaf({ guard, actions }: Walk, ending?: ExpressionOf<"call">): void {
    if (this.#leaves.push({ guard, actions, ending }) > LIMITS.rulesPerAccessor) throw TOO_MANY_RULES;
  }

  #walk(block: Block, start: Walk): void {
    let walk = start;
    for (const [at, statement] of block.entries()) {
      const rest = (): Block => block.slice(at + 1);
      if (statement.kind === "return") break;
      if (statement.kind === "if") {
        this.#branch(
          statement.branches.map(({ test, body }) => ({ test: () => this.#value(test, walk), body })),
          statement.otherwise,
          rest(),
          walk,
        );
        return;
      }
      if (statement.kind === "case") {
        const subject = this.#value(statement.subject, walk);
        const arms = statement.arms.map(({ patterns, guard, body }) => ({
          test: () => and(this.#evaluator.matches(subject, patterns, walk.variables), this.#value(guard ?? TRUE, walk)),
          body,
        }));
        this.#branch(arms, statement.otherwise, rest(), walk);
        return;
      }
      if (statement.kind === "perform") {
        const call = mapChildren(statement.call, (argument) => this.#value(argument, walk)) as ExpressionOf<"call">;
        if (endingOf(call, this.#el)) {
          this.#end(call, walk);
          return;
        }
        const body = this.#expansion(call);
        if (body) {
          this.#walk([...body, ...rest()], walk);
          return;
        }
      }
      walk = this.#after(statement, walk);
    }
    this.#leaf(walk);
  }

  #branch(
    arms: readonly { test: () => Expression; body: Block }[],
    otherwise: Block | undefined,
    rest: Block,
    walk: Walk,
  ): void {
    for (const { test, body } of arms) {
      const own = test();
      const guard = this.#both(walk.guard, own);
      if (truthOf(guard) !== false)
        this.#walk(rest.length > 0 ? [...body, ...rest] : body, {
          guard,
          actions: walk.actions,
          variables: walk.variables,
        });
      if (truthOf(own)) return;
    }
    this.#walk([...(otherwise ?? []), ...rest], walk);
  }

  /** A trap whose level is a choice becomes one leaf for each level. */
  #end(call: ExpressionOf<"call">, walk: Walk): void {
    const [level, ...others] = call.args;
    if (level?.kind !== "conditional" || levelOf(level.consequent) === undefined) this.#leaf(walk, call);
    else {
      this.#end({ ...call, args: [level.consequent, ...others] }, { ...walk, guard: and(walk.guard, level.test) });
      this.#end({ ...call, args: [level.alternative, ...others] }, walk);
    }
  }

  #after(statement: Statement, walk: Walk): Walk {
    const bind = (name: string, value: Expression): Walk => ({
      ...walk,
      variables: new Map(walk.variables).set(name, this.#value(value, walk)),
    });
    if (statement.kind === "pass" || statement.kind === "assert") return walk;
    if (statement.kind === "declare" && statement.names.length === 1 && statement.names[0] !== undefined) {
      return this.#given.has(statement.names[0])
        ? walk
        : bind(
            statement.names[0],
            statement.value ?? { kind: "arbitrary", type: statement.type ?? { kind: "integer" } },
          );
    }
    if (statement.kind === "assign" && statement.target.kind === "name" && walk.variables.has(statement.target.name))
      return bind(statement.target.name, statement.value);
    const action: Statement =
      statement.kind === "assign"
        ? {
            kind: "assign",
            target: isCurrentLevel(statement.target) ? statement.target : this.#value(statement.target, walk),
            value: this.#value(statement.value, walk),
          }
        : statement.kind === "perform"
          ? {
              kind: "perform",
              call: mapChildren(statement.call, (argument) => this.#value(argument, walk)) as ExpressionOf<"call">,
            }
          : statement;
    return { ...walk, actions: [...walk.actions, action] };
  }

  /** The body of a procedure that does nothing but choose among endings, such as `UnimplementedIDRegister`. */
  #expansion({ name, args }: ExpressionOf<"call">): Block | undefined {
    const declaration = this.#library
      .declarations(name)
      .find((candidate) => candidate.kind === "function" && candidate.args.length === args.length);
    // The body of an IMPLEMENTATION DEFINED procedure is only an example.
    if (declaration?.kind !== "function" || declaration.qualifiers.includes("impdef")) return undefined;
    const body = cached(this.#expandable, name, () => {
      let [endings, others] = [0, 0];
      visitStatements(bodiesOf(declaration).flat(), (statement) => {
        if (statement.kind === "perform" && endingOf(statement.call, 0)) endings++;
        else if (
          !["if", "declare", "assert"].includes(statement.kind) &&
          !(statement.kind === "assign" && statement.target.kind === "name" && /^[a-z]/.test(statement.target.name))
        )
          others++;
      });
      return endings > 0 && others === 0 ? declaration.body : undefined;
    });
    return (
      body && [
        ...declaration.args.map(
          ({ name: argument }, at): Statement => ({
            kind: "declare",
            storage: "let",
            names: [argument],
            value: args[at] as Expression,
          }),
        ),
        ...body,
      ]
    );
  }
}
