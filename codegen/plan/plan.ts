import { compileRegister } from "../../exec/index.js";
import type { Accessor, Database, Register, Source } from "../../query/index.js";
import { grouped, identifier, Namespace, word } from "../text.js";
import { planFields } from "./fields.js";
import { type Selection, select } from "./selection.js";
import type { GenerateOptions, Plan, PlannedAccessor, PlannedEncoding, PlannedRegister } from "./types.js";

const OPERANDS_OF_FORMS: readonly [forms: RegExp, operands: readonly (keyof Accessor)[]][] = [
  [/^(MRS|MSR|MRRS|MSRR|SYS[LP]?)$/, ["op0", "op1", "crn", "crm", "op2"]],
  [/^(MRC|MCR)$/, ["coproc", "op1", "crn", "crm", "op2"]],
  [/^(MRRC|MCRR)$/, ["coproc", "op1", "crm"]],
];

/** A page may name several instructions, and is known by the first. */
const shortName = ({ name }: Pick<Register, "name">): string => name.split(", ")[0] ?? name;

function offsetsOf({ addresses, element }: Register, notes: string[]): PlannedRegister["offsets"] {
  const ids = new Namespace();
  const distinct = grouped(addresses, ({ offset }) => offset).map(([first]) => first);
  return distinct.flatMap(({ offset: text, frame, component, bits }) => {
    const [, start, step] =
      /^(0x[\da-f]{1,8}|\d{1,9})(?:\+\(?(0x[\da-f]{1,8}|\d{1,9})\*[a-z]\)?)?$/i.exec(text.replace(/\s/g, "")) ?? [];
    if (start === undefined) {
      notes.push(`Its offset is ${text}.`);
      return [];
    }
    const id = ids.claim(
      distinct.length > 1 ? identifier(`OFFSET ${frame ?? component ?? ""} ${bits ?? ""}`) : "OFFSET",
    );
    const [offset, stride] = [Number(start), step === undefined ? undefined : Number(step)];
    return [element ? { id, offset: offset + element.index * (stride ?? 0) } : { id, offset, stride }];
  });
}

class Planner {
  readonly #db: Database;
  readonly #options: GenerateOptions;
  readonly #selection: Selection;
  readonly #registerIds = new Namespace();
  readonly #accessorIds = new Namespace();
  readonly #accessorNames = new Map<string, string>();
  readonly #planned = new Set<string>();
  /** The pages that share each name, in the database's order. */
  readonly #namesakes: Map<string, Pick<Register, "state" | "block">[]>;

  constructor(db: Database, options: GenerateOptions, selection: Selection) {
    [this.#db, this.#options, this.#selection] = [db, options, selection];
    const key = (page: Pick<Register, "name">): string => word(shortName(page)).toUpperCase();
    this.#namesakes = new Map(grouped(db.registerSummaries(), key).map((pages) => [key(pages[0]), pages]));
  }

  /** A name that an earlier state also has gets its block or its state first, whatever else is being generated. */
  #idOf(register: Register): string {
    const [first] = this.#namesakes.get(word(shortName(register)).toUpperCase()) ?? [];
    const isFirst = first?.state === register.state && first.block === register.block;
    const prefix = isFirst ? "" : (register.block ?? register.state).toUpperCase();
    return this.#registerIds.claim(identifier(`${prefix} ${register.element?.name ?? shortName(register)}`));
  }

