import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { createProgram } from "../../cli/program.js";
import { FORMAT_VERSION } from "../../db/format.js";
import { compileAccess, open } from "../../index.js";
import { armdb, BIN, temporaryFolder } from "../support/cli.js";
import { BATCHES, edited, readingCommands, writeProgram } from "./support.js";

const program = writeProgram(temporaryFolder(afterAll));
const DAMAGED = /edited\.db: the database is damaged \(.+\)\. Build it again/;

function rewritten(change: (bytes: Buffer) => Buffer | string) {
  const file = edited("", onTestFinished);
  writeFileSync(file, change(readFileSync(file)));
  return file;
}

/** Overwrites the root page of every table and index, and leaves the schema readable. */
function withPagesOverwritten() {
  const db = open();
  const roots = db.sql<{ rootpage: number }>("SELECT rootpage FROM sqlite_schema WHERE rootpage > 1");
  db.close();
  return rewritten((bytes) => {
    const size = bytes.readUInt16BE(16);
    for (const { rootpage } of roots) bytes.fill(0x55, (rootpage - 1) * size, rootpage * size);
    return bytes;
  });
}

function expectRefusal(file: string, command: string[], message: RegExp, input = "") {
  const { status, stdout, stderr } = armdb(["--db", file, ...command], { input });
  // A batch that has started answers with the error instead.
  const isAnswer = input !== "" && status === 0;
  expect(isAnswer ? stdout : stderr, command.join(" ")).toMatch(message);
  if (!isAnswer) expect([status, stderr.trimEnd().split("\n").length], command.join(" ")).toEqual([1, 1]);
}

it("these tests know every command", () => {
  const names = createProgram().commands.map((command) => command.name());
  expect(["build", ...readingCommands("", "").map(([name]) => name)].sort()).toEqual(names.sort());
});

describe("every command", () => {
  it.each([
    ["text", () => rewritten(() => "hello"), /edited\.db: not an armdb database: it is no SQLite file/],
    [
      "a newer format",
      () => edited(`PRAGMA user_version = ${FORMAT_VERSION + 1}`, onTestFinished),
      /newer format.*Upgrade/,
    ],
    ["overwritten pages", withPagesOverwritten, DAMAGED],
  ])("refuses %s", (_, make, message) => {
    const file = make();
    for (const command of readingCommands(file, program)) expectRefusal(file, command, message);
    for (const [name, input] of Object.entries(BATCHES)) expectRefusal(file, [name, "--batch"], message, input);
  });
});

it.each([
  ["an empty file", () => rewritten(() => ""), /not an armdb database/],
  ["a folder", () => temporaryFolder(onTestFinished), /it is a folder/],
  ["another program's database", () => edited("PRAGMA application_id = 7", onTestFinished), /another program's/],
  ["half a header", () => rewritten((bytes) => bytes.subarray(0, 50)), /damaged \(the file is cut short/],
  ["a file that lacks a byte", () => rewritten((bytes) => bytes.subarray(0, -1)), /damaged \(the file is cut short/],
  ["an overwritten schema", () => rewritten((bytes) => bytes.fill(0x55, 100, 4096)), DAMAGED],
  ["no format version", () => edited("PRAGMA user_version = 0", onTestFinished), DAMAGED],
  ["a missing table", () => edited("DROP TABLE resets", onTestFinished), /damaged \(it has no table resets/],
])("opening refuses %s", (_, make, message) => {
  expect(() => open(make())).toThrow(message);
});

it.each([
  ["UPDATE fields SET condition = '((', stated = '((', full_condition = '(('", "show decode encode reset gen diff"],
  ["UPDATE registers SET condition = 'a b'", "gen"],
  ["UPDATE access_rules SET condition = '&&'", "access"],
  ["UPDATE access_rules SET outcome = 'explode'", "access"],
  ["UPDATE declarations SET dialect = 'COBOL'", "access exec run"],
  ["UPDATE declarations SET text = 'func func'", "access exec run"],
  ["UPDATE instructions SET dialect = 'COBOL'", "exec run"],
  ["UPDATE instructions SET execute = 'if if'", "exec run"],
  ["UPDATE encodings SET condition = ')'", "disasm asm exec"],
  ["UPDATE encodings SET mask = x'00'", "disasm asm exec"],
  ["UPDATE encoding_fields SET msb = 1e12", "disasm asm exec"],
  ["UPDATE operands SET expression = '+'", "disasm asm"],
  ["UPDATE fields SET bits = '0:999'", "show decode encode reset gen"],
  ["UPDATE layouts SET width = 1e9", "show decode encode reset gen"],
  ["UPDATE field_values SET value = 'many'", "show decode gen"],
  ["UPDATE resets SET kind = 'constant', value = 'many'", "reset"],
  ["DELETE FROM instructions", "disasm exec"],
  ["DELETE FROM sources", "show decode"],
])("after %s, these commands and check say that the file is damaged: %s", (statement, names) => {
  const file = edited(statement, onTestFinished);
  for (const command of readingCommands(file, program).filter(([name]) =>
    `${names} check`.split(" ").includes(name ?? ""),
  ))
    expectRefusal(file, command[0] === "show" ? [...command, "--features", "none"] : command, DAMAGED);
});

it("the library tells a stored condition that does not parse from the caller's own", () => {
  const db = open(edited("UPDATE access_rules SET condition = '&&'", onTestFinished));
  onTestFinished(() => db.close());
  expect(() => compileAccess(db, "MRS PMSEVFR_EL1").source(1)).toThrow(
    /damaged \(access_rules.condition does not parse/,
  );
  expect(() => db.evaluate("||")).toThrow(/^line 1, column 1/);
});

it("a read-only file in a read-only folder opens, and nothing appears beside it", () => {
  const file = edited("", onTestFinished);
  chmodSync(file, 0o444);
  chmodSync(dirname(file), 0o555);
  onTestFinished(() => chmodSync(dirname(file), 0o755));
  // Permissions do not bind root, so its child runs as nobody.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [BIN, "--db", file, ...args], { encoding: "utf8", ...user });
  expect(run("decode", "FPCR", "0")).toMatchObject({ status: 0, stdout: expect.stringContaining("RMode") });
  expect(run("sql", "SELECT field FROM v_fields ORDER BY 1").stdout).toContain("RMode");
  expect(run("build", "-q")).toMatchObject({ status: 1, stderr: expect.stringContaining("Nothing was replaced") });
  expect(readdirSync(dirname(file))).toEqual(["edited.db"]);
});
