import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, open } from "../../index.js";
import { temporaryFolder } from "./cli.js";

type CleanUp = (action: () => void) => void;

export function folderOf(files: Readonly<Record<string, string>>, cleanUp: CleanUp) {
  const folder = temporaryFolder(cleanUp);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** An open database of these files. `cleanUp` is vitest's afterAll or onTestFinished. */
export async function built(files: Readonly<Record<string, string>>, cleanUp: CleanUp) {
  const folder = folderOf(files, cleanUp);
  const output = join(folder, "test.db");
  await build({ sources: Object.keys(files).map((name) => join(folder, name)), output });
  const db = open(output);
  cleanUp(() => db.close());
  return db;
}
