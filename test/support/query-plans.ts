import { vi } from "vitest";
import { type Database, open } from "../../index.js";

/** Tables that hold a few hundred rows at most, however many registers and instructions there are. */
const SMALL = new Set(["sources", "features"]);

/** The library's look-ups, by names that the starter set and Arm's releases share. */
export const LOOK_UPS: Record<string, (db: Database) => unknown> = {
  register: (db) => db.register("esr_el1"),
  "register by encoding": (db) => db.register("S3_0_C5_C2_0"),
  field: (db) => db.fields("FPCR", "RMode"),
  "accessor by name": (db) => [db.accessor("MRS PMSEVFR_EL1"), db.accessors("FPCR")],
  "accessor by encoding": (db) => db.accessorsAt({ op0: 3, op1: 0, crn: 9, crm: 9, op2: 5 }),
  "accessor by an open encoding": (db) => db.accessorsAt({ op0: 3, op1: 1, crn: 15, crm: 2, op2: 0 }),
  rules: (db) => db.accessRules({ ...db.accessor("MRS PMSEVFR_EL1"), isPrimary: false }),
  encoding: (db) => db.encoding("bfmlalb_z_zzzi_").operands,
  instruction: (db) => [db.instructions("BFMLALB"), db.instructions("bfmlalb_z_zzzi_")],
  feature: (db) => db.feature("FEAT_SPE"),
  erratum: (db) => db.erratum("D19026"),
  declaration: (db) => db.declarations("EL2Enabled"),
  search: (db) => db.search("rounding mode"),
};

export const VIEW_FILTERS = Object.entries({
  v_registers: ["name = 'FPCR'", "name = 'FPCR' AND state = 'AArch64'"],
  v_fields: ["register = 'FPCR'", "field = 'RMode'", "register = 'FPCR' AND state = 'AArch64' AND field = 'RMode'"],
  v_resets: ["register = 'FPCR'", "field = 'RMode'"],
  v_accessors: [
    "name = 'FPCR'",
    "register = 'FPCR'",
    "op0 = 3 AND op1 = 3 AND crn = 4 AND crm = 4 AND op2 = 0 AND instruction = 'MRS'",
  ],
  v_access_rules: ["accessor = 'FPCR'", "accessor = 'FPCR' AND instruction = 'MRS' AND el = 1"],
  v_feature_uses: ["feature = 'FEAT_SPE'", "feature = 'FEAT_SPE' AND kind = 'field'"],
  v_encodings: ["encoding = 'bfmlalb_z_zzzi_'", "mnemonic = 'BFMLALB'", "instruction = 'BFMLALB (indexed)'"],
  v_operands: ["encoding = 'bfmlalb_z_zzzi_'"],
  v_errata: ["id = 'D19026'"],
  v_erratum_links: ["id = 'D19026'", "subject = 'SPSR_EL1'"],
  v_diagnostics: ["subject = 'FPCR'"],
}).flatMap(([view, filters]) => filters.map((filter) => `SELECT * FROM ${view} WHERE ${filter}`));

type Parameter = string | number | null;

/** The steps of a query's plan that read a whole table, or that index one for this query alone. */
export function scansOf(db: Database, sql: string, parameters: Parameter[] = [], small = SMALL): string[] {
  const plan = db.store.connection.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(parameters) as { detail: string }[];
  const views = db.store.connection.prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'view'").all();
  const used = (views as { name: string; sql: string }[]).filter(({ name }) => sql.includes(name));
  const text = [sql, ...used.map((view) => view.sql)].join(" ");
  const isScan = (step: string) => /^SCAN (?!v_|search VIRTUAL TABLE INDEX \d+:M)|AUTOMATIC|ANY\(/.test(step);
  const isSmall = (alias = "") =>
    [...small].some((table) => table === alias || new RegExp(` ${table} ${alias}\\b`).test(text));
  return plan
    .map(({ detail }) => detail)
    .filter((step) => isScan(step) && !isSmall(step.split(" ")[1]))
    .map((step) => `${step} in ${sql}`);
}

/** Runs a look-up on a newly opened file, so that nothing is remembered, and gives its queries' scans. */
export function scansDuring(file: string, lookUp: (db: Database) => unknown, small = SMALL): string[] {
  const db = open(file);
  try {
    const queries = vi.spyOn(db.store, "all");
    lookUp(db);
    if (queries.mock.calls.length === 0) throw new Error("the look-up made no query");
    return [...new Set(queries.mock.calls.flatMap(([sql, ...parameters]) => scansOf(db, sql, parameters, small)))];
  } finally {
    db.close();
  }
}
