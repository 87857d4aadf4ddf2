import { parseStatements } from "../../asl/parse.js";
import { parseAccess } from "../../query/accessors.js";
import type { Database } from "../../query/database.js";
import { Knowledge } from "../../query/knowledge.js";
import { Profile } from "../../query/profile.js";
import { fitting, type State } from "../../query/state.js";
import type { Accessor, AccessRule } from "../../query/types.js";
import type { OutcomeKind } from "../../schema/vocabulary.js";
import { cached, unique } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { type Decision, decisionSource } from "./decision-code.js";
import { type Effects, Performer } from "./effects.js";
import { type OpenRule, openRules } from "./possibilities.js";
import { ordinary, type RegisterFile } from "./register-file.js";
import { syndromeOf } from "./syndrome.js";

export interface DecidedAccess {
  readonly outcome: OutcomeKind;
  /** For a trap: the level that takes it, the exception class, and the whole syndrome. */
  readonly el?: number | undefined;
  readonly ec?: number | undefined;
  readonly esr?: bigint | undefined;
  /** For a plain move: the register that it reaches, after any redirection. */
  readonly register?: string | undefined;
  /** For a move that FEAT_NV2 turns into a memory access: the offset from VNCR_EL2. */
  readonly offset?: number | undefined;
  readonly rule: AccessRule;
  /** The earlier rules of the level that are known not to apply. */
  readonly passed: readonly AccessRule[];
}

export interface PossibleAccess extends DecidedAccess {
  /** What is left of the rule's condition. It decides unless an earlier possibility does. */
  readonly when?: string | undefined;
  /** Exactly when this is the outcome. */
  readonly condition?: string | undefined;
}

export interface UndecidedAccess {
  readonly outcome: "unknown";
  /** The features, fields, facts and undefined helpers that would decide it. */
  readonly dependsOn: readonly string[];
  readonly possibilities: readonly PossibleAccess[];
}

export type AccessResult = DecidedAccess | UndecidedAccess;

export const accessorTitle = ({ instruction, name }: Accessor): string =>
  instruction === name ? name : `${instruction} ${name}`;

const LEVELS = [0, 1, 2, 3];

