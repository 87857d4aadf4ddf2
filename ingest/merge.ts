import { isDeepStrictEqual } from "node:util";
import { type Difference, listOf } from "../schema/compare/differences.js";
import { type ComparedEncoding, compareEncodings } from "../schema/compare/encodings.js";
import { compareRegisters, registerKey } from "../schema/compare/registers.js";
import type { ErratumModel } from "../schema/erratum.js";
import type { InstructionModel } from "../schema/instruction.js";
import type { Diagnostic, FeatureModel, Model, PseudocodeModel, Source } from "../schema/model.js";
import type { BlockModel, RegisterModel } from "../schema/register.js";
import { FORMATS, STATES } from "../schema/vocabulary.js";
import { compareText, groupBy, unique, uniqueBy } from "../support/collections.js";
import { ArmdbError } from "../support/errors.js";
import { type Part, type Reading, type Sourced, titleOf } from "./part.js";
import { Report } from "./report.js";
import { bothConditions } from "./rows/alternatives.js";
import { reconcileInstructions } from "./text/reconcile.js";

export interface Merged {
  readonly sources: readonly Source[];
  readonly registers: readonly Sourced<RegisterModel>[];
  readonly blocks: readonly Sourced<BlockModel>[];
  readonly instructions: readonly Sourced<InstructionModel>[];
  readonly features: readonly Sourced<FeatureModel>[];
  readonly constraints: readonly string[];
  readonly pseudocode: readonly Sourced<PseudocodeModel>[];
  readonly errata: readonly Sourced<ErratumModel>[];
  readonly diagnostics: Diagnostic[];
}

interface Filed {
  readonly file?: string | undefined;
}

/** Where sources differ in these, one of them has wrong bits. They differ in the rest also by how much they say. */
const BIT_ASPECTS = new Set(["bits", "width", "encoding", undefined]);

/** Sources give access in more or less detail, and one may have English where the other has pseudocode. */
function mayAgree(aspect: string | undefined, before = "", after = ""): boolean {
  if (aspect !== "condition") return aspect === "access";
  const words = (text: string, form: RegExp): string => listOf(text.match(form) ?? []);
  const same = (form: RegExp): boolean => words(before, form) === words(after, form);
  return same(/FEAT_\w+/g) && !same(/[A-Za-z]\w*/g);
}

const isRelease = ({ format }: Source): boolean => format === "xml" || format === "json";

function byPrecedence({ source: a }: Part, { source: b }: Part): number {
  return (
    FORMATS.indexOf(a.format) - FORMATS.indexOf(b.format) ||
    compareText(a.name, b.name) ||
    compareText(b.release ?? "", a.release ?? "")
  );
}

function twoReleases(name: string, which: string): ArmdbError {
  return new ArmdbError(
    `the sources hold two releases of ${name} (${which}). Build a database from each, and compare them with \`armdb diff OLD.db NEW.db\``,
  );
}

function refuseTwoReleases(sources: readonly Source[]): void {
  for (const [name, group] of groupBy(sources.filter(isRelease), (source) => source.name)) {
    const releases = unique(group.flatMap(({ release }) => release ?? [])).sort(compareText);
    if (releases.length > 1) throw twoReleases(name, releases.join(" and "));
  }
}

class Merger {
  readonly #parts: readonly Part[];
  readonly #diagnostics: Diagnostic[];

  constructor(parts: readonly Part[], diagnostics: Diagnostic[]) {
    [this.#parts, this.#diagnostics] = [parts, diagnostics];
  }

  /** In order of precedence. */
  all<Item extends Filed>(itemsOf: (model: Model) => readonly Item[]): Sourced<Item>[] {
    return this.#parts.flatMap(({ model, source }) =>
      itemsOf(model)
        .toSorted((a, b) => compareText(a.file ?? "", b.file ?? ""))
        .map((item) => ({ item, source })),
    );
  }

