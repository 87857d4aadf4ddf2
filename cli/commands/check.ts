import { checkConsistency } from "../../query/index.js";
import { SEVERITIES } from "../../schema/vocabulary.js";
import { type Options, openDatabase } from "../options.js";
import { printJson, printLines, wrap, yellow } from "../output.js";

export function run(options: Options & { all?: boolean }): void {
  const db = openDatabase(options);
  const found = [...checkConsistency(db), ...db.diagnostics()];
  const bySeverity = SEVERITIES.map((severity) => found.filter((diagnostic) => diagnostic.severity === severity));
  if (found.some(({ severity }) => severity === "error")) process.exitCode = 1;
  if (options.json) {
    printJson(bySeverity.flat());
    return;
  }
  const hidesNotes = !options.all && (bySeverity[2]?.length ?? 0) > 200;
  const shown = bySeverity.slice(0, hidesNotes ? 2 : 3).flat();
  const counts = SEVERITIES.map(
    (severity, at) => `${bySeverity[at]?.length} ${severity}${bySeverity[at]?.length === 1 ? "" : "s"}`,
  );
  printLines([
    ...shown.flatMap(({ severity, source, subject, message }) =>
      wrap(`${source}: ${subject === source ? "" : `${subject}: `}${message}`, `${yellow(severity)}: `, 2),
    ),
    ...wrap(counts.join(", ") + (hidesNotes ? " (--all lists the notes)" : "")),
  ]);
}
