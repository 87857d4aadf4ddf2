import { ArmdbError, type Database, type Instruction, type Register } from "../../query/index.js";
import type { GenerateOptions } from "./types.js";

export interface Selection {
  readonly registers: readonly Register[];
  readonly instructions: readonly Instruction[];
  isPossible(condition: string | undefined): boolean;
}

/** The registers and instructions that the options ask for, and that the profile does not rule out. */
export function select(db: Database, { names, executionState, profile, instructions }: GenerateOptions): Selection {
  const verdicts = new Map<string | undefined, boolean>();
  const isPossible = (condition: string | undefined): boolean => {
    const verdict = verdicts.get(condition) ?? (!profile || db.evaluate(condition, { profile }).holds !== false);
    verdicts.set(condition, verdict);
    return verdict;
  };
  const registers = new Map<string, Register>();
  const pages = new Map<string, Instruction>();
  const addPages = (found: readonly Instruction[]): void => {
    for (const page of found) pages.set(`${page.state} ${page.id}`, page);
  };
  if (instructions) addPages(db.instructions().filter(({ state }) => state === (executionState ?? state)));
  for (const name of names ?? []) {
    const found = db.findRegister(name, executionState) ? [] : db.instructions(name);
    addPages(found);
    if (found.length > 0) continue;
    const register = db.register(name, executionState);
    if (!isPossible(register.condition))
      throw new ArmdbError(`the profile lacks ${register.name}, which needs ${register.condition}`);
    registers.set([register.state, register.block, register.element?.name ?? register.name].join(), register);
  }
  return {
    registers: names
      ? [...registers.values()]
      : db.registers(executionState).filter(({ condition }) => isPossible(condition)),
    instructions: [...pages.values()],
    isPossible,
  };
}