  /** The first of each key, in the order of the keys. What it overrules is reported. */
  winners<Item extends Filed>(
    items: readonly Sourced<Item>[],
    keyOf: (item: Item) => string,
    compare?: (loser: Item, winner: Item) => Difference[],
  ): Sourced<Item>[] {
    return [...groupBy(items, ({ item }) => keyOf(item))]
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, rivals]) => {
        const [first] = rivals as [Sourced<Item>];
        const equals = rivals.filter(({ source, item }) => source === first.source && item.file === first.item.file);
        // Two files of one name have only their contents to put them in order.
        const winner =
          equals.length > 1
            ? (equals.sort((a, b) => compareText(JSON.stringify(a.item), JSON.stringify(b.item)))[0] as Sourced<Item>)
            : first;
        for (const loser of rivals) {
          if (loser === winner || isDeepStrictEqual({ ...loser.item, file: "" }, { ...winner.item, file: "" }))
            continue;
          if (
            loser.source.name === winner.source.name &&
            loser.item.file === winner.item.file &&
            loser.source.format === "xml"
          ) {
            throw twoReleases(winner.source.name, `two versions of ${winner.item.file}`);
          }
          const differences = compare?.(loser.item, winner.item) ?? [];
          this.report(winner, loser, differences);
          if (differences.length === 0 && loser.source.format === winner.source.format) {
            new Report(this.#diagnostics, loser.item.file ?? loser.source.name, key.replace(/^\d /, "").trim()).warning(
              `it is defined twice, and the definition in ${titleOf(winner)} is kept`,
            );
          }
        }
        return winner;
      });
  }

  report(winner: Sourced<Filed>, loser: Sourced<Filed>, differences: readonly Difference[]): void {
    for (const { subject, change, aspect, before, after } of differences) {
      // A source without prose or resets has not said anything different.
      if (change === "changed" && (before === "" || after === "") && !BIT_ASPECTS.has(aspect)) continue;
      const report = new Report(this.#diagnostics, loser.item.file ?? loser.source.name, subject);
      const [kept, other] =
        change === "changed"
          ? [`${aspect} ${after ?? "none"}`, `${before ?? "none"}`]
          : change === "added"
            ? ["it", "none"]
            : ["none", "it"];
      report[mayAgree(aspect, before, after) ? "note" : "warning"](
        `sources disagree: ${titleOf(winner)} has ${kept}, and ${titleOf(loser)} has ${other}. The first is kept`,
      );
    }
  }

  /** Sources divide encodings among pages differently, so these are matched one by one. */
  instructions(): Sourced<InstructionModel>[] {
    const everything = this.all((model) => model.instructions);
    const pageKey = ({ state, id }: InstructionModel): string => `${STATES.indexOf(state)} ${id}`;
    const taken = new Map<string, { page: Sourced<InstructionModel>; encoding: ComparedEncoding }>();
    const kept: Sourced<InstructionModel>[] = [];
    for (const pages of groupBy(
      everything.filter(({ source }) => source.format !== "text"),
      ({ source }) => source.format,
    ).values()) {
      const earlier = new Map(taken);
      for (const page of this.winners(pages, pageKey)) {
        const classes = page.item.classes.map((owner) => ({
          ...owner,
          encodings: owner.encodings.filter((own) => {
            const encoding = { ...own, isa: owner.isa, when: bothConditions(owner.when, own.when) };
            const keys = [
              `${owner.isa} ${own.name}`,
              `${owner.isa} ${own.mnemonic} ${own.mask} ${own.value} ${own.alias !== undefined}`,
            ];
            const rival = keys.map((key) => earlier.get(key)).find(Boolean);
            if (rival)
              this.report(
                rival.page,
                page,
                compareEncodings({ ...encoding, template: rival.encoding.template }, rival.encoding, {
                  kind: "encoding",
                  subject: own.name,
                }),
              );
            else for (const key of keys) taken.set(key, { page, encoding });
            return !rival;
          }),
        }));
        const count = (all: typeof classes): number => all.flatMap(({ encodings }) => encodings).length;
        if (count(classes) === count(page.item.classes)) kept.push(page);
        else if (count(classes) > 0)
          kept.push({
            ...page,
            item: { ...page.item, classes: classes.filter(({ encodings }) => encodings.length > 0) },
          });
      }
    }
    const all = reconcileInstructions(
      everything.filter(({ source }) => source.format === "text"),
      kept,
      this.#diagnostics,
    );
    return all.sort((a, b) => compareText(pageKey(a.item), pageKey(b.item)));
  }
}

/** Joins sources by their precedence: the user's own definitions, then XML, JSON and page text. Their order plays no part. */
export function merge({ parts: given, diagnostics }: Reading): Merged {
  const parts = given.toSorted(byPrecedence);
  const sources = parts.map(({ source }) => source);
  refuseTwoReleases(sources);
  const merger = new Merger(parts, diagnostics);
  return {
    sources,
    registers: merger.winners(
      merger.all((model) => model.registers),
      registerKey,
      compareRegisters,
    ),
    blocks: merger.winners(
      merger.all((model) => model.blocks),
      ({ name }) => name,
    ),
    instructions: merger.instructions(),
    features: merger.winners(
      merger.all((model) => model.features),
      ({ name }) => name,
    ),
    constraints: unique(parts.flatMap(({ model }) => model.constraints.toSorted(compareText))),
    pseudocode: uniqueBy(
      merger.all((model) => model.pseudocode),
      ({ item }) => item.text,
    ),
    errata: merger.winners(
      merger.all((model) => model.errata),
      ({ id, document }) => `${document} ${id}`,
    ),
    diagnostics,
  };
}
