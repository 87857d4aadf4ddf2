import { termsOfBlocks } from "../../asl/library.js";
import { truthOf } from "../../asl/literals.js";
import { and, not } from "../../asl/logic.js";
import { parseStatements } from "../../asl/parse.js";
import { satisfiable } from "../../asl/satisfiable.js";
import type { Block, Dialect, Expression } from "../../asl/tree.js";
import { sameTree } from "../../asl/walk.js";
import { parseRanges } from "../../schema/bits.js";
import type { ClassModel, EncodingModel, InstructionModel } from "../../schema/instruction.js";
import { uniqueBy } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { textOf, treeOf } from "../conditions/stored.js";
import { checksOf, undefinedConditions } from "../isa/decode-checks.js";
import type { Sourced } from "../part.js";
import type { RowContext } from "./context.js";
import { writeOperands } from "./operands.js";

/** ASL0 pages list features loosely or not at all, so there the decode pseudocode has the last word. */
function neededFeatures(stated: Expression, tested: Expression, dialect: Dialect): Expression {
  if (truthOf(tested) || sameTree(stated, tested)) return stated;
  if (dialect === "ASL0") return tested;
  return satisfiable(and(stated, not(tested))) ? and(stated, tested) : stated;
}

interface Place {
  readonly instruction: InstructionModel;
  readonly instruction_id: number;
  readonly owner: ClassModel;
  readonly class_id: number;
}

function writeEncoding(
  context: RowContext,
  { instruction, instruction_id, owner, class_id }: Place,
  encoding: EncodingModel,
  conditions: readonly Expression[],
): void {
  const { name, label, mnemonic, width, mask, value, shouldBe, template, alias } = encoding;
  const { needs, undefinedWhen } = checksOf(encoding, conditions);
  const encoding_id = context.writer.add("encodings", {
    instruction_id,
    class_id,
    name,
    label,
    mnemonic,
    width,
    mask,
    value,
    template,
    isa: owner.isa,
    is_alias: Number(alias !== undefined),
    should_be_mask: shouldBe?.mask ?? 0,
    should_be_value: shouldBe?.value ?? 0,
    field_constraint: encoding.constraint,
    stated: encoding.when,
    condition: context.condition(
      textOf(neededFeatures(and(treeOf(owner.when), treeOf(encoding.when)), needs, instruction.dialect ?? "ASL1")),
    ),
    undefined_when: truthOf(undefinedWhen) === false ? undefined : (textOf(undefinedWhen) ?? "TRUE"),
    alias_of: alias?.of,
    equivalent: alias?.equivalent,
    preferred: alias?.preferred,
    unverified: Number(encoding.unverified ?? false),
  });
  context.name("encoding", name, encoding_id);
  for (const [field, bits] of Object.entries(encoding.fields)) {
    for (const { msb, lsb } of parseRanges(bits))
      context.writer.add("encoding_fields", { encoding_id, name: field, msb, lsb });
  }
  writeOperands(context, encoding, encoding_id);
}

/** The names by which a page is found: its id, its heading, and each mnemonic that it has. */
function namesOf({ id, name, classes }: InstructionModel): string[] {
  const mnemonics = classes.flatMap(({ encodings }) => encodings.map(({ mnemonic }) => mnemonic));
  return uniqueBy([id, name, ...name.replace(/(?<!\s)\s*\(.*/, "").split(/,\s*/), ...mnemonics], (each) =>
    each.toUpperCase(),
  );
}

export function writeInstruction(context: RowContext, { item: instruction, source }: Sourced<InstructionModel>): void {
  const { writer } = context;
  const {
    id: page,
    name,
    state,
    brief,
    description,
    dit,
    movprfx,
    postdecode,
    execute,
    classes,
    dialect = "ASL1",
  } = instruction;
  let { incomplete } = instruction;
  const parse = (text: string | undefined): Block => {
    try {
      return text === undefined ? [] : parseStatements(text, dialect);
    } catch (error) {
      if (!(error instanceof ArmdbError)) throw error;
      const problem = `its pseudocode does not parse: ${error.message}`;
      if (instruction.incomplete === undefined) context.report(source, instruction.file, page).error(problem, text);
      incomplete ??= problem;
      return [];
    }
  };
  const [decodes, shared, operation] = [classes.map(({ decode }) => parse(decode)), parse(postdecode), parse(execute)];
  const instruction_id = writer.add("instructions", {
    page,
    name,
    state,
    brief,
    description,
    movprfx,
    postdecode,
    execute,
    dialect,
    incomplete,
    alias_of: instruction.aliasOf,
    dit: Number(dit !== undefined),
    dit_condition: context.condition(dit?.when),
    ...context.provenance(source, instruction.file),
  });
  for (const each of namesOf(instruction)) context.name("instruction", each, instruction_id);
  for (const note of instruction.notes) writer.add("instruction_notes", { instruction_id, kind: "note", ...note });
  for (const [topic, text] of Object.entries(instruction.properties))
    writer.add("instruction_notes", { instruction_id, kind: "property", topic, text });
  const fields = classes.flatMap(({ encodings }) => encodings.flatMap((encoding) => Object.keys(encoding.fields)));
  const terms = termsOfBlocks([...decodes, shared, operation], fields).flatMap((term) => context.termRow(term) ?? []);
  for (const term of uniqueBy(terms, (row) => `${row.name}.${row.field}`))
    writer.add("instruction_terms", { instruction_id, ...term });
  writer.add("search", { name, text: [brief, description].filter(Boolean).join("\n"), kind: "instruction", state });
  for (const [at, owner] of classes.entries()) {
    const class_id = writer.add("instruction_classes", {
      instruction_id,
      name: owner.name,
      isa: owner.isa,
      stated: owner.when,
      decode: owner.decode,
    });
    // Of damaged pseudocode, only an opening test can be trusted. It is where a decode asks for features.
    const own = decodes[at] ?? [];
    const trusted =
      incomplete === undefined ? [...own, ...shared] : own.slice(0, 1).filter(({ kind }) => kind === "if");
    const conditions = undefinedConditions(trusted, context.library);
    for (const encoding of owner.encodings)
      writeEncoding(context, { instruction, instruction_id, owner, class_id }, encoding, conditions);
  }
}
