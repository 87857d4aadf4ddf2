import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { expect, it, onTestFinished } from "vitest";
import { parseExpression } from "../../asl/parse.js";
import { satisfiable } from "../../asl/satisfiable.js";
import { build, FlatMemory, Machine } from "../../index.js";
import { gunzip } from "../../ingest/inputs/archive.js";
import { LIMITS } from "../../support/limits.js";
import { registerPage, tarOf } from "../support/archives.js";
import { built } from "../support/built.js";
import { temporaryFolder } from "../support/cli.js";
import { toyInstructions, toyWord } from "../support/toy-instructions.js";
import { native, times } from "./support.js";

it("docs/limits.md gives each limit with its value", () => {
  const rows = readFileSync("docs/limits.md", "utf8").matchAll(/^\| `(\w+)` \|[^|]+\| ([\d,]+)(?:\^(\d+))?( MiB)?/gm);
  const listed = [...rows].map(([, name, base = "", power = 1, unit]) => [
    name,
    Number(base.replaceAll(",", "")) ** Number(power) * (unit ? 2 ** 20 : 1),
  ]);
  expect(Object.fromEntries(listed)).toEqual(LIMITS);
});

const array = (count: number) => ({ variable: "n", from: 0, to: count - 1 });
const register = (rest: object) => native({ registers: [{ name: "R", ...rest }] });
const withFields = (fields: object[]) => register({ layouts: [{ fields }] });
const nested = (depth: number, field: object): object[] =>
  depth === 0 ? [] : [{ fields: [{ name: "F<n>", bits: "63:0", ...field, layouts: nested(depth - 1, field) }] }];
const arrays = (count: number, rules?: string) =>
  native({
    registers: times(count, (at) => ({
      name: `R${at}_<n>`,
      array: array(LIMITS.accessorsPerArray),
      accessors: [{ instruction: "MRS", encoding: { op0: 3 }, rules }],
    })),
  });
const branches = (count: number) => `${times(count, (at) => `if R.F == ${at} then Undefined(); end;`).join("\n")}`;
const deep = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
const laughs = times(12, (at) => `a${at + 1}: &a${at + 1} [${times(9, () => `*a${at}`)}]`).join("\n");

function header(size: number) {
  const bytes = Buffer.alloc(512);
  new Header({ path: "big.xml", type: "File", size, mode: 0o644 }).encode(bytes);
  return bytes;
}

/** A gzip file whose name puts tar's mark where a tar file has it. */
function gzipLikeTar() {
  const plain = gzipSync(tarOf({ "page.xml": registerPage("R") }));
  const head = Buffer.from(plain.subarray(0, 10)).fill(8, 3, 4);
  return Buffer.concat([head, Buffer.from(`${"x".repeat(247)}ustar\0`), plain.subarray(10)]);
}

it.each<[string, () => string | Buffer, RegExp]>([
  ["an archive that expands too far", () => gzipSync(Buffer.alloc(2 ** 25)), /200 times its size/],
  ["an archive that is compressed twice", () => gzipSync(gzipLikeTar()), /compressed twice/],
  ["a large file in an archive", () => header(LIMITS.fileBytes + 1), /big.xml: the file is larger than/],
  ["too many entries", () => Buffer.alloc(512 * (LIMITS.archiveEntries + 1), header(0)), /more than 200000 entries/],
  ["deep XML", () => `<register_page>${"<a>".repeat(100_000)}`, /nested more than 200/],
  ["deep YAML", () => `armdb: 1\nregisters: ${deep(201)}`, /nested more than 200/],
  ["very deep YAML", () => `armdb: 1\nregisters: ${deep(50_000)}`, /nested more than 200/],
  ["very deep JSON", () => `{"armdb": 1, "registers": ${deep(600_000)}}`, /nested more than 200/],
  ["aliases of aliases", () => `armdb: 1\na0: &a0 [x]\n${laughs}`, /alias/],
  ["an alias of itself", () => "armdb: 1\nregisters: &a [*a]", /nested more than 200/],
  [
    "many aliases of a long text",
    () => `armdb: 1\na: &a ${"x".repeat(100_000)}\nb: [${times(4000, () => "*a")}]`,
    /aliases expand/,
  ],
  ["a deep condition", () => register({ when: `${"(".repeat(401)}A${")".repeat(401)}` }), /nested more than 400/],
  [
    "a long chain of operators",
    () => register({ when: times(50_000, (at) => `A${at}`).join(" + ") }),
    /nested more than/,
  ],
  ["a wide register", () => register({ layouts: [{ width: 129, fields: [] }] }), /128/],
  ["a field outside its register", () => withFields([{ name: "F", bits: "999:0" }]), /outside their layout/],
  [
    "a field that is wide by repetition",
    () => withFields([{ name: "F", bits: times(9999, () => "63:0").join() }]),
    /overlap/,
  ],
  ["a large index", () => register({ array: array(LIMITS.arrayIndex + 2) }), /1048576/],
  [
    "a large array",
    () => register({ name: "R<n>", array: array(4097), accessors: [{ instruction: "MRS", encoding: {} }] }),
    /more than 4096 accessors/,
  ],
  ["many large arrays", () => arrays(1000), /more than 200000 accessors/],
  ["a large array with many rules", () => arrays(1, branches(300)), /more than 4000000 access rules/],
  ["many fields on one bit", () => withFields(times(257, () => ({ name: "F", bits: "0" }))), /256 alternative/],
  ["many layouts", () => register({ layouts: times(257, () => ({ fields: [] })) }), /256 alternative/],
  [
    "many resets",
    () => withFields([{ name: "F", bits: "0", resets: times(257, () => ({ value: 0 })) }]),
    /256 alternative/,
  ],
  ["deep sub-layouts", () => register({ layouts: nested(LIMITS.layoutDepth + 1, {}) }), /nested more than 8/],
  ["arrays within arrays", () => register({ layouts: nested(8, { array: array(64) }) }), /more than 20000 fields/],
  [
    "a layout of many fields",
    () => withFields(times(1025, (at) => ({ name: "F", bits: "0", when: `FEAT_${at}` }))),
    /more than 1024 fields/,
  ],
  [
    "many registers of many fields",
    () => native({ registers: times(300, (at) => ({ name: `R${at}`, layouts: nested(2, { array: array(64) }) })) }),
    /more than 1000000 fields/,
  ],
])("a build refuses %s, and names the file", async (_, make, cause) => {
  const folder = temporaryFolder(onTestFinished);
  writeFileSync(join(folder, "source"), make());
  const building = build({ sources: [join(folder, "source")], output: join(folder, "out.db") });
  await expect(building).rejects.toMatchObject({ name: "ArmdbError", message: expect.stringMatching(cause) });
  await expect(building).rejects.toThrow(/source/);
});

