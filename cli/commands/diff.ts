import { type Difference, diff, open } from "../../query/index.js";
import { groupBy } from "../../support/collections.js";
import type { Options } from "../options.js";
import { bold, dim, print, printJson, printLines, section } from "../output.js";

const SIGNS = { added: "+", removed: "-", changed: "~" };

function lines({ change, subject, state, aspect, before, after }: Difference): string[] {
  const title = `${SIGNS[change]} ${bold(subject)}${state === "AArch64" || state === "A64" || state === undefined ? "" : dim(` (${state})`)}`;
  if (aspect === undefined) return [`${title} ${after ?? before ?? ""}`.trimEnd()];
  if (!aspect.startsWith("EL")) return [`${title} ${aspect}: ${before || "none"} → ${after || "none"}`];
  const side = (sign: string, text = ""): string[] =>
    text
      .split("\n")
      .filter(Boolean)
      .map((line) => `    ${sign} ${line}`);
  return [`${title} at ${aspect}`, ...side("-", before), ...side("+", after)];
}

export function run(older: string, newer: string, options: Options): void {
  const differences = diff(open(older), open(newer));
  if (options.json) printJson(differences);
  else if (differences.length === 0) print("no differences");
  else {
    const groups = [...groupBy(differences, ({ kind }) => kind)];
    const counts = (group: Difference[]): string =>
      [...groupBy(group, ({ change }) => change)].map(([change, alike]) => `${alike.length} ${change}`).join(", ");
    printLines(groups.flatMap(([kind, group]) => section(`${kind}s: ${counts(group)}`, group.flatMap(lines))).slice(1));
  }
}
