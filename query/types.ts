import type { BitRange } from "../schema/bits.js";
import type { Source } from "../schema/model.js";
import type { ExecutionState, OutcomeKind, ReservedKind, ResetKind } from "../schema/vocabulary.js";

export type Optional<Members> = { readonly [Key in keyof Members]?: Members[Key] | undefined };

/** A condition is an ASL1 expression as text, and is absent when it always holds. */
export type Conditional = Optional<{ condition: string }>;

/** One of several alternatives: `stated` is the source's own condition, and `condition` adds that no earlier one holds. */
export type Alternative = Optional<{ condition: string; stated: string }>;

export interface Provenance {
  readonly source: Source;
  readonly file?: string | undefined;
}

export interface IndexRange {
  readonly variable: string;
  readonly from: number;
  readonly to: number;
}

export interface FieldValue extends Conditional {
  /** A number, a pattern such as `0b01x`, or a range such as `0x1..0x3f`. */
  readonly value: string;
  readonly meaning: string;
}

export interface Reset extends Alternative {
  readonly type: string;
  readonly kind: ResetKind;
  readonly value?: string | undefined;
}

/** How a field or an address responds, such as RO or W1C. The first whose condition holds applies. */
export interface AccessType extends Conditional {
  readonly type: string;
}

/** A named field, or reserved bits. */
export interface Field
  extends Alternative,
    Optional<{ name: string; reserved: ReservedKind; elementOf: string; title: string; description: string }> {
  /** Absolute positions. The range that holds the most significant bits of the value comes first. */
  readonly ranges: readonly BitRange[];
  readonly msb: number;
  readonly lsb: number;
  readonly width: number;
  readonly mask: bigint;
  /** Whether values that are not listed are allowed. */
  readonly openValues: boolean;
  readonly values: readonly FieldValue[];
  readonly resets: readonly Reset[];
  readonly access: readonly AccessType[];
  readonly layouts: readonly Layout[];
}

export interface Layout extends Alternative, Optional<{ name: string; description: string }> {
  /** Unique within its register. */
  readonly label: string;
  readonly width: number;
  readonly fields: readonly Field[];
}

export interface Mapping extends Conditional, Optional<{ bits: string; toBits: string; security: string }> {
  readonly register: string;
  readonly state: ExecutionState;
  readonly type: string;
}

export interface Address
  extends Conditional,
    Optional<{ component: string; frame: string; instance: string; bits: string }> {
  readonly offset: string;
  readonly access: readonly AccessType[];
}

export interface RegisterSummary
  extends Conditional,
    Optional<{ width: number; longName: string; array: IndexRange; block: string }> {
  /** The page's name. That of an array holds its variable, as in `DBGWCR<n>_EL1`. */
  readonly name: string;
  readonly state: ExecutionState;
  readonly kind: "register" | "instruction";
}

export interface Register
  extends RegisterSummary,
    Provenance,
    Optional<{ purpose: string; otherwise: string; incomplete: string }> {
  /** Set when one element of an array was asked for. */
  readonly element?: Readonly<{ name: string; index: number }> | undefined;
  readonly groups: readonly string[];
  readonly notes: readonly Readonly<{ topic: string; text: string }>[];
  readonly mappings: readonly Mapping[];
  readonly addresses: readonly Address[];
  readonly layouts: readonly Layout[];
  /** Those that the page lists, with arrays expanded. */
  readonly accessors: readonly Accessor[];
}

/** For AArch32, `op1` and `op2` are opc1 and opc2. */
export type SystemEncoding = Optional<Record<"op0" | "op1" | "crn" | "crm" | "op2" | "coproc", number>>;

export interface Accessor
  extends Conditional,
    SystemEncoding,
    Optional<{ index: number; syntax: string; incomplete: string }> {
  readonly instruction: string;
  readonly name: string;
  /** The page that lists it. */
  readonly register: string;
  readonly state: ExecutionState;
  /** Whether it belongs to that page, when several list it. */
  readonly isPrimary: boolean;
  /** @internal */
  readonly id: number;
}

/** A leaf of an accessor's pseudocode. At each level, the first rule whose condition holds decides. */
export interface AccessRule
  extends Conditional,
    Optional<{ targetEl: number; ec: number; target: string; action: string }> {
  readonly el: number;
  readonly priority: number;
  readonly outcome: OutcomeKind;
}

export interface Block extends Provenance, Optional<{ size: string; description: string; defaultAccess: string }> {
  readonly name: string;
  readonly members: readonly (Conditional &
    Readonly<{ register: string; offset: string; bits?: string | undefined }>)[];
}
