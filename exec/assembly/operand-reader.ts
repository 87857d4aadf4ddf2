import { unique } from "../../support/collections.js";
import type { BitPattern } from "../decode/decode-tree.js";
import { INTEGER } from "./immediates.js";
import { inverseOf, type Run, runsOf } from "./inverse.js";
import { type CodedOperand, type TableRow, wordFunction } from "./operand-code.js";
import { plainText } from "./source-text.js";
import { SPELLINGS } from "./text-code.js";
import { merged } from "./word-bits.js";

/** Bits that give an operand its text, provided that the finished word passes `holds`. */
export interface Solution extends BitPattern {
  readonly holds?: ((word: number) => boolean) | undefined;
  /** The bits can hold the number, but the page gives a narrower range. */
  readonly beyondRange?: boolean;
}

/** An operand, backwards. Texts are as `plainText` leaves them. */
export interface OperandReader {
  /** The texts at a position that look like this kind of operand, whether or not they are in range. */
  tokens(text: string, at: number): string[];
  /** `origin` is what a label is counted from, where it is written as an address. */
  solve(token: string, origin?: bigint): Solution[];
  /** What it must be, for an error. `known` is the bits that other operands have settled. */
  expected(known: BitPattern): string;
}

function matchAt(token: RegExp, text: string, at: number): string[] {
  token.lastIndex = at;
  return token.exec(text)?.slice(0, 1) ?? [];
}

function runsText(runs: readonly Run[], name: (number: number) => string): string {
  const parts = runs.map(({ first, last, step }) => {
    if (first === last) return name(first);
    if (first + step === last) return `${name(first)} or ${name(last)}`;
    return `${name(first)} to ${name(last)}${step === 1 ? "" : ` in steps of ${step}`}`;
  });
  return parts.join(" or ");
}

const NAMES_OF_31 = new Map([
  ["x", ["xzr", "sp"]],
  ["w", ["wzr", "wsp"]],
  ["", ["zr", "sp"]],
]);

function registerReader({ names, number, operand }: CodedOperand, fixed: BitPattern): OperandReader {
  const [prefix, last = ""] = [operand.prefix?.toLowerCase() ?? "", names[31]];
  // Either name of register 31 is read, so that the wrong one gets an error about this operand.
  const others = unique([...(NAMES_OF_31.get(prefix) ?? []), ...(/\d/.test(last) ? [] : [last])]);
  return {
    tokens: (text, at) => [
      ...(text.startsWith(prefix, at)
        ? matchAt(/\d+/y, text, at + prefix.length).map((digits) => prefix + digits)
        : []),
      ...others.filter((name) => text.startsWith(name, at)),
    ],
    solve: (token) => (names.includes(token) ? inverseOf(number, fixed).solve(names.indexOf(token)) : []),
    expected(known) {
      const runs = inverseOf(number, known).runs();
      const isWhole = runs[0]?.last === 31 && runs[0].step === 1 && others.includes(last);
      return isWhole
        ? `${names[runs[0]?.first ?? 0]} to ${names[30]} or ${last}`
        : runsText(runs, (at) => names[at] ?? `${at}`);
    },
  };
}

function integerReader({ number, operand }: CodedOperand, fixed: BitPattern): OperandReader {
  const { kind, minimum = -Infinity, maximum = Infinity } = operand;
  const numberOf = (token: string, origin: bigint | undefined): number => {
    if (kind === "integer" || origin === undefined) return Number(token);
    return Number(BigInt.asIntN(64, BigInt(token) - (kind === "page-label" ? origin & -4096n : origin)));
  };
  return {
    tokens: (text, at) => matchAt(INTEGER, text, at),
    solve(token, origin) {
      const value = /^-?\d+$/.test(token) ? numberOf(token, origin) : Number.NaN;
      const beyondRange = value < minimum || value > maximum;
      return inverseOf(number, fixed)
        .solve(value)
        .map((bits) => ({ ...bits, beyondRange }));
    },
    expected(known) {
      const runs = inverseOf(number, known)
        .runs()
        .map(({ first, last, step }) => ({ first: Math.max(first, minimum), last: Math.min(last, maximum), step }))
        .filter(({ first, last }) => first <= last);
      return `${kind === "integer" ? "" : "at an offset of "}${runsText(runs, String)}`;
    },
  };
}

