import type { Block, Statement, StatementOf } from "../../asl/tree.js";
import { LIMITS } from "../../support/limits.js";
import { Unsupported } from "../runtime/helpers.js";
import { assign } from "./assignments.js";
import { chooseBlock, chooseValue } from "./branches.js";
import type { Compilation, Frame } from "./compilation.js";
import { evaluate, evaluateTest, matches } from "./expressions.js";
import { runFor, runWhile } from "./loops.js";
import { widthOfType, withType, zeroOf } from "./types.js";
import { as, type Bool, NO, NOTHING, type Value } from "./values.js";

function declare(c: Compilation, frame: Frame, { names, type, value, destructure }: StatementOf<"declare">): void {
  const given = value && withType(c, evaluate(c, frame, value, widthOfType(c, frame, type)), type);
  const initial = given ?? zeroOf(c, frame, type ?? { kind: "integer" });
  for (const [at, name] of names.entries())
    frame.variables.set(name, destructure ? (as("group", initial).items[at] as Value) : initial);
}

function runArms<Arm extends { body: Block }>(
  c: Compilation,
  frame: Frame,
  arms: readonly Arm[],
  test: (arm: Arm) => Bool,
  otherwise: () => boolean,
  from = 0,
): boolean {
  for (let at = from; at < arms.length; at++) {
    const arm = arms[at] as Arm;
    const holds = test(arm);
    if (holds !== NO)
      return chooseBlock(
        c,
        frame,
        holds,
        () => runBlock(c, frame, arm.body),
        () => runArms(c, frame, arms, test, otherwise, at + 1),
      );
  }
  return otherwise();
}

function runCase(c: Compilation, frame: Frame, { subject, arms, otherwise }: StatementOf<"case">): boolean {
  const value = evaluate(c, frame, subject);
  const test = ({ patterns, guard }: (typeof arms)[number]): Bool => {
    const matched = matches(c, frame, value, patterns);
    return guard
      ? as(
          "bool",
          chooseValue(
            c,
            matched,
            () => evaluateTest(c, frame, guard),
            () => NO,
          ),
        )
      : matched;
  };
  return runArms(c, frame, arms, test, () => {
    if (!otherwise) throw new Unsupported(`a case that ${c.stack.at(-1) ?? "the instruction"} does not cover`);
    return runBlock(c, frame, otherwise);
  });
}

function run(c: Compilation, frame: Frame, statement: Statement): boolean {
  switch (statement.kind) {
    case "declare":
      declare(c, frame, statement);
      return true;
    case "assign": {
      const old = statement.target.kind === "name" ? frame.variables.get(statement.target.name) : undefined;
      assign(
        c,
        frame,
        statement.target,
        evaluate(c, frame, statement.value, old?.kind === "bits" ? old.width : undefined),
      );
      return true;
    }
    case "perform":
      evaluate(c, frame, statement.call);
      return true;
    case "if":
      return runArms(
        c,
        frame,
        statement.branches,
        ({ test }) => evaluateTest(c, frame, test),
        () => runBlock(c, frame, statement.otherwise ?? []),
      );
    case "case":
      return runCase(c, frame, statement);
    case "for":
      return runFor(c, frame, statement);
    case "while":
      return runWhile(c, frame, () => evaluateTest(c, frame, statement.test), statement.body);
    case "repeat":
      return (
        runBlock(c, frame, statement.body) &&
        runWhile(
          c,
          frame,
          () => evaluateTest(c, frame, { kind: "unary", operator: "!", operand: statement.until }),
          statement.body,
        )
      );
    case "return": {
      const value = statement.value ? evaluate(c, frame, statement.value) : NOTHING;
      frame.exits.push({ lines: c.out.current, value });
      return false;
    }
    case "assert":
    case "pass":
      return true;
    default:
      throw new Unsupported(`the statement ${statement.kind}`);
  }
}

/** Compiles statements, and says whether the path goes on after them. */
export function runBlock(c: Compilation, frame: Frame, block: Block): boolean {
  c.steps += block.length + 1;
  const limit = c.style.immediate ? LIMITS.evaluationSteps : LIMITS.compilationSteps;
  if (c.steps > limit) throw new Unsupported(`pseudocode that takes more than ${limit} steps`);
  for (const statement of block) if (!run(c, frame, statement)) return false;
  return true;
}
