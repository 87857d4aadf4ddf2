import { parseExpression, parsePattern, parseQualifiedName, parseSlice } from "./parse-expression.js";
import type { Tokens } from "./tokens.js";
import type { Expression, Type, TypedName } from "./tree.js";

export function startsBuiltInType(tokens: Tokens): boolean {
  return tokens.at("bits") && tokens.peek(1).text === "(";
}

export function parseType(tokens: Tokens): Type {
  const depth = tokens.descend();
  const type = parseAnyType(tokens);
  tokens.ascend(depth);
  return type;
}

function parseAnyType(tokens: Tokens): Type {
  if (tokens.accept("(")) {
    const items = tokens.separated(() => parseType(tokens));
    tokens.expect(")");
    return items.length === 1 && items[0] ? items[0] : { kind: "tuple", items };
  }
  const name = parseQualifiedName(tokens);
  switch (name) {
    case "bit":
      return { kind: "bits", width: { kind: "integer", value: 1n } };
    case "bits":
      return parseBits(tokens);
    case "integer":
      if (!tokens.accept("{")) return { kind: "integer" };
      return { kind: "integer", constraints: tokens.listUntil("}", () => parsePattern(tokens)) };
    case "array": {
      const length = parseArrayLength(tokens);
      tokens.expect("of");
      return { kind: "array", length, element: parseType(tokens) };
    }
    case "enumeration":
      return parseEnumeration(tokens);
    case "record":
    case "exception":
    case "collection":
      if (!tokens.accept("{")) return { kind: "named", name };
      tokens.accept("-");
      return { kind: "record", keyword: name, fields: tokens.listUntil("}", () => parseRecordField(tokens)) };
    default:
      return { kind: "named", name };
  }
}

function parseRecordField(tokens: Tokens): TypedName {
  const field = parseTypedName(tokens);
  tokens.accept(";");
  return field;
}

function parseBits(tokens: Tokens): Type {
  tokens.expect("(");
  const width = parseExpression(tokens);
  tokens.expect(")");
  if (!tokens.accept("{")) return { kind: "bits", width };
  const fields = tokens.listUntil("}", () => {
    tokens.expect("[");
    return { slices: tokens.listUntil("]", () => parseSlice(tokens)), name: tokens.word() };
  });
  return { kind: "bits", width, fields };
}

export function parseEnumeration(tokens: Tokens): Type {
  tokens.expect("{");
  return { kind: "enumeration", labels: tokens.listUntil("}", () => tokens.word()) };
}

/** ASL1's `[[length]]`, or ASL0's `[0..last]`. */
export function parseArrayLength(tokens: Tokens): Expression {
  const doubled = tokens.accept("[[");
  if (!doubled) tokens.expect("[");
  const { value, upTo } = parsePattern(tokens);
  tokens.expect("]");
  if (doubled) tokens.expect("]");
  if (upTo === undefined) return value;
  if (upTo.kind === "integer") return { kind: "integer", value: upTo.value + 1n };
  return { kind: "binary", operator: "+", left: upTo, right: { kind: "integer", value: 1n } };
}

/** ASL1's `name : type`. */
export function parseTypedName(tokens: Tokens): TypedName {
  const name = tokens.word();
  tokens.expect(":");
  return { name, type: parseType(tokens) };
}
