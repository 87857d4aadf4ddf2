import { truthOf } from "../asl/literals.js";
import { printExpression } from "../asl/print-expression.js";
import { type Connection, openConnection } from "../db/open.js";
import type { Diagnostic, Source } from "../schema/model.js";
import { nameKey } from "../schema/names.js";
import type { ExecutionState, Isa } from "../schema/vocabulary.js";
import { NotFoundError } from "../support/errors.js";
import { packageFile } from "../support/package-file.js";
import { suggest } from "../support/suggest.js";
import { accessorsAt, findAccessor, formOf, readRules, selectAccessors } from "./accessors.js";
import { type Erratum, type ErratumSubject, findErrata, findErratum } from "./errata.js";
import { type Feature, type FeatureSets, featureSets, findFeature, knownFeatures } from "./features.js";
import { type Encoding, encodingById, findInstructions, type Instruction, selectEncodings } from "./instructions.js";
import { type Context, Knowledge } from "./knowledge.js";
import { type PlacedField, placedFields } from "./layouts.js";
import { makeProfile, type ProfileOptions } from "./make-profile.js";
import type { Profile } from "./profile.js";
import { findDeclarations, type SharedDeclaration } from "./pseudocode.js";
import { locate, noSuchRegister, readBlocks, readRegister, summaryOf } from "./registers.js";
import { type SearchHit, search } from "./search.js";
import { readSources } from "./sources.js";
import { addSqlFunctions, runSql, type SqlResult, type SqlValue } from "./sql.js";
import { optional, Store } from "./store.js";
import type { Accessor, AccessRule, Block, Register, RegisterSummary, SystemEncoding } from "./types.js";

export interface Verdict {
  /** `undefined` when the context does not decide the condition. */
  readonly holds: boolean | undefined;
  /** What is left to decide, when it is not decided. */
  readonly residual?: string | undefined;
}

/** An open database. Names match in any letter case, AArch64 first. */
export class Database {
  /** @internal */
  readonly store: Store;
  #assumed: Knowledge;

  /** @internal Users' SQL has a connection of its own, because `holds` looks things up while a query runs. */
  readonly userConnection: Connection;

