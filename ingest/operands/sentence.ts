import { type Fields, joinedBits, quotedBits, type Reading } from "./explanation.js";
import { readListedValues, standardConditions } from "./listed-values.js";
import { readInteger, readLabel, readRegister } from "./numbers.js";

/** The operands that take an algorithm. Each has its bits in one order, whichever order the sentence lists them in. */
function readNamedKind(text: string, bits: string): Reading | undefined {
  if (/bitmask immediate/.test(text))
    return /\bN\b/.test(bits)
      ? { kind: "bitmask", expression: "N :: immr :: imms", width: 64 }
      : { kind: "bitmask", expression: "'0' :: immr :: imms", width: 32 };
  if (/bitmask consisting of replicated/.test(text)) return { kind: "bitmask", expression: bits };
  if (/floating-point (?:constant|immediate)/.test(text)) return { kind: "float", expression: bits };
  if (/immediate 'a{8}b{8}/.test(text)) return { kind: "byte-mask", expression: bits };
  if (/System register name/.test(text))
    return { kind: "system-register", expression: bits.replace(/^o0\b/, "'1' :: o0") };
  if (/list of .* tile names/.test(text)) return { kind: "tile-list", expression: bits, default: "" };
  const [, width, inverse] = /(32|64)-bit immediate(, the bitwise inverse of)? which can be encoded/.exec(text) ?? [];
  if (width === undefined) return undefined;
  return {
    kind: inverse ? "inverted-wide-immediate" : "wide-immediate",
    expression: bits.split(" :: ").reverse().join(" :: "),
    width: width === "32" ? 32 : 64,
  };
}

/** `encoded in "S" as 0 if omitted, or as 1 if present` */
function readPresence(text: string, bits: string): Reading | undefined {
  const [, written, omitted, present] =
    /must be (\S+), .* as ([01]) if omitted, or as ([01]) if present/.exec(text) ?? [];
  if (omitted === undefined || present === undefined) return undefined;
  const values = [
    { bits: omitted, text: "" },
    { bits: present, text: written },
  ];
  return { kind: "table", expression: bits, values, default: "" };
}

export function statedDefault(text: string): string | undefined {
  const [, named, bracketed] =
    /\b[Dd]efault(?:ing|s) to (LSL #\d+|#?-?\w+|'[01]+')|(?<!\d)(\d+) \(the default\)/.exec(text) ?? [];
  return named ?? bracketed;
}

function readValue(symbol: string, text: string, lines: string, fields: Fields): Reading | undefined {
  if (/Values are:|is one of:/.test(text)) return readListedValues(lines);
  const bits = quotedBits(text);
  if (bits === undefined) {
    const fixed = /specifier, ([A-Z\d]+)\.$/.exec(text)?.[1];
    if (fixed !== undefined) return { kind: "fixed", default: fixed };
  } else {
    if (/one of the standard conditions/.test(text)) return standardConditions(text, bits);
    const named = readNamedKind(text, bits) ?? readPresence(text, bits);
    if (named) return named;
  }
  if (/program label/.test(text)) return readLabel(text);
  if (/^<[A-Z]/.test(symbol) || /^is the number (?:\[|of the [^,]*register)/i.test(text))
    return readRegister(symbol, text, fields);
  return readInteger(text, fields);
}

/** What English alone says about a symbol, or nothing if it is no known kind of phrase. */
export function readSentence(symbol: string, lines: string, fields: Fields): Reading | undefined {
  const text = lines
    .replace(/\s+/g, " ")
    .replace(/^For the [^:]*variants?: /, "")
    .trim();
  const reading = readValue(symbol, text, lines, fields);
  if (!reading) return undefined;
  const [, field, value] = /^When (\S+) is set to ([01]+),/i.exec(text) ?? [];
  // A register's default may be given as its bits, and the only one so given is the zero register.
  const stated = statedDefault(text)?.replace(/^'11111'$/, `${symbol[1]}ZR`);
  return {
    ...reading,
    default: reading.default ?? stated,
    when: field === undefined ? undefined : `${joinedBits(field)} == '${value}'`,
  };
}
