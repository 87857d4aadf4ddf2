import type { OperandKind } from "../../schema/operand.js";
import { cached, groupBy, span } from "../../support/collections.js";

/** How the bits of a named kind of operand are written. `width` is the operand's, where it states one. */
export interface Notation {
  print(bits: number, width: number | undefined): string | undefined;
  /** What a text of this kind looks like, once `plainText` has been through it. */
  readonly token: RegExp;
  /** The values of the bits that stand for a text. */
  parse(text: string, width: number | undefined): readonly number[];
  /** What an error says that the operand must be. */
  readonly expected: string;
}

export const INTEGER = /-?\d+/y;

/** The 64 bits that N:immr:imms stands for, and the size of its elements. */
export function bitMaskOf(bits: number): { value: bigint; size: number } | undefined {
  const length = 31 - Math.clz32(((bits >> 12) << 6) | (~bits & 63));
  const size = 1 << length;
  const [ones, rotation] = [(bits & (size - 1)) + 1, (bits >> 6) & (size - 1)];
  if (length < 1 || ones === size) return undefined;
  const run = (1n << BigInt(ones)) - 1n;
  let value = BigInt.asUintN(size, (run >> BigInt(rotation)) | (run << BigInt(size - rotation)));
  for (let filled = size; filled < 64; filled *= 2) value |= value << BigInt(filled);
  return { value, size };
}

/** A number as `width` bits, if it fits as a signed or an unsigned one. */
function fitted(value: bigint, width: number): bigint | undefined {
  return value >= -(1n << BigInt(width - 1)) && value < 1n << BigInt(width) ? BigInt.asUintN(width, value) : undefined;
}

/** Without a width, a bitmask is written as one element, of a byte at least. */
function bitmask(inverted: boolean): Notation {
  const written = (bits: number, stated: number | undefined): [width: number, value: bigint] | undefined => {
    const mask = bitMaskOf(bits);
    if (!mask || mask.size > (stated ?? 64)) return undefined;
    const width = stated ?? Math.max(8, mask.size);
    return [width, BigInt.asUintN(width, inverted ? ~mask.value : mask.value)];
  };
  const texts = new Map<number, string | undefined>();
  const tables = new Map<number | undefined, Map<string | undefined, number[]>>();
  return {
    token: INTEGER,
    expected: `${inverted ? "the complement of " : ""}a bitmask: a rotated run of ones, repeated`,
    print: (bits, width) =>
      cached(texts, bits * 128 + (width ?? 0), () => written(bits, width)?.[1].toString(16).replace(/^/, "0x")),
    parse(text, width) {
      const table = cached(tables, width, () => groupBy(span(0, 8191), (bits) => written(bits, width)?.join()));
      return (width ? [width] : [8, 16, 32, 64]).flatMap(
        (size) => table.get(`${size},${fitted(BigInt(text), size)}`) ?? [],
      );
    },
  };
}

/** The bits are hw:imm16. */
function wideImmediate(inverted: boolean): Notation {
  return {
    token: INTEGER,
    expected: `${inverted ? "the complement of " : ""}16 bits shifted left by a multiple of 16`,
    print(bits, width = 64) {
      if (bits < 0x10000) return `${inverted ? ~bits : bits}`;
      const value = BigInt(bits & 0xffff) << BigInt(16 * (bits >> 16));
      return `${BigInt.asIntN(width, inverted ? ~value : value)}`;
    },
    parse(text, width = 64) {
      const given = fitted(BigInt(text), width);
      if (given === undefined) return [];
      const value = inverted ? BigInt.asUintN(width, ~given) : given;
      return span(0, width / 16 - 1).flatMap((hw) => {
        const part = BigInt.asUintN(16, value >> BigInt(16 * hw));
        return part << BigInt(16 * hw) === value ? [(hw << 16) | Number(part)] : [];
      });
    },
  };
}

const BYTES = span(0, 255);

function floatOf(bits: number): number {
  const exponent = (((bits >> 4) & 7) ^ 4) - 3;
  return (bits & 0x80 ? -1 : 1) * (1 + (bits & 15) / 16) * 2 ** exponent;
}

const byteMaskOf = (bits: number): bigint =>
  span(7, 0).reduce((mask, byte) => (mask << 8n) | ((bits >> byte) & 1 ? 0xffn : 0n), 0n);

/** Each tile of ZA, with the 64-bit tiles that it covers. */
const TILES = new Map([
  ["za", 0xff],
  ["za0.b", 0xff],
  ...span(0, 1).map((tile) => [`za${tile}.h`, 0x55 << tile] as const),
  ...span(0, 3).map((tile) => [`za${tile}.s`, 0x11 << tile] as const),
  ...span(0, 7).map((tile) => [`za${tile}.d`, 1 << tile] as const),
]);

export const NOTATIONS: Readonly<Partial<Record<OperandKind, Notation>>> = {
  bitmask: bitmask(false),
  "inverted-bitmask": bitmask(true),
  "wide-immediate": wideImmediate(false),
  "inverted-wide-immediate": wideImmediate(true),
  float: {
    token: /-?\d+(?:\.\d+)?/y,
    expected: "plus or minus n/16 times 2^r, with n from 16 to 31 and r from -3 to 4",
    print: (bits) => floatOf(bits).toFixed(8),
    parse: (text) => BYTES.filter((bits) => floatOf(bits) === Number(text)),
  },
  "byte-mask": {
    token: INTEGER,
    expected: "64 bits in which each byte is 0x00 or 0xff",
    print: (bits) => `0x${byteMaskOf(bits).toString(16)}`,
    parse(text) {
      const value = fitted(BigInt(text), 64) ?? 1n;
      const bits = span(7, 0).reduce((sum, byte) => sum * 2 + Number((value >> BigInt(8 * byte)) & 1n), 0);
      return byteMaskOf(bits) === value ? [bits] : [];
    },
  },
  "tile-list": {
    token: /[\w.,]*/y,
    expected: "a list of ZA tiles",
    print: (bits) =>
      bits === 0xff
        ? "za"
        : span(0, 7)
            .flatMap((tile) => ((bits >> tile) & 1 ? [`za${tile}.d`] : []))
            .join(", "),
    parse(text) {
      const masks = text === "" ? [] : text.split(",").map((tile) => TILES.get(tile));
      return masks.includes(undefined) ? [] : [masks.reduce<number>((all, mask) => all | (mask ?? 0), 0)];
    },
  },
};