  /** @internal */
  constructor(file: string) {
    this.store = new Store(openConnection(file), file);
    this.userConnection = openConnection(file);
    this.#assumed = new Knowledge(this.store);
    addSqlFunctions(this.userConnection, this.store, () => this.#assumed);
  }

  sources(): readonly Source[] {
    return readSources(this.store);
  }

  /** @example db.register("dbgwcr1_el1").accessors[0]?.crm // 1 */
  register(name: string, state?: ExecutionState): Register {
    const found = this.findRegister(name, state);
    if (!found) throw noSuchRegister(this.store, name, state);
    return found;
  }

  findRegister(name: string, state?: ExecutionState): Register | undefined {
    const located = locate(this.store, name, state);
    return located && readRegister(this.store, located);
  }

  /** Every register and system-instruction page, in brief. */
  registerSummaries(state?: ExecutionState): RegisterSummary[] {
    return this.store.rows("registers", "? IS NULL OR state = ?", state ?? null, state ?? null).map(summaryOf);
  }

  /** Every register and system-instruction page, in full. */
  registers(state?: ExecutionState): Register[] {
    return this.store
      .rows("registers", "? IS NULL OR state = ?", state ?? null, state ?? null)
      .map((row) => readRegister(this.store, { row, name: row.name }));
  }

  /** Each place where a register has a field of this name. */
  fields(register: string, name: string, state?: ExecutionState): PlacedField[] {
    const page = this.register(register, state);
    const all = placedFields(page.layouts);
    const wanted = name.toUpperCase();
    const found = [(own: string) => own === wanted, (own: string) => own.startsWith(`${wanted}[`)]
      .map((matches) =>
        all.filter(
          ({ field }) => matches(field.name?.toUpperCase() ?? "") || field.elementOf?.toUpperCase() === wanted,
        ),
      )
      .find((places) => places.length > 0);
    if (!found)
      throw new NotFoundError(
        `${page.name} has no field ${name}`,
        suggest(
          name,
          all.flatMap(({ field }) => field.name ?? []),
        ),
      );
    return found;
  }

  blocks(): Block[] {
    return readBlocks(this.store);
  }

  /** @example db.accessor("MRS DBGWCR1_EL1") // { op0: 2, op1: 0, crn: 0, crm: 1, op2: 7, ... } */
  accessor(text: string): Accessor {
    return findAccessor(this.store, text);
  }

  /** The accessors of one name, or all of them. Each is given once, from the page that it belongs to. */
  accessors(name?: string): Accessor[] {
    return name === undefined
      ? selectAccessors(this.store, "is_primary")
      : selectAccessors(this.store, "key = ? AND +is_primary", nameKey(name));
  }

  /** @example db.accessorsAt({ op0: 3, op1: 3, crn: 0, crm: 0, op2: 7 })[0]?.name // "DCZID_EL0" */
  accessorsAt(encoding: SystemEncoding, instruction?: string): Accessor[] {
    return accessorsAt(this.store, encoding, instruction);
  }

  /** The instruction that encodes an accessor: its own, or SYS, SYSL or SYSP for one such as `DC ZVA`. */
  accessorForm(accessor: Accessor): string {
    return formOf(this.store, accessor);
  }

  accessRules(accessor: Accessor): AccessRule[] {
    return readRules(this.store, accessor);
  }

  /** The instruction pages with this mnemonic, heading, id or encoding name, A64 first. Without a name, all of them. */
  instructions(name?: string): Instruction[] {
    return findInstructions(this.store, name);
  }

  /** @example db.encoding("bfmlalb_z_zzzi_").mask */
  encoding(name: string): Encoding {
    const found = this.store.named("encoding", nameKey(name)).map((id) => encodingById(this.store, id));
    const best = found.find((encoding) => encoding.name === name) ?? found[0];
    if (!best)
      throw new NotFoundError(
        `there is no encoding ${name}`,
        suggest(name, this.store.column("SELECT name FROM encodings")),
      );
    return best;
  }

  /** Every encoding, aliases included. */
  encodings(isa?: Isa): Encoding[] {
    return selectEncodings(this.store, "? IS NULL OR isa = ?", isa ?? null, isa ?? null);
  }

  feature(name: string): Feature {
    const found = findFeature(this.store, name);
    if (!found) throw new NotFoundError(`there is no feature ${name}`, suggest(name, knownFeatures(this.store)));
    return found;
  }

  /** Every feature that the database knows, sorted by what a profile says of it. */
  features(profile: Profile = this.profile()): FeatureSets {
    return featureSets(this.store, profile);
  }

  /** @example db.profile({ features: ["FEAT_GCS", "FEAT_DIT"] }) */
  profile(options: ProfileOptions = {}): Profile {
    return makeProfile(this.store, options);
  }

  /** @example db.evaluate("FEAT_DIT && FEAT_GCS", { profile }) // { holds: undefined, residual: "FEAT_GCS" } */
  evaluate(condition: string | undefined, context: Context = {}): Verdict {
    const rest = Knowledge.of(this.store, context).evaluate(condition);
    return rest.kind === "boolean" ? { holds: truthOf(rest) } : { holds: undefined, residual: printExpression(rest) };
  }

  /** The shared pseudocode's declarations of one name. */
  declarations(name: string): SharedDeclaration[] {
    return findDeclarations(this.store, name);
  }

  /**
   * The errata that name something, or all of them.
   * @example db.errata("SPSR_EL1")[0]?.id // "D19026"
   */
  errata(about?: string | ErratumSubject): Erratum[] {
    return findErrata(this.store, about);
  }

  /** Where several documents list the id, the one for the latest issue of the manual. */
  erratum(id: string): Erratum {
    return findErratum(this.store, id);
  }

  search(text: string, limit = 20): SearchHit[] {
    return search(this.store, text, limit);
  }

  diagnostics(): Diagnostic[] {
    return this.store.rows("diagnostics", "1").map(({ severity, source, subject, message, original }) => ({
      severity,
      source,
      subject,
      message,
      original: optional(original),
    }));
  }

  /** Sets the profile and state under which SQL's `holds(condition)` and `residual(condition)` answer. */
  assume(context: Context): void {
    this.#assumed = Knowledge.of(this.store, context);
  }

  /** @example db.sql("SELECT field, msb FROM v_fields WHERE register = ?", "FPCR") */
  sql<Row = Record<string, SqlValue>>(query: string, ...parameters: SqlValue[]): Row[] {
    const { columns, rows } = this.table(query, ...parameters);
    return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])) as Row);
  }

  /** Like `sql`, but as columns and arrays, which keeps columns that share a name. */
  table(query: string, ...parameters: SqlValue[]): SqlResult {
    return runSql(this.userConnection, this.store.file, query, parameters);
  }

  close(): void {
    this.store.connection.close();
    this.userConnection.close();
  }
}

/**
 * Opens a database for reading. Without a path, it opens the built-in starter set.
 * @example const db = open("arm.db");
 */
export function open(path: string = packageFile("dist", "starter.db")): Database {
  return new Database(path);
}
