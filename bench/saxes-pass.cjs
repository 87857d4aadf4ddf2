// The baseline of a build: reads every XML file under the given folders, and parses it with no handlers.
const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { SaxesParser } = require("saxes");

let files = 0;
for (const folder of process.argv.slice(2)) {
  for (const name of readdirSync(folder, { recursive: true }).filter((entry) => entry.endsWith(".xml"))) {
    new SaxesParser().write(readFileSync(join(folder, name), "utf8")).close();
    files++;
  }
}
console.log(files);
