import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, it, onTestFinished } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { PROGRAMS, runExample, runSession, SESSIONS, titleOf } from "../support/manual.js";
import { databaseOf, hasShared, release, shared } from "../support/shared.js";

describe.skipIf(!hasShared)("examples on Arm's releases", () => {
  it.each(SESSIONS.releases.map((session) => [titleOf(session), session]))("%s", (_, session) => {
    const folder = temporaryFolder(onTestFinished);
    for (const archive of [release("sysreg2025"), release("a64_2025")])
      symlinkSync(archive, join(folder, basename(archive)));
    runSession(session, folder);
  });

  it.each(PROGRAMS.releases.map((program) => [titleOf(program), program]))("%s", async (_, program) => {
    const folder = temporaryFolder(onTestFinished);
    symlinkSync(await databaseOf("sysreg2025", "a64_2025"), join(folder, "arm.db"));
    symlinkSync(shared("programs/integer.elf"), join(folder, "program.elf"));
    await runExample(program, folder);
  });
});
