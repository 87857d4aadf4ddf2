import { isFeatureName } from "../../asl/canonical.js";
import { simplify } from "../../asl/evaluate.js";
import { bits as literalBits, named, TRUE, truthOf } from "../../asl/literals.js";
import { and, operandsOf } from "../../asl/logic.js";
import type { Expression } from "../../asl/tree.js";
import { mapChildren, visit } from "../../asl/walk.js";
import type { BitRange } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { rangesIn } from "./expression.js";
import { child, children, type Json, number, text, typeOf, unknownNode } from "./tree.js";

type Fields = ReadonlyMap<string, BitRange>;

/** What a node of the decode tree and those above it say of a word. A 16-bit encoding lies in the upper half. */
export interface WordBits {
  readonly mask: number;
  readonly value: number;
  readonly shouldBeMask: number;
  readonly shouldBeValue: number;
  /** Every bit that a node mentions. */
  readonly drawn: number;
  /** The fields of each node, the innermost first. */
  readonly scopes: readonly Fields[];
  /** Tests of the word that a mask cannot express. Each field is named by its place, since groups reuse names. */
  readonly constraint: Expression;
  readonly features: Expression;
}

export const ANY_WORD: WordBits = {
  mask: 0,
  value: 0,
  shouldBeMask: 0,
  shouldBeValue: 0,
  drawn: 0,
  scopes: [],
  constraint: TRUE,
  features: TRUE,
};

export const placeName = ({ msb, lsb }: BitRange): string => `bits${msb}_${lsb}`;

export function placeOf(name: string): BitRange | undefined {
  const [, msb, lsb] = /^bits(\d+)_(\d+)$/.exec(name) ?? [];
  return msb === undefined ? undefined : { msb: Number(msb), lsb: Number(lsb) };
}

export const wordMask = ({ msb, lsb }: BitRange): number => (2 ** (msb + 1) - 2 ** lsb) | 0;

function patternAt(digits: string, { msb, lsb }: BitRange): { mask: number; value: number } {
  if (!/^[01x]+$/.test(digits) || digits.length !== msb - lsb + 1)
    throw new ArmdbError(`'${digits}' does not fit bits ${msb}:${lsb}`);
  return {
    mask: Number.parseInt(digits.replaceAll("0", "1").replaceAll("x", "0"), 2) << lsb,
    value: Number.parseInt(digits.replaceAll("x", "0"), 2) << lsb,
  };
}

function fixed(bits: WordBits, mask: number, value: number): WordBits {
  if ((bits.value ^ value) & bits.mask & mask) throw new ArmdbError("its bits contradict those of its group");
  return { ...bits, mask: bits.mask | mask, value: bits.value | (value & mask) };
}

/** Adds a node's `encoding`. */
export function withEncodeset(outer: WordBits, encodeset: Json | undefined): WordBits {
  const width = number(encodeset, "width") ?? 32;
  if (width !== 16 && width !== 32) throw new ArmdbError(`an encoding is ${width} bits wide`);
  const fields = new Map<string, BitRange>();
  let bits = outer;
  for (const entry of children(encodeset, "values")) {
    const kind = /^Instruction\.Encodeset\.(Bits|Field|ShouldBeBits)$/.exec(typeOf(entry))?.[1];
    const [own] = kind ? rangesIn([child(entry, "range") ?? {}]) : [];
    if (!own) throw unknownNode(entry);
    if (own.msb >= width) throw new ArmdbError(`bit ${own.msb} lies outside the encoding`);
    const range = { msb: own.msb + 32 - width, lsb: own.lsb + 32 - width };
    const patternOf = (key: string): { mask: number; value: number } => {
      const digits = text(child(entry, key), "value")?.replace(/^0b|[' ]/g, "");
      return digits === undefined ? { mask: 0, value: 0 } : patternAt(digits, range);
    };
    const { mask, value } = patternOf("value");
    const soft = mask & (kind === "ShouldBeBits" ? mask : patternOf("should_be_mask").value);
    bits = {
      ...fixed(bits, mask & ~soft, value),
      shouldBeMask: bits.shouldBeMask | soft,
      shouldBeValue: (bits.shouldBeValue & ~soft) | (value & soft),
      drawn: bits.drawn | wordMask(range),
    };
    if (kind === "Field") fields.set(text(entry, "name") ?? "", range);
  }
  return { ...bits, scopes: [fields, ...outer.scopes] };
}

/** Replaces the names of fields by their places. */
export function located(test: Expression, scopes: readonly Fields[]): Expression {
  if (test.kind !== "name") return mapChildren(test, (part) => located(part, scopes));
  const range = scopes.find((fields) => fields.has(test.name))?.get(test.name);
  return range ? named(placeName(range)) : test;
}

function namesIn(test: Expression): string[] {
  const names: string[] = [];
  visit(test, (node) => node.kind !== "name" || names.push(node.name));
  return names;
}

/** The bits that a test fixes, if it does nothing else. */
function fixedBy(test: Expression): { mask: number; value: number } | undefined {
  const [subject, pattern] =
    test.kind === "binary" && test.operator === "=="
      ? [test.left, test.right]
      : test.kind === "in" && test.patterns.length === 1
        ? [test.value, test.patterns[0]?.value]
        : [];
  const range = subject?.kind === "name" ? placeOf(subject.name) : undefined;
  return range && pattern?.kind === "bits" ? patternAt(pattern.bits, range) : undefined;
}

function withTest(bits: WordBits, test: Expression): WordBits {
  const pattern = fixedBy(test);
  if (pattern) return fixed(bits, pattern.mask, pattern.value);
  const names = namesIn(test);
  const stray = names.find((name) => !placeOf(name) && !isFeatureName(name));
  if (stray !== undefined) throw new ArmdbError(`its condition tests ${stray}, which is not one of its fields`);
  return names.some(placeOf)
    ? { ...bits, constraint: and(bits.constraint, test) }
    : { ...bits, features: and(bits.features, test) };
}

/** Adds a node's condition, which mixes fixed bits, other tests of fields, and features. */
export function withCondition(outer: WordBits, condition: Expression, scopes: readonly Fields[]): WordBits {
  return operandsOf(located(condition, scopes), "&&").reduce(withTest, outer);
}

/** What is left of the constraint, given the bits that are fixed. */
export function openConstraint({ constraint, mask, value }: WordBits): Expression {
  const known = namesIn(constraint).flatMap((name) => {
    const range = placeOf(name);
    if (!range || wordMask(range) & ~mask) return [];
    return [[name, literalBits(BigInt(value >>> range.lsb), range.msb - range.lsb + 1)] as const];
  });
  return and(...operandsOf(constraint, "&&").filter((test) => truthOf(simplify(test, {}, new Map(known))) !== true));
}
