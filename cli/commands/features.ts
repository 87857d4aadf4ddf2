import { type Options, openDatabase, profileOf } from "../options.js";
import { printJson, printLines, section, wrap } from "../output.js";

export function run(options: Options): void {
  const db = openDatabase(options);
  const profile = profileOf(db, options);
  const sets = db.features(profile);
  if (options.json) {
    printJson({ ...sets, notes: profile.notes, warnings: profile.warnings });
    return;
  }
  const list = (title: string, names: readonly string[]): string[] =>
    section(`${title} (${names.length})`, names.length > 0 ? wrap(names.join(" "), "  ") : []);
  const notes = section(
    "Notes",
    profile.notes.flatMap((note) => wrap(note, "  ", 4)),
  );
  printLines(
    [
      ...list("Present", sets.present),
      ...list("Absent", sets.absent),
      ...list("Unknown", sets.unknown),
      ...notes,
    ].slice(1),
  );
}
