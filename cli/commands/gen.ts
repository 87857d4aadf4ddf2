import { generate, TARGETS } from "../../codegen/index.js";
import { modelJsonSchema } from "../../query/index.js";
import { executionState, type Options, openDatabase, profileOf } from "../options.js";
import { printJson, write } from "../output.js";
import { UsageError } from "../usage-error.js";

type Flags = Options & Readonly<{ instructions?: boolean; prose?: boolean; schema?: boolean }>;

export async function run(wanted: string, names: string[], options: Flags): Promise<void> {
  const target = TARGETS.find((known) => known === wanted.toLowerCase());
  if (!target) throw new UsageError(`the target must be one of ${TARGETS.join(", ")}`);
  if (options.schema && target !== "json") throw new UsageError("--schema goes with the target json");
  if (options.schema) return printJson(await modelJsonSchema());
  const db = openDatabase(options);
  const { instructions, prose, features, without, arch, cpu, fact } = options;
  const source = generate(db, target, {
    names: names.length > 0 ? names : undefined,
    executionState: executionState(options),
    profile: (features ?? without ?? arch ?? cpu ?? fact) === undefined ? undefined : profileOf(db, options),
    instructions,
    prose,
  });
  if (options.json && target !== "json") printJson({ target, source });
  else write(1, source);
}
