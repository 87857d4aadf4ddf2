import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { canonical } from "../../asl/canonical.js";
import { DecisionDiagram } from "../../asl/decision-diagram.js";
import { simplify } from "../../asl/evaluate.js";
import { parseDeclarations, parseExpression, parseStatements, splitDeclarations } from "../../asl/parse.js";
import { printDeclarations, printStatements } from "../../asl/print.js";
import { printExpression } from "../../asl/print-expression.js";
import { satisfiable } from "../../asl/satisfiable.js";
import { Machine } from "../../index.js";
import { packageFile } from "../../support/package-file.js";
import { built } from "../support/built.js";
import { toyInstructions, toyWord } from "../support/toy-instructions.js";
import { conditions, expressions, STATES } from "./grammar.js";
import { mutationsOf, runs, unlessRefused } from "./mutations.js";

const PRELUDE = readdirSync(packageFile("ingest", "prelude")).flatMap((file) =>
  splitDeclarations(readFileSync(packageFile("ingest", "prelude", file), "utf8")).map(({ text }) => text),
);
const ASL0 = [
  "if POT_EL1.<A,B> == '11' && !(n IN {1, 3..5}) then\n    UNDEFINED;\nelsif n<2:0> != '0x1' then X[t, 64] = a:b;",
  "case size of\n    when '00', '01' cups = 8 << UInt(size);\n    otherwise\n        bits(8) lid = bits(8) UNKNOWN;",
  "for e = 0 to cups-1\n    (sum, -) = Stir(Elem[pot, e, 8] EOR NOT lid, TRUE);\nrepeat\n    n = n DIV 2;\nuntil n < 1;",
];

describe("printed pseudocode parses to the same tree", () => {
  it("for generated expressions, which also simplify", () => {
    const property = fc.property(expressions(3), (text) => {
      const tree = parseExpression(text);
      expect(parseExpression(printExpression(tree))).toEqual(tree);
      parseExpression(printExpression(simplify(canonical(tree))));
    });
    fc.assert(property, { ...runs(2000), examples: [["(!x) IN {1}"], ["(1 + (!x)) IN {1}"]] });
  });

  it("for damaged ASL1 declarations that still parse", () => {
    const property = fc.property(mutationsOf(PRELUDE), (text) => {
      const tree = unlessRefused(() => parseDeclarations(text));
      if (tree) expect(parseDeclarations(printDeclarations(tree))).toEqual(tree);
    });
    fc.assert(property, runs(1500));
  });

  it("for damaged ASL0 statements that still parse", () => {
    for (const text of ASL0) parseStatements(text, "ASL0");
    const property = fc.property(mutationsOf(ASL0), (text) => {
      const tree = unlessRefused(() => parseStatements(text, "ASL0"));
      if (tree) expect(parseStatements(printStatements(tree))).toEqual(tree);
    });
    fc.assert(property, runs(1500));
  });
});

it("ASL0 that is cut short anywhere parses or is refused", () => {
  const text = [...ASL0, 'if n == 15 then UNPREDICTABLE; else SEE "stir";'].join("\n");
  for (let length = 0; length < text.length; length++)
    unlessRefused(() => parseStatements(text.slice(0, length), "ASL0"));
  expect(() => parseStatements("UNDEFINED", "ASL0")).toThrow("expected ';', found the end of the text");
});

it.each(["R.()", "R.[]", "R.<>"])("refuses %s, which names no field", (text) => {
  expect(() => parseExpression(text)).toThrow("expected a field name");
});

describe("against all 32 states", () => {
  it("a condition is satisfiable if one makes it hold", () => {
    const property = fc.property(conditions(3), conditions(2), ([a, first], [b, second]) => {
      const some = STATES.some((state) => first(state) && second(state));
      expect(satisfiable(parseExpression(`(${a}) && (${b})`))).toBe(some);
    });
    fc.assert(property, runs(1000));
  });

  it("two conditions are one decision if they agree in each", () => {
    const property = fc.property(fc.array(conditions(2), { minLength: 20, maxLength: 20 }), (all) => {
      const diagram = new DecisionDiagram();
      const decisions = all.map(([text]) => diagram.of(simplify(parseExpression(text))));
      const tables = all.map(([, holds]) => STATES.map(holds).join());
      expect(decisions.map((each) => decisions.indexOf(each))).toEqual(tables.map((each) => tables.indexOf(each)));
    });
    fc.assert(property, runs(100));
  });
});

describe("compiling", () => {
  async function outcomesOf(sources: readonly string[]) {
    const operations = sources.map((source) => `let x = SInt(_R[[1]][7:0]); let y = ${source}; _R[[0]] = y[63:0];`);
    const machine = new Machine(await built(toyInstructions(operations), onTestFinished));
    return sources.map((_, at) => machine.execute(toyWord(at)));
  }

  it("says what is wrong with faulty pseudocode", async () => {
    const faults = {
      "RoundDown(1 / 0.0)": "a division by zero",
      "RoundDown(1.0 / Real(x))": "a division by zero",
      "(2^70) DIV x": "a division by zero",
      "Max(2)": "Max without two arguments",
      "x[x +: 2^70]": "a slice of",
      "x[99999999999]": "a slice of",
      "3 ^ (x - 1)": "out of range",
    };
    expect(await outcomesOf(Object.keys(faults))).toMatchObject(
      Object.values(faults).map((cause) => ({ outcome: "unsupported", missing: expect.stringContaining(cause) })),
    );
  });

  it("completes any expression, or calls it unsupported", async () => {
    const { numRuns, seed } = runs(1);
    for (let batch = 0; batch < numRuns; batch++) {
      const results = await outcomesOf(fc.sample(expressions(2), { numRuns: 300, seed: seed * numRuns + batch }));
      expect(new Set(results.map(({ outcome }) => outcome))).toEqual(new Set(["ok", "unsupported"]));
    }
  });
});
