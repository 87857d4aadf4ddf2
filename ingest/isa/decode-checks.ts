import { isFeatureName } from "../../asl/canonical.js";
import { Evaluator, type Scope, simplify } from "../../asl/evaluate.js";
import type { Library } from "../../asl/library.js";
import { bits, call, FALSE, TRUE, truthOf } from "../../asl/literals.js";
import { and, choose, not, operandsOf, or } from "../../asl/logic.js";
import { termsOf } from "../../asl/terms.js";
import type { Block, Expression, Statement } from "../../asl/tree.js";
import { visit, visitStatements } from "../../asl/walk.js";
import { extract, maskOf, parseRanges, widthOf } from "../../schema/bits.js";
import type { EncodingModel } from "../../schema/instruction.js";

const OPEN: Expression = { kind: "arbitrary", type: { kind: "integer" } };

function endingOf(statement: Statement): "undefined" | "other" | undefined {
  if (statement.kind !== "perform") return undefined;
  const {
    name,
    args: [reason],
  } = statement.call;
  if (name === "Undefined" || name === "UnallocatedEncoding" || name === "ReservedValue") return "undefined";
  if (name === "EndOfDecode") return reason?.kind === "name" && reason.name === "Decode_UNDEF" ? "undefined" : "other";
  return name === "See" || name === "EndOfInstruction" || name === "ExecuteAsNOP" ? "other" : undefined;
}

/** The one shared function that rejects encodings does so with loops. The prelude says the same as a pattern. */
function bitMaskCheck(statement: Statement): Expression | undefined {
  const value = statement.kind === "assign" || statement.kind === "declare" ? statement.value : undefined;
  if (value?.kind !== "call" || value.name !== "DecodeBitMasks") return undefined;
  const [immN = OPEN, imms = OPEN, , immediate = OPEN] = value.args;
  return call("IsReservedBitMask", immN, imms, immediate);
}

function decides(statement: Statement): boolean {
  let found = false;
  visitStatements([statement], (inner) => {
    found ||= endingOf(inner) === "undefined" || bitMaskCheck(inner) !== undefined;
  });
  return found;
}

/** Runs decode pseudocode on unknown fields, to find when it ends in UNDEFINED. */
class Checker {
  readonly undefinedWhen: Expression[] = [];
  readonly #evaluator: Evaluator;
  #running: Expression = TRUE;

  constructor(scope: Scope) {
    this.#evaluator = new Evaluator(scope);
  }

