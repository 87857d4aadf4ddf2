import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, expect, it } from "vitest";
import { BIN, temporaryFolder } from "../support/cli.js";
import { BATCHES, readingCommands, STARTER, writeProgram } from "./support.js";

const [folder, file] = [temporaryFolder(afterAll), resolve(STARTER)];
const program = writeProgram(folder);

/** Runs a command whose reader has gone. Its input stays open, so only the closed pipe can end a batch. */
async function unread(closed: "stdout" | "stderr", args: string[], input = "") {
  const child = spawn(process.execPath, [BIN, "--db", file, ...args]);
  let said = "";
  child[closed].destroy();
  child[closed === "stdout" ? "stderr" : "stdout"].on("data", (chunk) => (said += chunk));
  if (input) child.stdin.write(input);
  const [status] = await once(child, "close");
  return { status, said };
}

it.each([
  ...readingCommands(file, program).map((command) => (command[0] === "run" ? [...command, "--json"] : command)),
  ["build", "-q", "--json", "-o", join(folder, "quiet.db")],
  ["disasm", "--file", file],
  ["--help"],
])("%s ends quietly when its output is closed", async (...command) => {
  expect(await unread("stdout", command)).toEqual({ status: 0, said: "" });
});

it.each(Object.entries(BATCHES))("%s --batch ends quietly when its output is closed", async (name, input) => {
  expect(await unread("stdout", [name, "--batch"], input)).toEqual({ status: 0, said: "" });
});

it("a trace that nobody reads ends the run", async () => {
  expect(await unread("stderr", ["run", program, "--trace", "--json"])).toEqual({ status: 0, said: "" });
});

it("a build finishes although nobody reads its progress", async () => {
  const output = join(folder, "built.db");
  expect([(await unread("stderr", ["build", "-o", output])).status, existsSync(output)]).toEqual([0, true]);
});

it.each([
  [1, ["show", "NOTHING"]],
  [2, ["frobnicate"]],
])("a failure keeps its status %i although nobody reads its message", async (status, command) => {
  expect((await unread("stderr", command)).status).toBe(status);
});
