import { Evaluator, type Scope, type Variables } from "../../asl/evaluate.js";
import { foldInsert } from "../../asl/fold.js";
import { bits, numberOf } from "../../asl/literals.js";
import { printStatements } from "../../asl/print.js";
import { printExpression } from "../../asl/print-expression.js";
import { termsOf, termText } from "../../asl/terms.js";
import type { Block, Expression, ExpressionOf } from "../../asl/tree.js";
import { mapSlice } from "../../asl/walk.js";
import { readRegister } from "../../query/registers.js";
import { pstateFields } from "../../query/state.js";
import { CompiledRegister } from "../register/compiled-register.js";
import { runProcedure } from "./procedures.js";
import type { RegisterFile } from "./register-file.js";

export interface Effects {
  /** What a read gave. It is absent when the value is UNKNOWN or depends on something that is not known. */
  readonly value?: bigint | undefined;
  /** What was left undone, as pseudocode: operations such as a TLB invalidation, and assignments of unknown values. */
  readonly operations: readonly string[];
  readonly dependsOn: readonly string[];
}

const NO_VARIABLES = new Map<string, Expression>();

/** Which bits of the transferred value `X{64}(t)`, `X(t2, 64)` or `R(t)` stands for. */
function transferPart(node: Expression): { low: number; width: number } | undefined {
  if (node.kind !== "call" || (node.name !== "X" && node.name !== "R")) return undefined;
  const width = node.name === "R" ? 32 : Number(numberOf(node.parameters?.[0] ?? node.args[1]) ?? 64);
  return { low: node.args[0]?.kind === "name" && node.args[0].name === "t2" ? width : 0, width };
}

function memoryPart({ name, args }: ExpressionOf<"call">): { offset: number; words: number } | undefined {
  const offset = /^NVMem(128)?$/.test(name) ? numberOf(args[0]) : undefined;
  return offset === undefined
    ? undefined
    : { offset: Number(offset), words: name === "NVMem128" || numberOf(args[1]) === 128n ? 2 : 1 };
}

/** Carries out the statements of a completed access on a register file. */
export class Performer {
  readonly #file: RegisterFile;
  readonly #evaluator: Evaluator;
  #result: bigint | undefined;

