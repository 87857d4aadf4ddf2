import type { Diagnostic, Model, Source } from "../schema/model.js";

/** All that was read from one source. */
export interface Part {
  readonly source: Source;
  readonly model: Model;
}

/** An object of the model, with the source that it came from. */
export interface Sourced<Item> {
  readonly item: Item;
  readonly source: Source;
}

/** For messages: `SysReg 2025-03 (AArch64-fpcr.xml)`. */
export function titleOf({ source, item: { file } }: Sourced<{ readonly file?: string | undefined }>): string {
  return `${[source.name, source.release].filter(Boolean).join(" ")}${file && file !== source.name ? ` (${file})` : ""}`;
}

export interface Reading {
  readonly parts: Part[];
  readonly diagnostics: Diagnostic[];
}