  #accessors(register: Register, notes: string[]): PlannedAccessor[] {
    const [db, { profile, names }] = [this.#db, this.#options];
    return register.accessors.flatMap((accessor) => {
      const { instruction, name, state, syntax } = accessor;
      const title = name === instruction ? name : `${instruction} ${name}`;
      const isOwn = accessor.isPrimary || (names !== undefined && name === (register.element?.name ?? register.name));
      if (!isOwn || !this.#selection.isPossible(accessor.condition) || this.#planned.has(title)) return [];
      this.#planned.add(title);
      const form = db.accessorForm(accessor);
      const operands = OPERANDS_OF_FORMS.find(([forms]) => forms.test(form))?.[1];
      if (!operands?.every((operand) => accessor[operand] !== undefined)) {
        notes.push(`${title} is not generated: it has no single encoding as a move or a system instruction.`);
        return [];
      }
      const own = identifier(form.startsWith("SYS") ? title : name);
      // Moves of 32 and of 64 bits to one AArch32 register have different encodings.
      const key = [state, own, ...operands.map((operand) => accessor[operand])].join();
      const id =
        this.#accessorNames.get(key) ??
        this.#accessorIds.claim(/^M(RRC|CRR)$/.test(form) ? `${own}_64` : own, (each) => [each.toLowerCase()]);
      this.#accessorNames.set(key, id);
      // An operand that is optional, and has no fields, must be XZR.
      const hasFields = register.layouts.some(({ fields }) => fields.some(({ reserved }) => reserved === undefined));
      const hasOperand = form !== "SYS" || hasFields || /^[^{]*<X/.test(syntax ?? "");
      const condition = profile ? db.evaluate(accessor.condition, { profile }).residual : accessor.condition;
      return [{ id, accessor, form, hasOperand, condition }];
    });
  }

  register(register: Register): PlannedRegister {
    const { profile, prose = false } = this.#options;
    const compiled = compileRegister(this.#db, register, { profile });
    const notes: string[] = [];
    const { isPossible } = this.#selection;
    return {
      id: this.#idOf(register),
      register,
      width: Math.max(0, ...compiled.layouts().map(({ layout }) => layout.width)) || compiled.width,
      condition: profile ? this.#db.evaluate(register.condition, { profile }).residual : register.condition,
      description: prose ? register.longName : undefined,
      masks: compiled.masks(),
      ...planFields(compiled.layouts(), register.layouts, { isPossible, prose }),
      accessors: this.#accessors(register, notes),
      offsets: offsetsOf(register, notes),
      notes,
    };
  }
}

function sourceLines(sources: readonly Source[]): string[] {
  const lines = sources.map(
    ({ name, release, licence }) =>
      `Source: ${name}${release ? ` ${release}` : ""}. Licence: ${licence ?? "not stated"}.`,
  );
  return [...new Set(lines)].sort();
}

/**
 * Flattens registers into uniquely named fields, values and accessors, for a generator to print.
 * @example for (const { id, fields } of planOf(db, { names: ["ESR_EL1"] }).registers) ...
 */
export function planOf(db: Database, options: GenerateOptions = {}): Plan {
  const selection = select(db, options);
  const { profile, prose } = options;
  const planner = new Planner(db, options, selection);
  const omissions = selection.registers.flatMap(({ name, incomplete }) =>
    incomplete === undefined ? [] : [`${name} is left out, because it is incomplete: ${incomplete}`],
  );
  const ids = new Namespace();
  const encodings = selection.instructions.flatMap(({ classes, brief }) =>
    classes
      .flatMap((owner) => owner.encodings)
      .filter(({ condition }) => selection.isPossible(condition))
      .flatMap((encoding): PlannedEncoding[] => {
        if (encoding.unverified) {
          omissions.push(`${encoding.name} is left out, because no other source confirms the bits of its page text.`);
          return [];
        }
        const condition = profile ? db.evaluate(encoding.condition, { profile }).residual : encoding.condition;
        const id = ids.claim(identifier(`${encoding.isa} ${encoding.name}`));
        return [{ id, encoding, condition, description: prose ? brief : undefined }];
      }),
  );
  return {
    banner: [
      "Generated by armdb. Do not edit.",
      ...sourceLines([...selection.registers, ...selection.instructions].map(({ source }) => source)),
      ...(profile ? ["What the profile rules out is left out."] : []),
      ...omissions,
    ],
    registers: selection.registers.flatMap((register) =>
      register.incomplete === undefined ? [planner.register(register)] : [],
    ),
    encodings,
  };
}
