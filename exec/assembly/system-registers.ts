import { accessorsAt, selectAccessors } from "../../query/accessors.js";
import type { Store } from "../../query/store.js";
import { nameKey } from "../../schema/names.js";
import { cached } from "../../support/collections.js";
import type { Notation } from "./immediates.js";

/** Names op0:op1:CRn:CRm:op2 by the accessors of one instruction, since a register may be read-only or write-only. */
export function systemRegisterNotation(store: Store, instruction: string): Notation {
  const names = new Map<number, string | undefined>();
  const nameAt = (bits: number): string | undefined => {
    const encoding = {
      op0: bits >> 14,
      op1: (bits >> 11) & 7,
      crn: (bits >> 7) & 15,
      crm: (bits >> 3) & 15,
      op2: bits & 7,
    };
    return accessorsAt(store, encoding, instruction)
      .find(({ name }) => /^\w+$/.test(name))
      ?.name.toLowerCase();
  };
  return {
    token: /[a-z]\w*/y,
    expected: `a system register that the database has for ${instruction}, or a name such as s3_0_c1_c0_0`,
    print: (bits) => cached(names, bits, () => nameAt(bits)),
    parse: (text) =>
      selectAccessors(store, "key = ? AND +a.instruction = ? AND pattern IS NULL", nameKey(text), instruction).map(
        ({ op0 = 0, op1 = 0, crn = 0, crm = 0, op2 = 0 }) => (op0 << 14) | (op1 << 11) | (crn << 7) | (crm << 3) | op2,
      ),
  };
}
