import type { ReservedMasks } from "../../exec/index.js";
import type { Accessor, BitRange, Encoding, ExecutionState, Field, Profile, Register } from "../../query/index.js";

export interface GenerateOptions {
  /** Registers, or instructions. By default every register. */
  readonly names?: readonly string[] | undefined;
  /** By default all three. */
  readonly executionState?: ExecutionState | undefined;
  /** Leaves out what this profile rules out. */
  readonly profile?: Profile | undefined;
  /** Adds every instruction encoding. */
  readonly instructions?: boolean | undefined;
  /** Adds descriptions and meanings, which are Arm's own text where the source is Arm's. */
  readonly prose?: boolean | undefined;
}

/** An `id` is an ASCII identifier, unique among its siblings. A `condition` is what the profile leaves to decide. */
interface Planned {
  readonly id: string;
  readonly condition?: string | undefined;
  /** Only with the option `prose`. */
  readonly description?: string | undefined;
}

/** Its `id` may begin with a digit. */
export interface PlannedValue extends Planned {
  readonly value: bigint;
}

/** A field at one place. One that moves has its layout's id before its name. */
export interface PlannedField extends Planned {
  readonly field: Field;
  /** Without a layout's id. */
  readonly ownId: string;
  readonly moves: boolean;
  readonly ranges: readonly BitRange[];
  readonly values: readonly PlannedValue[];
}

/** One of several layouts of a register, or a layout of a field. */
export interface PlannedLayout extends Planned {
  readonly isNested: boolean;
  readonly masks: ReservedMasks;
  readonly fields: readonly PlannedField[];
}

export interface PlannedAccessor extends Planned {
  readonly accessor: Accessor;
  /** The instruction that encodes it, such as MRS, SYS or MRC. */
  readonly form: string;
  /** Whether it has a general register to read or write. */
  readonly hasOperand: boolean;
}

export interface PlannedRegister extends Planned {
  readonly register: Register;
  readonly width: number;
  /** The bits that are reserved in every layout. */
  readonly masks: ReservedMasks;
  readonly fields: readonly PlannedField[];
  readonly layouts: readonly PlannedLayout[];
  /** Those that have one encoding. Accessors of one name, such as its MRS and MSR, share an id. */
  readonly accessors: readonly PlannedAccessor[];
  /** Its offset in a memory-mapped component, and for an array the distance between elements. */
  readonly offsets: readonly Readonly<{ id: string; offset: number; stride?: number | undefined }>[];
  /** What no target can express. */
  readonly notes: readonly string[];
}

export interface PlannedEncoding extends Planned {
  readonly encoding: Encoding;
}

/** What to generate, with names chosen. Every target but `json` is written from it. */
export interface Plan {
  /** Lines that name the releases and their licences, and say what is left out. */
  readonly banner: readonly string[];
  readonly registers: readonly PlannedRegister[];
  readonly encodings: readonly PlannedEncoding[];
}
