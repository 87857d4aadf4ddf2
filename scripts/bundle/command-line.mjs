// A bundle, started from V8's code cache, is ready far sooner than a hundred modules.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

const BIN = "dist/bin/armdb.cjs";

/** Every command loads these. package.json pins better-sqlite3, so that this copy matches the installed add-on. */
const BUNDLED = ["commander", "better-sqlite3"];

/** A small bundle loads sooner, so each leaves out the commands of those before it. */
const BUNDLES = [
  { name: "sources", commands: ["build", "gen", "diff"] },
  { name: "instructions", commands: ["exec", "run", "asm", "disasm"] },
  { name: "registers", commands: [] },
];

const WARM_UP = [
  ["build", "--quiet"],
  ["disasm", "0x64e94840"],
  ["exec", "0x64e94840"],
  ["exec", "0x6589a000"],
  ["decode", "ESR_EL1", "0x96000045"],
];

const PROLOGUE = `(function (require, __filename) {
"use strict";
const moduleUrl = require("node:url").pathToFileURL(__filename).href;`;

export function bundleCommandLine() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const licences = BUNDLED.map((name) => `/* ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`);
  const options = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };
  for (const [at, { name }] of BUNDLES.entries()) {
    const leftOut = BUNDLES.slice(0, at).flatMap(({ commands }) => commands.map((each) => `*/commands/${each}.js`));
    rmSync(`dist/bin/${name}.cache`, { force: true });
    buildSync({
      ...options,
      entryPoints: ["cli/main.ts"],
      outfile: `dist/bin/${name}.cjs`,
      external: [...Object.keys(dependencies).filter((each) => !BUNDLED.includes(each)), ...leftOut],
      alias: { "node:child_process": "./scripts/bundle/nothing.cjs", bindings: "./scripts/bundle/sqlite-addon.cjs" },
      banner: { js: PROLOGUE },
      footer: { js: ["})", ...licences].join("\n") },
      define: { "import.meta.url": "moduleUrl" },
      supported: { "dynamic-import": false },
    });
  }
  buildSync({
    ...options,
    entryPoints: ["cli/launcher.ts"],
    outfile: BIN,
    banner: { js: "#!/usr/bin/env node" },
    define: { BUNDLES: JSON.stringify(BUNDLES) },
  });
  chmodSync(BIN, 0o755);
}

/** Builds the starter database, and fills the code caches by using it. */
export function warmUp(database) {
  const options = { env: { ...process.env, ARMDB_WRITE_CODE_CACHE: "1" }, stdio: ["ignore", "ignore", "inherit"] };
  for (const command of WARM_UP) execFileSync(process.execPath, [BIN, "--db", database, ...command], options);
}