it("a large file is refused before it is read", async () => {
  const source = join(temporaryFolder(onTestFinished), "sparse.xml");
  writeFileSync(source, "");
  truncateSync(source, LIMITS.fileBytes + 1);
  await expect(build({ sources: [source], output: `${source}.db` })).rejects.toThrow(/sparse.xml: the file is larger/);
});

it("an archive is not expanded past the limit on its size", () => {
  expect(() => gunzip(gzipSync(Buffer.alloc(1001)), "a.tgz", 1000)).toThrow(/more than 1000 bytes/);
});

it("rules that multiply become an error of their accessor", async () => {
  const rules = times(40, (at) => `if R.F${at} == '1' then Note${at}(); end;`).join("\n");
  const db = await built(
    { "a.json": register({ accessors: [{ instruction: "MRS", encoding: {}, rules }] }) },
    onTestFinished,
  );
  expect(db.diagnostics()).toMatchObject([
    { severity: "error", message: expect.stringMatching(/more than 4096 rules/) },
  ]);
});

it("long prose becomes one fact", async () => {
  const when = `When ${times(300, (at) => `FEAT_X${at} is implemented`).join(" and ")}`;
  const db = await built({ "a.json": register({ when }) }, onTestFinished);
  expect(parseExpression(db.register("R").condition ?? "").kind).toBe("string");
});

const doubling = (name: string, last: string) =>
  times(
    40,
    (at) =>
      `func ${name}${at}(x : integer) => integer begin return ${at < 39 ? `${name}${at + 1}(x * 2) + ${name}${at + 1}(x * 2 + 1)` : last}; end;`,
  ).join("\n");
const HELPERS = `func Endless(x : integer) => integer begin return Endless(x + 1); end;\n${doubling("Twice", "x")}`;

it.each(["Endless(0) == 1", "Twice0(1) == 1", "Twice0(N) == 1", "2 ^ 2000000 == 1", "IsZero(Ones{2000000})"])(
  "the condition %s stays unknown",
  async (condition) => {
    const db = await built({ "a.json": native({ pseudocode: [{ text: HELPERS }] }) }, onTestFinished);
    expect(db.evaluate(condition).holds).toBeUndefined();
  },
);

it("a condition that is too large to compare counts as possible", () => {
  const impossible = (count: number) => {
    const terms = times(count, (at) => `FEAT_${at}`);
    const groups = times(Math.ceil(count / 50), (at) => `(${terms.slice(50 * at, 50 * at + 50).join(" || ")})`);
    return parseExpression(`(${groups.join(" || ")}) && !(${groups.toReversed().join(" || ")})`);
  };
  expect([10, LIMITS.decisionVariables + 10].map((count) => satisfiable(impossible(count)))).toEqual([false, true]);
});

it.each([
  ["X{64}(0) = Endless(0)[63:0];", /nested more than 64/],
  ["X{64}(0) = Twice0(1)[63:0];", /more than 200000 steps/],
  ["while X{64}(0) == Zeros{64} do X{64}(1) = X{64}(1) + 1; end;", /more than 16777216 iterations/],
  ["X{64}(0) = Ones{2000000}[63:0];", /2000000 bits/],
  ["X{64}(0) = (2 ^ 2000000)[63:0];", /more than 1048576 bits/],
])("executing %s is unsupported", async (operation, cause) => {
  const machine = new Machine(await built(toyInstructions([operation], HELPERS), onTestFinished));
  const result = machine.execute(toyWord(0));
  expect([result.outcome, JSON.stringify(result)]).toEqual(["unsupported", expect.stringMatching(cause)]);
});

it("a large region of memory is refused", () => {
  expect(() => new FlatMemory().map(0n, LIMITS.memoryBytes + 1)).toThrow(/at most 1073741824 bytes/);
});
