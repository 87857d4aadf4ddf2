export const STATES = ["AArch64", "AArch32", "ext"] as const;
export const ISAS = ["A64", "A32", "T32"] as const;
export const RESERVED_KINDS = ["RES0", "RES1", "RAZ", "RAZ/WI", "RAO", "RAO/WI", "WI", "UNKNOWN"] as const;
export const RESET_KINDS = ["constant", "unknown", "implementation-defined", "field", "expression", "text"] as const;
export const SEVERITIES = ["error", "warning", "note"] as const;
export const OUTCOMES = ["undefined", "trap", "register", "memory", "allowed", "halt", "unpredictable"] as const;
/** From the source that wins a disagreement to the one that loses it. */
export const FORMATS = ["native", "xml", "json", "text", "prelude"] as const;

export type ExecutionState = (typeof STATES)[number];
export type Isa = (typeof ISAS)[number];
export type ReservedKind = (typeof RESERVED_KINDS)[number];
export type ResetKind = (typeof RESET_KINDS)[number];
export type Severity = (typeof SEVERITIES)[number];
export type OutcomeKind = (typeof OUTCOMES)[number];
export type Format = (typeof FORMATS)[number];

export const readsAsOne = (kind: string): boolean => kind === "RES1" || kind.startsWith("RAO");
export const readsAsZero = (kind: string): boolean => kind === "RES0" || kind.startsWith("RAZ");
