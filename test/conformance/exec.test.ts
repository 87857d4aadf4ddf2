import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BIN, temporaryFolder } from "../support/cli.js";
import { type Answer, CAUSES, type Disagreement } from "../support/exec-causes.js";
import { databaseOf, hasShared, shared } from "../support/shared.js";

const VECTORS = shared("vectors/exec.jsonl.gz");

interface Line {
  memory?: { address: string; bytes: string }[];
  state?: { vl: number; registers: Record<string, string> };
  word?: string;
  note?: string;
  expect?: Answer;
  got?: Answer;
}

const linesOf = (text: string): Line[] =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

function loader(memory: NonNullable<Line["memory"]>): Disagreement["load"] {
  return (wide, count) => {
    for (const { address, bytes } of memory) {
      const at = 2 * Number(BigInt.asUintN(64, wide) - BigInt(address));
      if (at >= 0 && at + 2 * count <= bytes.length)
        return BigInt(
          `0x${Buffer.from(bytes.slice(at, at + 2 * count), "hex")
            .reverse()
            .toString("hex")}`,
        );
    }
    throw new Error(`no memory at 0x${wide.toString(16)}`);
  };
}

/** The tool lists failures in order, without their states. */
function withStates(failures: Line[]): Disagreement[] {
  const found: Disagreement[] = [];
  let [state, load] = [{ vl: 128, registers: {} }, loader([])];
  for (const line of linesOf(gunzipSync(readFileSync(VECTORS)).toString())) {
    state = line.state ?? state;
    if (line.memory) load = loader(line.memory);
    const { got, ...failed } = failures[found.length] ?? {};
    if (got && line.expect && line.word === failed.word && JSON.stringify(line) === JSON.stringify(failed))
      found.push({ ...state, load, word: Number(line.word), note: line.note ?? "", expect: line.expect, got });
  }
  return found;
}

const causesOf = (disagreement: Disagreement) => Object.keys(CAUSES).filter((name) => CAUSES[name]?.(disagreement));

describe.skipIf(!hasShared)("exec.jsonl on A64 2025-09 with SysReg 2025-03", () => {
  const folder = temporaryFolder(afterAll);
  let [summary, failures, disagreements] = ["", [] as Line[], [] as Disagreement[]];
  beforeAll(async () => {
    const [path, file] = [await databaseOf("a64_2025", "sysreg2025"), join(folder, "failures.jsonl")];
    const tool = [shared("tools/conform.mjs"), "exec", VECTORS, "--failures", file];
    const command = [process.execPath, BIN, "--db", path];
    summary = spawnSync(process.execPath, [...tool, "--", ...command], { encoding: "utf8" }).stdout;
    expect(summary).toMatch(/pages \d+\/\d+/);
    failures = linesOf(readFileSync(file, "utf8"));
    disagreements = withStates(failures);
  });

  it.each([
    "pages 2600/2600",
    "simd-fp 12074/12074",
    "undefined 2115/2115",
    "base 10619/10622",
    "sve 16573/16681",
    "sme 682/810",
  ])("gives %s", (share) => expect(summary).toContain(share));

  it("has exactly one cause for each disagreement", () => {
    expect(disagreements).toHaveLength(failures.length);
    expect(disagreements.filter((d) => causesOf(d).length !== 1).map(({ note }) => note)).toEqual([]);
  });

  it("excuses no answer with a wrong bit", () => {
    const damaged = disagreements.flatMap((d) =>
      Object.entries(d.got.registers ?? {}).map(([name, value]) => {
        const registers = { ...d.got.registers, [name]: String(BigInt(value) ^ 1n) };
        return { ...d, got: { ...d.got, registers } };
      }),
    );
    expect(damaged.length).toBeGreaterThan(200);
    expect(damaged.flatMap(causesOf)).toEqual([]);
  });

  it("has the counts that docs/conformance.md gives", () => {
    const page = readFileSync("docs/conformance.md", "utf8");
    const listed = (name: string) => Number(new RegExp(`^\\| ${name} \\| (\\d+) `, "m").exec(page)?.[1]);
    const counted = (name: string) => disagreements.filter((d) => CAUSES[name]?.(d)).length;
    const names = Object.keys(CAUSES);
    expect(names.map((name) => [name, counted(name)])).toEqual(names.map((name) => [name, listed(name)]));
  });
});
