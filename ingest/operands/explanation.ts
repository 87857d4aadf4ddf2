import { parseRanges, widthOf } from "../../schema/bits.js";
import type { OperandDraft } from "../../schema/operand.js";

/** An encoding's fields as the model has them: `{ Zd: "4:0" }`. */
export type Fields = Readonly<Record<string, string>>;

export interface ValueTable {
  /** The headings of the columns of bits, such as `size` or `imm4<3>`. */
  readonly columns: readonly string[];
  /** `bits` holds a row's digits of all those columns. `when` is the features that the row needs. */
  readonly rows: readonly Readonly<{ bits: string; text: string; when?: string | undefined }>[];
}

/** What a page says about one assembler symbol, whatever the page's format. */
export interface Explanation {
  readonly symbol: string;
  /** The English, including any that follows the table. A list has each item on a line that begins with `- `. */
  readonly text: string;
  readonly table?: ValueTable | undefined;
}

/** What one kind of phrase says about an operand. */
export type Reading = Omit<OperandDraft, "symbol">;

/** Arm's `D:'0':Zd`, `0:Rm` or `option<2>:S`, in ASL1. */
export function joinedBits(written: string): string {
  const parts = written.replace(/<([\d:]+)>/g, "[$1]").match(/'[01]+'|\w+(?:\[[\d:]+\])?/g) ?? [];
  return parts.map((part) => (/^[01]+$/.test(part) ? `'${part}'` : part)).join(" :: ");
}

/** The width of what `joinedBits` gives, or NaN if a field is missing. */
export function bitCountOf(joined: string, fields: Fields): number {
  const widthOfPart = (part: string): number => {
    if (part.startsWith("'")) return part.length - 2;
    const ranges = /^[^[]*\[(.*)\]/.exec(part)?.[1] ?? (Object.hasOwn(fields, part) ? fields[part] : undefined);
    return ranges === undefined ? Number.NaN : widthOf(parseRanges(ranges));
  };
  return joined.split(" :: ").reduce((sum, part) => sum + widthOfPart(part), 0);
}

/** The bits that a sentence names first, as in `encoded in the "i3h:i3l" fields`. */
export function quotedBits(text: string): string | undefined {
  const written = /\b(?:encoded|in the(?= "))[^"]{0,60}"([\w:<>[\]' ]+)"/i.exec(text)?.[1];
  return written === undefined ? undefined : joinedBits(written);
}
