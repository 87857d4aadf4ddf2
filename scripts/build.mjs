// Compiles the library, bundles the command line, and builds the starter database. --quick leaves out the library.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { buildSync } from "esbuild";

const BIN = "dist/bin/armdb.cjs";
const WARM_UP = [
  ["decode", "ESR_EL1", "0x96000045"],
  ["access", "MRS PMSEVFR_EL1", "--el", "1"],
  ["disasm", "0x64e94840"],
  ["exec", "0x64e94840"],
];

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

// One CommonJS file starts far sooner than a hundred modules.
const options = { bundle: true, packages: "external", platform: "node", target: "node20", logLevel: "warning" };
rmSync("dist/bin/program.cache", { force: true });
buildSync({
  ...options,
  entryPoints: ["cli/main.ts"],
  outfile: "dist/bin/program.cjs",
  banner: { js: '"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { "import.meta.url": "moduleUrl" },
  supported: { "dynamic-import": false },
});
buildSync({ ...options, entryPoints: ["cli/launcher.ts"], outfile: BIN, banner: { js: "#!/usr/bin/env node" } });
chmodSync(BIN, 0o755);

execFileSync(process.execPath, [BIN, "build", "--quiet", "-o", "dist/starter.db"], { stdio: "inherit" });
for (const command of WARM_UP) {
  const env = { ...process.env, ARMDB_WRITE_CODE_CACHE: "1" };
  execFileSync(process.execPath, [BIN, "--db", "dist/starter.db", ...command], { env });
}
