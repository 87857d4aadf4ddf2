import type { EncodingModel } from "../instruction.js";
import {
  type Aspects,
  changedAspects,
  comparable,
  type Difference,
  differencesOf,
  keyed,
  type Subject,
} from "./differences.js";

/** An encoding with its instruction set, and with all the features that it needs as `when`. */
export type ComparedEncoding = Pick<
  EncodingModel,
  "name" | "mnemonic" | "mask" | "value" | "when" | "template" | "alias"
> & { readonly isa: string };

const word = (value: number): string => `0x${value.toString(16).padStart(8, "0")}`;
export const bitsOf = ({ mask, value }: Pick<EncodingModel, "mask" | "value">): string =>
  `${word(value)} under the mask ${word(mask)}`;

export function compareEncodings(before: ComparedEncoding, after: ComparedEncoding, subject: Subject): Difference[] {
  const aspects = (encoding: ComparedEncoding): Aspects => ({
    bits: bitsOf(encoding),
    condition: comparable(encoding.when),
    // Arm renames symbols, and brackets choices, from one release to the next.
    template: encoding.template.replace(/<[^<>]*>/g, "<>").replace(/[\s()]/g, ""),
  });
  return changedAspects(subject, aspects(before), aspects(after)).map((change) =>
    change.aspect === "template" ? { ...change, before: before.template, after: after.template } : change,
  );
}

/** Encodings pair by name or, where Arm has renamed one, by mnemonic and bits. */
export function encodingDifferences(
  before: readonly ComparedEncoding[],
  after: readonly ComparedEncoding[],
): Difference[] {
  const byName = ({ isa, name }: ComparedEncoding): string => `${isa} ${name}`;
  const byBits = (encoding: ComparedEncoding): string => `${encoding.isa} ${encoding.mnemonic} ${bitsOf(encoding)}`;
  const [old, current] = [keyed(before, byName), keyed(after, byName)];
  const newcomers = keyed(
    after.filter((encoding) => !old.has(byName(encoding))),
    byBits,
  );
  const renamed = keyed(before, (encoding) => {
    const successor = current.has(byName(encoding)) ? undefined : newcomers.get(byBits(encoding));
    if (successor) newcomers.delete(byBits(encoding));
    return byName(successor ?? encoding);
  });
  return differencesOf(
    renamed,
    current,
    (encoding) => ({ kind: "encoding", subject: encoding.name, state: encoding.isa, summary: bitsOf(encoding) }),
    compareEncodings,
  );
}
