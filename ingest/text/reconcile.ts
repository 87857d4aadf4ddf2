import type { InstructionModel } from "../../schema/instruction.js";
import type { Diagnostic } from "../../schema/model.js";
import type { Sourced } from "../part.js";

/** The instructions from page text that no better source has. */
export function reconcileInstructions(
  scanned: readonly Sourced<InstructionModel>[],
  _others: readonly Sourced<InstructionModel>[],
  _diagnostics: Diagnostic[],
): Sourced<InstructionModel>[] {
  return [...scanned];
}