/** An accessor's rules, specialised for a profile. */
export class CompiledAccess {
  readonly accessor: Accessor;
  readonly #db: Database;
  readonly #profile: Profile | undefined;
  readonly #registers: readonly number[];
  readonly #rules: readonly (readonly AccessRule[])[];
  readonly #results = new Map<AccessRule, DecidedAccess>();
  readonly #levels: ({ decide: Decision; results: DecidedAccess[] } | undefined)[] = [
    undefined,
    undefined,
    undefined,
    undefined,
  ];

  /** @internal */
  constructor(db: Database, text: string, profile: Profile | undefined) {
    [this.#db, this.#registers] = [db, parseAccess(text).registers];
    this.accessor = db.store.memo(`accessor ${text}`, () => db.accessor(text));
    const rules = db.store.memo(`rules ${this.accessor.id}`, () => db.accessRules(this.accessor));
    const { incomplete } = this.accessor;
    if (incomplete !== undefined || rules.length === 0)
      throw new ArmdbError(`${this.name} cannot be executed: ${incomplete ?? "its source gives no rules for it"}`);
    // A few rules depend on which general register is named.
    const [t] = this.#registers;
    this.#profile =
      t !== undefined && rules.some(({ condition }) => /\bt\b/.test(condition ?? ""))
        ? new Profile({ ...profile?.parts, constants: { ...profile?.parts.constants, t } })
        : profile;
    this.#rules = LEVELS.map((el) => rules.filter((rule) => rule.el === el));
  }

  /** The instruction and its operand, such as `MRS SCTLR_EL1` or `GCSPOPCX`. */
  get name(): string {
    return accessorTitle(this.accessor);
  }

  /** The outcome on a register file, by compiled code. */
  decide(file: RegisterFile): AccessResult {
    if (file.knowledge.store !== this.#db.store) throw new ArmdbError("the register file belongs to another database");
    const { words } = file;
    const el = words[0] as number;
    const level = this.#levels[el] ?? this.#compile(el);
    return level.results[level.decide(words)] ?? this.#evaluate(el, file);
  }

  /** Decides, and if the access completes, carries it out. `value` is what a write transfers. */
  perform(file: RegisterFile, value: bigint = 0n): AccessResult & Effects {
    const result = this.decide(file);
    if (result.outcome === "unknown") return { ...result, operations: [] };
    const actions = result.outcome === "trap" ? [] : parseStatements(result.rule.action ?? "");
    return { ...result, ...new Performer(file, fitting(value, 128, "the value")).run(actions) };
  }

  /**
   * The outcome under partial knowledge. Where that does not decide it, the possible outcomes with their conditions.
   * @example access.explain({ "PSTATE.EL": 1, "MDCR_EL2.TPMS": 1 })
   */
  explain(state: State = {}): AccessResult {
    const level = Object.entries(state).find(([name]) => name.toUpperCase() === "PSTATE.EL")?.[1];
    const at = (el: number): OpenRule[] =>
      openRules(
        Knowledge.of(this.#db.store, { profile: this.#profile, state: { ...state, "PSTATE.EL": el } }),
        this.#rules[el] ?? [],
      );
    if (level !== undefined) return this.#summarise(at(Number(level)));
    const open = LEVELS.filter((el) => el < 2 || this.#profile?.has(`FEAT_EL${el}`) !== false).flatMap((el) => {
      const here = (condition: string | undefined): string =>
        `PSTATE.EL == EL${el}${condition === undefined ? "" : ` && (${condition})`}`;
      return at(el).map(({ rule, when, condition, dependsOn }) => ({
        rule,
        when: here(when),
        condition: here(condition),
        dependsOn: ["PSTATE.EL", ...dependsOn],
      }));
    });
    return this.#summarise(open);
  }

  /** The JavaScript that decides at one level. `w` holds the register file, and the result is the rule's position. */
  source(el: number): string {
    return decisionSource(new Knowledge(this.#db.store, ordinary(this.#profile)), this.#rules[el] ?? [], el);
  }

  #compile(el: number): { decide: Decision; results: DecidedAccess[] } {
    const level = {
      decide: new Function("w", this.source(el)) as Decision,
      results: (this.#rules[el] ?? []).map((rule) => this.#resultOf(rule)),
    };
    this.#levels[el] = level;
    return level;
  }

  #evaluate(el: number, file: RegisterFile): AccessResult {
    return this.#summarise(
      openRules(new Knowledge(this.#db.store, ordinary(this.#profile), file.values), this.#rules[el] ?? []),
    );
  }

  #summarise(open: readonly OpenRule[]): AccessResult {
    const [first] = open;
    const alike = ({ rule }: OpenRule): string =>
      [rule.outcome, rule.targetEl, rule.ec, rule.target, rule.action].join();
    if (first && open.length === 1) return this.#resultOf(first.rule);
    if (first && open.every((other) => alike(other) === alike(first))) {
      // Any of them may decide, so none of them is known to be passed.
      const result = this.#resultOf((open.find(({ when }) => when === undefined) ?? first).rule);
      return { ...result, passed: result.passed.filter((rule) => !open.some((other) => other.rule === rule)) };
    }
    const possibilities = open.map(({ rule, when, condition }) => ({ ...this.#resultOf(rule), when, condition }));
    return { outcome: "unknown", dependsOn: unique(open.flatMap(({ dependsOn }) => dependsOn)), possibilities };
  }

  #resultOf(rule: AccessRule): DecidedAccess {
    return cached(this.#results, rule, () => {
      const { outcome, target } = rule;
      const passed = this.#rules[rule.el]?.filter(({ priority }) => priority < rule.priority) ?? [];
      const trap = outcome === "trap" ? { el: rule.targetEl, ec: rule.ec, esr: this.#syndrome(rule) } : {};
      const offset = outcome === "memory" && /^0x[\da-f]+$/.test(target ?? "") ? Number(target) : undefined;
      return {
        outcome,
        el: undefined,
        ec: undefined,
        esr: undefined,
        ...trap,
        register: outcome === "register" ? target : undefined,
        offset,
        rule,
        passed,
      };
    });
  }

  #syndrome(rule: AccessRule): bigint | undefined {
    const { accessor } = this;
    const key = [
      "esr",
      accessor.id,
      accessor.op0,
      accessor.op1,
      accessor.crn,
      accessor.crm,
      accessor.op2,
      rule.targetEl,
      rule.ec,
      ...this.#registers,
    ].join();
    return this.#db.store.memo(key, () => {
      const isRead = /^(MRS|MRRS|MRC|MRRC|VMRS|SYSL|STC)/.test(this.#db.accessorForm(accessor));
      return syndromeOf(this.#db, accessor, rule, isRead, this.#registers);
    });
  }
}

/** @example compileAccess(db, "MRS PMSEVFR_EL1", { profile }).explain({ "PSTATE.EL": 1 }) */
export function compileAccess(
  db: Database,
  access: string,
  { profile }: Readonly<{ profile?: Profile | undefined }> = {},
): CompiledAccess {
  return new CompiledAccess(db, access, profile);
}
