import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const BIN = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.armdb);

/** Runs the built command line. */
export function armdb(args: string[], { input = "", cwd = tmpdir(), env = {} } = {}) {
  const { ARMDB, NO_COLOR, FORCE_COLOR, COLUMNS, ...inherited } = process.env;
  return spawnSync(process.execPath, [BIN, ...args], {
    input,
    cwd,
    env: { ...inherited, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
}

export function armdbJson(args: string[]) {
  const { status, stdout, stderr } = armdb([...args, "--json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** A folder that `cleanUp` (vitest's afterAll or onTestFinished) removes. */
export function temporaryFolder(cleanUp: (action: () => void) => void) {
  const folder = mkdtempSync(join(tmpdir(), "armdb-"));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
