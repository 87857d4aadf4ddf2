import { parseStatements } from "../../asl/parse.js";
import { accessorsAt, formOf, readRules } from "../../query/accessors.js";
import { conditionTree } from "../../query/pseudocode.js";
import type { AccessRule } from "../../query/types.js";
import { callFunction } from "../compile/calls.js";
import type { Compilation, Frame, Intrinsic } from "../compile/compilation.js";
import { evaluateTest } from "../compile/expressions.js";
import { runBlock } from "../compile/statements.js";
import { constantBits, int, knownNumber, NeedsConstant, NOTHING, type Value } from "../compile/values.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Processor } from "./processor.js";

const GCS_EXCEPTION = 0x2d;
const perform = (c: Compilation, name: string, ...args: Value[]): Value =>
  callFunction(c, { name, parameters: [], args });

function complete(
  processor: Processor,
  c: Compilation,
  frame: Frame,
  form: string,
  { outcome, target, action = "" }: AccessRule,
): void {
  const t = frame.variables.get("t") as Value;
  if (form === "MRS" && outcome === "register" && target !== undefined && c.host.declarations(target).length === 0) {
    callFunction(
      c,
      { name: "X", parameters: [int(64)], args: [t] },
      processor.changingPlace(target, 64).load(c, 0, 64),
    );
    return;
  }
  const writesRegister = form.startsWith("MSR") && !action.startsWith("PSTATE");
  if (writesRegister && !c.style.immediate) throw new NeedsConstant("a write to a system register");
  processor.softwareWrites = writesRegister && outcome !== "memory" && target !== "SVCR";
  try {
    runBlock(c, frame, parseStatements(action));
  } finally {
    processor.softwareWrites = false;
  }
}

/** Runs the access rules of whichever accessor has the instruction's encoding. */
export function systemAccess(processor: Processor, form: string): Intrinsic {
  const { store } = processor.db;
  return (c, { args }) => {
    const [op0, op1, crn, crm, op2] = args.slice(0, 5).map((operand) => knownNumber(operand));
    const candidates = accessorsAt(store, { op0, op1, crn, crm, op2 }).map((accessor) => ({
      accessor,
      rules: store.memo(`rules ${accessor.id}`, () => readRules(store, accessor)),
    }));
    const found = candidates.find(({ accessor }) => formOf(store, accessor) === form);
    if (!found && store.column("SELECT 1 FROM accessors WHERE id = 1000").length === 0)
      throw new Unsupported(
        `the accessor S${op0}_${op1}_C${crn}_C${crm}_${op2}, which a whole register release may have`,
      );
    if (!found) return perform(c, "Undefined");
    if (found.rules.length === 0)
      throw new Unsupported(`the rules of ${found.accessor.instruction} ${found.accessor.name}`);
    const frame: Frame = {
      variables: new Map(
        ["op0", "op1", "CRn", "CRm", "op2", "t", "t2"].flatMap((name, at) =>
          args[at] ? [[name, args[at]] as const] : [],
        ),
      ),
      exits: [],
    };
    const el = knownNumber(c.host.place("PSTATE.EL")?.load(c, 0, 2));
    const rule = found.rules.find((candidate) => {
      const { code } =
        candidate.el === el ? evaluateTest(c, frame, conditionTree(store, candidate.condition)) : { code: false };
      if (typeof code === "string") throw new NeedsConstant("an access rule that depends on data");
      return code;
    });
    // This processor has nothing in the IMPLEMENTATION DEFINED space.
    if (!rule || rule.outcome === "undefined" || (found.accessor.name.includes("<op1>") && rule.outcome === "allowed"))
      return perform(c, "Undefined");
    if (rule.outcome === "trap" && rule.ec === GCS_EXCEPTION) return perform(c, "EXLOCKException");
    if (rule.outcome === "trap")
      return perform(c, "AArch64_SystemAccessTrap", constantBits(BigInt(rule.targetEl ?? el), 2), int(rule.ec ?? 0));
    complete(processor, c, frame, form, rule);
    return NOTHING;
  };
}
