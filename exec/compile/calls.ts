import type { Block, Expression, ExpressionOf } from "../../asl/tree.js";
import { visit, visitStatements } from "../../asl/walk.js";
import { cached } from "../../support/collections.js";
import { LIMITS } from "../../support/limits.js";
import { Unsupported } from "../runtime/helpers.js";
import { joinExits } from "./branches.js";
import { type Assumptions, type Call, Compilation, type Frame, PATH_ENDED } from "./compilation.js";
import { evaluate, placeOf } from "./expressions.js";
import { type Binding, bind } from "./overloads.js";
import { mapVariables, shapeKey, variablesOf } from "./shapes.js";
import { STANDARD_LIBRARY } from "./standard-library.js";
import { runBlock } from "./statements.js";
import { withType } from "./types.js";
import { as, int, NeedsConstant, NOTHING, tuple, type Value } from "./values.js";

const LARGEST_INLINED = 110;
const MOST_VARIANTS = 16;

/** ASL0's `Elem[vector, e, size]` is ASL1's `vector[e *: size]`. */
export function elementSlice({ name, args }: ExpressionOf<"call">): ExpressionOf<"slice"> | undefined {
  if (name !== "Elem" || args.length !== 3) return undefined;
  const [target, index, width] = args as [Expression, Expression, Expression];
  return { kind: "slice", target, slices: [{ kind: "element", index, width }] };
}

export function operandsOf(c: Compilation, frame: Frame, node: ExpressionOf<"call">, wanted: number | undefined): Call {
  const parameters = node.parameters?.map((parameter) => evaluate(c, frame, parameter)) ?? [];
  if (node.elided && wanted !== undefined) parameters.unshift(int(wanted));
  return { name: node.name, parameters, args: node.args.map((argument) => evaluate(c, frame, argument)), wanted };
}

export function evaluateCall(
  c: Compilation,
  frame: Frame,
  node: ExpressionOf<"call">,
  wanted: number | undefined,
): Value {
  const element = elementSlice(node);
  if (element) return evaluate(c, frame, element);
  const place = STANDARD_LIBRARY.has(node.name) || c.host.intrinsic(node.name) ? undefined : placeOf(c, frame, node);
  if (place) return place.load(c, 0, place.width);
  // Register pages write one bit of a register as if it were an element of an array.
  const [bit] = node.args;
  const whole =
    bit && node.args.length === 1 && /_EL\d$/.test(node.name)
      ? placeOf(c, frame, { kind: "name", name: node.name })
      : undefined;
  if (whole && bit) return c.bits.slice(whole.load(c, 0, whole.width), as("int", evaluate(c, frame, bit)), 1);
  return callFunction(c, operandsOf(c, frame, node, wanted));
}

/** The same statements, with all that follows the last `case` copied into each of its arms. */
function withTailInArms(body: Block): Block | undefined {
  const at = body.findLastIndex(({ kind }) => kind === "case");
  const [choice, tail] = [body[at], body.slice(at + 1)];
  if (choice?.kind !== "case" || tail.length === 0) return undefined;
  const arms = choice.arms.map((arm) => ({ ...arm, body: [...arm.body, ...tail] }));
  return [...body.slice(0, at), { ...choice, arms, otherwise: choice.otherwise && [...choice.otherwise, ...tail] }];
}

/** Compiles a body in place. If a `case` chooses a width from data, each arm gets its own copy of what follows. */
export function inline(c: Compilation, body: Block, variables: Map<string, Value>): Value {
  const { out } = c;
  const [start, mark] = [out.current.length, out.mark()];
  try {
    return inlineOnce(c, body, new Map(variables));
  } catch (error) {
    const copied = error instanceof NeedsConstant && !error.retried ? withTailInArms(body) : undefined;
    if (error instanceof NeedsConstant) error.retried = true;
    if (!copied) throw error;
    out.current.length = start;
    out.forget(mark);
    return inlineOnce(c, copied, new Map(variables));
  }
}

