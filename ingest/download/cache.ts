import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { ArmdbError, codeOf, describeSystemError } from "../../support/errors.js";

export function defaultCacheFolder({ ARMDB_CACHE, XDG_CACHE_HOME = "" }: NodeJS.ProcessEnv): string {
  // The XDG specification has a relative path ignored.
  return ARMDB_CACHE || join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache"), "armdb");
}

function unusable(path: string, error: unknown): ArmdbError {
  const cause = codeOf(error) === "EEXIST" ? "it is not a folder" : describeSystemError(error);
  return new ArmdbError(`${path}: ${cause}. Choose another cache with --cache or ARMDB_CACHE`);
}

export function readCached(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw unusable(path, error);
  }
}

/** Fails before a download, not after it. */
export function prepareCache(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw unusable(folder, error);
  }
}

/** The file appears in one step, so a build that runs at the same time never sees a part of it. */
export function store(path: string, bytes: Buffer): void {
  const temporary = `${path}.part-${process.pid}`;
  try {
    writeFileSync(temporary, bytes);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw unusable(path, error);
  }
}
