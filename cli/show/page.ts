import type { Provenance } from "../../query/index.js";
import { wrap } from "../output.js";

/** One thing that a name stands for, ready to print either way. */
export interface Page {
  readonly kind: string;
  readonly data: object;
  /** Its row in a list of several pages, beginning with the name that selects it. */
  readonly summary?: readonly string[];
  lines(): string[];
}

export function labelled(entries: Readonly<Record<string, string | undefined>>): string[] {
  return Object.entries(entries).flatMap(([label, text]) => (text ? wrap(text, `${label}:`.padEnd(10)) : []));
}

export function sourceText({ source, file }: Partial<Provenance>): string | undefined {
  return (
    source &&
    `${[source.name, source.release].filter(Boolean).join(" ")}${file ? `, ${file}` : ""}${source.licence ? ` (${source.licence})` : ""}`
  );
}

export const when = (condition: string | undefined): string => (condition === undefined ? "" : ` [if ${condition}]`);
