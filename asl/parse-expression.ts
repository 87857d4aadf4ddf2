import { parseType, startsBuiltInType } from "./parse-type.js";
import { COMPARISON, POWER, PRECEDENCE, SUM } from "./precedence.js";
import type { Tokens } from "./tokens.js";
import type { BinaryOperator, Expression, Pattern, Slice, Type } from "./tree.js";

const RESERVED = new Set(
  "if then else elsif case of when otherwise for to downto do while repeat until return AND OR XOR EOR DIV MOD IN NOT".split(
    " ",
  ),
);
const ASL0_CONCATENATION = POWER + 1;

/** Inside a slice, ASL0's `:` separates the bounds and does not concatenate. */
export function parseExpression(tokens: Tokens, minimum = 0, inSlice = false): Expression {
  const depth = tokens.descend();
  let left = parseUnary(tokens, inSlice);
  for (;;) {
    if (tokens.at("IN") && minimum <= COMPARISON) {
      tokens.next();
      left = parseMembership(tokens, left);
    } else {
      const operator = binaryOperator(tokens, inSlice);
      const level = operator === "::" && tokens.dialect === "ASL0" ? ASL0_CONCATENATION : PRECEDENCE.get(operator);
      if (level === undefined || level < minimum) break;
      if (tokens.next().text === ">" && operator !== ">") tokens.next();
      const right = parseExpression(tokens, operator === "==>" ? level : level + 1, inSlice);
      left = { kind: "binary", operator: operator as BinaryOperator, left, right };
    }
    tokens.descend();
  }
  tokens.ascend(depth);
  return left;
}

function binaryOperator(tokens: Tokens, inSlice: boolean): string {
  const { text } = tokens.current;
  if (text === "EOR") return "XOR";
  if (tokens.dialect === "ASL1") return text;
  if (text === ":" && !inSlice) return "::";
  if (text !== ">") return text;
  if (inSlice) return "";
  const following = tokens.peek(1);
  return !following.spaced && (following.text === ">" || following.text === "=") ? `>${following.text}` : text;
}

function parseMembership(tokens: Tokens, value: Expression): Expression {
  const negated = tokens.accept("!");
  const patterns = tokens.accept("{")
    ? tokens.listUntil("}", () => parsePattern(tokens))
    : [{ value: parseExpression(tokens, SUM) }];
  const test: Expression = { kind: "in", value, patterns };
  return negated ? { kind: "unary", operator: "!", operand: test } : test;
}

export function parsePattern(tokens: Tokens): Pattern {
  const value = parseExpression(tokens);
  return tokens.accept("..") ? { value, upTo: parseExpression(tokens) } : { value };
}

function parseUnary(tokens: Tokens, inSlice: boolean): Expression {
  const operator = tokens.current.text;
  if (operator === "if") return parseConditional(tokens, inSlice);
  if (operator !== "!" && operator !== "-" && operator !== "NOT") return parsePostfix(tokens);
  tokens.next();
  if (operator === "-" && [",", ")", "}", "=", "=>"].includes(tokens.current.text)) return { kind: "discard" };
  const binds = operator === "-" && tokens.dialect === "ASL0" ? POWER : ASL0_CONCATENATION + 1;
  const operand = parseExpression(tokens, binds, inSlice);
  // `IN` binds tighter than `!`.
  return {
    kind: "unary",
    operator,
    operand: operator === "!" && tokens.accept("IN") ? parseMembership(tokens, operand) : operand,
  };
}

function parseConditional(tokens: Tokens, inSlice: boolean): Expression {
  tokens.next();
  tokens.descend();
  const test = parseExpression(tokens);
  tokens.expect("then");
  const consequent = parseExpression(tokens);
  if (!tokens.at("elsif")) tokens.expect("else");
  const alternative = tokens.at("elsif") ? parseConditional(tokens, inSlice) : parseExpression(tokens, 0, inSlice);
  return { kind: "conditional", test, consequent, alternative };
}

