import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { downloadArchives } from "../../ingest/download/download.js";
import { temporaryFolder } from "../support/cli.js";
import { loopback } from "../support/loopback.js";
import { hasShared, release } from "../support/shared.js";

it.skipIf(!hasShared)("Arm's JSON 2025-03, served on loopback, matches its pinned checksum", async () => {
  const archive = readFileSync(release("json"));
  const { address } = await loopback((_, response) => response.end(archive), onTestFinished);
  const said: string[] = [];
  const options = { download: ["json:2025-03"], mirror: address, cache: temporaryFolder(onTestFinished) };
  const [path = ""] = await downloadArchives(options, (line) => said.push(line));
  expect(readFileSync(path).equals(archive)).toBe(true);
  expect(said.join("\n")).toMatch(/SHA-256 matches.*BSD-3-Clause/s);
});
