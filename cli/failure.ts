import { AslSyntaxError } from "../asl/tokens.js";
import { refuseDamage } from "../query/damage.js";
import { ArmdbError } from "../support/errors.js";
import { openedDatabases } from "./options.js";
import { isExplained } from "./usage-error.js";

/** Rows that contradict each other can break a command anywhere. Only then is it worth reading whole files for damage. */
export function causeOf(error: unknown): unknown {
  if (isExplained(error) && !(error instanceof AslSyntaxError)) return error;
  try {
    for (const { store } of openedDatabases) refuseDamage(store);
  } catch (damage) {
    if (damage instanceof ArmdbError) return damage;
  }
  return error;
}
