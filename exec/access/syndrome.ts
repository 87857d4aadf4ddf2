import type { Database } from "../../query/database.js";
import { Knowledge } from "../../query/knowledge.js";
import type { Accessor, AccessRule } from "../../query/types.js";
import { CompiledRegister } from "../register/compiled-register.js";

const ALWAYS = 0b1110;
const EXLOCK_EXCEPTION = 1;

/** The value of ESR_ELx after a trap. The fields' positions come from its rows: this only supplies their values. */
export function syndromeOf(
  db: Database,
  accessor: Accessor,
  rule: AccessRule,
  isRead: boolean,
  registers: readonly number[],
): bigint | undefined {
  const register = db.findRegister(`ESR_EL${rule.targetEl}`);
  if (!register || rule.ec === undefined) return undefined;
  const esr = db.store.memo(
    `syndrome ${register.name}`,
    () => new CompiledRegister(register, new Knowledge(db.store, db.profile({ features: "max" }))),
  );
  const start = esr.encode({ EC: rule.ec, IL: 1 });
  const iss = esr.decode(start).fields.find(({ name }) => name === "ISS");
  const takesNoRegister =
    accessor.state === "AArch64" && accessor.syntax !== undefined && !/^[^{]*<[XR]t/.test(accessor.syntax);
  const [rt = takesNoRegister ? 31 : 0, rt2 = Math.min(rt + 1, 31)] = registers;
  const { op0, op1, crn, crm, op2 } = accessor;
  const known = new Map(
    Object.entries({
      Op0: op0,
      Op1: op1,
      Opc1: op1,
      CRn: crn,
      CRm: crm,
      Op2: op2,
      Opc2: op2,
      Rt2: rt2,
      Direction: Number(isRead),
      CV: 1,
      COND: ALWAYS,
      SMTC: 0,
      ExType: EXLOCK_EXCEPTION,
    }),
  );
  const values: Record<string, number> = {};
  for (const { name, msb, lsb } of iss?.fields ?? []) {
    const value = name === "Rt" ? rt >> (4 - (msb - lsb)) : known.get(name);
    if (value !== undefined) values[name] = value;
    // The instruction has an operand that the accessor leaves open.
    else if (known.has(name) || name === "imm8") return undefined;
  }
  return iss?.layout === undefined ? undefined : esr.encode(values, { base: start });
}
