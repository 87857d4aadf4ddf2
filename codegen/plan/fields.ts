import type { PossibleLayout } from "../../exec/index.js";
import type { Field, Layout } from "../../query/index.js";
import { bitsText, grouped, identifier, Namespace, word } from "../text.js";
import { layoutNames } from "./layout-names.js";
import type { PlannedField, PlannedLayout } from "./types.js";
import { planValues } from "./values.js";

interface Scene {
  readonly possible: PossibleLayout;
  /** Empty for a register's only layout. */
  readonly id: string;
  readonly depth: number;
  /** What is left to decide for this layout and those around it. */
  readonly conditions: readonly string[];
}

interface Place {
  readonly field: Field;
  readonly scene: Scene;
  readonly conditions: readonly string[];
}

export interface FieldOptions {
  isPossible(condition: string | undefined): boolean;
  readonly prose: boolean;
}

const joined = (parts: readonly string[], operator: string): string | undefined =>
  parts.length > 1 ? parts.map((part) => (/^\w+$/.test(part) ? part : `(${part})`)).join(operator) : parts[0];

/** When any of the places exists. */
function conditionOf(places: readonly Place[]): string | undefined {
  const each = places.map(({ conditions }) => joined([...new Set(conditions)], " && "));
  return each.includes(undefined) ? undefined : joined([...new Set(each as string[])], " || ");
}

function scenesOf(
  layouts: readonly PossibleLayout[],
  siblings: readonly Layout[],
  around?: Scene,
  when?: string,
): Scene[] {
  const names = layoutNames(siblings);
  return layouts.flatMap((possible) => {
    const own = around || layouts.length > 1 ? names[siblings.indexOf(possible.layout)] : undefined;
    const scene: Scene = {
      possible,
      id: [around?.id, own].filter(Boolean).join("_"),
      depth: around ? around.depth + 1 : 0,
      conditions: [...(around?.conditions ?? []), when, possible.condition].flatMap((part) => part ?? []),
    };
    const inner = possible.fields.flatMap(({ field, condition, layouts: nested }) =>
      scenesOf(nested, field.layouts, scene, condition),
    );
    return [scene, ...inner];
  });
}

const bitsOf = ({ field }: Place): string => bitsText(field.ranges);
const staysPut = (places: readonly Place[]): boolean => new Set(places.map(bitsOf)).size === 1;

/** The places that keep the plain name: all, if it never moves, or the outermost, if the others only narrow those. */
function plainPlaces(namesakes: readonly [Place, ...Place[]], all: readonly Place[]): readonly Place[] {
  const least = Math.min(...namesakes.map(({ scene }) => scene.depth));
  const outer = namesakes.filter(({ scene }) => scene.depth === least) as [Place, ...Place[]];
  const { mask, name } = outer[0].field;
  // BADDR has moved if another layout has BADDR[47:1] elsewhere.
  const slices = all.filter(
    ({ field, scene }) => field.name?.startsWith(`${name}[`) && namesakes.every((place) => place.scene !== scene),
  );
  const holdsAll = staysPut(outer) && [...namesakes, ...slices].every(({ field }) => (field.mask & ~mask) === 0n);
  return holdsAll ? namesakes.filter((place) => bitsOf(place) === bitsOf(outer[0])) : [];
}

export function planFields(
  layouts: readonly PossibleLayout[],
  siblings: readonly Layout[],
  { isPossible, prose }: FieldOptions,
): { fields: PlannedField[]; layouts: PlannedLayout[] } {
  const scenes = scenesOf(layouts, siblings);
  const places = scenes.flatMap((scene) =>
    scene.possible.fields.flatMap(({ field, condition }): Place[] =>
      field.name === undefined
        ? []
        : [{ field, scene, conditions: [...scene.conditions, ...(condition ? [condition] : [])] }],
    ),
  );
  const naming = new Map<Place, { ownId: string; prefix: string; moves: boolean }>();
  for (const namesakes of grouped(places, ({ field }) => field.name)) {
    const plain = plainPlaces(namesakes, places);
    for (const place of namesakes) {
      const moves = !plain.includes(place);
      const prefix = moves ? place.scene.id : "";
      // Within one layout, only its bits can tell a field from a namesake.
      const neighbours = namesakes.filter((other) => !plain.includes(other) && other.scene.id === prefix);
      const needsBits = moves && (prefix === "" || !staysPut(neighbours));
      naming.set(place, {
        ownId: identifier(`${place.field.name} ${needsBits ? word(bitsOf(place)) : ""}`),
        prefix,
        moves,
      });
    }
  }
  const ids = new Namespace();
  const planned = new Map<Place, PlannedField>();
  for (const alike of grouped(places, (place) => [place.field.name, bitsOf(place), naming.get(place)?.prefix].join())) {
    const [{ field }] = alike;
    const { ownId = "", prefix = "", moves = false } = naming.get(alike[0]) ?? {};
    const made: PlannedField = {
      id: ids.claim(identifier(`${prefix} ${ownId}`)),
      ownId,
      moves,
      field,
      ranges: field.ranges,
      condition: conditionOf(alike),
      description: prose ? (field.title ?? field.description)?.split("\n")[0] : undefined,
      values: planValues(alike.map((place) => place.field) as [Field], isPossible, prose),
    };
    for (const place of alike) planned.set(place, made);
  }
  const fieldsOf = (some: readonly Place[]): PlannedField[] => [
    ...new Set(some.flatMap((place) => planned.get(place) ?? [])),
  ];
  const layoutIds = new Namespace();
  return {
    fields: fieldsOf(places),
    layouts: scenes
      .filter(({ id }) => id !== "")
      .map((scene) => ({
        id: layoutIds.claim(identifier(scene.id)),
        condition: joined(scene.conditions, " && "),
        description: prose ? scene.possible.layout.name : undefined,
        isNested: scene.depth > 0,
        masks: scene.possible.masks,
        fields: fieldsOf(places.filter((place) => place.scene === scene)),
      })),
  };
}
