import { ok } from "node:assert";
import { mkdtempSync } from "node:fs";
import { dirname, join } from "node:path";
import { extract } from "tar";
import { RELEASES } from "./inputs.js";
import { type Figure, output, race } from "./measure.js";
import { megabytes, peakMemoryOf } from "./memory.js";

const MEMORY_REACH = 1e9;

/** Unpacks an archive into a new folder inside another. */
export function unpacked(archive: string, parent: string): string {
  const folder = mkdtempSync(join(parent, "unpacked-"));
  extract({ file: archive, cwd: folder, sync: true });
  return folder;
}

export function build(database: string): Figure[] {
  const folder = dirname(database);
  const sources = RELEASES.map((archive) => unpacked(archive, folder));
  const peaks: number[] = [];
  const times = race(
    5,
    () => peaks.push(peakMemoryOf("build", "--quiet", ...RELEASES, "-o", join(folder, "built.db"))),
    () => ok(Number(output(process.execPath, "bench/saxes-pass.cjs", ...sources)) > 0),
  );
  const peak = Math.max(...peaks);
  const note = `${megabytes(peak)} at most (under 1 GB: ${peak < MEMORY_REACH ? "reached" : "missed"})`;
  return [{ work: "build of SysReg with A64, whole process", baseline: "a bare saxes pass", times, reach: 6, note }];
}
