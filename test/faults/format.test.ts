import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { FORMAT_VERSION, readMigrations, SEARCH_TABLE } from "../../db/format.js";
import { openConnection } from "../../db/open.js";
import { edited, STARTER } from "./support.js";

/** The SHA-256 of each format's statements. A released one never changes: add a migration, and its digest here. */
const PINNED_FORMATS = ["cc6eab818f166ce7139de3b76bcecc1a0f4510cd833be8d8642f41b82cb035d0"];

it("each format is as it was released", () => {
  const digests = readMigrations().map((statements, at) =>
    createHash("sha256")
      .update([...statements, at === 0 ? SEARCH_TABLE : ""].join("\n").replaceAll("\r", ""))
      .digest("hex"),
  );
  expect(digests).toEqual(PINNED_FORMATS);
  expect(FORMAT_VERSION).toBe(PINNED_FORMATS.length);
});

it("a file's header carries armdb's mark and the format version", () => {
  const header = readFileSync(STARTER);
  expect([header.toString("latin1", 68, 72), header.readUInt32BE(60)]).toEqual(["ARMD", FORMAT_VERSION]);
});

const ADD = ["ALTER TABLE registers ADD COLUMN motto text", "UPDATE registers SET motto = lower(name)"];
const migrations = () => [...readMigrations(), ADD, ["UPDATE registers SET motto = motto || '!'"]];

it.each([
  ["two formats behind", ""],
  ["one format behind", `${ADD.join(";")}; PRAGMA user_version = ${FORMAT_VERSION + 1}`],
])("a file that is %s gets the migrations that it lacks, in memory", (_, statements) => {
  const file = edited(statements, onTestFinished);
  const before = readFileSync(file);
  const connection = openConnection(file, FORMAT_VERSION + 2, migrations);
  onTestFinished(() => void connection.close());
  expect(connection.prepare("SELECT motto FROM registers WHERE name = 'FPCR'").get()).toEqual({ motto: "fpcr!" });
  expect(connection.pragma("user_version", { simple: true })).toBe(FORMAT_VERSION + 2);
  expect(() => connection.exec("DELETE FROM diagnostics")).toThrow(/readonly/);
  expect(readFileSync(file).equals(before)).toBe(true);
});

it("a file that a migration does not fit is damaged", () => {
  const file = edited(ADD.join(";"), onTestFinished);
  expect(() => openConnection(file, FORMAT_VERSION + 1, migrations)).toThrow(/damaged \(duplicate column/);
});
