import type { Tables } from "../db/rows.js";
import { printRanges } from "../schema/bits.js";
import type { EncodingModel, InstructionModel } from "../schema/instruction.js";
import type { Model } from "../schema/model.js";
import type { AccessorModel, FieldModel, LayoutModel, RegisterModel } from "../schema/register.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import type { Database } from "./database.js";
import type { Encoding, Instruction } from "./instructions.js";
import { optional } from "./store.js";
import type { Field, Layout, Register } from "./types.js";

export interface ModelOptions {
  /** Keeps descriptions and meanings, which are Arm's own text where the source is Arm's. */
  readonly prose?: boolean | undefined;
}

/** The model calls a condition `when`. */
function withWhen<Item extends { condition?: string | undefined }>({
  condition,
  ...rest
}: Item): Omit<Item, "condition"> & { when: string | undefined } {
  return { ...rest, when: condition };
}

class ModelMaker {
  readonly #prose: boolean;

  constructor(prose: boolean) {
    this.#prose = prose;
  }

  text(text: string | undefined): string | undefined {
    return this.#prose ? text : undefined;
  }

  /** Pseudocode, without its comments unless prose is wanted. */
  code<Text extends string | undefined>(text: Text): Text {
    return this.#prose
      ? text
      : (text?.replace(/("[^"\n]*")|\/\/.*|\/\*[\s\S]*?\*\//g, "$1").replace(/^\s*\n/gm, "") as Text);
  }

  #field(field: Field): FieldModel {
    const { name, reserved, elementOf } = field;
    return {
      name,
      reserved,
      elementOf,
      bits: printRanges(field.ranges),
      when: field.stated,
      title: this.text(field.title),
      description: this.text(field.description),
      // Without its description, a field must still say that its list of values is not the whole.
      openValues:
        field.openValues ||
        (!this.#prose &&
          field.values.length > 0 &&
          field.width > 1 &&
          !/reserved/i.test(field.description ?? "reserved")) ||
        undefined,
      values: field.values.map((value) => ({ ...withWhen(value), meaning: this.text(value.meaning) ?? "" })),
      resets: field.resets.map(({ type, kind, value, stated }) => ({
        type,
        kind,
        value: ["constant", "field", "expression"].includes(kind) ? value : this.text(value),
        when: stated,
      })),
      access: field.access.map(withWhen),
      layouts: field.layouts.map((layout) => this.#layout(layout)),
    };
  }

  #layout({ name, stated, width, description, fields }: Layout): LayoutModel {
    return {
      name,
      when: stated,
      width,
      description: this.text(description),
      fields: fields.map((field) => this.#field(field)),
    };
  }

  register(register: Register, accessors: AccessorModel[]): RegisterModel {
    const { name, state, kind, otherwise, array, block, incomplete, file } = register;
    return {
      name,
      state,
      kind,
      longName: this.text(register.longName),
      otherwise,
      array,
      block,
      incomplete,
      file,
      purpose: this.text(register.purpose),
      when: register.condition,
      groups: [...register.groups],
      notes: this.#prose ? [...register.notes] : [],
      mappings: register.mappings.map(withWhen),
      addresses: register.addresses.map((address) => ({ ...withWhen(address), access: address.access.map(withWhen) })),
      layouts: register.layouts.map((layout) => this.#layout(layout)),
      accessors: accessors.map((accessor) => ({ ...accessor, rules: this.code(accessor.rules) })),
    };
  }

  #encoding(encoding: Encoding): EncodingModel {
    const { name, label, mnemonic, mask, value, constraint, template, alias } = encoding;
    return {
      name,
      label,
      mnemonic,
      mask,
      value,
      constraint,
      template,
      alias,
      width: encoding.width === 16 ? 16 : 32,
      shouldBe: encoding.shouldBe.mask === 0 ? undefined : encoding.shouldBe,
      fields: Object.fromEntries(encoding.fields.map((field) => [field.name, printRanges(field.ranges)])),
      when: encoding.stated,
      operands: encoding.operands.map((operand) => ({
        ...withWhen(operand),
        width: operand.width === 32 || operand.width === 64 ? operand.width : undefined,
        description: this.text(operand.description),
        values:
          operand.values.length > 0
            ? operand.values.map((row) => ({ ...withWhen(row), reserved: row.reserved || undefined }))
            : undefined,
      })),
      unverified: encoding.unverified || undefined,
    };
  }

  instruction({ source, ...instruction }: Instruction): InstructionModel {
    return {
      ...instruction,
      brief: this.text(instruction.brief),
      description: this.text(instruction.description),
      postdecode: this.code(instruction.postdecode),
      execute: this.code(instruction.execute),
      dit: instruction.dit && withWhen(instruction.dit),
      notes: this.#prose ? [...instruction.notes] : [],
      classes: instruction.classes.map(({ stated, encodings, ...owner }) => ({
        ...owner,
        when: stated,
        decode: this.code(owner.decode),
        encodings: encodings.map((encoding) => this.#encoding(encoding)),
      })),
    };
  }
}

function accessorOf(
  row: Tables["accessor_templates"],
  operands: readonly Tables["accessor_operands"][],
): AccessorModel {
  return {
    instruction: row.instruction,
    name: row.name,
    array:
      row.array_variable === null
        ? undefined
        : { variable: row.array_variable, from: row.array_from ?? 0, to: row.array_to ?? 0 },
    encoding: Object.fromEntries(operands.map(({ name, value }) => [name, value])),
    syntax: optional(row.syntax),
    when: optional(row.condition),
    rules: optional(row.pseudocode),
    dialect: optional(row.dialect),
    incomplete: optional(row.incomplete),
  };
}

export function registerModels(db: Database, { prose = false }: ModelOptions = {}): RegisterModel[] {
  const templates = groupBy(db.store.rows("accessor_templates", "1"), ({ register_id }) => register_id);
  const operands = groupBy(db.store.rows("accessor_operands", "1"), ({ template_id }) => template_id);
  const ids = db.store.column<number>("SELECT id FROM registers ORDER BY id");
  const maker = new ModelMaker(prose);
  return db.registers().map((register, at) =>
    maker.register(
      register,
      (templates.get(ids[at] ?? 0) ?? []).map((row) => accessorOf(row, operands.get(row.id) ?? [])),
    ),
  );
}

/** All that a database holds, in the native format. Building from it gives a database with no differences. */
export function toModel(db: Database, options: ModelOptions = {}): Model {
  const { store } = db;
  const maker = new ModelMaker(options.prose ?? false);
  const sources = db.sources().filter(({ format }) => format !== "prelude");
  const constraints = groupBy(store.rows("feature_constraints", "1"), ({ feature_id }) => feature_id);
  const constraintsOf = (id: number | null): string[] => constraints.get(id)?.map(({ condition }) => condition) ?? [];
  const declarations = store.rows("declarations", "source_id NOT IN (SELECT id FROM sources WHERE format = 'prelude')");
  return {
    armdb: 1,
    source: {
      name: sources
        .map(({ name }) => name)
        .join(", ")
        .slice(0, 200),
      release: unique(sources.flatMap(({ release }) => release ?? [])).join(", ") || undefined,
      licence: unique(sources.flatMap(({ licence }) => licence ?? [])).join("; ") || undefined,
    },
    registers: registerModels(db, options),
    blocks: db.blocks().map(({ source, members, ...block }) => ({
      ...block,
      description: maker.text(block.description),
      members: members.map(withWhen),
    })),
    instructions: db.instructions().map((instruction) => maker.instruction(instruction)),
    features: store.rows("features", "1").map(({ id, name, description, file }) => ({
      name,
      description: maker.text(optional(description)),
      constraints: constraintsOf(id),
      file: optional(file),
    })),
    constraints: constraintsOf(null),
    pseudocode: uniqueBy(declarations, ({ text }) => text).map(({ text, dialect, section, file }) => ({
      text: maker.code(text),
      dialect,
      section: optional(section),
      file: optional(file),
    })),
    errata: db.errata().map(({ source, ...erratum }) => ({
      ...erratum,
      text: maker.text(erratum.text),
      sections: erratum.sections.map(({ number, title }) => ({ number, title: maker.text(title) })),
      changes: options.prose ? [...erratum.changes] : [],
      links: [...erratum.links],
    })),
  };
}

/** The JSON Schema of the native format. It is asynchronous because zod is loaded only when it is wanted. */
export async function modelJsonSchema(): Promise<Record<string, unknown>> {
  const [{ z }, { modelSchema }] = await Promise.all([import("zod"), import("../schema/model.js")]);
  return z.toJSONSchema(modelSchema, { io: "input", reused: "ref" });
}
