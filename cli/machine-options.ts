import type { MachineOptions, Outcome } from "../exec/index.js";
import type { Database } from "../query/index.js";
import { hex } from "../schema/bits.js";
import { assignment, type Options, profileOf } from "./options.js";
import { UsageError } from "./usage-error.js";

export interface MachineFlags extends Options {
  readonly vl?: string;
  readonly svl?: string;
  readonly streaming?: boolean;
  readonly choice?: readonly string[];
}

export function machineOptions(db: Database, flags: MachineFlags): MachineOptions {
  const length = (text: string | undefined): number | undefined => {
    if (text !== undefined && !/^(128|256|512|1024|2048)$/.test(text))
      throw new UsageError("a vector length must be 128, 256, 512, 1024 or 2048");
    return text === undefined ? undefined : Number(text);
  };
  return {
    profile: profileOf(db, flags, "max"),
    vl: length(flags.vl),
    svl: length(flags.svl),
    streaming: flags.streaming,
    choices: Object.fromEntries((flags.choice ?? []).map(assignment)),
  };
}

export function outcomeText(result: Outcome): string {
  switch (result.outcome) {
    case "trap":
      return `trap to EL${result.el}, EC ${hex(result.ec)}${result.esr === undefined ? "" : `, ESR ${hex(result.esr)}`}`;
    case "fault":
      return `fault: a ${result.access} at ${hex(result.address)}, where there is no memory`;
    case "unsupported":
      return `unsupported: ${result.missing}`;
    default:
      return result.outcome;
  }
}
