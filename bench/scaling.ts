import { deepStrictEqual } from "node:assert";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unpacked } from "./build.js";
import { RELEASES } from "./inputs.js";
import { armdb, type Figure, race } from "./measure.js";
import { megabytes, peakMemoryOf } from "./memory.js";

const FACTOR = 10;
const LOOK_UP = ["decode", "ESR_EL1", "0x96000045"];

function registerPages(folder: string): Map<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".xml"));
  const pages = files.map((name) => [basename(name), readFileSync(join(folder, name), "utf8")] as const);
  return new Map(pages.filter(([, text]) => text.includes("<register_page")));
}

/** Prefixes registers' names everywhere, so that a copy shares no accessor, rule text or control with another. */
function renamer(pages: Iterable<string>): (page: string, prefix: string) => string {
  const names = [...pages].flatMap((page) => [...page.matchAll(/<reg_short_name>(\w+)/g)].map(([, name]) => name));
  const known = new Set(names);
  return (page, prefix) =>
    page
      .replace(/\b[A-Z]\w+/g, (word) => (known.has(word) || /_EL[0-3]2?$/.test(word) ? prefix + word : word))
      // An accessor keeps its instruction, which may begin a page's name too, as in "DC ZVA".
      .replace(/ accessor="([^" ]+) ?([^"]*)"/g, (_, instruction: string, name: string) => {
        const [plain, own] = [instruction, name || instruction].map((word) => word.replace(prefix, ""));
        return ` accessor="${plain} ${prefix}${own}"`;
      });
}

/** A folder of the pages and of renamed copies, `times` as many in all. The copies keep their encodings. */
function multiplied(pages: ReadonlyMap<string, string>, times: number, parent: string): string {
  const folder = join(parent, `registers-${times}`);
  const renamed = renamer(pages.values());
  mkdirSync(folder);
  for (const [name, page] of pages) {
    writeFileSync(join(folder, name), page);
    for (let copy = 1; copy < times; copy++) writeFileSync(join(folder, `${copy}-${name}`), renamed(page, `K${copy}`));
  }
  return folder;
}

function rowCounts(database: string): number[] {
  const counted = ["registers", "fields", "accessors WHERE is_primary"].map((rows) => `SELECT count(*) n FROM ${rows}`);
  const rows: { n: number }[] = JSON.parse(armdb("--db", database, "sql", "--json", counted.join(" UNION ALL ")));
  return rows.map(({ n }) => n);
}

function growth(work: string, rounds: number, many: string[], usual: string[]): Figure {
  let [manyPeak, usualPeak] = [0, 0];
  const times = race(
    rounds,
    () => (manyPeak = Math.max(manyPeak, peakMemoryOf(...many))),
    () => (usualPeak = Math.max(usualPeak, peakMemoryOf(...usual))),
  );
  const note = `${(manyPeak / usualPeak).toFixed(2)} times the memory (${megabytes(manyPeak)}, ${megabytes(usualPeak)})`;
  return {
    work: `${work}, ${FACTOR} times the registers`,
    baseline: "the usual registers",
    times,
    reach: FACTOR,
    note,
  };
}

export function scaling(database: string): Figure[] {
  const folder = dirname(database);
  const pages = registerPages(unpacked(RELEASES[0] as string, folder));
  const [many, usual] = [join(folder, "many.db"), join(folder, "usual.db")];
  const building = (times: number, file: string): string[] => [
    "build",
    "--quiet",
    multiplied(pages, times, folder),
    "-o",
    file,
  ];
  const built = growth("build", 1, building(FACTOR, many), building(1, usual));
  deepStrictEqual(
    rowCounts(many),
    rowCounts(usual).map((count) => count * FACTOR),
  );
  return [built, growth("decode ESR_EL1", 11, ["--db", many, ...LOOK_UP], ["--db", usual, ...LOOK_UP])];
}
