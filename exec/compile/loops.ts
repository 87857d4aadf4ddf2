import type { Block, StatementOf } from "../../asl/tree.js";
import { LIMITS } from "../../support/limits.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Compilation, Frame } from "./compilation.js";
import type { Line } from "./emitter.js";
import { evaluate } from "./expressions.js";
import { dynamicInt, hull, isSafe, numberOf } from "./integers.js";
import { assignJoined, join, mapVariables, shapeKey, variablesOf } from "./shapes.js";
import { runBlock } from "./statements.js";
import { as, type Bool, bool, type Group, int, NeedsConstant, NO, tuple, type Value, YES } from "./values.js";

const MOST_UNROLLED = 512;
const ENDLESS = new Unsupported(`a loop of more than ${LIMITS.loopIterations} iterations`);

/** An integer whose range still grows loses it. */
function widened(fresh: () => string, before: Value, after: Value): Value {
  if (before === after) return after;
  if (before.kind === "group")
    return {
      ...as("group", after),
      items: before.items.map((item, at) => widened(fresh, item, as("group", after).items[at] as Value)),
    };
  return after.kind === "int" &&
    before.kind === "int" &&
    before.value === undefined &&
    shapeKey(before) !== shapeKey(after)
    ? dynamicInt({}, { big: fresh() })
    : after;
}

/** Compiles a loop, again and again until the variables have the same form at its end as at its start. */
function emitLoop(c: Compilation, frame: Frame, test: () => Bool, body: () => boolean): void {
  const { out } = c;
  const names = [...frame.variables.keys()];
  const state = (): Group => tuple(...names.map((name) => frame.variables.get(name) as Value));
  const [initial, exits, own] = [state(), frame.exits.length, new Set<string>()];
  const fresh = (): string => {
    const name = out.fresh();
    own.add(name);
    return name;
  };
  const [blockName, count] = [`loop_${out.fresh()}`, out.fresh()];
  for (let carried: Value = initial; ; ) {
    const lines: Line[] = [];
    frame.exits.length = exits;
    const next = out.within(lines, () => {
      // Copies, so that the assignments at the end cannot disturb each other.
      const head = as("group", carried).items.map((item, at) =>
        item === initial.items[at] ? item : mapVariables(item, (name) => (own.has(name) ? out.read(name) : name)),
      );
      const restore = (): void => {
        frame.variables = new Map(names.map((name, at) => [name, head[at] as Value]));
      };
      restore();
      const leaving: Line[] = [];
      out.within(leaving, () => out.leave(blockName));
      out.branch(String(test().code), [], leaving);
      const end = c.path(body) ? state() : undefined;
      restore();
      if (!end) return undefined;
      const joined = tuple(
        ...end.items.map((item, at) => {
          const was = as("group", carried).items[at] as Value;
          return item === head[at] ? was : join(c, [was, item], fresh, true);
        }),
      );
      const isStable = joined.items.every((item, at) => {
        const was = as("group", carried).items[at] as Value;
        return (
          item === was || (was !== initial.items[at] && shapeKey(item) === shapeKey(was) && coversAll(was, item, own))
        );
      });
      if (!isStable) return widened(fresh, carried, joined);
      assignJoined(c, carried, end, own);
      return undefined;
    });
    if (next) {
      carried = next;
      continue;
    }
    assignJoined(c, carried, initial, own);
    out.block(
      blockName,
      `for (var ${count} = 0; ; ${count}++ > ${LIMITS.loopIterations} && rt.raise(${out.constant(ENDLESS)})) `,
      lines,
    );
    return;
  }
}

/** Whether every variable that the join had to replace is already carried by the loop. */
function coversAll(carried: Value, joined: Value, own: ReadonlySet<string>): boolean {
  const owned = (value: Value): string =>
    variablesOf(value)
      .map((name) => own.has(name))
      .join();
  return owned(carried) === owned(joined);
}

export function runWhile(c: Compilation, frame: Frame, test: () => Bool, body: Block): boolean {
  for (let done = 0; c.style.immediate || done < MOST_UNROLLED; done++) {
    const holds = test();
    if (holds === NO) return true;
    if (holds !== YES) break;
    if (!runBlock(c, frame, body)) return false;
  }
  emitLoop(c, frame, test, () => runBlock(c, frame, body));
  return true;
}

export function runFor(c: Compilation, frame: Frame, { variable, from, to, down, body }: StatementOf<"for">): boolean {
  const [first, last] = [as("int", evaluate(c, frame, from)), as("int", evaluate(c, frame, to))];
  const step = down ? -1n : 1n;
  const count =
    first.value === undefined || last.value === undefined ? Infinity : Number((last.value - first.value) * step) + 1;
  if (count > c.style.unroll && !c.style.immediate) {
    const before = {
      variables: new Map(frame.variables),
      exits: frame.exits.length,
      lines: c.out.current.length,
      mark: c.out.mark(),
    };
    try {
      const counter = c.out.fresh();
      const bounds = hull([first.min, first.max, last.min, last.max]);
      c.out.define(counter, numberOf(c.out, first));
      const end = numberOf(c.out, last);
      emitLoop(
        c,
        frame,
        () => bool(c.out.read(`${counter} ${down ? ">=" : "<="} ${end}`)),
        () => {
          const index = c.out.read(counter);
          frame.variables.set(
            variable,
            dynamicInt(isSafe(bounds) ? bounds : { min: -(2n ** 40n), max: 2n ** 40n }, { number: index }),
          );
          c.out.define(counter, `${index} + ${step}`);
          return runBlock(c, frame, body);
        },
      );
      return true;
    } catch (error) {
      // The body may need its index as a constant.
      if (!(error instanceof NeedsConstant) || count > MOST_UNROLLED) throw error;
      [frame.variables, frame.exits.length, c.out.current.length] = [before.variables, before.exits, before.lines];
      c.out.forget(before.mark);
    }
  }
  for (let done = 0; done < count; done++) {
    frame.variables.set(variable, int((first.value as bigint) + BigInt(done) * step));
    if (!runBlock(c, frame, body)) return false;
  }
  frame.variables.delete(variable);
  return true;
}
