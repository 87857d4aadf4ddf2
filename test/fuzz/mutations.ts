import fc from "fast-check";
import { ArmdbError } from "../../support/errors.js";

/** FUZZ_RUNS multiplies the number of inputs, and FUZZ_SEED picks other ones. */
export const runs = (count: number) => ({
  numRuns: Math.ceil(count * Number(process.env.FUZZ_RUNS ?? 1)),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

/** The result, or nothing if the input was refused properly. Any other error fails the test. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ArmdbError) return undefined;
    throw error;
  }
}

const NUMBERS = "0 1 -1 31 32 33 63 64 65 127 128 129 1.5 65536 4294967296 99999999999999999999999".split(" ");
const AWKWARD = [
  ..."()[]{}<>'\"`\\|*+?^$#:;,.-=!/\n\t\0\u2028é",
  ..."constructor __proto__ toString null NaN '' 'x' 0x 0b <n> $& .. and or not".split(" "),
];

export type Edit = readonly [kind: number, at: number, choice: number];

/** Applies edits to the words, numbers and signs of a text. */
export function mutate(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = text.match(/[A-Za-z_]+|\d+|\s+|./gs) ?? [""];
  for (const [kind, position, choice] of edits) {
    const at = position % Math.max(1, pieces.length);
    const pick = (from: readonly string[]) => from[choice % from.length] ?? "";
    const next = (form: RegExp) => at + Math.max(0, pieces.slice(at).findIndex(form.test.bind(form)));
    [
      () => pieces.splice(at, 1),
      () => pieces.splice(at, choice % 40),
      () => pieces.splice(at, 1, pick(pieces)),
      () => pieces.splice(at, 1, pick(AWKWARD)),
      () => pieces.splice(at, 0, pick(AWKWARD)),
      () => pieces.splice(choice % (pieces.length + 1), 0, ...pieces.slice(at, at + (choice % 23))),
      () => pieces.splice(next(/^\d/), 1, pick(NUMBERS)),
      () => pieces.splice(next(/^[a-z]/i), 1, pick(pieces.filter((piece) => /^[a-z]/i.test(piece)))),
    ][kind % 8]?.();
  }
  return pieces.join("");
}

const anywhere = fc.noBias(fc.nat());
export const edits = fc.array(fc.tuple(anywhere, anywhere, anywhere), { minLength: 1, maxLength: 3 });

export const mutationsOf = (texts: readonly string[]) =>
  fc.tuple(fc.constantFrom(...texts), edits).map(([text, changes]) => mutate(text, changes));

const WRONG_VALUES = [null, true, -1, 0, 1.5, 129, 2 ** 32, 1e300, "", "constructor", "__proto__", [], [null], {}];

/** Applies edits to the values in a JSON document, so that it still parses. */
export function mutateJson(document: unknown, changes: readonly Edit[]): unknown {
  const root = { document: structuredClone(document) };
  for (const [kind, position, choice] of changes) {
    const places: [Record<string, unknown>, string][] = [];
    const visit = (holder: unknown): void => {
      if (typeof holder !== "object" || holder === null) return;
      for (const [key, value] of Object.entries(holder)) {
        places.push([holder as Record<string, unknown>, key]);
        visit(value);
      }
    };
    visit(root);
    const [[holder, key] = [{}, ""], [other, otherKey] = [{}, ""]] = [position, choice].map(
      (at) => places[at % places.length],
    );
    const value = holder[key];
    if (kind % 5 === 0) holder[key] = structuredClone(WRONG_VALUES[choice % WRONG_VALUES.length]);
    else if (typeof value === "string") holder[key] = mutate(value, [[kind >> 3, position >> 8, choice]]);
    else if (typeof value === "number") holder[key] = Number(NUMBERS[choice % NUMBERS.length]);
    else holder[key] = kind % 2 === 0 ? undefined : structuredClone(other[otherKey]);
  }
  return root.document ?? null;
}
