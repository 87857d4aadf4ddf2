// Starts the smallest bundle that has the command, from V8's code cache, which saves compiling it on every run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The bundler gives these, largest first. Each has the commands that it lists, and those of the bundles after it. */
declare const BUNDLES: readonly Readonly<{ name: string; commands: readonly string[] }>[];

const wanted = BUNDLES.find(({ commands }) => commands.some((command) => process.argv.includes(command, 2)));
const stem = join(__dirname, (wanted ?? BUNDLES.at(-1))?.name ?? "");
const [bundle, cache] = [`${stem}.cjs`, `${stem}.cache`];

/** V8 ignores a cache that another version of it made. */
function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(bundle, "utf8"), { filename: bundle, cachedData: readCache() });
// The build runs a few commands this way, and each adds the functions that it called.
if (process.env.ARMDB_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, bundle);
