import { type Scope, simplify } from "../../asl/evaluate.js";
import { boolean, numberOf, truthOf } from "../../asl/literals.js";
import type { Expression } from "../../asl/tree.js";
import type { Encoding } from "../../query/instructions.js";
import { storedLibrary } from "../../query/pseudocode.js";
import type { Store } from "../../query/store.js";
import { cached } from "../../support/collections.js";
import { fieldVariables, WordCoder } from "../decode/word-code.js";
import { bitMaskOf, NOTATIONS } from "./immediates.js";
import { bitsRead } from "./word-bits.js";

/** Whether MOVZ or MOVN makes the same value as this bitmask. */
function isMoveWide(sf = 0, n = 0, imms = 0, immr = 0): boolean {
  const width = sf ? 64 : 32;
  const text = `${BigInt.asUintN(width, bitMaskOf((n << 12) | (immr << 6) | imms)?.value ?? 0n)}`;
  return [NOTATIONS["wide-immediate"], NOTATIONS["inverted-wide-immediate"]].some(
    (kind) => kind?.parse(text, width).length,
  );
}

/** Whether a bitfield move is an extraction, and not also a shift or an extension. */
function isPlainExtract(sf = 0, unsigned = 0, imms = 0, immr = 0): boolean {
  const extended = sf ? (unsigned ? [] : [8, 16, 32]) : [8, 16];
  return imms >= immr && imms !== (sf ? 63 : 31) && !(immr === 0 && extended.includes(imms + 1));
}

/** Whether DUP, which repeats a signed byte that may be shifted by 8, cannot make this bitmask. */
function isBeyondDup(imm13 = 0): boolean {
  const mask = bitMaskOf(imm13);
  if (!mask) return false;
  const element = BigInt.asIntN(Math.max(8, mask.size), mask.value);
  return BigInt.asIntN(8, element) !== element && BigInt.asIntN(8, element >> 8n) << 8n !== element;
}

/**
 * What three shared functions set out to decide. These come before Arm's own, which a database may lack, and which
 * prefer MOV for a few bitmasks that an assembler would then encode as MOVN or DUP.
 */
const EQUIVALENTS = new Map<string, (...values: number[]) => boolean>([
  ["MoveWidePreferred", isMoveWide],
  ["BFXPreferred", isPlainExtract],
  ["SVEMoveMaskPreferred", isBeyondDup],
]);

const OWN_FUNCTIONS: Scope = {
  resolve(term) {
    if (term.kind !== "call") return undefined;
    const equivalent = EQUIVALENTS.get(term.name);
    return equivalent && boolean(equivalent(...term.args.map((argument) => Number(numberOf(argument) ?? 0))));
  },
};

/** `SysOp(...) == Sys_TLBI` holds for the operations in the alias's own table, which is looked at in any case. */
const asksForOperation = (test: Expression, { operands }: Encoding): boolean =>
  test.kind === "binary" &&
  test.operator === "==" &&
  test.left.kind === "call" &&
  /^Sys\w*Op/.test(test.left.name) &&
  operands.some(({ kind }) => kind === "table");

/** An alias's condition as a function of the word. Calls are evaluated once for each value of their arguments. */
export function compilePreference(store: Store, alias: Encoding, condition: Expression): (word: number) => boolean {
  const coder = new WordCoder(alias);
  const code = coder.test(condition);
  const tests = coder.slowTests.map((test) => {
    if (asksForOperation(test, alias)) return () => true;
    const [mask, answers] = [bitsRead(test, alias), new Map<number, boolean>()];
    const evaluate = (word: number): boolean => {
      const variables = fieldVariables(alias, word);
      const own = truthOf(simplify(test, OWN_FUNCTIONS, variables));
      return own ?? truthOf(simplify(test, storedLibrary(store), variables)) ?? false;
    };
    return (word: number) => answers.get(word & mask) ?? cached(answers, word & mask, () => evaluate(word));
  });
  const slow = (position: number, word: number): boolean => tests[position]?.(word) ?? false;
  return new Function("slow", `return (w) => ${code};`)(slow) as (word: number) => boolean;
}
