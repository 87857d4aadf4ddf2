import { or } from "../../asl/logic.js";
import { groupBy, unique } from "../../support/collections.js";
import { exactValue, hex, valueBounds } from "../bits.js";
import { nameKey } from "../names.js";
import type { AccessorModel, FieldModel, LayoutModel, RegisterModel } from "../register.js";
import { STATES } from "../vocabulary.js";
import {
  type Aspects,
  changedAspects,
  comparable,
  type Difference,
  differencesOf,
  keyed,
  listOf,
} from "./differences.js";

export function allFields(layouts: readonly LayoutModel[]): FieldModel[] {
  return layouts.flatMap(({ fields }) => fields.flatMap((field) => [field, ...allFields(field.layouts)]));
}

/** A page may name several instructions, as TLBI's do, and it is known by the first. */
export const registerKey = ({ state, name, block }: RegisterModel): string =>
  `${STATES.indexOf(state)} ${nameKey(name.split(", ")[0] ?? name)} ${block ?? ""}`;

const number = (text: string): string =>
  /^(0b[01]+|0x[\da-f]+|\d+)$/i.test(text) ? hex(exactValue(text) ?? 0n) : text.replace(/\s/g, "");
const bitsOf = (places: readonly FieldModel[]): string => listOf(places.map(({ bits }) => `[${bits}]`));

/** The listed values as runs, so that `0b00`, `0b01` and `0b1x` equal `0..3`. */
function valuesOf(listed: readonly string[]): string {
  const runs: [low: bigint, high: bigint][] = [];
  const scattered = listed.filter((value) => /^0b.*x[01]/.test(value));
  const bounds = listed.filter((value) => !scattered.includes(value)).map(valueBounds);
  for (const [low, high] of bounds.sort(([a], [b]) => Number(a - b))) {
    const last = runs.at(-1);
    if (!last || low > last[1] + 1n) runs.push([low, high]);
    else if (high > last[1]) last[1] = high;
  }
  const texts = runs.map(([low, high]) => (low === high ? hex(low) : `${hex(low)}..${hex(high)}`));
  return [...texts, ...unique(scattered).sort()].join(", ");
}

function fieldAspects(places: readonly FieldModel[], state: string): Aspects {
  return {
    bits: bitsOf(places),
    condition: or(...places.map(({ when }) => comparable(when, state))),
    values: valuesOf(places.flatMap(({ values }) => values.map(({ value }) => value))),
    reset: listOf(
      places.flatMap(({ resets }) =>
        resets.map(({ type, kind, value }) => `${type}: ${kind === "constant" || kind === "field" ? value : kind}`),
      ),
    ),
    access: listOf(places.flatMap(({ access }) => access.map(({ type }) => type))),
  };
}

function accessorAspects({ encoding, array, when }: AccessorModel, state: string): Aspects {
  const operands = Object.entries(encoding).map(
    ([name, value]) => `${name.toLowerCase()}=${number(array ? value.replaceAll(`${array.variable}[`, "n[") : value)}`,
  );
  return {
    encoding: listOf(operands),
    indexes: array && `${array.from} to ${array.to}`,
    condition: comparable(when, state),
  };
}

export function compareRegisters(before: RegisterModel, after: RegisterModel): Difference[] {
  const { name, state } = after;
  const own = ({ layouts, array, when, addresses, block }: RegisterModel): Aspects => ({
    block,
    width: String(Math.max(0, ...layouts.map(({ width }) => width ?? 0))),
    indexes: array && `${array.from} to ${array.to}`,
    condition: comparable(when, state),
    offsets: listOf(addresses.map(({ offset }) => offset.replace(/\w+|\s/g, number))),
    "RES1 bits": bitsOf(allFields(layouts).filter(({ reserved }) => reserved === "RES1")),
  });
  const fields = ({ layouts }: RegisterModel): Map<string, FieldModel[]> =>
    groupBy(
      allFields(layouts).filter((field) => field.name !== undefined),
      (field) => nameKey(field.name ?? ""),
    );
  // A field can join or leave one layout and keep its bits in another.
  const holders = ({ layouts }: RegisterModel, places: readonly FieldModel[]): string | undefined =>
    before.layouts.length === after.layouts.length && layouts.length > 1
      ? `${layouts.filter((layout) => allFields([layout]).some((field) => places.includes(field))).length} of ${layouts.length}`
      : undefined;
  const accessors = (register: RegisterModel): Map<string, AccessorModel> =>
    keyed(register.accessors, (accessor) => `${accessor.instruction} ${nameKey(accessor.name ?? "")}`);
  return [
    ...changedAspects({ kind: "register", subject: name, state }, own(before), own(after)),
    ...differencesOf(
      fields(before),
      fields(after),
      (places) => ({ kind: "field", subject: `${name}.${places[0]?.name}`, state, summary: bitsOf(places) }),
      (old, current, subject) =>
        changedAspects(
          subject,
          { ...fieldAspects(old, state), layouts: holders(before, old) },
          { ...fieldAspects(current, state), layouts: holders(after, current) },
        ),
    ),
    ...differencesOf(
      accessors(before),
      accessors(after),
      (accessor) => ({ kind: "accessor", subject: `${accessor.instruction} ${accessor.name}`, state }),
      (old, current, subject) => changedAspects(subject, accessorAspects(old, state), accessorAspects(current, state)),
    ),
  ];
}

/** A register that has only moved into a block, or out of one, is still the same register. */
export function registerDifferences(before: readonly RegisterModel[], after: readonly RegisterModel[]): Difference[] {
  const withoutBlock = (register: RegisterModel): string => registerKey({ ...register, block: undefined });
  const namesakes = [before, after].map((registers) => groupBy(registers, withoutBlock));
  const keyOf = (register: RegisterModel): string =>
    namesakes.some((groups) => (groups.get(withoutBlock(register))?.length ?? 0) > 1)
      ? registerKey(register)
      : withoutBlock(register);
  return differencesOf(
    keyed(before, keyOf),
    keyed(after, keyOf),
    ({ name, state }) => ({ kind: "register", subject: name, state }),
    compareRegisters,
  );
}