/** Where the body returns from inside a branch, it becomes a labelled block. */
function inlineOnce(c: Compilation, body: Block, variables: Map<string, Value>): Value {
  const { out } = c;
  const frame: Frame = { variables, exits: [] };
  const [lines, start, mark] = [out.current, out.current.length, out.mark()];
  if (c.path(() => runBlock(c, frame, body))) frame.exits.push({ lines, value: NOTHING });
  const [first] = frame.exits;
  if (first?.lines === lines && frame.exits.length === 1) return first.value;
  // A function that gives a value only falls off its end where its cases are exhaustive.
  const exits = frame.exits.some(({ value }) => value !== NOTHING)
    ? frame.exits.filter(({ value }) => value !== NOTHING)
    : frame.exits;
  out.forget(mark);
  const value = joinExits(c, exits);
  const name = `call_${out.fresh()}`;
  for (const exit of frame.exits) if (exit.lines !== lines) out.within(exit.lines, () => out.leave(name));
  out.block(name, "", lines.splice(start));
  return value;
}

const sizes = new WeakMap<Block, number>();

function isLarge({ body, variables }: Binding): boolean {
  let size = sizes.get(body);
  if (size === undefined) {
    let nodes = 0;
    visitStatements(body, (statement, expressions) => {
      for (const expression of statement.kind === "assert" ? [] : expressions)
        visit(expression, (node) => (nodes += node.kind === "real" ? 20 : 1));
    });
    size = nodes;
    sizes.set(body, size);
  }
  return size > LARGEST_INLINED || [...variables.values()].some(({ kind }) => kind === "real");
}

/** What a call came to before, which holds again while its assumptions do. */
interface Variant {
  readonly assumptions: Assumptions;
  readonly choices: readonly number[];
  /** Absent if it never returns. */
  readonly result: Value | undefined;
  readonly code?: { readonly run: unknown; readonly sources: readonly string[] };
}

function remember(variants: Variant[], variant: Variant): Variant {
  if (variants.unshift(variant) > MOST_VARIANTS) variants.pop();
  return variant;
}

function outline(c: Compilation, { declaration, body, variables }: Binding): Variant {
  const inner = new Compilation(c.host, c.style, [], c.stack);
  const own = new Map([...variables].map(([name, value]) => [name, mapVariables(value, () => inner.out.fresh())]));
  const parameters = variablesOf(tuple(...own.values()));
  inner.steps = c.steps;
  const result = inner.path(() => inline(inner, body, own));
  c.steps = inner.steps;
  const returned = result ? variablesOf(result) : [];
  if (returned.length > 0)
    inner.out.effect(`return ${returned.length === 1 ? returned[0] : `[${returned.join(", ")}]`}`);
  const source = `function asl_${declaration.name.replace(/\W/g, "_")}(${parameters.join(", ")}) {\n${inner.out.print()}}`;
  return {
    assumptions: inner.assumptions,
    choices: [],
    result,
    code: { run: c.host.link(source, inner.out.constants), sources: [source, ...inner.callees] },
  };
}

function reuse(c: Compilation, { assumptions, choices, result, code }: Variant, variables: Map<string, Value>): Value {
  for (const [at, value] of assumptions) c.assumptions.set(at, value);
  for (const choice of choices) c.host.markChoice(c, choice);
  if (!code) return result as Value;
  for (const source of code.sources) c.callees.add(source);
  const name = /^function (\w+)/.exec(code.sources[0] ?? "")?.[1];
  const returned = c.out.result(
    `/* ${name} */ ${c.out.constant(code.run)}(${variablesOf(tuple(...variables.values())).join(", ")})`,
  );
  if (!result) throw PATH_ENDED;
  let [at, count] = [0, variablesOf(result).length];
  return mapVariables(result, () => (count === 1 ? returned : c.out.pure(`${returned}[${at++}]`)));
}

