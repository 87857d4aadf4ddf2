import { levelOf, looksLikeRegister } from "../../asl/canonical.js";
import { sliceBounds } from "../../asl/fold.js";
import { numberOf } from "../../asl/literals.js";
import { printExpression } from "../../asl/print-expression.js";
import type { Block, Expression, ExpressionOf } from "../../asl/tree.js";
import { hex } from "../../schema/bits.js";
import type { OutcomeKind } from "../../schema/vocabulary.js";

export interface Outcome {
  readonly outcome: OutcomeKind;
  readonly target_el?: number | undefined;
  readonly ec?: number | undefined;
  readonly target?: string | undefined;
}

const GCS_EXCEPTION_CLASS = 0x2d;
const small = (expression: Expression | undefined): number | undefined =>
  numberOf(expression) === undefined ? undefined : Number(numberOf(expression));

/** The outcome of a call that ends an access. These names are the vocabulary in which Arm writes the rules. */
export function endingOf({ name, args }: ExpressionOf<"call">, el: number): Outcome | undefined {
  switch (name) {
    case "Undefined":
      return { outcome: "undefined" };
    case "AArch64_SystemAccessTrap":
    case "AArch64_AArch32SystemAccessTrap":
      return { outcome: "trap", target_el: levelOf(args[0]), ec: small(args[1]) };
    case "AArch32_TakeHypTrapException":
      return { outcome: "trap", target_el: 2, ec: small(args[0]) };
    case "AArch32_TakeMonitorTrapException":
      return { outcome: "trap", target_el: 3 };
    case "EXLOCKException":
      return { outcome: "trap", target_el: el, ec: GCS_EXCEPTION_CLASS };
    case "Halt":
      return { outcome: "halt" };
    case "Unpredictable":
    case "ConstrainUnpredictableProcedure":
      return { outcome: "unpredictable" };
    default:
      return undefined;
  }
}

/** The parts of `(a, b)`, `a :: b` and `Split(a, 64)`: a pair of registers is moved in all three ways. */
function halves(side: Expression): Expression[] {
  if (side.kind === "tuple") return [...side.items];
  if (side.kind === "binary" && side.operator === "::") return [side.left, side.right];
  return side.kind === "call" && side.name === "Split" ? side.args.slice(0, 1) : [side];
}

const isGeneralRegister = (side: Expression): boolean =>
  halves(side).every((half) => half.kind === "call" && (half.name === "X" || half.name === "R"));

/** Gives the name of an array's element, or nothing if there is no such array. */
export type ElementNamer = (array: string, index: number) => string | undefined;

function place(side: Expression, nameElement: ElementNamer): Outcome | undefined {
  if (side.kind === "slice" && side.slices.length === 1 && side.slices[0] && sliceBounds(side.slices[0])?.low === 0)
    return place(side.target, nameElement);
  if (side.kind === "name") return /^[A-Z]/.test(side.name) ? { outcome: "register", target: side.name } : undefined;
  if (side.kind !== "call") return undefined;
  const [first] = side.args;
  const index = small(first);
  if (first && /^NVMem(128)?$/.test(side.name))
    return { outcome: "memory", target: index === undefined ? printExpression(first) : hex(index) };
  if (!first)
    return /_EL[0-3]$/.test(side.name) && !side.name.startsWith("Effective") && !side.name.startsWith("Read_")
      ? { outcome: "register", target: side.name }
      : undefined;
  const element =
    index !== undefined && side.args.length === 1 && looksLikeRegister(side.name)
      ? nameElement(side.name, index)
      : undefined;
  return element === undefined ? undefined : { outcome: "register", target: element };
}

/** What a completed access was: a plain move of a register, a move to or from memory, or anything else. */
export function completionOf(actions: Block, nameElement: ElementNamer): Outcome {
  const [only] = actions;
  if (actions.length !== 1 || only?.kind !== "assign") return { outcome: "allowed" };
  const other = isGeneralRegister(only.target) ? only.value : isGeneralRegister(only.value) ? only.target : undefined;
  const parts = other ? halves(other) : [];
  const low = parts.at(-1);
  const sameRegister = parts.length === 1 || parts.every((part) => part.kind === "slice");
  return (low && sameRegister ? place(low, nameElement) : undefined) ?? { outcome: "allowed" };
}
