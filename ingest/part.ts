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

export interface Reading {
  readonly parts: Part[];
  readonly diagnostics: Diagnostic[];
}
