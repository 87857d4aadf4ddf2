export interface BitRange {
  readonly msb: number;
  readonly lsb: number;
}

export const RANGES_FORM = /^\s*\d{1,3}(?::\d{1,3})?(?:\s*,\s*\d{1,3}(?::\d{1,3})?)*\s*$/;
const NUMBER = String.raw`(?:0b[01x]+|0x[0-9a-fA-F]+|\d+)`;
export const VALUE_FORM = new RegExp(`^${NUMBER}(?:\\.\\.${NUMBER})?$`);

/** `15:10, 26:25`: the range that holds the most significant bits of the value comes first. */
export function parseRanges(text: string): BitRange[] {
  return (text.includes(",") ? text.split(",") : [text]).map((range) => {
    const colon = range.indexOf(":");
    const msb = Number(colon < 0 ? range : range.slice(0, colon));
    return { msb, lsb: colon < 0 ? msb : Number(range.slice(colon + 1)) };
  });
}

export function printRanges(ranges: readonly BitRange[]): string {
  return ranges.map(({ msb, lsb }) => (msb === lsb ? `${msb}` : `${msb}:${lsb}`)).join(",");
}

export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;
export const hex = (value: bigint | number): string => `0x${value.toString(16)}`;
export const widthOf = (ranges: readonly BitRange[]): number =>
  ranges.reduce((sum, { msb, lsb }) => sum + msb - lsb + 1, 0);

export function maskOf(ranges: readonly BitRange[]): bigint {
  return ranges.reduce((mask, { msb, lsb }) => mask | (ones(msb - lsb + 1) << BigInt(lsb)), 0n);
}

/** The runs of set bits, highest first. */
export function rangesOf(mask: bigint): BitRange[] {
  const digits = mask.toString(2);
  return [...digits.matchAll(/1+/g)].map(({ index, 0: run }) => ({
    msb: digits.length - 1 - index,
    lsb: digits.length - index - run.length,
  }));
}

export function extract(value: bigint, ranges: readonly BitRange[]): bigint {
  return ranges.reduce(
    (result, { msb, lsb }) => (result << BigInt(msb - lsb + 1)) | BigInt.asUintN(msb - lsb + 1, value >> BigInt(lsb)),
    0n,
  );
}

/** The inverse of `extract`: a field's value, at its place. */
export function deposit(value: bigint, ranges: readonly BitRange[]): bigint {
  let [rest, placed] = [value, 0n];
  for (const { msb, lsb } of ranges.toReversed()) {
    placed |= BigInt.asUintN(msb - lsb + 1, rest) << BigInt(lsb);
    rest >>= BigInt(msb - lsb + 1);
  }
  return placed;
}

/** The number that a listed value stands for, unless it is a pattern or a range. */
export function exactValue(listed: string): bigint | undefined {
  return listed.includes("..") || /^0b.*x/.test(listed) ? undefined : BigInt(listed);
}

/** The least and the greatest value of a number, a pattern such as `0b01x`, or a range such as `0x1..0x3f`. */
export function valueBounds(listed: string): [low: bigint, high: bigint] {
  const bound = (text: string, digit: string): bigint =>
    BigInt(text.startsWith("0b") ? text.replaceAll("x", digit) : text);
  const [low = "", high = low] = listed.split("..");
  return [bound(low, "0"), bound(high, "1")];
}

export function valueMatches(listed: string, value: bigint): boolean {
  const [low, high] = valueBounds(listed);
  return listed.includes("..") ? value >= low && value <= high : (value | (low ^ high)) === high;
}
