export type { BitRange } from "../schema/bits.js";
export type { Difference } from "../schema/compare/differences.js";
export type { ErratumCategory, ErratumChange, ErratumLink, ErratumSection } from "../schema/erratum.js";
export type { Diagnostic, Model, Source } from "../schema/model.js";
export type { OperandKind } from "../schema/operand.js";
export type { ExecutionState, Isa, OutcomeKind, ReservedKind, ResetKind, Severity } from "../schema/vocabulary.js";
export { ArmdbError, NotFoundError } from "../support/errors.js";
export { type Condition, parseCondition } from "./condition.js";
export { checkConsistency } from "./consistency.js";
export { Database, open, type Verdict } from "./database.js";
export { diff } from "./diff/diff.js";
export type { Erratum, ErratumSubject } from "./errata.js";
export type { Feature, FeatureSets, FeatureUse } from "./features.js";
export type { Encoding, EncodingField, Instruction, InstructionClass } from "./instructions.js";
export type { Context } from "./knowledge.js";
export { type PlacedField, placedFields } from "./layouts.js";
export type { ProfileOptions } from "./make-profile.js";
export type { Operand, OperandValue } from "./operands.js";
export { Profile } from "./profile.js";
export type { SharedDeclaration } from "./pseudocode.js";
export type { SearchHit } from "./search.js";
export type { SqlResult, SqlValue } from "./sql.js";
export type { State } from "./state.js";
export { type ModelOptions, modelJsonSchema, toModel } from "./to-model.js";
export type {
  Accessor,
  AccessRule,
  AccessType,
  Address,
  Block,
  Field,
  FieldValue,
  IndexRange,
  Layout,
  Mapping,
  Provenance,
  Register,
  RegisterSummary,
  Reset,
  SystemEncoding,
} from "./types.js";
export { parseIdRegisters, parseValue } from "./values.js";
