import { CommanderError } from "commander";
import { describeSystemError, messageOf, NotFoundError } from "../support/errors.js";
import { usesStarterSet } from "./options.js";
import { say } from "./output.js";
import { createProgram } from "./program.js";
import { isExplained, UsageError } from "./usage-error.js";

function statusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (process.env.ARMDB_DEBUG && error instanceof Error) say(error.stack ?? "");
  if (isExplained(error)) say(`armdb: ${describeSystemError(error)}`);
  else say(`armdb: unexpected failure: ${messageOf(error)}. Set ARMDB_DEBUG=1 to see where`);
  if (error instanceof NotFoundError && usesStarterSet())
    say("armdb: the starter set is only a sample, so a database of Arm's releases may have it");
  return error instanceof UsageError ? 2 : 1;
}

createProgram()
  .parseAsync()
  .catch(async (error: unknown) => {
    process.exitCode = statusAfter(
      error instanceof CommanderError ? error : (await import("./failure.js")).causeOf(error),
    );
  });
