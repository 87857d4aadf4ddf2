import type { InstructionModel } from "../schema/instruction.js";
import type { Diagnostic, FeatureModel, Model, PseudocodeModel, Source } from "../schema/model.js";
import { nameKey } from "../schema/names.js";
import type { BlockModel, RegisterModel } from "../schema/register.js";
import { FORMATS, STATES } from "../schema/vocabulary.js";
import { compareText, groupBy, unique } from "../support/collections.js";
import type { Part, Reading, Sourced } from "./part.js";

export interface Merged {
  readonly sources: readonly Source[];
  readonly registers: readonly Sourced<RegisterModel>[];
  readonly blocks: readonly Sourced<BlockModel>[];
  readonly instructions: readonly Sourced<InstructionModel>[];
  readonly features: readonly Sourced<FeatureModel>[];
  readonly constraints: readonly string[];
  readonly pseudocode: readonly Sourced<PseudocodeModel>[];
  readonly diagnostics: Diagnostic[];
}

function byPrecedence(a: Part, b: Part): number {
  return (
    FORMATS.indexOf(a.source.format) - FORMATS.indexOf(b.source.format) || compareText(a.source.name, b.source.name)
  );
}

export function merge({ parts: given, diagnostics }: Reading): Merged {
  const parts = given.toSorted(byPrecedence);
  const all = <Item>(itemsOf: (model: Model) => readonly Item[]): Sourced<Item>[] =>
    parts.flatMap(({ model, source }) => itemsOf(model).map((item) => ({ item, source })));
  const winners = <Item>(items: Sourced<Item>[], keyOf: (item: Item) => string): Sourced<Item>[] =>
    [...groupBy(items, ({ item }) => keyOf(item))]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, rivals]) => rivals[0] as Sourced<Item>);
  return {
    sources: parts.map(({ source }) => source),
    registers: winners(
      all((model) => model.registers),
      ({ state, name, block }) => `${STATES.indexOf(state)} ${nameKey(name)} ${block ?? ""}`,
    ),
    blocks: winners(
      all((model) => model.blocks),
      ({ name }) => name,
    ),
    instructions: winners(
      all((model) => model.instructions),
      ({ state, id }) => `${STATES.indexOf(state)} ${id}`,
    ),
    features: winners(
      all((model) => model.features),
      ({ name }) => name,
    ),
    constraints: unique(parts.flatMap(({ model }) => model.constraints)),
    pseudocode: all((model) => model.pseudocode),
    diagnostics,
  };
}
