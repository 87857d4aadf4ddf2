// Starts the bundled command line from V8's code cache, which saves compiling it on every run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const bundle = join(__dirname, "program.cjs");
const cache = join(__dirname, "program.cache");

/** V8 ignores a cache that another version of it made. */
function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

const script = new Script(`(function (require, __filename) {${readFileSync(bundle, "utf8")}\n})`, {
  filename: bundle,
  cachedData: readCache(),
});
// The build runs a few commands this way, and each adds the functions that it called.
if (process.env.ARMDB_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, bundle);
