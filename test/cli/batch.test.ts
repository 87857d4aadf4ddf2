import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished } from "vitest";
import { armdb, BIN } from "../support/cli.js";

const READ = { access: "MRS PMSEVFR_EL1" };
const guest = (registers = {}) => ({
  state: { el: 1, features: ["FEAT_AA64", "FEAT_AA64EL2", "FEAT_SPE"], registers },
});
const TRAP = { outcome: "trap", el: 2, ec: "0x18" };
const MOVE = { outcome: "register", register: "PMSEVFR_EL1" };
const error = (message: RegExp) => ({ outcome: "error", message: expect.stringMatching(message) });

function answers(...lines: unknown[]) {
  const input = lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\n");
  const { status, stdout } = armdb(["access", "--batch"], { input });
  expect(status).toBe(0);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

describe("access --batch", () => {
  it("starts each request from the last state line, which replaces the one before", () => {
    const found = answers(READ, guest({ MDCR_EL2: "0x4000" }), READ, "", READ, guest(), READ);
    expect(found).toEqual([{ outcome: "undefined" }, TRAP, TRAP, MOVE]);
  });

  it("answers a bad request with an error, and goes on", () => {
    expect(answers(guest(), "{", "[]", {}, { access: "MRS NOTHING" }, READ)).toEqual([
      error(/JSON/),
      error(/object/),
      error(/needs "access"/),
      error(/no accessor/),
      MOVE,
    ]);
  });

  it.each([
    [{ el: 4 }, /el must/],
    [{ level: 1 }, /no key "level"/],
    [{ features: 3 }, /features must/],
    [{ registers: { NOTHING: "0x1" } }, /NOTHING/],
    [{ registers: { HCR_EL2: -1 } }, /must be a string/],
    [{ facts: { "it rains": "true" } }, /true or false/],
  ])("never answers from the wrong state %j", (state, message) => {
    expect(answers(guest(), { state }, READ, guest(), READ)).toEqual([error(message), MOVE]);
  });

  it("answers each line before the next is sent", async () => {
    const child = spawn(process.execPath, [BIN, "--db", resolve("dist/starter.db"), "access", "--batch"]);
    onTestFinished(() => void child.kill());
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    for (const [value, expected] of [
      ["0x4000", TRAP],
      ["0x0", MOVE],
    ]) {
      child.stdin.write(`${JSON.stringify(guest({ MDCR_EL2: value }))}\n${JSON.stringify(READ)}\n`);
      expect(JSON.parse((await lines.next()).value)).toEqual(expected);
    }
    child.stdin.end();
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});
