import type { Accessor } from "../query/index.js";
import type { PlannedAccessor } from "./plan/types.js";
import { hex } from "./text.js";

/** How to reach an accessor from inline assembly. */
export interface Move {
  /** The function's name, such as `read_sctlr_el1`. */
  readonly name: string;
  readonly reads: boolean;
  /** The width of the value, or 0 if there is none. */
  readonly bits: 0 | 32 | 64 | 128;
  readonly isA64: boolean;
  /** With `low` and `high` for its registers. One of 128 bits always uses X0 and X1. */
  text(low: string, high: string): string;
}

/** Old assemblers lack these instructions, so they are written as words. A register release does not hold their bits. */
const PAIR_WORDS: Readonly<Record<string, number>> = { MRRS: 0xd5600000, MSRR: 0xd5400000, SYSP: 0xd5400000 };

export const genericName = ({ op0, op1, crn, crm, op2 }: Accessor): string => `S${op0}_${op1}_C${crn}_C${crm}_${op2}`;

/** The operands at their place in an instruction, as Linux's `sys_reg` gives them. */
export const packed = ({ op0 = 0, op1 = 0, crn = 0, crm = 0, op2 = 0 }: Accessor): number =>
  (op0 << 19) | (op1 << 16) | (crn << 12) | (crm << 8) | (op2 << 5);

/** The operands that an accessor has, under the names that Linux gives them. */
export function operandsOf({ op0, op1, crn, crm, op2, coproc }: Accessor): [name: string, value: number][] {
  return Object.entries({ Coproc: coproc, Op0: op0, Op1: op1, CRn: crn, CRm: crm, Op2: op2 }).flatMap(
    ([name, value]) => (value === undefined ? [] : [[name, value]]),
  );
}

export function moveOf({ id, form, accessor, hasOperand }: PlannedAccessor): Move {
  const { coproc, op1, crn, crm, op2 } = accessor;
  const reads = /^(MR|SYSL)/.test(form);
  const pair = PAIR_WORDS[form];
  const isA64 = coproc === undefined;
  const verb = form.startsWith("SYS") ? "sys" : `${reads ? "read" : "write"}${pair ? 128 : ""}`;
  const operation = `#${op1}, C${crn}, C${crm}, #${op2}`;
  const text = (low: string, high: string): string => {
    if (pair) return `.inst ${hex((pair | packed(accessor)) >>> 0)}`;
    if (form === "MRS") return `mrs ${low}, ${genericName(accessor)}`;
    if (form === "MSR") return `msr ${genericName(accessor)}, ${low}`;
    if (form === "SYSL") return `sysl ${low}, ${operation}`;
    if (form === "SYS") return hasOperand ? `sys ${operation}, ${low}` : `sys ${operation}`;
    const rest = form.length === 4 ? `${high}, c${crm}` : `c${crn}, c${crm}, ${op2}`;
    return `${form.toLowerCase()} p${coproc}, ${op1}, ${low}, ${rest}`;
  };
  const bits = pair ? 128 : !hasOperand ? 0 : isA64 || form.length === 4 ? 64 : 32;
  return { name: `${verb}_${id.toLowerCase()}`, reads, bits, isA64, text };
}
