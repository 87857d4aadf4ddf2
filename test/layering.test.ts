import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { rowTypes } from "../scripts/row-types.js";

const LAYERS = ["support", "asl", "schema", "db", "ingest", "query", "exec", "codegen", "cli"];
const layerOf = (path: string) => path.split("/")[0] ?? "";

const imports = LAYERS.filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/\b(?:from |import ?\(?)"(\.[^"]+)"/g)].map(([, path = ""]) => ({
      file,
      target: join(dirname(file), path),
    })),
  )
  .filter(({ file, target }) => layerOf(file) !== layerOf(target));

it("a folder imports only from lower layers", () => {
  expect(imports.length).toBeGreaterThan(100);
  const allowed = (from: string, to: string) =>
    LAYERS.slice(0, LAYERS.indexOf(from)).includes(to) || (from === "cli" && to === "index.js");
  expect(imports.filter(({ file, target }) => !allowed(layerOf(file), layerOf(target)))).toEqual([]);
});

it("only the command line and the entry point import ingestion", () => {
  expect(imports.filter(({ file, target }) => layerOf(target) === "ingest" && layerOf(file) !== "cli")).toEqual([]);
});

it("generators use the public API alone", () => {
  const entries = ["query/index.js", "exec/index.js"];
  expect(imports.filter(({ file, target }) => layerOf(file) === "codegen" && !entries.includes(target))).toEqual([]);
});

it("the row types are those of the tables", () => {
  // The formatter breaks a long union into lines, each of which starts with a bar.
  const squeezed = (text: string) => text.replace(/\s+/g, "").replaceAll(":|", ":");
  // Node lists a module's exports by name, and vitest in the order written.
  const rows = (text: string) =>
    squeezed(text)
      .match(/\w+:\{[^{}]*\}/g)
      ?.toSorted() ?? [text];
  for (const [file, text] of Object.entries(rowTypes())) expect(rows(readFileSync(file, "utf8"))).toEqual(rows(text));
});
