import { type Difference, diff } from "../../query/index.js";
import { groupBy } from "../../support/collections.js";
import { type Options, openDatabase } from "../options.js";
import { print, printJson, printLines, section, wrap } from "../output.js";

const SIGNS = { added: "+", removed: "-", changed: "~" };

const titleOf = ({ subject, state }: Difference): string =>
  state === "AArch64" || state === "A64" || state === undefined ? subject : `${subject} (${state})`;

function subjectsOf(alike: readonly Difference[]): string {
  if (alike[0]?.kind !== "rule") return alike.map(titleOf).join(", ");
  const levels = (group: Difference[]): string => group.map(({ aspect }) => aspect).join("/");
  return [...groupBy(alike, titleOf)].map(([title, group]) => `${title} at ${levels(group)}`).join(", ");
}

/** One change, and everything that it was made to. */
function lines(alike: Difference[]): string[] {
  const [{ kind, change, aspect, before, after }] = alike as [Difference];
  const [lead, subjects] = [`${SIGNS[change]} `, subjectsOf(alike)];
  if (aspect === undefined) return [`${lead}${subjects} ${after ?? before ?? ""}`.trimEnd()];
  if (kind !== "rule") return [...wrap(subjects, lead), `    ${aspect}: ${before || "none"} → ${after || "none"}`];
  const side = (sign: string, text = ""): string[] =>
    text.split("\n").flatMap((line) => (line ? [`    ${sign} ${line}`] : []));
  return [...wrap(subjects, lead), ...side("-", before), ...side("+", after)];
}

function likeness(difference: Difference): unknown {
  const { kind, change, aspect, before, after } = difference;
  return aspect === undefined ? difference : JSON.stringify([change, kind !== "rule" && aspect, before, after]);
}

export function run(older: string, newer: string, options: Options): void {
  const differences = diff(openDatabase({ db: older }), openDatabase({ db: newer }));
  if (options.json) printJson(differences);
  else if (differences.length === 0) print("no differences");
  else {
    const sections = [...groupBy(differences, ({ kind }) => kind)].flatMap(([kind, group]) => {
      const counts = [...groupBy(group, ({ change }) => change)].map(([change, { length }]) => `${length} ${change}`);
      return section(`${kind}s: ${counts.join(", ")}`, [...groupBy(group, likeness).values()].flatMap(lines));
    });
    printLines(sections.slice(1));
  }
}
