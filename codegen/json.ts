import { type Database, type Model, toModel } from "../query/index.js";
import { select } from "./plan/selection.js";
import type { GenerateOptions } from "./plan/types.js";

type Conditional = Readonly<{ when?: string | undefined }>;
type Layouts = Model["registers"][number]["layouts"];

/** The native format. With no names, state or profile, it holds the whole database. */
export function nativeJson(db: Database, options: GenerateOptions): string {
  const { names, executionState } = options;
  const { registers, instructions, isPossible } = select(db, {
    ...options,
    instructions: options.instructions || !names,
  });
  const possible = <Item extends Conditional>(items: readonly Item[]): Item[] =>
    items.filter(({ when }) => isPossible(when));
  const narrowed = (layouts: Layouts): Layouts =>
    possible(layouts).map((layout) => ({
      ...layout,
      fields: possible(layout.fields).map((field) => ({
        ...field,
        values: possible(field.values),
        layouts: narrowed(field.layouts),
      })),
    }));
  const keyOf = ({ state, name, block }: { state: string; name: string; block?: string | undefined }): string =>
    [state, name, block].join();
  const [pages, ids] = [new Set(registers.map(keyOf)), new Set(instructions.map(({ state, id }) => `${state} ${id}`))];
  const whole = toModel(db, options);
  const isWhole = !names && !executionState;
  const model: Model = {
    ...whole,
    ...(isWhole ? {} : { blocks: [], errata: [] }),
    ...(names ? { features: [], constraints: [], pseudocode: [] } : {}),
    registers: whole.registers
      .filter((register) => pages.has(keyOf(register)))
      .map((register) => ({
        ...register,
        layouts: narrowed(register.layouts),
        accessors: possible(register.accessors),
      })),
    instructions: whole.instructions
      .filter(({ state, id }) => ids.has(`${state} ${id}`))
      .map((page) => ({
        ...page,
        classes: possible(page.classes).map((owner) => ({ ...owner, encodings: possible(owner.encodings) })),
      }))
      .filter(({ classes }) => !options.profile || classes.some(({ encodings }) => encodings.length > 0)),
  };
  // One line for each register or instruction keeps the file small, and its changes easy to find.
  const value = (member: unknown): string =>
    Array.isArray(member) && member.length > 0
      ? `[\n${member.map((item) => JSON.stringify(item)).join(",\n")}\n]`
      : JSON.stringify(member);
  return `{\n${Object.entries(model)
    .map(([key, member]) => `"${key}": ${value(member)}`)
    .join(",\n")}\n}\n`;
}
