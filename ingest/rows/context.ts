import { type Library, reachedTerms } from "../../asl/library.js";
import { type Term, termsOf, termText } from "../../asl/terms.js";
import type { Tables } from "../../db/rows.js";
import type { Writer } from "../../db/writer.js";
import type { Diagnostic, Source } from "../../schema/model.js";
import { arrayName, nameKey } from "../../schema/names.js";
import { cached } from "../../support/collections.js";
import { treeOf } from "../conditions/stored.js";
import type { Merged } from "../merge.js";
import { Report } from "../report.js";

type TermRow = Pick<Tables["condition_terms"], "kind" | "name"> & { field: string | undefined };

/** What the writers of all tables share. */
export class RowContext {
  readonly writer: Writer;
  readonly library: Library;
  readonly diagnostics: Diagnostic[];
  readonly #sources = new Map<Source, number>();
  readonly #conditions = new Map<string, number>();
  readonly #registers: ReadonlySet<string>;
  readonly #reached: (name: string) => readonly Term[];

  constructor(writer: Writer, merged: Merged, library: Library) {
    this.writer = writer;
    this.library = library;
    this.diagnostics = merged.diagnostics;
    this.#registers = new Set(merged.registers.map(({ item }) => arrayName(item.name)));
    this.#reached = reachedTerms(library);
    for (const source of merged.sources) this.#sources.set(source, writer.add("sources", source));
  }

  provenance(source: Source, file: string | undefined): { source_id: number; file: string | undefined } {
    return { source_id: this.#sources.get(source) as number, file };
  }

  report(source: Source, file: string | undefined, subject: string): Report {
    return new Report(this.diagnostics, file ?? source.name, subject);
  }

  name(kind: Tables["names"]["kind"], name: string, id: number): void {
    this.writer.add("names", { key: nameKey(name), kind, object_id: id });
  }

  /** Makes a condition's terms into rows, once, and gives the text back for its owner's row. */
  condition(text: string | undefined): string | undefined {
    this.conditionId(text);
    return text;
  }

  conditionId(text: string | undefined): number | undefined {
    if (text === undefined) return undefined;
    return cached(this.#conditions, text, () => {
      const id = this.writer.add("conditions", { text });
      const direct = termsOf(treeOf(text));
      const seen = new Set<string>();
      const add = (term: Term, via: string | undefined): void => {
        const row = seen.size < seen.add(termText(term)).size ? this.termRow(term) : undefined;
        if (row)
          this.writer.add("condition_terms", {
            condition_id: id,
            kind: row.kind,
            name: row.name,
            field: row.field,
            via,
          });
      };
      for (const term of direct) add(term, undefined);
      for (const { kind, name } of direct)
        if (kind === "function") for (const term of this.#reached(name)) if (term.kind !== "function") add(term, name);
      return id;
    });
  }

  /** A term as a row. Local variables and enumeration labels have none. */
  termRow({ kind, name, field }: Term): TermRow | undefined {
    if (kind === "feature" || kind === "fact") return { kind, name, field };
    if (kind === "field") return /^[A-Z]/.test(name) ? { kind, name, field } : undefined;
    if (this.#registers.has(name) && this.library.declarations(name).length === 0)
      return { kind: "register", name, field };
    if (kind === "function") return { kind, name, field };
    return /^[A-Z]/.test(name) && !this.library.isLabel(name) ? { kind: "constant", name, field } : undefined;
  }
}
