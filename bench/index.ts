// Prints each figure beside its baseline from the same run. `npm run bench -- programs` runs one group.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { accessors } from "./accessors.js";
import { build } from "./build.js";
import { disassembly } from "./disassembly.js";
import { RELEASES } from "./inputs.js";
import { armdb, type Figure } from "./measure.js";
import { programs } from "./programs.js";
import { scaling } from "./scaling.js";
import { startUp } from "./start-up.js";

const GROUPS: Record<string, (database: string) => Figure[] | Promise<Figure[]>> = {
  build,
  startUp,
  accessors,
  disassembly,
  programs,
  scaling,
};

function duration(seconds: number): string {
  const [unit, size] =
    seconds >= 1 ? ["s", 1] : seconds >= 1e-3 ? ["ms", 1e-3] : seconds >= 1e-6 ? ["µs", 1e-6] : ["ns", 1e-9];
  return `${(seconds / size).toPrecision(3)} ${unit}`;
}

const ratio = (value: number, asSpeed: boolean): string =>
  asSpeed ? `${(1 / value).toFixed(1)} times as fast` : `${value.toFixed(2)} times the time`;

function row({ work, baseline, times: [own, other], reach, note }: Figure): string {
  const verdict = `${ratio(reach, reach < 1)}: ${own / other <= reach ? "reached" : "missed"}`;
  const measured = [ratio(own / other, reach < 1), note].filter(Boolean).join(", ");
  return `| ${work} | ${duration(own)} | ${baseline} | ${duration(other)} | ${measured} | ${verdict} |`;
}

const wanted = process.argv.slice(2);
const problem =
  RELEASES.filter((path) => !existsSync(path)).map((path) => `${path} is missing`)[0] ??
  wanted.filter((name) => !Object.hasOwn(GROUPS, name)).map((name) => `${name} is none of ${Object.keys(GROUPS)}`)[0];
if (problem) {
  console.error(`bench: ${problem}`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "armdb-bench-"));
try {
  const database = join(folder, "arm.db");
  armdb("build", "--quiet", ...RELEASES, "-o", database);
  console.log("| work | armdb | baseline | its time | ratio | target |\n|---|---|---|---|---|---|");
  for (const [name, measure] of Object.entries(GROUPS))
    if (wanted.length === 0 || wanted.includes(name))
      for (const figure of await measure(database)) console.log(row(figure));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
