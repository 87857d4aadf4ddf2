import { libraryOf } from "../../asl/library.js";
import type { Writer } from "../../db/writer.js";
import type { FeatureModel } from "../../schema/model.js";
import { compareText, uniqueBy } from "../../support/collections.js";
import type { Merged } from "../merge.js";
import type { Sourced } from "../part.js";
import { writeAccessors } from "./accessors.js";
import { RowContext } from "./context.js";
import { chooseDeclarations, writeDeclaration } from "./declarations.js";
import { writeErrata } from "./errata.js";
import { writeInstruction } from "./instructions.js";
import { writeBlock, writeRegister } from "./registers.js";

function writeConstraints(context: RowContext, constraints: readonly string[], feature_id: number | undefined): void {
  for (const condition of constraints) {
    context.condition(condition);
    context.writer.add("feature_constraints", { feature_id, condition });
  }
}

function writeFeature(
  context: RowContext,
  { item: { name, description, constraints, file }, source }: Sourced<FeatureModel>,
): void {
  const id = context.writer.add("features", {
    name,
    description,
    kind: name.startsWith("FEAT_") ? "feature" : "version",
    ...context.provenance(source, file),
  });
  context.name("feature", name, id);
  context.writer.add("search", { name, text: description ?? "", kind: "feature" });
  writeConstraints(context, constraints, id);
}

export function writeRows(writer: Writer, merged: Merged): void {
  const declarations = chooseDeclarations(merged.pseudocode, merged.diagnostics);
  const context = new RowContext(writer, merged, libraryOf(declarations.map(({ declaration }) => declaration)));
  for (const declaration of declarations) writeDeclaration(context, declaration);
  for (const feature of merged.features) writeFeature(context, feature);
  writeConstraints(context, merged.constraints, undefined);
  for (const block of merged.blocks) writeBlock(context, block);
  writeAccessors(
    context,
    merged.registers,
    merged.registers.map((register) => writeRegister(context, register)),
  );
  for (const instruction of merged.instructions) writeInstruction(context, instruction);
  const functions = declarations.map(({ declaration }) => declaration.name);
  writeErrata(context, merged, functions);
  const diagnostics = uniqueBy(merged.diagnostics, ({ source, subject, message, original }) =>
    [source, subject, message, original].join("\0"),
  );
  for (const diagnostic of diagnostics.sort(
    (a, b) => compareText(a.source, b.source) || compareText(a.subject, b.subject) || compareText(a.message, b.message),
  ))
    writer.add("diagnostics", diagnostic);
  writer.finish();
}
