import { ArmdbError, type Database } from "../query/index.js";
import { cHeader } from "./c.js";
import { nativeJson } from "./json.js";
import { linuxSysreg } from "./linux.js";
import { planOf } from "./plan/plan.js";
import type { GenerateOptions } from "./plan/types.js";
import { rustModule } from "./rust.js";
import { typeScriptModule } from "./ts.js";

export { planOf } from "./plan/plan.js";
export type {
  GenerateOptions,
  Plan,
  PlannedAccessor,
  PlannedEncoding,
  PlannedField,
  PlannedLayout,
  PlannedRegister,
  PlannedValue,
} from "./plan/types.js";

export const TARGETS = ["c", "rust", "ts", "linux", "json"] as const;
export type Target = (typeof TARGETS)[number];

/** @example generate(db, "c", { names: ["SCTLR_EL1"], profile: db.profile({ features: ["FEAT_MTE2"] }) }) */
export function generate(db: Database, target: Target, options: GenerateOptions = {}): string {
  switch (target) {
    case "c":
      return cHeader(planOf(db, options));
    case "rust":
      return rustModule(planOf(db, options));
    case "ts":
      return typeScriptModule(planOf(db, options));
    case "linux":
      // The kernel's file has no other state, so the others come only when they are asked for.
      return linuxSysreg(
        planOf(db, options.names ? options : { ...options, executionState: options.executionState ?? "AArch64" }),
      );
    case "json":
      return nativeJson(db, options);
    default:
      throw new ArmdbError(`the target must be one of ${TARGETS.join(", ")}`);
  }
}
