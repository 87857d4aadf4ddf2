import { describe, expect, it } from "vitest";
import { simplify } from "../../asl/evaluate.js";
import { parseDeclarations, parseExpression } from "../../asl/parse.js";
import { printExpression } from "../../asl/print-expression.js";
import { satisfiable } from "../../asl/satisfiable.js";

const LIBRARY = parseDeclarations(`
func Larger(a: integer, b: integer) => integer begin if a > b then return a; end; return b; end;
func Counted() => integer begin var n: integer = 1; if FEAT_A then n = n + 1; end; return n; end;
func Named(a: bits(2)) => integer begin case a of when '0x' => return 1; otherwise => return 2; end; end;
func Endless() => boolean begin return Endless(); end;
`);

function evaluated(text: string, known: Record<string, string> = {}) {
  return printExpression(
    simplify(parseExpression(text), {
      resolve: (term) => {
        const value = known[printExpression(term)];
        return value === undefined ? undefined : parseExpression(value);
      },
      declarations: (name) => LIBRARY.filter((declaration) => "name" in declaration && declaration.name === name),
    }),
  );
}

describe("evaluation", () => {
  it.each([
    ["1 + 2 * 3", "7"],
    ["2 ^ 64 - 1", "18446744073709551615"],
    ["(0 - 7) MOD 4", "1"],
    ["UInt('10' :: '1')", "5"],
    ["SInt('110') + 2", "0"],
    ["'1100'[2:1]", "'10'"],
    ["'11' + 1", "'00'"],
    ["NOT '10'", "'01'"],
    ["'10' IN {'0x', '11'}", "FALSE"],
    ["5 IN {1..5}", "TRUE"],
  ])("folds %s", (text, value) => {
    expect(evaluated(text)).toBe(value);
  });

  it.each([
    ["FEAT_B && FEAT_A", "FALSE", "FALSE"],
    ["FEAT_B && FEAT_A", "TRUE", "FEAT_B"],
    ["FEAT_B || FEAT_A", "TRUE", "TRUE"],
    ["FEAT_B || FEAT_A", "FALSE", "FEAT_B"],
  ])("leaves of %s, when FEAT_A is %s, %s", (text, FEAT_A, rest) => {
    expect(evaluated(text, { FEAT_A })).toBe(rest);
  });

  it("lets one known part of a concatenation decide", () => {
    expect(evaluated("R.[A,B] == '11'", { "R.A": "'0'" })).toBe("FALSE");
    expect(evaluated("R.[A,B] == '11'", { "R.A": "'1'" })).toBe("R.B == '1'");
  });

  it("leaves a division by zero undecided", () => {
    expect(evaluated("1 DIV 0")).toBe("1 DIV 0");
  });
});

describe("inlining", () => {
  it.each([
    ["Larger(2, 5)", "5"],
    ["Named('01') + Named('10')", "3"],
    ["Counted() == 2", "FEAT_A"],
    ["Endless()", "Endless()"],
    ["Missing(1 + 1)", "Missing(2)"],
  ])("makes of %s %s", (text, value) => {
    expect(evaluated(text)).toBe(value);
  });
});

it.each([
  ["a && !a", false],
  ["(a || b) && !a", true],
  ["(a || b) && !a && !b", false],
  ["R.F == '01' && R.F IN {'1x'}", false],
  ["R.F != '0' && R.F != '1'", false],
  ["(n == 10 || a) && n != 10 && !a", false],
  ["R.F != '00' && R.F != '01'", true],
])("whether %s is satisfiable is %s", (text, answer) => {
  expect(satisfiable(parseExpression(text))).toBe(answer);
});
