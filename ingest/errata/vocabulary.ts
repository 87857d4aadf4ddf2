import type { ErratumSection } from "../../schema/erratum.js";
import type { LayoutModel } from "../../schema/register.js";
import type { ExecutionState } from "../../schema/vocabulary.js";
import { cached, unique } from "../../support/collections.js";
import type { Merged } from "../merge.js";
import { pageOfSection, stateOfSection } from "./sections.js";

export interface KnownRegister {
  readonly name: string;
  readonly state: ExecutionState | undefined;
  /** Absent when no source describes the register. */
  readonly fields?: (() => readonly string[]) | undefined;
}

/** What is left of a name once the usual damage is set aside: `HCR EL2`, `CTR_ELO`, `L1lp`, `AArch64.X`. */
export const blurred = (name: string): string =>
  name
    .replace(/[ .]/g, "_")
    .replace(/(?<=\d)l/g, "I")
    .toUpperCase()
    .replaceAll("O", "0");

/** Things by their names, exact or damaged. */
class Index<Item> {
  readonly #byKey = new Map<string, { name: string; item: Item }[]>();

  add(name: string, item: Item): void {
    cached(this.#byKey, blurred(name), () => []).push({ name, item });
  }

  /** Nothing where a damaged spelling fits two names. */
  find(written: string): Item[] {
    const near = this.#byKey.get(blurred(written)) ?? [];
    const exact = near.filter(({ name }) => name === written);
    const found = exact.length > 0 ? exact : near;
    return unique(found.map(({ name }) => name.toUpperCase())).length === 1 ? found.map(({ item }) => item) : [];
  }
}

const fieldNames = (layouts: readonly LayoutModel[]): string[] =>
  layouts.flatMap(({ fields }) =>
    fields.flatMap((field) => [field.name ?? [], field.elementOf ?? [], fieldNames(field.layouts)].flat()),
  );

/** The names that entries can refer to: those of the sources, and then those that the entries spell out clearly. */
export class Vocabulary {
  readonly features = new Index<string>();
  readonly functions = new Index<string>();
  readonly mnemonics = new Map<string, Set<ExecutionState>>();
  readonly #registers = new Index<KnownRegister>();
  readonly #byLongName = new Map<string, KnownRegister[]>();
  readonly #headings = new Map<string, string>();

  constructor(merged: Merged, functions: readonly string[]) {
    for (const { item } of merged.registers) {
      const known = { name: item.name, state: item.state, fields: () => fieldNames(item.layouts) };
      for (const name of unique([item.name, ...item.name.split(", ")])) this.#registers.add(name, known);
      if (item.longName) cached(this.#byLongName, `${item.state} ${item.longName}`, () => []).push(known);
    }
    for (const { item } of merged.instructions) {
      const encoded = item.classes.flatMap(({ encodings }) => encodings.map(({ mnemonic }) => mnemonic));
      this.#addMnemonics([...encoded, ...item.name.replace(/ \(.*/, "").split(", ")], item.state);
    }
    for (const name of unique(functions)) this.functions.add(name, name);
    // Without Features.json, the features are those that the sources test or describe.
    const features = [merged.features, merged.registers, merged.instructions, merged.pseudocode].flatMap((items) =>
      unique(items.flatMap(({ item }) => unique(JSON.stringify(item).match(/\bFEAT_\w+/g) ?? []))),
    );
    for (const name of unique(features)) this.features.add(name, name);
    this.#learn(
      merged.errata.flatMap(({ item }) => item.sections),
      merged.errata.map(({ item }) => item.text ?? "").join("\n"),
    );
  }

  #addMnemonics(mnemonics: readonly string[], state: ExecutionState): void {
    for (const mnemonic of mnemonics) cached(this.mnemonics, mnemonic, () => new Set()).add(state);
  }

  #learn(sections: readonly ErratumSection[], text: string): void {
    for (const page of sections.map(pageOfSection))
      if (page?.kind === "register") this.#headings.set(page.longName, page.name);
    for (const section of sections) {
      const [page, register] = [pageOfSection(section), this.registerOfSection(section)];
      if (page?.kind === "instruction") this.#addMnemonics(page.mnemonics, stateOfSection(section.number) ?? "AArch64");
      if (register && this.#registers.find(register.name).length === 0)
        for (const name of unique([register.name, ...register.name.split(", ")])) this.#registers.add(name, register);
    }
    // A final O may be a misread 0, so such a name is no evidence.
    for (const [, stem, level = ""] of text.matchAll(
      /(?<![\w>]|\bID )([A-Z](?:[A-Z\d_]|<[a-z]>)*)(?<!O)_EL([0-3O]|[01O]2)\b(?!\[[a-z])/g,
    )) {
      const name = `${stem}_EL${level.replace("O", "0")}`;
      if (!this.register(name)) this.#registers.add(name, { name, state: undefined });
    }
    for (const name of unique(text.match(/\bFEAT_\w+\b(?! \d)/g) ?? []))
      if (!/[A-Z\d](is|are|and|or)$/.test(name) && this.features.find(name).length === 0) this.features.add(name, name);
  }

  /** The register of this name, in the preferred state if it is in several. */
  register(written: string, preferred?: ExecutionState): KnownRegister | undefined {
    const found = this.#registers.find(written);
    return found.find(({ state }) => state === preferred) ?? found[0];
  }

  /** The register or system instruction whose page a section is. */
  registerOfSection(section: ErratumSection): KnownRegister | undefined {
    const page = pageOfSection(section);
    if (page?.kind !== "register") return undefined;
    const state = stateOfSection(section.number);
    const named = this.#registers.find(page.name.split(", ")[0] ?? "").find((known) => known.state === state);
    if (named) return named;
    if (!page.name.endsWith("O") || !page.longName.endsWith(" 0")) return { name: page.name, state };
    // The long name ends in 0, so the name is damaged. The sources or the next register of the series give it.
    const [described, other] = this.#byLongName.get(`${state} ${page.longName}`) ?? [];
    const sibling = this.#headings.get(page.longName.replace(/0$/, "1"));
    const name = (sibling?.endsWith("1") ? sibling : page.name).replace(/.$/, "0");
    return described && !other ? described : { name, state };
  }
}
