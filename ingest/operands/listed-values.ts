import type { OperandValueModel } from "../../schema/operand.js";
import { joinedBits, type Reading } from "./explanation.js";

const CONDITIONS = "EQ NE CS CC MI PL VS VC HI LS GE LT GT LE AL NV".split(" ");
const MOST_VALUES = 4096;

/** Older releases leave the condition codes to the manual. */
export function standardConditions(text: string, bits: string): Reading {
  const flip = Number(/least significant bit inverted/.test(text));
  const values = CONDITIONS.slice(0, /excluding AL and NV/.test(text) ? 14 : 16).map((_, code) => ({
    bits: code.toString(2).padStart(4, "0"),
    text: CONDITIONS[code ^ flip],
  }));
  return { kind: "table", expression: bits, values };
}

interface Item extends OperandValueModel {
  readonly selector: string;
  readonly optional: boolean;
}

function readItems(list: string): Item[] {
  return list
    .split(/^[ \t]*- /m)
    .slice(1)
    .flatMap((item) => {
      const text = item.replace(/\s+/g, " ");
      const [, selector, bits] =
        /encoded as (\S+) = 0b([01]+)/i.exec(text) ??
        /encoded in the "(\S+)" fields? as (?:0b)?([01]+)/i.exec(text) ??
        [];
      if (selector === undefined || bits === undefined) return [];
      const when = /When (FEAT_\w+) is implemented/.exec(text)?.[1];
      const optional = /Can be omitted/.test(text);
      return [{ selector: joinedBits(selector), bits, text: /^\w+/.exec(text)?.[0], when, optional }];
    });
}

/** Values given as a list, or as several lists whose names are joined: PLD, L1 and KEEP make PLDL1KEEP. */
export function readListedValues(lines: string): Reading | undefined {
  const lists = lines
    .split(/Values are:|is one of:/)
    .slice(1)
    .map(readItems);
  const isUniform = (items: Item[]): boolean => new Set(items.map(({ selector }) => selector)).size === 1;
  if (!lists.every(isUniform) || lists.reduce((count, items) => count * items.length, 1) > MOST_VALUES)
    return undefined;
  const values = lists.reduce<OperandValueModel[]>(
    (starts, items) =>
      starts.flatMap((start) =>
        items.map(({ bits, text, when }) => ({
          bits: start.bits + bits,
          text: `${start.text}${text}`,
          when: [start.when, when].filter(Boolean).join(" && ") || undefined,
        })),
      ),
    [{ bits: "", text: "" }],
  );
  return {
    kind: "table",
    expression: lists.map(([first]) => first?.selector).join(" :: "),
    values,
    default: lists.flat().find(({ optional }) => optional)?.text,
  };
}
