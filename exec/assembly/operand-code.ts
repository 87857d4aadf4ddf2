import { type Scope, simplify } from "../../asl/evaluate.js";
import { truthOf } from "../../asl/literals.js";
import type { Encoding } from "../../query/instructions.js";
import type { Operand } from "../../query/operands.js";
import { conditionTree } from "../../query/pseudocode.js";
import type { Store } from "../../query/store.js";
import { cached, span } from "../../support/collections.js";
import type { BitPattern } from "../decode/decode-tree.js";
import { WordCoder } from "../decode/word-code.js";
import { NOTATIONS, type Notation } from "./immediates.js";
import { systemRegisterNotation } from "./system-registers.js";
import { bitsRead, patternOf, sourcesOf } from "./word-bits.js";

/** JavaScript over the word `w`, and the bits that it reads. */
export interface WordCode {
  readonly text: string;
  readonly mask: number;
}

/** A row of a table that is not reserved, and that the profile has. */
export interface TableRow extends BitPattern {
  readonly text: string;
  readonly number: WordCode | undefined;
  readonly test: string | undefined;
}

/** An operand in terms of the word. Both the disassembler and the assembler work from this. */
export interface CodedOperand {
  readonly operand: Operand;
  readonly number: WordCode;
  readonly test: string | undefined;
  readonly rows: readonly TableRow[];
  /** For a register, its names by number. */
  readonly names: readonly string[];
  readonly notation: Notation | undefined;
  /** The text for which it may be left out. */
  readonly usual: string | undefined;
}

/** What the forms of one disassembler or assembler share. */
export interface Setting {
  readonly store: Store;
  readonly features: Scope;
}

const registerNames = new Map<string, string[]>();

function namesOf({ kind, prefix = "", register31 }: Operand): string[] {
  if (kind !== "register") return [];
  return cached(registerNames, `${prefix} ${register31}`, () =>
    span(0, 31).map((number) => (number === 31 && register31 ? register31 : prefix + number).toLowerCase()),
  );
}

function notationOf({ kind }: Operand, { mnemonic }: Encoding, store: Store): Notation | undefined {
  if (kind !== "system-register") return Object.hasOwn(NOTATIONS, kind) ? NOTATIONS[kind] : undefined;
  return store.memo(`system registers ${mnemonic}`, () => systemRegisterNotation(store, mnemonic.toUpperCase()));
}

/** Nothing if the operand is not understood, or has an expression that cannot be compiled. */
export function codeOperand(
  operand: Operand,
  encoding: Encoding,
  { store, features }: Setting,
): CodedOperand | undefined {
  if (operand.kind === "unknown") return undefined;
  const coder = new WordCoder(encoding);
  let compiles = true;
  const numberCode = (expression: string): WordCode => {
    const tree = conditionTree(store, expression);
    const text = coder.value(tree)?.text;
    compiles &&= text !== undefined;
    return { text: text ?? "0", mask: bitsRead(tree, encoding) };
  };
  const testCode = (condition: string | undefined): string | undefined => {
    const tree = condition === undefined ? undefined : simplify(conditionTree(store, condition), features);
    return tree === undefined || truthOf(tree) ? undefined : coder.test(tree);
  };
  const { expression = "0", values } = operand;
  const sources = values.length > 0 ? sourcesOf(conditionTree(store, expression), encoding) : [];
  const rows = values.flatMap((value) => {
    const [pattern, test] = [patternOf(sources ?? [], value.bits), testCode(value.condition)];
    if (value.reserved || !pattern || test === "false") return [];
    const number = value.expression === undefined ? undefined : numberCode(value.expression);
    return [{ ...pattern, text: value.text?.toLowerCase() ?? "", number, test }];
  });
  const coded = {
    operand,
    rows,
    number: numberCode(expression),
    test: testCode(operand.condition),
    names: namesOf(operand),
    notation: notationOf(operand, encoding, store),
    usual: operand.default?.toLowerCase(),
  };
  return compiles && sources && coder.slowTests.length === 0 ? coded : undefined;
}

const compiled = new Map<string, (word: number) => unknown>();

/** Thousands of encodings have the same field at the same place, so they share the function. */
export function wordFunction<Result>(code: string): (word: number) => Result {
  if (compiled.size > 100_000) compiled.clear();
  return cached(compiled, code, () => new Function("w", `return ${code};`) as () => unknown) as (
    word: number,
  ) => Result;
}
