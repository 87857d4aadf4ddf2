import { hex } from "../schema/bits.js";

const SIZES: Readonly<Record<string, number>> = { b: 8, h: 16, s: 32, d: 64, q: 128 };
const EXPONENT_BITS: Readonly<Record<number, number>> = { 16: 5, 32: 8, 64: 11 };

function floatText(bits: bigint, width: number, exponentBits: number): string {
  const fractionBits = width - 1 - exponentBits;
  const [fraction, exponent] = [
    Number(BigInt.asUintN(fractionBits, bits)),
    Number(BigInt.asUintN(exponentBits, bits >> BigInt(fractionBits))),
  ];
  const sign = bits >> BigInt(width - 1) ? "-" : "";
  if (exponent === 2 ** exponentBits - 1) return fraction === 0 ? `${sign}inf` : "nan";
  const size =
    (fraction / 2 ** fractionBits + (exponent === 0 ? 0 : 1)) *
    2 ** (Math.max(exponent, 1) - 2 ** (exponentBits - 1) + 1);
  return sign + (width === 64 ? size : Number(size.toPrecision(width === 32 ? 9 : 5)));
}

/** A vector by lanes, lowest first. The instruction's text gives their size, and whether 16 bits are BFloat16. */
export function laneRows(value: bigint, width: number, text: string): string[][] {
  const letter = /^\S+\s[{\s]*(?:([bhsdq])\d|\w+\.\d*([bhsdq]))/.exec(text);
  const size = SIZES[letter?.[1] ?? letter?.[2] ?? "d"] ?? 64;
  const lanes = Array.from({ length: letter?.[1] ? 1 : width / size }, (_, lane) =>
    BigInt.asUintN(size, value >> BigInt(lane * size)),
  );
  const exponentBits = size === 16 && text.startsWith("bf") ? 8 : EXPONENT_BITS[size];
  return [
    ["", `${size}-bit lanes`, lanes.map(hex).join(" ")],
    ...(exponentBits === undefined
      ? []
      : [
          [
            "",
            exponentBits === 8 && size === 16 ? "as BFloat16" : "as floats",
            lanes.map((lane) => floatText(lane, size, exponentBits)).join(" "),
          ],
        ]),
  ];
}
