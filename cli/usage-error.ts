import { ArmdbError, codeOf } from "../support/errors.js";

/** A command line that is wrong in itself, whatever the database holds. It ends with status 2. */
export class UsageError extends Error {}

/** Whether the error's own message tells the user what is wrong. */
export const isExplained = (error: unknown): boolean =>
  error instanceof ArmdbError || error instanceof UsageError || /^E[A-Z]+$/.test(codeOf(error));