function tableReader({ rows: all }: CodedOperand, fixed: BitPattern): OperandReader {
  const rows = all.flatMap((row) => {
    const bits = merged(fixed, row);
    const texts = unique([plainText(row.text), SPELLINGS.get(row.text) ?? plainText(row.text)]);
    return bits ? texts.map((text) => ({ ...row, written: row.text === "" ? "nothing" : row.text, text, bits })) : [];
  });
  const solutions = ({ mask, value, text, number, test }: TableRow, bits: BitPattern, token: string): Solution[] => {
    const holds = test === undefined ? undefined : wordFunction<boolean>(test);
    if (!number) return token === text ? [{ mask, value, holds }] : [];
    const digits = token.startsWith(text) ? token.slice(text.length) : "";
    const found = /^-?\d+$/.test(digits) ? inverseOf(number, bits).solve(Number(digits)) : [];
    return found.map((part) => ({ mask: mask | part.mask, value: value | part.value, holds }));
  };
  return {
    tokens(text, at) {
      const named = rows.flatMap((row) => {
        if (!text.startsWith(row.text, at)) return [];
        return row.number
          ? matchAt(INTEGER, text, at + row.text.length).map((digits) => row.text + digits)
          : [row.text];
      });
      // A whole word that is in no row is read too, so that its error can list the rows.
      const strays = /[\s,.[]/.test(text[at - 1] ?? "") ? matchAt(/\w+/y, text, at) : [];
      return unique([...named, ...strays]);
    },
    solve: (token) => rows.flatMap((row) => solutions(row, row.bits, token)),
    expected(known) {
      const fitting = rows.filter((row) => merged(known, row));
      const shown = fitting.length > 0 ? fitting : rows;
      const names = unique(shown.flatMap((row) => (row.number ? [] : [row.written])));
      const numbers = shown.flatMap((row) => (row.number ? inverseOf(row.number, row.bits).runs() : []));
      const listed = numbers.flatMap(({ first, last, step }) =>
        Array.from({ length: Math.min(4096, (last - first) / step + 1) }, (_, at) => first + at * step),
      );
      const parts = [...names.slice(0, 16), ...(names.length > 16 ? ["..."] : []), runsText(runsOf(listed), String)];
      return `${names.length > 1 ? "one of " : ""}${parts.filter(Boolean).join(", ")}`;
    },
  };
}

function plainReader(coded: CodedOperand, fixed: BitPattern): OperandReader {
  const { operand, notation, number, usual = "" } = coded;
  if (notation)
    return {
      tokens: (text, at) => matchAt(notation.token, text, at),
      solve: (token) =>
        matchAt(notation.token, token, 0)[0] === token
          ? notation.parse(token, operand.width).flatMap((bits) => inverseOf(number, fixed).solve(bits))
          : [],
      expected: () => notation.expected,
    };
  if (operand.kind === "register") return registerReader(coded, fixed);
  if (operand.kind === "table") return tableReader(coded, fixed);
  if (operand.kind !== "fixed") return integerReader(coded, fixed);
  return {
    tokens: (text, at) => (text.startsWith(usual, at) ? [usual] : []),
    solve: () => [{ mask: 0, value: 0 }],
    expected: () => usual,
  };
}

export function readerOf(coded: CodedOperand, fixed: BitPattern): OperandReader {
  const reader = plainReader(coded, fixed);
  if (coded.test === undefined) return reader;
  const applies = wordFunction<boolean>(coded.test);
  const guarded = (solution: Solution): Solution => ({
    ...solution,
    holds: (word) => applies(word) && (solution.holds?.(word) ?? true),
  });
  return { ...reader, solve: (token, origin) => reader.solve(token, origin).map(guarded) };
}
