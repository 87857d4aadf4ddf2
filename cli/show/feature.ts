import type { Feature, SharedDeclaration } from "../../query/index.js";
import { groupBy, unique } from "../../support/collections.js";
import { bold, section, wrap } from "../output.js";
import { labelled, type Page, sourceText } from "./page.js";

const USE_TITLES: Readonly<Record<string, string>> = {
  register: "Registers",
  layout: "Layouts",
  field: "Fields",
  value: "Field values",
  access: "Access rules",
  encoding: "Encodings",
  instruction: "Instructions' pseudocode",
  function: "Shared pseudocode",
};

export function featurePage(feature: Feature, full: boolean): Page {
  const list = (items: readonly string[]): string[] => items.flatMap((item) => wrap(item, "  ", 6));
  const needs = feature.constraints.filter((constraint) => constraint.startsWith(`${feature.name} ==> `));
  const uses = (): string[] =>
    [...groupBy(feature.uses, ({ kind }) => kind)].flatMap(([kind, group]) => {
      const direct = unique(group.filter(({ via }) => via === undefined).map(({ subject }) => subject));
      const indirect = [
        ...groupBy(
          group.filter(({ via }) => via !== undefined),
          ({ via }) => via,
        ),
      ].flatMap(([via, through]) => {
        const subjects = unique(through.map(({ subject }) => subject));
        return wrap(
          `through ${via}(): ${full || subjects.length <= 40 ? subjects.join(", ") : `${subjects.length} of them, which --full lists`}`,
          "  ",
          4,
        );
      });
      return section(USE_TITLES[kind] ?? kind, [
        ...(direct.length > 0 ? wrap(direct.join(", "), "  ") : []),
        ...indirect,
      ]);
    });
  const lines = (): string[] => [
    bold(feature.name),
    ...labelled({
      Purpose: feature.description,
      Source:
        sourceText(feature) ??
        "what it needs and how to detect it are in Arm's Features.json, which this database lacks",
    }),
    ...section("Needs", list(needs.map((constraint) => constraint.slice(feature.name.length + 5)))),
    ...section("Other constraints", list(feature.constraints.filter((constraint) => !needs.includes(constraint)))),
    ...section("Detection", list(feature.identification)),
    ...uses(),
  ];
  return { kind: "feature", data: feature, lines };
}

export function declarationPage(declarations: readonly SharedDeclaration[]): Page {
  const [first] = declarations as [SharedDeclaration];
  const lines = (): string[] => [
    bold(first.name),
    ...labelled({ Section: first.section, Source: sourceText(first) }),
    ...unique(declarations.map(({ text }) => text)).flatMap((text) => ["", text]),
  ];
  return { kind: "function", data: { name: first.name, declarations }, lines };
}
