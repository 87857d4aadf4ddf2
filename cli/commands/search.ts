import { type Options, openDatabase } from "../options.js";
import { bold, columns, dim, printJson, printLines, say } from "../output.js";
import { UsageError } from "../usage-error.js";

export function run(words: string[], options: Options & { limit: string }): void {
  if (!/^[1-9]\d{0,8}$/.test(options.limit)) throw new UsageError("--limit must be a positive number");
  const hits = openDatabase(options).search(words.join(" "), Number(options.limit));
  if (options.json) printJson(hits);
  else if (hits.length === 0) say("nothing matches");
  else
    printLines(
      columns(
        hits.map(({ kind, name, state, excerpt }) => [
          bold(name),
          dim(state && state !== "AArch64" ? `${state} ${kind}` : kind),
          excerpt,
        ]),
      ),
    );
}
