import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Connection, isArmdbFile } from "../db/open.js";
import { Writer } from "../db/writer.js";
import type { Source } from "../schema/model.js";
import type { Severity } from "../schema/vocabulary.js";
import { ArmdbError, codeOf, describeSystemError } from "../support/errors.js";
import type { DownloadOptions } from "./download/download.js";
import { type Merged, merge } from "./merge.js";
import { readSources, starterFolder } from "./read-sources.js";
import { writeRows } from "./rows/write.js";

export interface BuildOptions extends DownloadOptions {
  /** Archives, folders or files, recognised by their content. Without any, and without a download, the starter set is built. */
  readonly sources?: readonly string[] | undefined;
  readonly output: string;
  readonly onProgress?: ((message: string) => void) | undefined;
}

export interface BuildSummary {
  readonly sources: readonly Source[];
  /** How many registers, fields, accessors and so on the database holds. */
  readonly counts: Readonly<Record<string, number>>;
  readonly diagnostics: Readonly<Record<Severity, number>>;
}

const COUNTED = {
  registers: "registers",
  fields: "fields WHERE name IS NOT NULL",
  accessors: "accessors WHERE is_primary",
  "access rules": "access_rules",
  instructions: "instructions",
  encodings: "encodings",
  features: "features",
  declarations: "declarations",
  errata: "errata",
};

function summarise(connection: Connection, { sources }: Merged): BuildSummary {
  const count = (rows: string): number => connection.prepare(`SELECT count(*) FROM ${rows}`).pluck().get() as number;
  const severe = (severity: Severity): number => count(`diagnostics WHERE severity = '${severity}'`);
  return {
    sources,
    counts: Object.fromEntries(Object.entries(COUNTED).map(([name, rows]) => [name, count(rows)])),
    diagnostics: { error: severe("error"), warning: severe("warning"), note: severe("note") },
  };
}

function withFile<T>(path: string, action: (descriptor: number) => T): T {
  const descriptor = openSync(path, "r");
  try {
    return action(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The file to replace: a link's target, and never something that is not a database of ours. */
function replaceable(output: string): string {
  if (!existsSync(dirname(output))) throw new ArmdbError(`${output}: its folder does not exist`);
  if (!existsSync(output)) return output;
  const stats = statSync(output);
  const header = Buffer.alloc(100);
  if (stats.isFile()) withFile(output, (descriptor) => readSync(descriptor, header, 0, header.length, 0));
  if (!stats.isFile() || (stats.size > 0 && !isArmdbFile(header)))
    throw new ArmdbError(`${output}: it exists and is not an armdb database, so it is left alone`);
  return realpathSync(output);
}

/** Removes what builds that were killed left behind. */
function removeAbandoned(output: string): void {
  const prefix = `${basename(output)}.building-`;
  for (const name of readdirSync(dirname(output)).filter(
    (entry) => entry.startsWith(prefix) && /^\d+$/.test(entry.slice(prefix.length)),
  )) {
    try {
      // Signal 0 only asks whether the process exists.
      process.kill(Number(name.slice(prefix.length)), 0);
    } catch (error) {
      if (codeOf(error) === "ESRCH") rmSync(join(dirname(output), name), { force: true });
    }
  }
}

function writeAtomically(output: string, merged: Merged): BuildSummary {
  const temporary = `${output}.building-${process.pid}`;
  let writer: Writer | undefined;
  try {
    removeAbandoned(output);
    rmSync(temporary, { force: true });
    writer = new Writer(temporary);
    writeRows(writer, merged);
    const summary = summarise(writer.connection, merged);
    writer.connection.close();
    withFile(temporary, fsyncSync);
    renameSync(temporary, output);
    return summary;
  } catch (error) {
    writer?.connection.close();
    rmSync(temporary, { force: true });
    throw codeOf(error) ? new ArmdbError(`${output}: ${describeSystemError(error)}. Nothing was replaced`) : error;
  }
}

async function downloaded(options: BuildOptions): Promise<string[]> {
  if (!options.download?.length) return [];
  // Loaded on demand, so that no other build loads the network modules.
  return (await import("./download/download.js")).downloadArchives(options, options.onProgress);
}

export async function build(options: BuildOptions): Promise<BuildSummary> {
  const { output, onProgress } = options;
  const target = replaceable(output);
  const sources = [...(await downloaded(options)), ...(options.sources ?? [])];
  const reading = await readSources(sources.length > 0 ? sources : [starterFolder()], (path, count) => {
    if (count === 1 || count % 500 === 0)
      onProgress?.(`reading ${basename(path)}${count > 1 ? `: ${count} files` : ""}`);
  });
  const merged = merge(reading);
  onProgress?.(`writing ${output}`);
  return writeAtomically(target, merged);
}