export function parseSlice(tokens: Tokens): Slice {
  const bound = (): Expression => parseExpression(tokens, tokens.dialect === "ASL0" ? SUM : 0, true);
  if (tokens.accept(":")) return { kind: "from", low: { kind: "integer", value: 0n }, width: bound() };
  const first = bound();
  if (tokens.accept(":")) return { kind: "range", high: first, low: bound() };
  if (tokens.accept("+:")) return { kind: "from", low: first, width: bound() };
  if (tokens.accept("*:")) return { kind: "element", index: first, width: bound() };
  return { kind: "bit", at: first };
}

function parsePostfix(tokens: Tokens): Expression {
  let target = parsePrimary(tokens);
  for (;;) {
    const suffixed = tokens.accept(".")
      ? parseFields(tokens, target)
      : tokens.dialect === "ASL1"
        ? parseAsl1Suffix(tokens, target)
        : parseAsl0Suffix(tokens, target);
    if (suffixed === undefined) return target;
    target = suffixed;
    tokens.descend();
  }
}

/** An index inside a name, as in `AMEVCNTR0<m>_EL0`, belongs to the name. */
function parseFieldName(tokens: Tokens): string {
  const name = tokens.word();
  const [index, close, rest] = [tokens.peek(1), tokens.peek(2), tokens.peek(3)];
  if (!tokens.at("<") || index.kind !== "word" || close.text !== ">" || rest.spaced || rest.text[0] !== "_")
    return name;
  return name + [0, 1, 2, 3].map(() => tokens.next().text).join("");
}

function parseFields(tokens: Tokens, target: Expression): Expression {
  if (tokens.current.kind === "word") return { kind: "field", target, name: parseFieldName(tokens) };
  const names = (close: string): string[] =>
    tokens.at(close) ? tokens.fail("a field name") : tokens.listUntil(close, () => tokens.word());
  if (tokens.accept("(")) return { kind: "tuple", items: names(")").map((name) => ({ kind: "field", target, name })) };
  if (tokens.accept("<")) return { kind: "fields", target, names: names(">") };
  return tokens.accept("[") ? { kind: "fields", target, names: names("]") } : tokens.fail("a field name");
}

function parseAsl1Suffix(tokens: Tokens, target: Expression): Expression | undefined {
  if (tokens.accept("as")) return { kind: "cast", value: target, type: parseType(tokens) };
  if (tokens.accept("[[")) {
    const index = parseExpression(tokens);
    tokens.expect("]");
    tokens.expect("]");
    return { kind: "index", target, index };
  }
  if (!tokens.accept("[")) return undefined;
  const slices = tokens.separated(() => parseSlice(tokens));
  tokens.expect("]");
  return { kind: "slice", target, slices };
}

function parseAsl0Suffix(tokens: Tokens, target: Expression): Expression | undefined {
  if (tokens.accept("[")) {
    const args = tokens.listUntil("]", () => parseExpression(tokens));
    const [index] = args;
    // ASL0 writes arrays and getters alike. Arm capitalises getters, and not variables.
    if (target.kind === "name" && (args.length !== 1 || /^[A-Z]/.test(target.name))) {
      return { kind: "call", name: target.name, args };
    }
    return index !== undefined && args.length === 1 ? { kind: "index", target, index } : tokens.fail("one index");
  }
  if (!tokens.at("<") || tokens.current.spaced) return undefined;
  return tokens.attempt((): Expression | undefined => {
    tokens.next();
    const slices = tokens.separated(() => parseSlice(tokens));
    return tokens.accept(">") ? { kind: "slice", target, slices } : undefined;
  });
}

export function parseString(tokens: Tokens): Expression {
  if (tokens.current.kind !== "string") tokens.fail("a string");
  const value = tokens.next().text.slice(1, -1);
  return { kind: "string", value: value.replace(/\\(.)/g, (_, escaped: string) => (escaped === "n" ? "\n" : escaped)) };
}

