import { accessorsAt, genericName } from "../../query/accessors.js";
import type { Store } from "../../query/store.js";
import type { SystemEncoding } from "../../query/types.js";
import type { DecodedField } from "./decode.js";

/** The access that a syndrome reports. */
export interface TrappedAccess {
  readonly direction: "read" | "write";
  readonly instruction: string;
  readonly name: string;
  readonly rt?: number | undefined;
  readonly text: string;
}

const READS = new Set(["MRS", "MRRS", "MRC", "MRRC", "VMRS", "SYSL"]);

/** Recognises a syndrome by its fields, so that it serves ESR_ELx and HSR alike. */
export function trappedAccess(store: Store, fields: readonly DecodedField[]): TrappedAccess | undefined {
  const syndrome = fields.find((field) => field.fields.some(({ name }) => name === "Direction"));
  const operand = (name: string): number | undefined => {
    const found = syndrome?.fields.find((field) => field.name === name);
    return found && Number(found.value);
  };
  if (operand("CRm") === undefined) return undefined;
  const classMeaning = fields.find(({ name }) => name === "EC")?.meaning ?? "";
  const isRead = operand("Direction") === 1;
  const isAArch64 = operand("Op0") !== undefined;
  const coproc = /coproc\s*==\s*(0b111[01])/.exec(classMeaning)?.[1];
  if (!isAArch64 && coproc === undefined) return undefined;
  const encoding: SystemEncoding = {
    op0: operand("Op0"),
    op1: operand("Op1") ?? operand("Opc1"),
    crn: operand("CRn"),
    crm: operand("CRm"),
    op2: operand("Op2") ?? operand("Opc2"),
    coproc: isAArch64 ? undefined : Number(coproc),
  };
  // A pair of registers starts at an even one, so its syndrome leaves out the lowest bit.
  const isPair = isAArch64 && syndrome?.fields.find(({ name }) => name === "Rt")?.lsb === 6;
  const rt = (operand("Rt") ?? 0) * (isPair ? 2 : 1);
  const moves = isAArch64
    ? isPair
      ? ["MRRS", "MSRR"]
      : ["MRS", "MSR"]
    : encoding.crn === undefined
      ? ["MRRC", "MCRR"]
      : ["MRC", "MCR"];
  const move = moves[isRead ? 0 : 1] as string;
  const isMove = !isAArch64 || (encoding.op0 ?? 0) >= 2;
  const listed = accessorsAt(store, encoding, isMove ? move : undefined).filter(({ name }) => !name.includes("<"));
  const accessor = listed.find(({ instruction }) => isMove || instruction.startsWith("TLBIP") === isPair);
  const instruction = accessor?.instruction ?? (isMove ? move : isRead ? "SYSL" : "SYS");
  const name =
    accessor?.name ??
    genericName(encoding) ??
    `p${encoding.coproc}, ${encoding.op1}, c${encoding.crn ?? encoding.crm}${encoding.crn === undefined ? "" : `, c${encoding.crm}, ${encoding.op2}`}`;
  const direction = isRead ? "read" : "write";
  const register = isAArch64 ? (rt === 31 ? "XZR" : `X${rt}`) : `R${rt}`;
  if (instruction === "MSRimmediate")
    return { direction, instruction, name, text: `a write of ${name} (MSR, from an immediate)` };
  const text = isMove
    ? `a ${direction} of ${name} (${instruction}, ${READS.has(instruction) ? "into" : "from"} ${register})`
    : `${instruction === name ? name : `${instruction} ${name}`}, with ${register}`;
  return { direction, instruction, name, rt, text };
}
