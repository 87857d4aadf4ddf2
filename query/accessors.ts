import type { Tables } from "../db/rows.js";
import { nameKey } from "../schema/names.js";
import type { ExecutionState } from "../schema/vocabulary.js";
import { NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { optional, type Store } from "./store.js";
import type { Accessor, AccessRule, SystemEncoding } from "./types.js";

type Row = Tables["accessors"] &
  Pick<Tables["accessor_templates"], "condition" | "syntax" | "incomplete"> & {
    register: string;
    state: ExecutionState;
  };

export function selectAccessors(store: Store, where: string, ...parameters: (string | number | null)[]): Accessor[] {
  // The plus keeps SQLite from walking every accessor in order, just to save a sort.
  const rows = store.all<Row>(
    `SELECT a.*, t.condition, t.syntax, t.incomplete, r.name AS register, r.state
     FROM accessors a JOIN accessor_templates t ON t.id = a.template_id JOIN registers r ON r.id = t.register_id
     WHERE ${where} ORDER BY +a.template_id, a.id`,
    ...parameters,
  );
  return rows.map((row) => ({
    instruction: row.instruction,
    name: row.name,
    register: row.register,
    state: row.state,
    index: optional(row.array_index),
    op0: optional(row.op0),
    op1: optional(row.op1),
    crn: optional(row.crn),
    crm: optional(row.crm),
    op2: optional(row.op2),
    coproc: optional(row.coproc),
    condition: optional(row.condition),
    syntax: optional(row.syntax),
    incomplete: optional(row.incomplete),
    isPrimary: row.is_primary === 1,
    id: row.id,
  }));
}

/** The operands in a name such as `S3_3_C0_C0_7`. */
export function parseGenericName(name: string): SystemEncoding | undefined {
  const [op0, op1, crn, crm, op2] =
    /^S([0-3])_([0-7])_C(1[0-5]|\d)_C(1[0-5]|\d)_([0-7])$/i.exec(name.trim())?.slice(1).map(Number) ?? [];
  return op0 === undefined ? undefined : { op0, op1, crn, crm, op2 };
}

export function genericName({ op0, op1, crn, crm, op2 }: SystemEncoding): string | undefined {
  return [op0, op1, crn, crm, op2].includes(undefined) ? undefined : `S${op0}_${op1}_C${crn}_C${crm}_${op2}`;
}

/** The accessors with exactly this encoding or, if there are none, those whose open operands allow it. */
export function accessorsAt(store: Store, encoding: SystemEncoding, instruction?: string): Accessor[] {
  const { op0 = null, op1 = null, crn = null, crm = null, op2 = null, coproc = null } = encoding;
  const wanted = (accessors: Accessor[]): Accessor[] =>
    accessors.filter(
      (accessor) => instruction === undefined || accessor.instruction.toUpperCase() === instruction.toUpperCase(),
    );
  const exact = wanted(
    selectAccessors(
      store,
      "op0 IS ? AND op1 IS ? AND crn IS ? AND crm IS ? AND op2 IS ? AND coproc IS ? AND +is_primary",
      op0,
      op1,
      crn,
      crm,
      op2,
      coproc,
    ),
  );
  if (exact.length > 0 || genericName(encoding) === undefined) return exact;
  const digits = [
    [op0, 2],
    [op1, 3],
    [crn, 4],
    [crm, 4],
    [op2, 3],
  ]
    .map(([value, width]) => value?.toString(2).padStart(width ?? 0, "0"))
    .join("");
  const open = wanted(
    selectAccessors(store, "pattern > '' AND ? LIKE replace(pattern, 'x', '_') AND +is_primary", digits),
  );
  return open.map((accessor) => ({ ...accessor, ...encoding }));
}

const GENERAL_REGISTER = /^(?:[XWR](\d{1,2})|[XW]ZR|<\w+>)$/i;

/** Takes "MRS PMSEVFR_EL1", "TLBI VAE1" and "mrs x3, s3_0_c9_c9_5" alike. */
export function parseAccess(text: string): { instruction: string; name: string; registers: number[] } {
  const [instruction = "", ...words] = text.trim().split(/[\s,]+/);
  const immediate = words.some((word) => word.startsWith("#")) && instruction.toUpperCase() === "MSR";
  const registers = words.flatMap((word) =>
    GENERAL_REGISTER.test(word) && !word.startsWith("<") ? [Number(GENERAL_REGISTER.exec(word)?.[1] ?? 31)] : [],
  );
  const name = words.filter((word) => !GENERAL_REGISTER.test(word) && !word.startsWith("#")).join(" ");
  return {
    instruction: immediate ? "MSRimmediate" : instruction.replace(/register$/i, ""),
    name: name || instruction,
    registers,
  };
}

export function findAccessor(store: Store, text: string): Accessor {
  const { instruction, name } = parseAccess(text);
  const generic = parseGenericName(name);
  const named = generic
    ? accessorsAt(store, generic, instruction)
    : selectAccessors(store, "key = ? AND +is_primary", nameKey(name));
  const found = ["", "BANKED", "IMMEDIATE"].flatMap((form) =>
    named.filter((accessor) => accessor.instruction.toUpperCase() === instruction.toUpperCase() + form),
  )[0];
  if (found) return found;
  const near =
    named.length > 0
      ? named
      : suggest(name, store.column("SELECT DISTINCT name FROM accessors")).flatMap((other) =>
          selectAccessors(store, "a.name = ? AND +is_primary", other),
        );
  const alike = near.filter((accessor) => accessor.instruction === instruction.toUpperCase());
  throw new NotFoundError(
    `there is no accessor ${text}`,
    (alike.length > 0 ? alike : near).slice(0, 5).map((accessor) => `${accessor.instruction} ${accessor.name}`),
  );
}

export function readRules(store: Store, accessor: Accessor): AccessRule[] {
  const [id = 0] = accessor.isPrimary
    ? [accessor.id]
    : store.column<number>(
        "SELECT id FROM accessors WHERE name = ? AND instruction = ? AND is_primary",
        accessor.name,
        accessor.instruction,
      );
  return store.rows("access_rules", "accessor_id = ?", id).map((row) => ({
    el: row.el,
    priority: row.priority,
    condition: optional(row.condition),
    outcome: row.outcome,
    targetEl: optional(row.target_el),
    ec: optional(row.ec),
    target: optional(row.target),
    action: optional(row.action),
  }));
}

/** A system instruction has a name of its own, such as DC. Its rules say whether it gives a result. */
export function formOf(store: Store, accessor: Accessor): string {
  const { instruction, op0 } = accessor;
  if (op0 === undefined || /^(MRS|MSR|MRRS|SYS)/.test(instruction)) return instruction;
  // No source marks the operations that take a pair of registers, other than by this name.
  if (instruction === "TLBIP") return "SYSP";
  return readRules(store, accessor).some(({ action }) => /^X[({]/.test(action ?? "")) ? "SYSL" : "SYS";
}
