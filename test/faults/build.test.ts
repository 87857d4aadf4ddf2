import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { build, open } from "../../index.js";
import { armdb, BIN, temporaryFolder } from "../support/cli.js";
import { native, STARTER, times } from "./support.js";

/** A folder with a database, and elsewhere a source that takes a while to write. */
function setUp() {
  const [folder, source] = [temporaryFolder(onTestFinished), join(temporaryFolder(onTestFinished), "many.json")];
  const accessors = [{ instruction: "MRS", encoding: { op0: 3 }, rules: "Undefined();" }];
  const registers = times(3, (at) => ({ name: `R${at}_<n>`, array: { variable: "n", from: 0, to: 4000 }, accessors }));
  writeFileSync(source, native({ registers }));
  const output = join(folder, "arm.db");
  copyFileSync(STARTER, output);
  const before = readFileSync(output);
  return { folder, source, output, isWhole: () => readFileSync(output).equals(before) };
}

it("a build that is killed while it writes leaves the old database, and the next build tidies up", async () => {
  const { folder, source, output, isWhole } = setUp();
  const child = spawn(process.execPath, [BIN, "build", source, "-o", output], { stdio: "ignore" });
  const ended = once(child, "exit");
  const unfinished = `${output}.building-${child.pid}`;
  while (child.exitCode === null && !statSync(unfinished, { throwIfNoEntry: false })) await pause(1);
  child.kill("SIGKILL");
  expect(await ended).toEqual([null, "SIGKILL"]);
  expect([isWhole(), readdirSync(folder).length]).toEqual([true, 2]);
  expect(armdb(["--db", unfinished, "check"]).stderr).toMatch(/not an armdb database/);
  await build({ output });
  expect(readdirSync(folder)).toEqual(["arm.db"]);
});

it.skipIf(process.platform === "win32").each([0, 8, 1000])(
  "a build with room for %i blocks says so, and leaves the old database and nothing else",
  (blocks) => {
    const { folder, output, isWhole } = setUp();
    const command = [`ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, BIN, "build", "-q", "-o", output];
    const { status, stderr } = spawnSync("sh", ["-c", ...command], { encoding: "utf8" });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^armdb: .*arm\.db: .*disk is full\. Nothing was replaced\n$/),
    ]);
    expect([isWhole(), readdirSync(folder)]).toEqual([true, ["arm.db"]]);
  },
);

it("a reader keeps the database that it opened across a rebuild, in look-ups and in SQL", async () => {
  const { source, output } = setUp();
  const before = open(output);
  await build({ sources: [source], output });
  const after = open(output);
  onTestFinished(() => [before, after].forEach((db) => void db.close()));
  const query = "SELECT name FROM registers WHERE name = 'FPCR'";
  expect([before.findRegister("FPCR")?.name, before.sql(query)]).toEqual(["FPCR", [{ name: "FPCR" }]]);
  expect([after.findRegister("FPCR"), after.sql(query)]).toEqual([undefined, []]);
});

it("the same sources give the same bytes, whatever their order, place, locale and time zone", () => {
  const [first, second] = [1, -1].map((order) => {
    const cwd = temporaryFolder(onTestFinished);
    cpSync("ingest/starter", cwd, { recursive: true });
    const sources = readdirSync(cwd).sort((a, b) => order * a.localeCompare(b));
    const env = order > 0 ? { LC_ALL: "C", TZ: "UTC" } : { LC_ALL: "tr_TR.UTF-8", TZ: "Asia/Tokyo" };
    expect(armdb(["build", ...sources, "-o", "out.db"], { cwd, env }).status).toBe(0);
    return readFileSync(join(cwd, "out.db"));
  });
  expect(first?.length).toBeGreaterThan(500_000);
  expect(first?.equals(second as Buffer)).toBe(true);
});
