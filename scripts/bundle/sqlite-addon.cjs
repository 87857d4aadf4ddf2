// Stands for the package `bindings`, which would search from the bundle, not from where better-sqlite3 is installed.
const { existsSync } = require("node:fs");
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");

module.exports = (name) => {
  const load = createRequire(__filename);
  const manifest = load.resolve("better-sqlite3/package.json");
  const usual = join(dirname(manifest), "build", "Release", name);
  if (existsSync(usual)) return load(usual);
  return createRequire(manifest)("bindings")({ bindings: name, module_root: dirname(manifest) });
};
