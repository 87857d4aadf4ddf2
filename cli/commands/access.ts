import {
  type AccessResult,
  type CompiledAccess,
  compileAccess,
  type DecidedAccess,
} from "../../exec/access/compiled-access.js";
import { RegisterFile } from "../../exec/access/register-file.js";
import type { Database, Profile } from "../../query/index.js";
import { hex } from "../../schema/bits.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { serveBatch } from "../batch.js";
import { stateReader } from "../batch-state.js";
import { levelOf, type Options, openDatabase, profileOf, stateOf } from "../options.js";
import { bold, cyan, dim, printJson, printLines, say, section, wrap } from "../output.js";
import { UsageError } from "../usage-error.js";

const hexOf = (value: number | undefined): string | undefined => (value === undefined ? undefined : hex(value));

function brief(result: AccessResult): object {
  if (result.outcome === "unknown") return { outcome: "unknown", depends_on: result.dependsOn };
  if (result.outcome === "unpredictable") return { outcome: "unknown", depends_on: [result.rule.action] };
  return {
    outcome: result.outcome,
    el: result.el,
    ec: hexOf(result.ec),
    register: result.register,
    offset: hexOf(result.offset),
  };
}

function serve(db: Database): void {
  const readState = stateReader(db);
  const compiled = new WeakMap<Profile, Map<string, CompiledAccess>>();
  let base: { profile: Profile; file: RegisterFile };
  const state = (given: unknown): void => {
    const { profile, registers, el } = readState(given);
    base = { profile, file: new RegisterFile(db, { profile, state: { ...registers, "PSTATE.EL": el } }) };
  };
  state({});
  serveBatch({ state }, ({ access }) => {
    if (typeof access !== "string") throw new ArmdbError('a request needs "access", such as "MRS SCTLR_EL1"');
    const { profile, file } = base;
    const known = compiled.get(profile) ?? new Map<string, CompiledAccess>();
    compiled.set(profile, known);
    return brief(cached(known, access, () => compileAccess(db, access, { profile })).decide(file));
  });
}

function outcomeText({ outcome, el, ec, esr, register, offset, rule }: DecidedAccess): string {
  if (outcome === "trap")
    return `trap to EL${el}${ec === undefined ? "" : `, EC ${hex(ec)}`}${esr === undefined ? "" : `, ESR ${hex(esr)}`}`;
  if (outcome === "register") return `register ${register}`;
  if (outcome === "memory") return `memory NVMem[${hexOf(offset) ?? rule.target}]`;
  return rule.action === undefined
    ? `${outcome}${outcome === "allowed" ? ", with no effect" : ""}`
    : `${outcome}: ${rule.action.replaceAll("\n", " ")}`;
}

function lines(result: AccessResult): string[] {
  if (result.outcome !== "unknown") {
    const passed = result.passed.flatMap(({ priority, condition }) =>
      wrap(condition ?? "", dim(`  ${priority}. no:  `)),
    );
    return section(`Decided by rule ${result.rule.priority} at EL${result.rule.el}`, [
      ...passed,
      ...wrap(result.rule.condition ?? "otherwise", `  ${result.rule.priority}. yes: `),
    ]);
  }
  const possibilities = result.possibilities.flatMap((possible) => [
    ...wrap(cyan(outcomeText(possible)), "  "),
    ...wrap(possible.when === undefined ? "otherwise" : `if ${possible.when}`, "      "),
  ]);
  return [
    ...section("Possible outcomes: the first whose condition holds", possibilities),
    ...section("Depends on", wrap(result.dependsOn.join(", "), "  ")),
  ];
}

export function run(words: string[], options: Options & { batch?: boolean }): void {
  if (Boolean(options.batch) === words.length > 0)
    throw new UsageError('give either an access, such as "MRS PMSEVFR_EL1", or --batch');
  const { features, without, arch, cpu, fact, set, el } = options;
  if (options.batch && [features, without, arch, cpu, fact, set, el].some((given) => given !== undefined))
    throw new UsageError("--batch takes its profile and state from a state line, not from flags");
  const db = openDatabase(options);
  if (options.batch) {
    serve(db);
    return;
  }
  const profile = profileOf(db, options);
  const access = compileAccess(db, words.join(" "), { profile });
  const [note, ...others] = profile.notes;
  if (note !== undefined)
    say(`note: ${note}${others.length > 0 ? ` (\`armdb features\` lists ${others.length} more)` : ""}`);
  const level = levelOf(options);
  if (level !== undefined && level > 1 && profile.has(`FEAT_EL${level}`) === false)
    say(`warning: this profile has no EL${level}. FEAT_AA64EL${level} adds it`);
  const result = access.explain(stateOf(options));
  const title = access.name;
  const full = (decided: DecidedAccess): object => ({
    ...brief(decided),
    outcome: decided.outcome,
    esr: decided.esr,
    rule: decided.rule,
  });
  if (!options.json)
    printLines([
      ...wrap(`${bold(title)}: ${cyan(result.outcome === "unknown" ? "unknown" : outcomeText(result))}`),
      ...lines(result),
    ]);
  else if (result.outcome !== "unknown") printJson({ access: title, ...full(result), passed: result.passed });
  else
    printJson({
      access: title,
      ...brief(result),
      possibilities: result.possibilities.map((possible) => ({
        ...full(possible),
        when: possible.when ?? null,
        condition: possible.condition ?? null,
      })),
    });
}
