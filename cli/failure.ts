import { AslSyntaxError } from "../asl/tokens.js";
import { refuseDamage } from "../query/damage.js";
import { ArmdbError, codeOf } from "../support/errors.js";
import { openedDatabases } from "./options.js";
import { UsageError } from "./usage-error.js";

/** Rows that contradict each other can break a command anywhere. Only then is it worth reading whole files for damage. */
export function causeOf(error: unknown): unknown {
  const isExplained = error instanceof ArmdbError || error instanceof UsageError || /^E[A-Z]+$/.test(codeOf(error));
  if (isExplained && !(error instanceof AslSyntaxError)) return error;
  try {
    for (const { store } of openedDatabases) refuseDamage(store);
  } catch (damage) {
    if (damage instanceof ArmdbError) return damage;
  }
  return error;
}
