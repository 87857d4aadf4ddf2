import type { OperandDraft } from "../../schema/operand.js";
import { cached, unique, uniqueBy } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import type { Report } from "../report.js";
import { whenOf } from "./expression.js";
import { child, children, isNode, type Json, text, typeOf, unknownNode } from "./tree.js";

/** A piece of a template, in the XML's notation, and the operands in it. */
export interface Syntax {
  readonly template: string;
  readonly operands: readonly OperandDraft[];
}

const NUMBER = "<number>";
const literal = (template: string): Syntax => ({ template, operands: [] });

/** What the spellings of an operand say of it. Nothing in them says which bits hold it. */
function operandOf(symbol: string, spellings: readonly string[]): OperandDraft {
  const prefixes = spellings.flatMap((spelling) => /^([A-Z]+)<number>$/.exec(spelling)?.[1] ?? []);
  const names = spellings.filter((spelling) => /^[A-Z]+$/.test(spelling));
  const isRegister = prefixes.length === 1 && names.length <= 1 && spellings.length === names.length + 1;
  return {
    symbol,
    kind: "unknown",
    ...(isRegister && { prefix: prefixes[0], register31: names[0] }),
    description: `Written as ${spellings.map((spelling) => spelling || "nothing").join(", ")}.`,
  };
}

/** Turns the grammar of Instructions.json into templates. */
export class AssemblyRules {
  readonly #rules: Json;
  readonly #report: Report;
  readonly #known = new Map<string, Syntax>();
  readonly #open = new Set<string>();

  constructor(rules: Json, report: Report) {
    [this.#rules, this.#report] = [rules, report];
  }

  syntaxOf(assembly: unknown): Syntax {
    const parts = children(isNode(assembly) ? assembly : undefined, "symbols").map((symbol) => {
      if (typeOf(symbol) === "Instruction.Symbols.Literal") return literal(text(symbol, "value") ?? "");
      if (typeOf(symbol) !== "Instruction.Symbols.RuleReference") throw unknownNode(symbol);
      return this.#rule(text(symbol, "rule_id") ?? "");
    });
    const template = parts.map((part) => part.template).join("");
    if (template.length > LIMITS.conditionLength) throw new ArmdbError("its assembly rules expand without measure");
    return {
      template,
      operands: uniqueBy(
        parts.flatMap((part) => part.operands),
        ({ symbol }) => symbol,
      ),
    };
  }

  #rule(id: string): Syntax {
    // A list is a rule that ends in itself.
    if (this.#open.has(id)) return literal("...");
    return cached(this.#known, id, () => {
      const rule = Object.hasOwn(this.#rules, id) ? child(this.#rules, id) : undefined;
      if (!rule) throw new ArmdbError(`there is no assembly rule ${id}`);
      if (this.#open.size > LIMITS.callDepth) throw new ArmdbError(`the assembly rule ${id} is nested too deeply`);
      this.#open.add(id);
      try {
        return this.#expanded(rule);
      } finally {
        this.#open.delete(id);
      }
    });
  }

  /** The features that an option of a choice needs. */
  #needs(option: unknown): string | undefined {
    const [only, other] = children(isNode(option) ? option : undefined, "symbols");
    return only && !other ? whenOf(child(this.#rules, text(only, "rule_id") ?? ""), this.#report) : undefined;
  }

  #expanded(rule: Json): Syntax {
    const type = typeOf(rule);
    if (type === "Instruction.Rules.Token") return literal(text(rule, "default")?.replace(/\s+/g, " ") ?? NUMBER);
    if (type !== "Instruction.Rules.Rule" && type !== "Instruction.Rules.Choice") throw unknownNode(rule);
    const choices: unknown[] = Array.isArray(rule.choices) ? rule.choices : [rule.symbols];
    const options = choices.map((choice) => this.syntaxOf(choice));
    const spellings = unique(options.map(({ template }) => template));
    const display = text(rule, "display");
    if (display !== undefined && /^[ #]$/.test(display)) return literal(display);
    if (display !== undefined) {
      const described = options.map(({ template }, at) => {
        const needs = this.#needs(choices[at]);
        return needs ? `${template} (with ${needs})` : template;
      });
      const template = spellings.includes("") ? `{${display}}` : display;
      return { template, operands: [operandOf(display, unique(described))] };
    }
    const written = spellings.filter(Boolean);
    // A brace that a space follows begins a list of registers, so the space goes before an option's.
    const lead = written.some((spelling) => spelling.startsWith(" ")) ? " " : "";
    const choice = written.map((spelling) => spelling.trimStart()).join("|");
    const isOptional = choice !== "" && written.length < spellings.length;
    return {
      template: lead + (isOptional ? `{${choice}}` : written.length > 1 ? `(${choice})` : choice),
      operands: options.flatMap(({ operands }) => operands),
    };
  }
}
