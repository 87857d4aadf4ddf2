import { named } from "../../asl/literals.js";
import type { Expression } from "../../asl/tree.js";
import { mapChildren } from "../../asl/walk.js";
import { type BitRange, printRanges } from "../../schema/bits.js";
import type { EncodingInput } from "../../schema/instruction.js";
import { textOf } from "../conditions/stored.js";
import type { Syntax } from "./assembly.js";
import { openConstraint, placeName, placeOf, type WordBits } from "./encoding-bits.js";
import { boundOperands } from "./operands.js";

export interface EncodingDraft {
  readonly name: string;
  readonly bits: WordBits;
  /** How many of the innermost scopes hold its fields. Those of outer groups only steer the decoder. */
  readonly ownScopes: number;
  /** The fewest bits that an instruction of its set has. */
  readonly readWidth: number;
  readonly syntax: Syntax;
  readonly alias?: Readonly<{ of: string; preferred: Expression }>;
}

export function encodingOf({ name, bits, ownScopes, readWidth, syntax, alias }: EncodingDraft): EncodingInput {
  const shift = readWidth === 16 && (bits.drawn & 0xffff) === 0 ? 16 : 0;
  const lowered = ({ msb, lsb }: BitRange): BitRange => ({ msb: msb - shift, lsb: lsb - shift });
  const fields = new Map(
    bits.scopes
      .slice(0, ownScopes)
      .reverse()
      .flatMap((scope) => [...scope].map(([field, range]) => [field, lowered(range)] as const)),
  );
  const withNames = (test: Expression): Expression => {
    const place = test.kind === "name" ? placeOf(test.name) : undefined;
    if (!place) return mapChildren(test, withNames);
    const range = lowered(place);
    const field = [...fields].findLast(([, other]) => placeName(other) === placeName(range))?.[0] ?? placeName(range);
    fields.set(field, range);
    return named(field);
  };
  const constraint = textOf(withNames(openConstraint(bits)));
  const preferred = alias && textOf(withNames(alias.preferred));
  const soft = bits.shouldBeMask & ~bits.mask;
  const template = syntax.template.replace(/ +/g, " ").trim();
  return {
    name,
    mnemonic: /^\w+/.exec(template)?.[0] ?? name,
    width: shift === 16 ? 16 : 32,
    mask: bits.mask >>> shift,
    value: bits.value >>> shift,
    shouldBe: soft === 0 ? undefined : { mask: soft >>> shift, value: (bits.shouldBeValue & soft) >>> shift },
    fields: Object.fromEntries(
      [...fields].sort(([, a], [, b]) => b.msb - a.msb).map(([field, range]) => [field, printRanges([range])]),
    ),
    constraint,
    when: textOf(bits.features),
    template,
    operands: [...boundOperands(syntax.operands, fields, ~(bits.mask | soft) >>> shift)],
    alias: alias && { of: alias.of, preferred },
  };
}
