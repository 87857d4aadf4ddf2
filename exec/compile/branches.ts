import { type Compilation, type Exit, type Frame, PATH_ENDED } from "./compilation.js";
import type { Line } from "./emitter.js";
import { both, either } from "./operators.js";
import { assignJoined, join, negation } from "./shapes.js";
import { as, type Bool, bool, NOTHING, tuple, type Value, YES } from "./values.js";

/** One value for what several paths give. Each path's lines get the assignments. */
export function joinExits(c: Compilation, exits: readonly Exit[]): Value {
  if (exits.length === 0) throw PATH_ENDED;
  const own = new Set<string>();
  const fresh = (): string => {
    const name = c.out.fresh();
    own.add(name);
    return name;
  };
  const joined = join(
    c,
    exits.map(({ value }) => value),
    fresh,
  );
  if (own.size > 0)
    for (const { lines, value } of exits) c.out.within(lines, () => assignJoined(c, joined, value, own));
  return joined;
}

const isHarmless = ({ kind, code }: Line): boolean => kind === "define" && !/[\w\]][[(]/.test(code);

/** A choice between booleans or between single bits, as an expression. */
function select(c: Compilation, test: string, yes: Value, no: Value, hoist: () => void): Value | undefined {
  if (yes.kind === "bool" && no.kind === "bool") {
    hoist();
    const [holds, fails] = [both(c, bool(test), yes), both(c, negation(c, bool(test)), no)];
    return yes.code === no.code
      ? yes
      : yes === YES
        ? either(c, holds, no)
        : no === YES
          ? either(c, fails, yes)
          : either(c, holds, fails);
  }
  if (
    yes.kind !== "bits" ||
    no.kind !== "bits" ||
    yes.width !== 1 ||
    yes.value === undefined ||
    yes.value === no.value ||
    no.value === undefined
  )
    return undefined;
  hoist();
  return c.bits.fromLimbs([c.out.pure(yes.value ? `+${test}` : `+!${test}`)], 1);
}

/** A choice between two values. A side gives nothing if its path ends. */
export function chooseValue(
  c: Compilation,
  { code }: Bool,
  yes: () => Value | undefined,
  no: () => Value | undefined,
): Value {
  if (typeof code === "boolean") {
    const value = code ? yes() : no();
    if (value === undefined) throw PATH_ENDED;
    return value;
  }
  const blocks: [Line[], Line[]] = [[], []];
  const exits = [yes, no].flatMap((side, at) => {
    const lines = blocks[at] as Line[];
    const value = c.out.within(lines, () => c.path(side));
    return value === undefined ? [] : [{ lines, value }];
  });
  const [first, second] = exits.map(({ value }) => value);
  if (first && second && blocks.flat().every(isHarmless)) {
    // Without a branch, the engine has nothing to mispredict.
    const selected = select(c, code, first, second, () => c.out.current.push(...blocks.flat()));
    if (selected) return selected;
  }
  c.out.branch(code, ...blocks);
  return joinExits(c, exits);
}

/** A choice between two blocks of statements, each of which says whether its path goes on. */
export function chooseBlock(c: Compilation, frame: Frame, test: Bool, yes: () => boolean, no: () => boolean): boolean {
  if (typeof test.code === "boolean") return test.code ? yes() : no();
  const before = frame.variables;
  const names = [...before.keys()];
  const side = (run: () => boolean) => (): Value | undefined => {
    frame.variables = new Map(before);
    return run()
      ? names.length === 0
        ? NOTHING
        : tuple(...names.map((name) => frame.variables.get(name) as Value))
      : undefined;
  };
  const { items } = as("group", chooseValue(c, test, side(yes), side(no)));
  frame.variables = new Map(names.map((name, at) => [name, items[at] as Value]));
  return true;
}
