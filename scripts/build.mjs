// Compiles the library, bundles the command line, and builds the starter database. --quick leaves out the library.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { bundleCommandLine, warmUp } from "./bundle/command-line.mjs";

function compileLibrary() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const args = [tsc, "--project", "tsconfig.build.json", "--listEmittedFiles"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) {
    console.error(stdout.replace(/^TSFILE: .*\n/gm, "") + stderr);
    process.exit(1);
  }
  // What is left of a source that was renamed or deleted would otherwise be packed.
  const emitted = new Set([...stdout.matchAll(/^TSFILE: (.+)/gm)].map(([, file]) => resolve(file)));
  const folders = new Set([...emitted].flatMap(ancestorsOf));
  for (const name of readdirSync("dist", { recursive: true })) {
    const path = resolve("dist", name);
    const isWanted = emitted.has(path) || folders.has(path) || /^(bin\b|starter\.db)/.test(name);
    if (!isWanted) rmSync(path, { recursive: true, force: true });
  }
}

const ancestorsOf = (path) => (dirname(path) === path ? [] : [dirname(path), ...ancestorsOf(dirname(path))]);

if (!process.argv.includes("--quick")) compileLibrary();
bundleCommandLine();
warmUp("dist/starter.db");
