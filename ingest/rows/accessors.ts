import { elementName, nameKey } from "../../schema/names.js";
import type { AccessorModel, RegisterModel } from "../../schema/register.js";
import { groupBy, span } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { type ArrayElement, encodingColumns } from "../accessor-encoding.js";
import type { Sourced } from "../part.js";
import type { Report } from "../report.js";
import type { RowContext } from "./context.js";
import { RuleWriter } from "./rules.js";

/** One concrete accessor on one page. */
export interface Listing {
  readonly register: RegisterModel;
  readonly accessor: AccessorModel;
  readonly template_id: number;
  readonly name: string;
  readonly element: ArrayElement | undefined;
  readonly report: Report;
}

function writeTemplates(
  context: RowContext,
  rules: RuleWriter,
  { item: register, source }: Sourced<RegisterModel>,
  register_id: number,
): Listing[] {
  return register.accessors.flatMap((accessor) => {
    const { instruction, name = register.name, array, syntax } = accessor;
    const report = context.report(source, register.file, `${instruction} ${name}`);
    const template_id = context.writer.add("accessor_templates", {
      register_id,
      instruction,
      name,
      syntax,
      array_variable: array?.variable,
      array_from: array?.from,
      array_to: array?.to,
      condition: context.condition(accessor.when),
      pseudocode: accessor.rules,
      dialect: accessor.rules === undefined ? undefined : (accessor.dialect ?? "ASL1"),
      incomplete: accessor.incomplete ?? rules.syntaxProblem(accessor, report),
    });
    for (const [operand, value] of Object.entries(accessor.encoding))
      context.writer.add("accessor_operands", { template_id, name: operand, value });
    const elements = array
      ? span(array.from, array.to).map((index) => ({ variable: array.variable, index }))
      : [undefined];
    return elements.map((element) => ({
      register,
      accessor,
      template_id,
      element,
      report,
      name: element ? elementName(name, element.variable, element.index) : name,
    }));
  });
}

/** The page that an accessor belongs to is the one whose name is most like its own. */
function likeness({ register, accessor, name }: Listing): number {
  const [page, own] = [nameKey(register.name), nameKey(accessor.name ?? name)];
  const usable = accessor.rules !== undefined && accessor.incomplete === undefined ? 1000 : 0;
  return usable + (page === own ? 500 : [...`${page}\0`].findIndex((character, at) => character !== own[at]));
}

export function writeAccessors(
  context: RowContext,
  registers: readonly Sourced<RegisterModel>[],
  ids: readonly number[],
): void {
  let count = 0;
  for (const { item, source } of registers) {
    for (const { array } of item.accessors) count += array ? Math.abs(array.to - array.from) + 1 : 1;
    if (count > LIMITS.accessors)
      throw new ArmdbError(
        `${item.file ?? source.name}: with ${item.name}, there are more than ${LIMITS.accessors} accessors`,
      );
  }
  const rules = new RuleWriter(
    context,
    registers.map(({ item }) => item),
  );
  const listings = registers.flatMap((register, at) => writeTemplates(context, rules, register, ids[at] as number));
  for (const group of groupBy(listings, ({ accessor, name }) => `${accessor.instruction} ${name}`).values()) {
    const primary = group.reduce((best, listing) => (likeness(listing) > likeness(best) ? listing : best));
    for (const listing of group) {
      const { accessor, template_id, name, element } = listing;
      const id = context.writer.add("accessors", {
        template_id,
        name,
        instruction: accessor.instruction,
        key: nameKey(name),
        array_index: element?.index,
        is_primary: Number(listing === primary),
        ...encodingColumns(accessor.encoding, element),
      });
      if (listing === primary) rules.write(id, primary, group);
    }
  }
}
