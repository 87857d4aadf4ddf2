import { describe, expect, it } from "vitest";
import { dialectOf, parseDeclarations, parseExpression, parseStatements } from "../../asl/parse.js";
import { printDeclarations, printStatements } from "../../asl/print.js";
import { printExpression } from "../../asl/print-expression.js";

const STATEMENTS = [
  [
    "if",
    "if a then\n    F();\nelsif b then\n    G();\nelse\n    H();",
    "if a then F(); elsif b then G(); else H(); end;",
  ],
  [
    "an else that belongs to the outer if",
    "if a then\n    if b then\n        F();\nelse\n    G();",
    "if a then if b then F(); end; else G(); end;",
  ],
  [
    "case",
    "case a of\n    when '0x', '10' F();\n    otherwise G();",
    "case a of when '0x', '10' => F(); otherwise => G(); end;",
  ],
  ["for", "for i = 0 to 3\n    F(i);", "for i = 0 to 3 do F(i); end;"],
  ["while", "while a do\n    F();", "while a do F(); end;"],
  ["a variable", "bits(4) a = b<3:0>;", "var a: bits(4) = b[3:0];"],
] as const;

describe("both dialects give one tree", () => {
  it.each([
    ["a<3:0>", "a[3:0]"],
    ["a:b", "a :: b"],
    ["R.<A,B> == '11'", "R.[A,B] == '11'"],
    ["a EOR b", "a XOR b"],
    ["a < b && c > d", "(a < b) && (c > d)"],
  ])("for %s", (old, current) => {
    expect(parseExpression(old, "ASL0")).toEqual(parseExpression(current));
  });

  it.each(STATEMENTS)("for %s", (_, old, current) => {
    expect(parseStatements(old, "ASL0")).toEqual(parseStatements(current));
  });

  it("for a function", () => {
    expect(parseDeclarations("boolean F(integer n)\n    return n > 1;", "ASL0")).toEqual(
      parseDeclarations("func F(n: integer) => boolean begin return n > 1; end;"),
    );
  });

  it("and a text shows its dialect", () => {
    expect([dialectOf(STATEMENTS[0][1]), dialectOf(STATEMENTS[0][2])]).toEqual(["ASL0", "ASL1"]);
  });
});

describe("the printer", () => {
  it.each(["(a + b) * c", "a - (b - c)", "!(a && b)", "(a || b) && c", "(a :: b)[1]", "a IN {'0x', '11'}"])(
    "keeps the brackets of %s",
    (text) => {
      expect(printExpression(parseExpression(text))).toBe(text);
    },
  );

  it("drops brackets that say nothing", () => {
    expect(printExpression(parseExpression("((a)) + (b * c)"))).toBe("a + b * c");
  });

  it.each(STATEMENTS)("writes %s as ASL1 that parses to the same tree", (_, old) => {
    const tree = parseStatements(old, "ASL0");
    expect(parseStatements(printStatements(tree))).toEqual(tree);
  });

  it("writes declarations that parse to the same tree", () => {
    const tree = parseDeclarations("constant K: integer = 3;\nfunc F{N}(x: bits(N)) => bits(N) begin return x; end;");
    expect(parseDeclarations(printDeclarations(tree))).toEqual(tree);
  });
});

describe("errors", () => {
  it.each(["ASL0", "ASL1"] as const)("give the line and column in %s", (dialect) => {
    expect(() => parseStatements("F();\nx = 1 + ;", dialect)).toThrow(expect.objectContaining({ line: 2, column: 9 }));
  });

  it.each(["a b", "'01", '"open', "F(a", "a $ b", ""])("refuse %j", (text) => {
    expect(() => parseExpression(text)).toThrow(expect.objectContaining({ line: 1 }));
  });

  it("refuse deep nesting before the stack overflows", () => {
    expect(() => parseExpression(`${"(".repeat(50_000)}a`)).toThrow(expect.objectContaining({ line: 1 }));
  });
});
