import { bitCountOf, type Fields, quotedBits, type Reading } from "./explanation.js";

const plus = (value: string, offset: number): string =>
  offset === 0 ? value : `${value} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
const times = (value: string, factor: number): string => (factor === 1 ? value : `${value} * ${factor}`);

/** Sentences that give the sum in words: `"Zd" times 2 plus 1`, `64 minus "scale"`, `UInt("immh:immb") - 64`. */
function statedArithmetic(text: string, value: string): string | undefined {
  const minuend = /encoded as (\d+) (?:minus|-) (?:UInt\()?"/.exec(text)?.[1];
  if (minuend !== undefined) return `${minuend} - ${value}`;
  const [, factor, sign, offset, modulus] =
    /encoded as (?:UInt\()?"[^"]+"\)?(?: fields?)?(?: times (\d+))?(?: (plus|minus|\+|-) ?(\d+))?(?: modulo (\d+))?/.exec(
      text,
    ) ?? [];
  if (factor === undefined && offset === undefined) return undefined;
  const sum = plus(
    times(value, Number(factor ?? 1)),
    Number(offset ?? 0) * (sign === "minus" || sign === "-" ? -1 : 1),
  );
  return modulus === undefined ? sum : `(${sum}) MOD ${modulus}`;
}

/** Whether words after the field's name do something to it that `statedArithmetic` does not know. */
function hasOtherArithmetic(text: string): boolean {
  const tail = /encoded (?:as|in)\b[^"]*"[^"]+"([^.]*)/.exec(text)?.[1] ?? "";
  const rest = tail.replace(
    /^\)?(?: fields?)?(?: as <\w+>\/\d+| and "\w+" fields)?(?: times \d+)?(?: (?:plus|minus|\+|-) ?\d+)?(?: modulo \d+)?/,
    "",
  );
  return /^ ?[\w*/+-]/.test(rest) && !/^ (?:and|where|which)\b/.test(rest);
}

/** Where one field holds both the element size, as its highest or lowest set bit, and a number. */
function sizedByElement(text: string, bits: string): string | undefined {
  if (/range 1 to (?:the )?number of bits per/.test(text)) return `(2 << HighestSetBit(${bits})) - UInt(${bits})`;
  if (/range 0 to (?:the )?number of bits per/.test(text)) return `UInt(${bits}) - (1 << HighestSetBit(${bits}))`;
  if (/range 0 to one less than the number of/.test(text)) return `UInt(${bits}) >> (LowestSetBit(${bits}) + 1)`;
  return undefined;
}

export function readRegister(symbol: string, text: string, fields: Fields): Reading | undefined {
  const register31 = /\b(ZR|SP) \(31\)/.exec(text)?.[1];
  const reading = (expression: string): Reading => ({ kind: "register", expression, register31 });
  const bits = quotedBits(text);
  if (bits === undefined) {
    // The second of a pair is explained by its symbol alone: <W(s+1)>.
    const [, letter, offset] = /^<[WX]\(?([a-z])\+(\d)\)?>$/.exec(symbol) ?? [];
    return letter === undefined ? undefined : reading(`UInt(R${letter}) + ${offset}`);
  }
  if (hasOtherArithmetic(text)) return undefined;
  const value = `UInt(${bits})`;
  const sum = statedArithmetic(text, value);
  const [, result, tested] = /Defaults to '([01]+)' if "[^"]+" = '([01]+)'/.exec(text) ?? [];
  if (sum !== undefined)
    return reading(tested === undefined ? sum : `if ${bits} == '${tested}' then ${Number(`0b${result}`)} else ${sum}`);
  const [, first, last, second] = /\b[A-Z]+(\d+)(?:-| to )[A-Z]+(\d+)(?: or [A-Z]+(\d+)-)?/.exec(text) ?? [];
  if (first === undefined || bits.includes("'")) return reading(value);
  if (second === undefined) return reading(plus(value, Number(first)));
  // Z20-Z23 or Z28-Z31: the first field picks the range.
  const [high = "", ...low] = bits.split(" :: ");
  if (2 ** bitCountOf(low.join(" :: "), fields) !== Number(last) - Number(first) + 1) return undefined;
  const start = times(`UInt(${high})`, Number(second) - Number(first));
  return reading(plus(`${start} + UInt(${low.join(" :: ")})`, Number(first)));
}

export function statedRange(text: string): Pick<Reading, "minimum" | "maximum"> {
  const [, low, high] = /in the range (?:of )?(-?\d+) to (?:\+?(-?\d+)(?![\d-]))?/.exec(text) ?? [];
  return {
    minimum: low === undefined ? undefined : Number(low),
    maximum: high === undefined ? undefined : Number(high),
  };
}

export function readLabel(text: string): Reading | undefined {
  const bits = quotedBits(text);
  if (bits === undefined || hasOtherArithmetic(text)) return undefined;
  const factor = Number(/(?:" times |<label>\/)(\d+)/.exec(text)?.[1] ?? 1);
  return {
    kind: /page address/.test(text) ? "page-label" : "label",
    expression: /negative offset/.test(text) ? `-(${times(`UInt(${bits})`, factor)})` : times(`SInt(${bits})`, factor),
  };
}

export function readInteger(text: string, fields: Fields): Reading | undefined {
  const bits = quotedBits(text);
  if (bits === undefined) {
    const constant = /(?:implicit value|offset) (\d+)\.?$/.exec(text)?.[1];
    return constant === undefined ? undefined : { kind: "integer", expression: constant };
  }
  if (hasOtherArithmetic(text)) return undefined;
  const range = statedRange(text);
  const reading = (expression: string): Reading => ({ kind: "integer", expression, ...range });
  const stated = statedArithmetic(text, `UInt(${bits})`) ?? sizedByElement(text, bits);
  if (stated !== undefined) return reading(stated);
  const factor = Number(/(?:as <\w+>\/|multiple of )(\d+)/.exec(text)?.[1] ?? 1);
  const { minimum = 0, maximum } = range;
  // A range that the bits cannot cover, or that ends in words, means a rule that is not known here.
  const unbounded = range.minimum !== undefined && maximum === undefined;
  if (unbounded || ((maximum ?? minimum) - minimum) / factor >= 2 ** bitCountOf(bits, fields)) return undefined;
  if (minimum < 0 || (range.minimum === undefined && /\bsigned\b/.test(text)))
    return reading(times(`SInt(${bits})`, factor));
  // Only a right shift cannot be by 0, and right shifts count down from their largest amount.
  if (minimum === 1 && /shift amount/.test(text)) return reading(`${maximum} - UInt(${bits})`);
  return reading(plus(times(`UInt(${bits})`, factor), minimum));
}
