import type { BitRange } from "../query/index.js";

export const hex = (value: bigint | number): string => `0x${value.toString(16)}`;
export const widthOf = ({ msb, lsb }: BitRange): number => msb - lsb + 1;
export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;
export const bitsText = (ranges: readonly BitRange[]): string =>
  ranges.map(({ msb, lsb }) => (msb === lsb ? `${msb}` : `${msb}:${lsb}`)).join(",");

/** Each range of a field, with the position in the field's value of its lowest bit. */
export function partsOf(ranges: readonly BitRange[]): (BitRange & { width: number; below: number })[] {
  let below = ranges.reduce((sum, range) => sum + widthOf(range), 0);
  return ranges.map((range) => {
    below -= widthOf(range);
    return { ...range, width: widthOf(range), below };
  });
}

/** Letters, digits and single underscores. It may begin with a digit. */
export const word = (text: string): string =>
  text
    .replace(/[<>]/g, "")
    .replace(/[^A-Za-z0-9]+/g, "_")
    .replace(/^_|_$/g, "") || "X";

export const identifier = (text: string): string => word(text).replace(/^(?=\d)/, "X");

/** One line of ASCII that cannot open, close or continue a comment in any target, or be a directive within one. */
export function commentText(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\s+/g, " ")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[^ -~]|\\/g, "?")
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)|@/g, "$& ")
    .trim();
}

/** Comment lines for the texts that are there. */
export function comments(texts: readonly (string | undefined)[], before: string, after = ""): string[] {
  return texts.flatMap((text) => (text ? [`${before}${commentText(text)}${after}`] : []));
}

/** Gives out names that do not clash. */
export class Namespace {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  /** `wanted`, with a number after it if any of the names that are `derived` from it is taken. */
  claim(wanted: string, derived: (name: string) => readonly string[] = (name) => [name]): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? wanted : `${wanted}_${count}`;
      const names = derived(name);
      if (names.some((each) => this.#taken.has(each))) continue;
      for (const each of names) this.#taken.add(each);
      return name;
    }
  }
}

export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<unknown, [Item, ...Item[]]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups.values()];
}
