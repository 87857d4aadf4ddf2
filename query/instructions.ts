import type { Dialect } from "../asl/tree.js";
import type { Tables } from "../db/rows.js";
import { type BitRange, widthOf } from "../schema/bits.js";
import { nameKey } from "../schema/names.js";
import type { Isa } from "../schema/vocabulary.js";
import { groupBy } from "../support/collections.js";
import { present } from "../support/errors.js";
import { type Operand, readOperands } from "./operands.js";
import { provenanceOf } from "./sources.js";
import { optional, type Store } from "./store.js";
import type { Alternative, Optional, Provenance } from "./types.js";

export interface EncodingField {
  readonly name: string;
  readonly ranges: readonly BitRange[];
  readonly width: number;
}

/** `condition` is the features that it needs, by its page and its decode pseudocode. `stated` is what the encoding itself lists. */
export interface Encoding extends Alternative, Optional<{ label: string; constraint: string; undefinedWhen: string }> {
  readonly name: string;
  /** The heading and the id of its page. */
  readonly instruction: string;
  readonly page: string;
  readonly mnemonic: string;
  readonly isa: Isa;
  readonly width: number;
  readonly mask: number;
  readonly value: number;
  /** Bits that are CONSTRAINED UNPREDICTABLE with another value. They are not in `mask`. */
  readonly shouldBe: Readonly<{ mask: number; value: number }>;
  readonly fields: readonly EncodingField[];
  /** AArch32 encodings may have several, one on each line. */
  readonly template: string;
  readonly operands: readonly Operand[];
  readonly alias?: Optional<{ of: string; equivalent: string; preferred: string }> | undefined;
  /** Its bits come from page text, and no other source confirms them. */
  readonly unverified: boolean;
}

export interface InstructionClass extends Optional<{ name: string; stated: string; decode: string }> {
  readonly isa: Isa;
  readonly encodings: readonly Encoding[];
}

export interface Instruction
  extends Provenance,
    Optional<{
      aliasOf: string;
      brief: string;
      description: string;
      postdecode: string;
      execute: string;
      incomplete: string;
    }> {
  /** Arm's id of the page. */
  readonly id: string;
  readonly name: string;
  readonly state: "AArch64" | "AArch32";
  /** Present if its timing is independent of the data while PSTATE.DIT is 1. */
  readonly dit?: Optional<{ condition: string }> | undefined;
  /** Which MOVPRFX may come before it. */
  readonly movprfx?: "unpredicated" | "predicated" | "merging" | undefined;
  readonly properties: Readonly<Record<string, string>>;
  readonly notes: readonly Readonly<{ topic: string; text: string }>[];
  readonly classes: readonly InstructionClass[];
  readonly dialect: Dialect;
}

export function encodingById(store: Store, id: number): Encoding {
  return store.memo(`encoding ${id}`, () => {
    const sql =
      "SELECT e.*, i.name AS instruction, i.page FROM encodings e JOIN instructions i ON i.id = e.instruction_id WHERE e.id = ?";
    const row = present(store.all<Tables["encodings"] & { instruction: string; page: string }>(sql, id)[0], "encoding");
    const { name, instruction, page, mnemonic, isa, width, mask, value, template } = row;
    const fields = [...groupBy(store.rows("encoding_fields", "encoding_id = ?", id), (field) => field.name)].map(
      ([field, parts]) => {
        const ranges = parts.map(({ msb, lsb }) => ({ msb: Number(msb), lsb: Number(lsb) }));
        return { name: field, ranges, width: widthOf(ranges) };
      },
    );
    let operands: Operand[] | undefined;
    return {
      name,
      instruction,
      page,
      mnemonic,
      isa,
      width,
      mask,
      value,
      template,
      fields,
      label: optional(row.label),
      shouldBe: { mask: row.should_be_mask, value: row.should_be_value },
      constraint: optional(row.field_constraint),
      stated: optional(row.stated),
      condition: optional(row.condition),
      undefinedWhen: optional(row.undefined_when),
      alias: row.is_alias
        ? { of: optional(row.alias_of), equivalent: optional(row.equivalent), preferred: optional(row.preferred) }
        : undefined,
      unverified: row.unverified === 1,
      get operands() {
        operands ??= readOperands(store, id);
        return operands;
      },
    };
  });
}

export function selectEncodings(store: Store, where: string, ...parameters: (string | number | null)[]): Encoding[] {
  return store
    .column<number>(`SELECT id FROM encodings WHERE ${where} ORDER BY id`, ...parameters)
    .map((id) => encodingById(store, id));
}

function instructionOf(store: Store, row: Tables["instructions"]): Instruction {
  const notes = store.rows("instruction_notes", "instruction_id = ?", row.id);
  return {
    id: row.page,
    name: row.name,
    state: row.state,
    aliasOf: optional(row.alias_of),
    brief: optional(row.brief),
    description: optional(row.description),
    dit: row.dit ? { condition: optional(row.dit_condition) } : undefined,
    movprfx: optional(row.movprfx),
    properties: Object.fromEntries(
      notes.filter(({ kind }) => kind === "property").map(({ topic, text }) => [topic, text]),
    ),
    notes: notes.filter(({ kind }) => kind === "note").map(({ topic, text }) => ({ topic, text })),
    classes: store
      .rows("instruction_classes", "instruction_id = ?", row.id)
      .map(({ id, name, isa, stated, decode }) => ({
        name: optional(name),
        isa,
        stated: optional(stated),
        decode: optional(decode),
        encodings: selectEncodings(store, "instruction_id = ? AND class_id = ?", row.id, id),
      })),
    postdecode: optional(row.postdecode),
    execute: optional(row.execute),
    dialect: row.dialect,
    incomplete: optional(row.incomplete),
    ...provenanceOf(store, row),
  };
}

/** The pages with this mnemonic, heading or id, or with an encoding of this name. Without a name, all of them. */
export function findInstructions(store: Store, name?: string): Instruction[] {
  if (name === undefined) return store.rows("instructions", "1").map((row) => instructionOf(store, row));
  const direct = store.named("instruction", nameKey(name));
  const ids =
    direct.length > 0
      ? direct
      : store
          .named("encoding", nameKey(name))
          .flatMap((id) => store.column<number>("SELECT instruction_id FROM encodings WHERE id = ?", id));
  return [...new Set(ids)]
    .flatMap((id) => store.rows("instructions", "id = ?", id))
    .map((row) => instructionOf(store, row));
}
