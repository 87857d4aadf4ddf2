import type { ExecutionState } from "../schema/vocabulary.js";
import { optional, type Store } from "./store.js";

export interface SearchHit {
  /** `register`, `field`, `feature`, `instruction`, `declaration` or `erratum`. */
  readonly kind: string;
  readonly name: string;
  readonly state?: ExecutionState | undefined;
  readonly excerpt: string;
}

/** Every word must match. Each is quoted, so that nothing a user types is taken as an operator. */
export function search(store: Store, text: string, limit: number): SearchHit[] {
  const words = text.split(/[\s\0]+/).filter((word) => /[\p{L}\p{N}]/u.test(word));
  if (words.length === 0) return [];
  const query = words.map((word) => `"${word.replaceAll('"', '""')}"${word.endsWith("*") ? "*" : ""}`).join(" ");
  const rows = store.all<{ kind: string; name: string; state: ExecutionState | null; excerpt: string }>(
    `SELECT kind, name, state, snippet(search, 1, '', '', '…', 14) AS excerpt FROM search WHERE search MATCH ?
     ORDER BY upper(name) <> upper(?), bm25(search, 8.0, 1.0), rowid LIMIT ?`,
    query,
    text.trim(),
    limit,
  );
  return rows.map((row) => ({ ...row, state: optional(row.state), excerpt: row.excerpt.replace(/\s+/g, " ") }));
}
