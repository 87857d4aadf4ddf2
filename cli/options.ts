import { existsSync, readFileSync } from "node:fs";
import { type Context, type Database, open, type Profile } from "../query/index.js";
import { parseIdRegisters, parseValue } from "../query/values.js";
import { type ExecutionState, STATES } from "../schema/vocabulary.js";
import { ArmdbError, describeSystemError } from "../support/errors.js";
import { decodeText } from "../support/text-file.js";
import { say } from "./output.js";
import { UsageError } from "./usage-error.js";

/** The options that several commands share. */
export interface Options {
  readonly db?: string;
  readonly json?: boolean;
  readonly state?: string;
  readonly features?: readonly string[];
  readonly without?: readonly string[];
  readonly arch?: string;
  readonly cpu?: string;
  readonly set?: readonly string[];
  readonly fact?: readonly string[];
  readonly el?: string;
}

export const openedDatabases: Database[] = [];

let starterOpened = false;
export const usesStarterSet = (): boolean => starterOpened;

export function openDatabase(options: Options): Database {
  const path = options.db ?? (process.env.ARMDB || (existsSync("arm.db") ? "arm.db" : undefined));
  starterOpened = path === undefined;
  if (starterOpened) say("armdb: using the built-in starter set. For the whole architecture, see `armdb build --help`");
  const db = open(path);
  // Keeping the read lock saves several system calls for each query. A build replaces the file, and needs no lock.
  db.store.connection.exec("PRAGMA locking_mode = EXCLUSIVE");
  openedDatabases.push(db);
  return db;
}

export function readInput(path: string): Buffer {
  try {
    return readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    throw new ArmdbError(`${path}: ${describeSystemError(error)}`);
  }
}

export function executionState({ state }: Options): ExecutionState | undefined {
  const found = STATES.find((known) => known.toLowerCase() === state?.toLowerCase().replace("external", "ext"));
  if (state !== undefined && !found) throw new UsageError(`--state must be one of ${STATES.join(", ")}`);
  return found;
}

export function assignment(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new UsageError(`expected NAME=VALUE, found ${JSON.stringify(text)}`);
  return [name.trim(), value.trim()];
}

const isConstant = (name: string): boolean => /^NUM_\w+$/i.test(name);
const listed = (lists: readonly string[] | undefined): string[] | undefined =>
  lists?.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);

/** `--fact TEXT` is true, and `--fact '!TEXT'` or `--fact TEXT=false` is false. */
function factOf(text: string): [string, boolean] {
  const [, negated, fact = "", value = "true"] = /^(!)?"?(.*?)"?(?:=(true|false))?$/is.exec(text) ?? [];
  return [fact, (value.toLowerCase() === "true") === (negated === undefined)];
}

export function profileOf(db: Database, options: Options, fallback?: "max"): Profile {
  const names = listed(options.features);
  const word =
    names?.length === 1 ? (["none", "max"] as const).find((known) => known === names[0]?.toLowerCase()) : undefined;
  if (options.cpu !== undefined && (names || options.arch !== undefined))
    throw new UsageError("give --cpu or --features and --arch, not both");
  const constants = (options.set ?? []).map(assignment).filter(([name]) => isConstant(name));
  const profile = db.profile({
    features: word ?? names ?? (options.cpu === undefined && options.arch === undefined ? fallback : undefined),
    without: listed(options.without),
    architecture: options.arch,
    cpu:
      options.cpu === undefined
        ? undefined
        : parseIdRegisters(decodeText(readInput(options.cpu), options.cpu, { lenient: true }), options.cpu),
    facts: options.fact && Object.fromEntries(options.fact.map(factOf)),
    constants: Object.fromEntries(constants.map(([name, value]) => [name.toUpperCase(), Number(parseValue(value))])),
  });
  for (const warning of profile.warnings) say(`warning: ${warning}`);
  return profile;
}

export function levelOf({ el }: Options): number | undefined {
  if (el !== undefined && !/^(EL)?[0-3]$/i.test(el)) throw new UsageError("--el must be 0, 1, 2 or 3");
  return el === undefined ? undefined : Number(el.at(-1));
}

/** With `widthOf`, a value may be negative, and stands for its two's complement. */
export function stateOf(options: Options, widthOf?: (name: string) => number): Record<string, bigint> {
  const numberOf = (name: string, text: string): bigint => {
    if (!widthOf || !text.startsWith("-")) return parseValue(text);
    const [value, width] = [-parseValue(text.slice(1)), widthOf(name)];
    if (BigInt.asIntN(width, value) !== value)
      throw new ArmdbError(`${text} does not fit in the ${width} bits of ${name}`);
    return BigInt.asUintN(width, value);
  };
  const values = (options.set ?? []).map(assignment).filter(([name]) => !isConstant(name));
  const el = levelOf(options);
  return {
    ...Object.fromEntries(values.map(([name, value]) => [name, numberOf(name, value)])),
    ...(el === undefined ? {} : { "PSTATE.EL": BigInt(el) }),
  };
}

export function contextOf(db: Database, options: Options): Context & { executionState: ExecutionState | undefined } {
  return { profile: profileOf(db, options), state: stateOf(options), executionState: executionState(options) };
}