/** Inlines a call, and if it folds to a constant without a trace, remembers that. */
function fold(c: Compilation, { body, variables }: Binding, variants: Variant[]): Value {
  const [outer, activity, choices] = [c.assumptions, c.out.activity, c.choices.length];
  c.assumptions = new Map();
  try {
    const result = inline(c, body, variables);
    if (c.out.activity === activity)
      remember(variants, { assumptions: c.assumptions, choices: [...new Set(c.choices.slice(choices))], result });
    return result;
  } finally {
    for (const [at, value] of c.assumptions) outer.set(at, value);
    c.assumptions = outer;
  }
}

const bodyIds = new WeakMap<Block, number>();
let bodies = 0;

function invoke(c: Compilation, binding: Binding): Value {
  const { body, variables } = binding;
  const large = !c.style.immediate && isLarge(binding);
  if (!bodyIds.has(body)) bodyIds.set(body, bodies++);
  let key = `${bodyIds.get(body)}`;
  for (const value of variables.values()) {
    const part = shapeKey(value);
    if (!large && part.includes("?")) return inline(c, body, variables);
    key += ` ${part}`;
  }
  if (c.style.memo.size > 200_000) c.style.memo.clear();
  const variants = cached(c.style.memo, key, () => []) as Variant[];
  const known = variants.find(({ assumptions }) => c.host.holds(assumptions));
  if (known) return reuse(c, known, variables);
  return key.includes("?") ? reuse(c, remember(variants, outline(c, binding)), variables) : fold(c, binding, variants);
}

/** Calls the pseudocode's own function, even where the host has one of that name. */
export function callPseudocode(c: Compilation, call: Call, assigned?: Value): Value {
  const binding = bind(c, call, assigned);
  if (!c.style.immediate && binding.declaration.qualifiers.includes("noreturn")) return c.host.defer(c, call);
  if (c.stack.length > LIMITS.callDepth)
    throw new Unsupported(`calls nested more than ${LIMITS.callDepth} deep, in ${call.name}`);
  c.stack.push(call.name);
  try {
    return withType(c, invoke(c, binding), binding.returns);
  } finally {
    c.stack.pop();
  }
}

/** Code for a call that is seldom made, and so is compiled only when it is. Its result must be one limb. */
export function callWhenNeeded(c: Compilation, call: Call): string {
  const { host, style } = c;
  const args = call.args.map((argument) => mapVariables(argument, () => "t"));
  const key = `when needed ${call.name} ${shapeKey(tuple(...call.parameters, ...args))}`;
  const [run] = cached(style.memo, key, () => {
    let compiled: { assumptions: Assumptions; run: (...held: unknown[]) => number } | undefined;
    const compile = (): NonNullable<typeof compiled> => {
      const inner = new Compilation(host, style);
      const own = args.map((argument) => mapVariables(argument, () => inner.out.fresh()));
      inner.path(() =>
        inner.out.effect(`return ${inner.bits.limbsOf(as("bits", callPseudocode(inner, { ...call, args: own })))[0]}`),
      );
      const source = `function (${variablesOf(tuple(...own)).join(", ")}) {\n${inner.out.print()}}`;
      return {
        assumptions: inner.assumptions,
        run: host.link(source, inner.out.constants) as (...held: unknown[]) => number,
      };
    };
    return [
      (...held: unknown[]): number => {
        if (!compiled || !host.holds(compiled.assumptions)) compiled = compile();
        return compiled.run(...held);
      },
    ];
  });
  return `/* ${call.name}, in full */ ${c.out.constant(run)}(${variablesOf(tuple(...call.args)).join(", ")})`;
}

/** With `assigned`, it calls an accessor's setter. */
export function callFunction(c: Compilation, call: Call, assigned?: Value): Value {
  const intrinsic = assigned ? undefined : (STANDARD_LIBRARY.get(call.name) ?? c.host.intrinsic(call.name));
  return intrinsic?.(c, call) ?? callPseudocode(c, call, assigned);
}