function parsePrimary(tokens: Tokens): Expression {
  const { kind, text } = tokens.current;
  if (kind === "word") return parseWord(tokens);
  if (kind === "string") return parseString(tokens);
  if (kind === "bits") return { kind: "bits", bits: tokens.next().text.slice(1, -1).replaceAll(" ", "") };
  if (kind === "number") {
    const digits = tokens.next().text.replaceAll("_", "");
    if (digits.includes(".")) return { kind: "real", text: digits };
    return text[1] === "x"
      ? { kind: "integer", value: BigInt(digits), hex: true }
      : { kind: "integer", value: BigInt(digits) };
  }
  if (tokens.dialect === "ASL0" && tokens.accept("<")) {
    const parts = tokens.separated(() => parseExpression(tokens, SUM, true));
    tokens.expect(">");
    return parts.reduce((left, right) => ({ kind: "binary", operator: "::", left, right }));
  }
  if (!tokens.accept("(")) tokens.fail("an expression");
  const items = tokens.separated(() => parseExpression(tokens));
  tokens.expect(")");
  return items.length === 1 && items[0] ? items[0] : { kind: "tuple", items };
}

/** A name, with ASL0's `AArch64.` or `AArch32.` qualifier joined to it as ASL1 does. */
export function parseQualifiedName(tokens: Tokens): string {
  const name = tokens.word();
  if (name !== "AArch64" && name !== "AArch32") return name;
  // `AArch32-PMSELR` names a register and its state.
  if (!tokens.current.spaced && tokens.accept("-")) return tokens.word();
  return tokens.accept(".") ? `${name}_${tokens.word()}` : name;
}

function parseWord(tokens: Tokens): Expression {
  const { text } = tokens.current;
  if (RESERVED.has(text)) tokens.fail("an expression");
  if (text === "TRUE" || text === "FALSE") return { kind: "boolean", value: tokens.next().text === "TRUE" };
  if (tokens.dialect === "ASL0") {
    const following = tokens.peek(1).text;
    if (startsBuiltInType(tokens) || following === "UNKNOWN" || following === "IMPLEMENTATION_DEFINED") {
      return parseTypedValue(tokens, parseType(tokens));
    }
  } else if (tokens.accept("ARBITRARY")) {
    tokens.expect(":");
    return { kind: "arbitrary", type: parseType(tokens) };
  }
  const name = parseQualifiedName(tokens);
  if (tokens.dialect === "ASL1" && tokens.accept("{")) return parseBraces(tokens, name);
  if (tokens.accept("(")) return { kind: "call", name, args: tokens.listUntil(")", () => parseExpression(tokens)) };
  return { kind: "name", name };
}

/** ASL0's `bits(8) UNKNOWN` and `boolean IMPLEMENTATION_DEFINED "text"`, in the forms that replaced them. */
function parseTypedValue(tokens: Tokens, type: Type): Expression {
  if (tokens.accept("UNKNOWN")) return { kind: "arbitrary", type };
  tokens.expect("IMPLEMENTATION_DEFINED");
  const args: Expression[] = [tokens.current.kind === "string" ? parseString(tokens) : { kind: "string", value: "" }];
  if (type.kind === "bits") return { kind: "call", name: "ImpDefBits", args, parameters: [type.width] };
  if (type.kind === "integer") return { kind: "call", name: "ImpDefInt", args };
  if (type.kind === "named" && type.name === "boolean") return { kind: "call", name: "ImpDefBool", args };
  return { kind: "cast", value: { kind: "call", name: "ImpDef", args }, type };
}

/** What follows `Name{`: a record's fields, or a call's parameters. */
function parseBraces(tokens: Tokens, name: string): Expression {
  if (tokens.peek(1).text === "=" || (tokens.at("-") && tokens.peek(1).text === "}")) {
    tokens.accept("-");
    const fields = tokens.listUntil("}", () => {
      const field = tokens.word();
      tokens.expect("=");
      return { name: field, value: parseExpression(tokens) };
    });
    return { kind: "record", name, fields };
  }
  const elided = tokens.at("}") || tokens.accept(",");
  const parameters = tokens.listUntil("}", () => parseExpression(tokens));
  const args = tokens.accept("(") ? tokens.listUntil(")", () => parseExpression(tokens)) : [];
  return elided ? { kind: "call", name, args, parameters, elided } : { kind: "call", name, args, parameters };
}
