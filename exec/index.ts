export {
  type AccessResult,
  CompiledAccess,
  compileAccess,
  type DecidedAccess,
  type PossibleAccess,
  type UndecidedAccess,
} from "./access/compiled-access.js";
export type { Effects } from "./access/effects.js";
export { RegisterFile } from "./access/register-file.js";
export { Assembler, compileAssembler } from "./assembly/assembler.js";
export { compileDisassembler, type DisassembledWord, Disassembler } from "./assembly/disassembler.js";
export { compileDecoder, type DecodedWord, Decoder, type UndefinedWord } from "./decode/decoder.js";
export type { ChoiceValue, UsedChoice } from "./machine/choices.js";
export {
  type CompiledInstruction,
  Machine,
  type MachineOptions,
  type Outcome,
  type RunResult,
  type StepResult,
} from "./machine/machine.js";
export { FlatMemory, type Memory, type MemoryRegion } from "./machine/memory.js";
export { type ProgramOptions, type ProgramResult, runProgram } from "./machine/program.js";
export type { Snapshot } from "./machine/register-names.js";
export type { PartialValue, ReservedMasks } from "./register/bit-outcomes.js";
export {
  CompiledRegister,
  compileRegister,
  type Decoded,
  type PossibleLayout,
  type RegisterOptions,
  type ResetState,
} from "./register/compiled-register.js";
export type { DecodedCandidate, DecodedField, DecodedParts, DecodedReserved } from "./register/decode.js";
export type { FieldValues } from "./register/encode.js";
export type { FieldAccessor } from "./register/field-accessor.js";
export { RegisterInstance } from "./register/instance.js";
export type { TrappedAccess } from "./register/trapped-access.js";