  run(block: Block, guard: Expression, variables: Map<string, Expression>): void {
    const value = (expression: Expression): Expression => this.#evaluator.value(expression, variables);
    for (const statement of block) {
      const [ending, bitMask] = [endingOf(statement), bitMaskCheck(statement)];
      if (ending === "undefined" || bitMask)
        this.undefinedWhen.push(and(this.#running, guard, bitMask ? value(bitMask) : TRUE));
      else if (ending) this.#running = and(this.#running, not(guard));
      if (ending) return;
      if (statement.kind === "declare")
        for (const name of statement.names)
          variables.set(name, statement.value && !statement.destructure ? value(statement.value) : OPEN);
      else if (statement.kind === "assign" && statement.target.kind === "name")
        variables.set(statement.target.name, value(statement.value));
      else if (statement.kind === "if")
        this.#branch(
          statement.branches.map(({ test, body }) => ({ test: value(test), body })),
          statement.otherwise,
          guard,
          variables,
        );
      else if (statement.kind === "case") {
        const subject = value(statement.subject);
        const arms = statement.arms.map(({ patterns, guard: where, body }) => ({
          test: and(this.#evaluator.matches(subject, patterns, variables), value(where ?? TRUE)),
          body,
        }));
        this.#branch(arms, statement.otherwise, guard, variables);
      } else {
        visitStatements([statement], (inner) => {
          if (inner.kind === "assign")
            visit(
              inner.target,
              (node) => node.kind === "name" && variables.has(node.name) && variables.set(node.name, OPEN),
            );
        });
      }
    }
  }

  #branch(
    arms: readonly { test: Expression; body: Block }[],
    otherwise: Block | undefined,
    guard: Expression,
    variables: Map<string, Expression>,
  ): void {
    let rest = guard;
    const taken = [...arms, { test: TRUE, body: otherwise ?? [] }].flatMap(({ test, body }) => {
      const reached = and(rest, test);
      const own = new Map(variables);
      if (truthOf(reached) !== false) this.run(body, reached, own);
      rest = and(rest, not(test));
      return truthOf(reached) === false ? [] : [{ test, own }];
    });
    for (const name of new Set(
      taken.flatMap(({ own }) => [...own.keys()].filter((key) => own.get(key) !== variables.get(key))),
    )) {
      variables.set(
        name,
        taken.reduceRight<Expression>((later, { test, own }) => choose(test, own.get(name) ?? OPEN, later), OPEN),
      );
    }
  }
}

/** The conditions, over fields and features, under which a class's decode pseudocode ends in UNDEFINED. */
export function undefinedConditions(decode: Block, library: Library): Expression[] {
  // Other functions ask about the processor's state or give example choices, so they stay unknown.
  const isPure = (name: string): boolean => /^(Have\w+|IsReservedBitMask|EL[0-3])$/.test(name);
  const checker = new Checker({
    declarations: (name) => (isPure(name) ? library.declarations(name) : []),
    isLabel: (name) => library.isLabel(name),
  });
  checker.run(decode.slice(0, decode.findLastIndex(decides) + 1), TRUE, new Map());
  return checker.undefinedWhen;
}

const PURE_FUNCTIONS = /^(Highest|Lowest)SetBit(NZ)?$/;

/** Takes every part that depends on more than the word and the features as not making the word undefined. */
function certainPart(node: Expression, fields: EncodingModel["fields"], positive = true): Expression {
  if (node.kind === "unary" && node.operator === "!") return not(certainPart(node.operand, fields, !positive));
  if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||")) {
    return (node.operator === "&&" ? and : or)(
      certainPart(node.left, fields, positive),
      certainPart(node.right, fields, positive),
    );
  }
  if (node.kind === "conditional")
    return certainPart(or(and(node.test, node.consequent), and(not(node.test), node.alternative)), fields, positive);
  let open = false;
  visit(node, (part) => {
    open ||= part.kind === "arbitrary";
  });
  const known =
    !open &&
    termsOf(node).every(
      ({ kind, name }) =>
        kind === "feature" ||
        (kind === "name" && Object.hasOwn(fields, name)) ||
        (kind === "function" && PURE_FUNCTIONS.test(name)),
    );
  return known ? node : positive ? FALSE : TRUE;
}

/** Narrows a class's conditions to one encoding: the features that it needs, and what else makes it undefined. */
export function checksOf(
  { fields, mask, value }: EncodingModel,
  conditions: readonly Expression[],
): { needs: Expression; undefinedWhen: Expression } {
  const fixed = (term: Expression): Expression | undefined => {
    const ranges =
      term.kind === "name" && Object.hasOwn(fields, term.name) ? parseRanges(fields[term.name] ?? "") : undefined;
    return ranges && (maskOf(ranges) & ~BigInt(mask)) === 0n
      ? bits(extract(BigInt(value), ranges), widthOf(ranges))
      : undefined;
  };
  const cases = operandsOf(
    or(...conditions.map((condition) => certainPart(simplify(condition, { resolve: fixed }), fields))),
    "||",
  );
  const aboutFeatures = (condition: Expression): boolean =>
    condition.kind !== "boolean" && termsOf(condition).every(({ name }) => isFeatureName(name));
  return {
    needs: and(...cases.filter(aboutFeatures).map(negated)),
    undefinedWhen: or(...cases.filter((condition) => !aboutFeatures(condition))),
  };
}

function negated(node: Expression): Expression {
  if (node.kind !== "binary" || (node.operator !== "&&" && node.operator !== "||")) return not(node);
  return (node.operator === "&&" ? or : and)(negated(node.left), negated(node.right));
}
