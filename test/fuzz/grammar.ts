import fc from "fast-check";

const words = (text: string) => fc.constantFrom(...text.split(" "));
const ATOMS = words("0 1 -1 2 64 99999999999 (2^70) '1' '0x' '' '1010' TRUE 1.5 0.0 x x x R.F FEAT_A constructor");
const OPERATORS = words("+ - * / DIV DIVRM MOD << >> ^ :: ++ AND OR XOR == != < >= && || ==> <=>");
const FUNCTIONS = words("UInt SInt Zeros Ones ZeroExtend Replicate IsZero Len Min Max Abs LSL ROR Real RoundDown F");

/** ASL1 expressions that parse, and are seldom well typed. */
export function expressions(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return ATOMS;
  const inner = fc.oneof(ATOMS, { arbitrary: expressions(depth - 1), weight: 2 });
  return fc.oneof(
    { arbitrary: fc.tuple(inner, OPERATORS, inner).map((parts) => `(${parts.join(" ")})`), weight: 3 },
    fc.tuple(words("! - NOT"), inner).map(([operator, operand]) => `(${operator} ${operand})`),
    fc
      .tuple(FUNCTIONS, fc.option(ATOMS, { freq: 2 }), fc.array(inner, { maxLength: 2 }))
      .map(([name, width, args]) => `${name}${width === null ? "" : `{${width}}`}(${args.join(", ")})`),
    fc.tuple(inner, ATOMS, words(": +: *: ,"), ATOMS).map(([target, ...slice]) => `(${target})[${slice.join(" ")}]`),
    fc.tuple(inner, ATOMS, words(", .."), ATOMS).map(([value, ...set]) => `(${value} IN {${set.join(" ")}})`),
    fc.tuple(inner, inner, inner).map(([test, yes, no]) => `(if ${test} then ${yes} else ${no})`),
  );
}

/** A condition, and whether it holds in a state: three features in bits 2 to 0, and the field R.F in bits 4 and 3. */
export type Condition = readonly [text: string, holds: (state: number) => boolean];
export const STATES = Array.from({ length: 32 }, (_, state) => state);

const TESTS: Condition[] = [
  ...["A", "B", "C"].map((name, at): Condition => [`FEAT_${name}`, (state) => ((state >> at) & 1) === 1]),
  ["R.F == '10'", (state) => state >> 3 === 2],
  ["R.F != '01'", (state) => state >> 3 !== 1],
  ["R.F IN {'1x'}", (state) => state >> 3 >= 2],
  ["R.F IN {'00', '11'}", (state) => [0, 3].includes(state >> 3)],
  ["R.F[0] == '1'", (state) => (state & 8) !== 0],
];
const CONNECTIVES: [string, (a: boolean, b: boolean) => boolean][] = [
  ["&&", (a, b) => a && b],
  ["&& !", (a, b) => a && !b],
  ["||", (a, b) => a || b],
  ["==>", (a, b) => !a || b],
  ["<=>", (a, b) => a === b],
];

export function conditions(depth: number): fc.Arbitrary<Condition> {
  if (depth === 0) return fc.constantFrom(...TESTS);
  const inner = conditions(depth - 1);
  return fc.oneof(
    inner,
    inner.map(([text, holds]): Condition => [`!(${text})`, (state) => !holds(state)]),
    {
      arbitrary: fc
        .tuple(inner, fc.constantFrom(...CONNECTIVES), inner)
        .map(([a, [sign, join], b]): Condition => [`(${a[0]}) ${sign}(${b[0]})`, (at) => join(a[1](at), b[1](at))]),
      weight: 4,
    },
    fc
      .tuple(inner, inner, inner)
      .map(([a, b, c]): Condition => [`if (${a[0]}) then (${b[0]}) else (${c[0]})`, (at) => (a[1](at) ? b : c)[1](at)]),
  );
}