  constructor(file: RegisterFile, input: bigint) {
    this.#file = file;
    const { knowledge } = file;
    const scope: Scope = {
      resolve: (term) => (term.kind === "call" ? this.#special(term, input) : undefined) ?? knowledge.resolve(term),
      contents: (reference) => knowledge.contents(reference),
      declarations: (name) => knowledge.declarations(name),
      isLabel: (name) => knowledge.isLabel(name),
    };
    this.#evaluator = new Evaluator(scope);
  }

  run(actions: Block): Effects {
    const [operations, dependsOn]: [string[], string[]] = [[], []];
    for (const action of actions) {
      if (action.kind === "perform") {
        const call = { ...action.call, args: action.call.args.map((argument) => this.#evaluator.value(argument)) };
        if (!this.#call(call)) operations.push(printExpression(call));
        continue;
      }
      const value = action.kind === "assign" ? this.#evaluator.value(action.value) : undefined;
      if (action.kind === "assign" && value && this.#assign(action.target, value)) continue;
      operations.push(printStatements([action]));
      if (value) dependsOn.push(...termsOf(value).map(termText));
    }
    return { value: this.#result, operations, dependsOn };
  }

  /** A procedure takes effect in full or not at all. */
  #call(call: ExpressionOf<"call">): boolean {
    if (this.#file.knowledge.declarations(call.name).length === 0) return false;
    const { words, nestedMemory } = this.#file;
    const [wordsBefore, memoryBefore] = [words.slice(), [...nestedMemory]];
    if (runProcedure(this.#evaluator, call, (target, value, variables) => this.#assign(target, value, variables)))
      return true;
    words.set(wordsBefore);
    nestedMemory.clear();
    for (const [offset, value] of memoryBefore) nestedMemory.set(offset, value);
    return false;
  }

  #special(node: ExpressionOf<"call">, input: bigint): Expression | undefined {
    const [part, memory] = [transferPart(node), memoryPart(node)];
    if (part) return bits(input >> BigInt(part.low), part.width);
    const word = (offset: number): bigint => this.#file.nestedMemory.get(offset) ?? 0n;
    if (memory) return bits(word(memory.offset) | (word(memory.offset + 8) << 64n), 64 * memory.words);
    const [whole, width] =
      node.name === "Split" ? node.args.map((argument) => numberOf(this.#evaluator.value(argument))) : [];
    return whole === undefined || width === undefined
      ? undefined
      : { kind: "tuple", items: [bits(whole >> width, Number(width)), bits(whole, Number(width))] };
  }

  #assign(target: Expression, value: Expression, variables: Variables = NO_VARIABLES): boolean {
    if (target.kind === "tuple") {
      const items = value.kind === "tuple" ? value.items.map((item) => this.#evaluator.value(item)) : [];
      return target.items.every((item, at) => items[at] !== undefined && this.#assign(item, items[at], variables));
    }
    const number = numberOf(value);
    if (number === undefined) return false;
    const part = transferPart(target);
    if (part) {
      this.#result = (this.#result ?? 0n) | (BigInt.asUintN(part.width, number) << BigInt(part.low));
      return true;
    }
    if (target.kind === "slice" && target.slices[0]) {
      const whole = foldInsert(
        this.#evaluator.value(target.target, variables),
        mapSlice(target.slices[0], (bound) => this.#evaluator.value(bound, variables)),
        value,
      );
      return whole !== undefined && this.#assign(target.target, whole, variables);
    }
    if (target.kind === "field" || target.kind === "fields") {
      if (target.target.kind === "name" && target.target.name === "PSTATE")
        return this.#assignPstate(target.kind === "field" ? [target.name] : target.names, number);
      const located = this.#file.knowledge.locate(target.target);
      const place = located && target.kind === "field" ? this.#file.knowledge.placed(located, target.name) : undefined;
      if (target.kind !== "field" || place?.kind !== "slice") return false;
      this.#file.set(`${located?.name}.${target.name}`, number);
      return true;
    }
    const reference =
      target.kind === "call"
        ? { ...target, args: target.args.map((argument) => this.#evaluator.value(argument, variables)) }
        : target;
    const memory = reference.kind === "call" ? memoryPart(reference) : undefined;
    for (let word = 0; memory && word < memory.words; word++)
      this.#file.nestedMemory.set(memory.offset + 8 * word, BigInt.asUintN(64, number >> BigInt(64 * word)));
    return memory !== undefined || this.#assignRegister(reference, number);
  }

  #assignPstate(names: readonly string[], value: bigint): boolean {
    const widths = pstateFields(this.#file.knowledge.store);
    if (!names.every((name) => widths.has(name))) return false;
    let rest = value;
    for (const name of names.toReversed()) {
      this.#file.save(`PSTATE.${name}`, BigInt.asUintN(widths.get(name) ?? 1, rest));
      rest >>= BigInt(widths.get(name) ?? 1);
    }
    return true;
  }

  #assignRegister(reference: Expression, value: bigint): boolean {
    const located = this.#file.knowledge.locate(reference);
    if (located) writeRegister(this.#file, located, value);
    return located !== undefined;
  }
}

/** Writes as software does. Bits that the profile does not decide keep what is written. */
export function writeRegister(file: RegisterFile, located: Parameters<typeof readRegister>[1], given: bigint): void {
  const register = new CompiledRegister(readRegister(file.knowledge.store, located), file.knowledge);
  const written = BigInt.asUintN(register.width, given);
  const { value, unknown } = register.afterWrite({ value: file.load(located.name), unknown: 0n }, written);
  file.save(located.name, value | (written & unknown));
}
