import { setFlagsFromString } from "node:v8";
import { build } from "../../ingest/build.js";
import type { Options } from "../options.js";
import { printJson, say } from "../output.js";
import { UsageError } from "../usage-error.js";

interface BuildFlags extends Options {
  output?: string;
  quiet?: boolean;
  download?: string[];
  mirror?: string;
  cache?: string;
}

export async function run(sources: string[], options: BuildFlags): Promise<void> {
  const { download, mirror, cache } = options;
  if (!download && (mirror ?? cache) !== undefined) throw new UsageError("--mirror and --cache need --download");
  const output = options.output ?? options.db ?? (process.env.ARMDB || "arm.db");
  // A build runs hundreds of functions for a few seconds each, so deep inlining costs V8 more than it saves.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  const summary = await build({
    sources,
    output,
    download,
    mirror,
    cache,
    onProgress: options.quiet ? undefined : say,
  });
  if (options.json) printJson(summary);
  if (options.quiet) return;
  for (const { name, release, licence, format } of summary.sources) {
    if (format !== "prelude") say(`  ${name}${release ? ` ${release}` : ""}${licence ? ` (${licence})` : ""}`);
  }
  const counted = (counts: Readonly<Record<string, number>>, plural = ""): string =>
    Object.entries(counts)
      .filter(([, count]) => count > 0)
      .map(([name, count]) => `${count} ${name}${count === 1 ? "" : plural}`)
      .join(", ");
  say(`${output}: ${counted(summary.counts)}`);
  const diagnostics = counted(summary.diagnostics, "s");
  if (diagnostics) say(`${diagnostics}: see \`armdb --db ${output} check\``);
}
