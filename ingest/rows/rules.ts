import { withIndex } from "../../asl/canonical.js";
import { simplify } from "../../asl/evaluate.js";
import { integer, TRUE, truthOf } from "../../asl/literals.js";
import { and, not, or } from "../../asl/logic.js";
import { parseStatements } from "../../asl/parse.js";
import { printStatements } from "../../asl/print.js";
import { termsOf } from "../../asl/terms.js";
import type { Block, Expression } from "../../asl/tree.js";
import { arrayName, elementName } from "../../schema/names.js";
import type { AccessorModel, RegisterModel } from "../../schema/register.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { textOf, treeOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { CanonicalForms } from "../rules/canonical-forms.js";
import { Flattener, type Leaf, TOO_MANY_RULES } from "../rules/flatten.js";
import { completionOf, endingOf } from "../rules/outcome.js";
import type { Listing } from "./accessors.js";
import type { RowContext } from "./context.js";

const UNDEFINED: Leaf["ending"] = { kind: "call", name: "Undefined", args: [] };

/** Later releases begin the rules by testing that the register exists. Earlier ones leave that to the page. */
function testsPresence(block: Block): boolean {
  const test = block.find((statement) => statement.kind === "if")?.branches[0]?.test;
  return test !== undefined && termsOf(test).some(({ kind }) => kind === "feature");
}

/** An accessor exists if it does on any page that lists it. */
function existence(listings: readonly Listing[], block: Block): Expression {
  const checked = testsPresence(block);
  return or(
    ...listings.map(({ accessor, register, element }) => {
      const condition = and(
        treeOf(accessor.when),
        !checked && register.otherwise === "UNDEFINED" ? treeOf(register.when) : TRUE,
      );
      return element
        ? simplify(
            withIndex(
              withIndex(condition, element.variable, element.index),
              register.array?.variable ?? "n",
              element.index,
            ),
          )
        : condition;
    }),
  );
}

export class RuleWriter {
  readonly #context: RowContext;
  readonly #flatteners: Flattener[];
  readonly #arrays: ReadonlyMap<string, RegisterModel>;
  readonly #guardTexts = new Map<Expression, string | undefined>();
  readonly #parsed = new Map<string, Block | ArmdbError>();
  /** Finding this out is slow, so an array is given up at its first such element. */
  readonly #tooLarge = new Set<AccessorModel>();
  #written = 0;

  constructor(context: RowContext, registers: readonly RegisterModel[]) {
    this.#context = context;
    const forms = new CanonicalForms();
    this.#flatteners = [0, 1, 2, 3].map((el) => new Flattener(el, context.library, forms));
    this.#arrays = new Map(
      registers
        .filter(({ array, state }) => array && state !== "ext")
        .map((register) => [arrayName(register.name), register]),
    );
  }

  #parse({ rules = "", dialect }: AccessorModel): Block | ArmdbError {
    return cached(this.#parsed, rules, () => {
      try {
        return parseStatements(rules, dialect);
      } catch (error) {
        if (error instanceof ArmdbError) return error;
        throw error;
      }
    });
  }

  syntaxProblem(accessor: AccessorModel, report: Report): string | undefined {
    const parsed = this.#parse(accessor);
    if (!(parsed instanceof ArmdbError)) return undefined;
    const problem = `its pseudocode does not parse: ${parsed.message}`;
    report.error(problem, accessor.rules);
    return problem;
  }

  write(accessor_id: number, { register, accessor, element, report }: Listing, listings: readonly Listing[]): void {
    const block = this.#parse(accessor);
    if (accessor.rules === undefined || accessor.incomplete !== undefined || block instanceof ArmdbError) return;
    const absent = not(existence(listings, block));
    const given = new Map(element && [[element.variable, integer(element.index)]]);
    const written = this.#written;
    try {
      if (this.#tooLarge.has(accessor)) throw TOO_MANY_RULES;
      const levels = this.#flatteners.map((flattener) => flattener.flatten(block, given));
      for (const [el, leaves] of levels.entries()) {
        const all = truthOf(absent) === false ? leaves : [{ guard: absent, actions: [], ending: UNDEFINED }, ...leaves];
        for (const [at, leaf] of all.entries()) this.#writeLeaf(accessor_id, el, at + 1, leaf);
      }
    } catch (error) {
      if (!(error instanceof ArmdbError)) throw error;
      if (error === TOO_MANY_RULES) this.#tooLarge.add(accessor);
      report.error(`its pseudocode cannot be made into rules: ${error.message}`);
    }
    // An array's other elements are likely to have as many, which is known long before they are written.
    const ahead = element && accessor.array ? Math.abs(accessor.array.to - element.index) : 0;
    if (this.#written + ahead * (this.#written - written) > LIMITS.rules)
      throw new ArmdbError(`${register.file}: with ${register.name}, there are more than ${LIMITS.rules} access rules`);
  }

  readonly #nameElement = (array: string, index: number): string | undefined => {
    const [, page = array, bank = ""] = this.#arrays.has(array) ? [] : (/^(.+)(_N?S)$/.exec(array) ?? []);
    const register = this.#arrays.get(page);
    return register?.array && elementName(register.name, register.array.variable, index) + bank;
  };

  #writeLeaf(accessor_id: number, el: number, priority: number, { guard, actions, ending }: Leaf): void {
    const { outcome, target_el, ec, target } =
      (ending && endingOf(ending, el)) ?? completionOf(actions, this.#nameElement);
    const condition = cached(this.#guardTexts, guard, () => textOf(guard));
    this.#written++;
    const action =
      printStatements(
        ending && outcome !== "undefined" && outcome !== "trap"
          ? [...actions, { kind: "perform", call: ending }]
          : actions,
      ) || undefined;
    this.#context.writer.add("access_rules", {
      accessor_id,
      el,
      priority,
      condition,
      condition_id: this.#context.conditionId(condition),
      outcome,
      target_el,
      ec,
      target,
      action,
    });
  }
}
