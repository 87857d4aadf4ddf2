import { linksOf } from "../errata/links.js";
import { Vocabulary } from "../errata/vocabulary.js";
import type { Merged } from "../merge.js";
import type { RowContext } from "./context.js";

/** Links are made here, and not by the reader, because only now are the names of all sources known. */
export function writeErrata(context: RowContext, merged: Merged, functions: readonly string[]): void {
  const { writer } = context;
  let vocabulary: Vocabulary | undefined;
  for (const { item: erratum, source } of merged.errata) {
    const { id: name, document, issue, category, title, text, file } = erratum;
    const erratum_id = writer.add("errata", {
      name,
      document,
      issue,
      category,
      title,
      text,
      ...context.provenance(source, file),
    });
    context.name("erratum", name, erratum_id);
    for (const section of erratum.sections) writer.add("erratum_sections", { erratum_id, ...section });
    for (const { action, section, old: old_text, new: new_text } of erratum.changes)
      writer.add("erratum_changes", { erratum_id, action, section, old_text, new_text });
    if (!erratum.links) vocabulary ??= new Vocabulary(merged, functions);
    const links = erratum.links ?? linksOf(erratum, vocabulary as Vocabulary, context.report(source, file, name));
    for (const link of links) writer.add("erratum_links", { erratum_id, ...link });
    // The subjects make an entry findable by names that its text has damaged.
    const words = [title, text, links.map(({ subject }) => subject).join(" ")];
    writer.add("search", { name, text: words.filter(Boolean).join("\n"), kind: "erratum" });
  }
}
