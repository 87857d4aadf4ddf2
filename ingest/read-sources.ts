import { readdirSync, readFileSync } from "node:fs";
import { type Diagnostic, type Model, modelSchema } from "../schema/model.js";
import { groupBy } from "../support/collections.js";
import { ArmdbError } from "../support/errors.js";
import { packageFile } from "../support/package-file.js";
import { FileFinder } from "./inputs/files.js";
import type { Part, Reading } from "./part.js";
import { readFile } from "./read-file.js";
import { Report } from "./report.js";

export const starterFolder = (): string => packageFile("ingest", "starter");

function prelude(): Part {
  const folder = packageFile("ingest", "prelude");
  const pseudocode = readdirSync(folder)
    .sort()
    .map((file) => ({
      text: readFileSync(`${folder}/${file}`, "utf8"),
      file,
      section: `prelude/${file.replace(".asl", "")}`,
    }));
  return {
    source: { name: "armdb prelude", format: "prelude", licence: "MIT" },
    model: modelSchema.parse({ armdb: 1, pseudocode }),
  };
}

/** Joins the files of each source into one part. */
function joined(files: readonly Part[]): Part[] {
  return [...groupBy(files, ({ source }) => `${source.format} ${source.name} ${source.release}`).values()].map(
    (group) => {
      const [{ source, model: first }] = group as [Part];
      const lists = Object.keys(first).filter((key) => Array.isArray(first[key as keyof Model]));
      const model = Object.fromEntries(
        lists.map((key) => [key, group.flatMap((part) => part.model[key as keyof Model] as unknown[])]),
      );
      return { source, model: { ...first, ...model } };
    },
  );
}

export async function readSources(
  paths: readonly string[],
  onFile?: (path: string, count: number) => void,
): Promise<Reading> {
  const diagnostics: Diagnostic[] = [];
  const finder = new FileFinder((path, message) => new Report(diagnostics, path).note(message));
  const files: Part[] = [];
  for (const path of paths) {
    const repeatsBefore = finder.repeats;
    let read = 0;
    for (const file of finder.find(path)) {
      const report = new Report(diagnostics, file.name);
      const part = await readFile(file, report);
      if (typeof part === "object") {
        files.push(part);
        read++;
        onFile?.(path, read);
      } else if (part === undefined) report.warning("the file is skipped: it is in no format that armdb reads");
    }
    if (read === 0 && finder.repeats === repeatsBefore)
      throw new ArmdbError(
        `${path}: it holds nothing that armdb reads: Arm's XML or JSON, page text, or the native format (which begins "armdb: 1")`,
      );
  }
  return { parts: [...joined(files), prelude()], diagnostics };
}
