import type { PlannedEncoding, PlannedField, PlannedRegister } from "./plan/types.js";

type Notes = (string | undefined)[];

/** A longer one, such as that of a field in twenty layouts, is for `armdb show` to give. */
const LONGEST_CONDITION = 200;

const when = (condition: string | undefined): string | undefined =>
  condition && (condition.length > LONGEST_CONDITION ? "Only in some cases." : `When ${condition}.`);

export function registerNotes({ register, width, condition, description, notes }: PlannedRegister): Notes {
  const { name, state, array, element, layouts } = register;
  const indexes = array && !element ? `, ${array.variable} from ${array.from} to ${array.to}` : "";
  const size = layouts.length > 0 ? `${width} bits` : "no fields";
  return [`${element?.name ?? name}: ${state}, ${size}${indexes}.`, description, when(condition), ...notes];
}

export const fieldNotes = ({ condition, description }: PlannedField): Notes => [description, when(condition)];

export function encodingNotes({ encoding, condition, description }: PlannedEncoding): Notes {
  const { template, constraint, alias } = encoding;
  return [template, description, alias && "An alias.", when(condition), constraint && `It also needs ${constraint}.`];
}
