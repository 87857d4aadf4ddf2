// Derives the row types and the next migration from the tables in db/tables. Run it with `npm run schema`.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { rowTypes } from "./row-types.js";

const options = ["--dialect=sqlite", "--schema=db/tables/index.ts", "--out=db/migrations", ...process.argv.slice(2)];
execFileSync("npx", ["drizzle-kit", "generate", ...options], { stdio: "inherit" });
for (const [file, text] of Object.entries(rowTypes())) writeFileSync(file, text);
execFileSync("npx", ["biome", "format", "--write", ...Object.keys(rowTypes())], { stdio: "inherit" });
