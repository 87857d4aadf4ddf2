import { damaged } from "../db/open.js";
import type { Source } from "../schema/model.js";
import { optional, type Store } from "./store.js";
import type { Provenance } from "./types.js";

export function readSources(store: Store): readonly Source[] {
  return store.memo("sources", () =>
    store.rows("sources", "1").map(({ name, format, release, licence }) => ({
      name,
      format,
      release: optional(release),
      licence: optional(licence),
    })),
  );
}

export function provenanceOf(store: Store, row: { source_id: number; file: string | null }): Provenance {
  const source = readSources(store)[row.source_id - 1];
  if (!source) throw damaged(store.file, `it has no source ${row.source_id}`);
  return { source, file: optional(row.file) };
}
