import { bodiesOf, labelsOf, termsOfDeclaration } from "../../asl/library.js";
import { type PlacedDeclaration, splitDeclarations } from "../../asl/parse.js";
import type { Diagnostic, PseudocodeModel, Source } from "../../schema/model.js";
import { groupBy, uniqueBy } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import type { Sourced } from "../part.js";
import { Report } from "../report.js";
import type { RowContext } from "./context.js";

export interface SourcedDeclaration extends PlacedDeclaration {
  readonly block: PseudocodeModel;
  readonly source: Source;
}

function parseBlock(
  { item: block, source }: Sourced<PseudocodeModel>,
  diagnostics: Diagnostic[],
): SourcedDeclaration[] {
  try {
    return splitDeclarations(block.text, block.dialect).map((placed) => ({ ...placed, block, source }));
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    new Report(diagnostics, block.file ?? source.name, block.section).error(
      `the pseudocode does not parse: ${error.message}`,
      block.text,
    );
    return [];
  }
}

/** Each name's declarations, from the first source that gives it a body. Blocks come in order of precedence. */
export function chooseDeclarations(
  blocks: readonly Sourced<PseudocodeModel>[],
  diagnostics: Diagnostic[],
): SourcedDeclaration[] {
  const byName = groupBy(
    blocks.flatMap((block) => parseBlock(block, diagnostics)),
    ({ declaration }) => declaration.name,
  );
  return [...byName.values()].flatMap((rivals) => {
    const defined = rivals.find(({ declaration }) =>
      declaration.kind === "type"
        ? declaration.type
        : declaration.kind === "global" || bodiesOf(declaration).length > 0,
    );
    return rivals.filter(({ source }) => source === (defined ?? rivals[0])?.source);
  });
}

export function writeDeclaration(context: RowContext, { declaration, text, block, source }: SourcedDeclaration): void {
  const { name, kind } = declaration;
  const declaration_id = context.writer.add("declarations", {
    name,
    kind,
    text,
    section: block.section,
    dialect: block.dialect ?? "ASL1",
    ...context.provenance(source, block.file),
  });
  context.name("declaration", name, declaration_id);
  for (const label of labelsOf(declaration)) context.name("label", label, declaration_id);
  const rows = termsOfDeclaration(declaration).flatMap((term) => context.termRow(term) ?? []);
  for (const row of uniqueBy(rows, (term) => `${term.name}.${term.field}`))
    context.writer.add("declaration_terms", { declaration_id, ...row });
  const comments = text.match(/(?<=\/\/ ).*[a-z].*/g) ?? [];
  context.writer.add("search", { name, text: comments.join("\n"), kind: "declaration" });
}
