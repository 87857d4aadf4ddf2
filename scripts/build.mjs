// Compiles the library, bundles the command line, and builds the starter database.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

if (!process.argv.includes("--quick")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}

// One CommonJS file starts far sooner than a hundred modules.
buildSync({
  entryPoints: ["cli/main.ts"],
  outfile: "dist/bin/armdb.cjs",
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  format: "cjs",
  banner: {
    js: '#!/usr/bin/env node\n"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  define: { "import.meta.url": "moduleUrl" },
  logLevel: "warning",
});
chmodSync("dist/bin/armdb.cjs", 0o755);

execFileSync(process.execPath, ["dist/bin/armdb.cjs", "build", "--quiet", "-o", "dist/starter.db"], {
  stdio: "inherit",
});
