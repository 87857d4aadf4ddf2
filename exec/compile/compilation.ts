import type { Declaration, Expression } from "../../asl/tree.js";
import { asUnsupported } from "../runtime/helpers.js";
import { BitsOperations } from "./bits.js";
import { Emitter, type Line } from "./emitter.js";
import type { Bits, Int, Value } from "./values.js";

/** Thrown when the path being compiled cannot go on: it has returned, or its code throws. */
export const PATH_ENDED = Symbol("the path has ended");

export interface Call {
  readonly name: string;
  readonly parameters: readonly Value[];
  readonly args: readonly Value[];
  /** The width that the result is wanted at, where the context gives one. */
  readonly wanted?: number | undefined;
}

export type Intrinsic = (c: Compilation, call: Call) => Value | undefined;

/** Some bits of the machine's storage. */
export interface Place {
  readonly width: number;
  /** For an array of registers, the place of one. */
  element?(c: Compilation, index: Int): Place;
  load(c: Compilation, low: number, width: number): Bits;
  store(c: Compilation, low: number, value: Bits): void;
}

/** What compiled code relies on not having changed: indexes into the register file's words, and their values. */
export type Assumptions = Map<number, number>;

/** What the pseudocode runs on. */
export interface Host {
  declarations(name: string): readonly Declaration[];
  enumerationOf(label: string): Declaration | undefined;
  /** A function that the host has in place of pseudocode. It may decline by giving nothing. */
  intrinsic(name: string): Intrinsic | undefined;
  /** A feature, or a constant that the implementation chooses. */
  constant(c: Compilation, name: string): Value | undefined;
  fact(c: Compilation, text: string): Value;
  /** An UNKNOWN value of the same type as this zero. */
  arbitrary(c: Compilation, zero: Value): Value;
  /** A register, a bank of registers such as `_R`, or a field such as `PSTATE.EL`. */
  place(name: string, index?: number): Place | undefined;
  readGlobal(c: Compilation, name: string, initial: () => Value): Value;
  writeGlobal(c: Compilation, name: string, initial: () => Value, value: Value): void;
  /** A register's field, as an expression over the variable `self`. */
  fieldPlace(c: Compilation, register: string, field: string): Expression | undefined;
  /** Ends the path with a call that is made once the machine's state is up to date. */
  defer(c: Compilation, call: Call): never;
  holds(assumptions: Assumptions): boolean;
  link(source: string, constants: readonly unknown[]): unknown;
  markChoice(c: Compilation, choice: number): void;
}

export interface Style {
  /** With the whole state taken as constants, everything folds, and effects happen at once. */
  readonly immediate: boolean;
  /** The widest value that is held in limbs. */
  readonly widest: number;
  /** The most iterations that are unrolled without need. */
  readonly unroll: number;
  /** Results and functions that calls share, for one host and style. */
  readonly memo: Map<string, unknown[]>;
}

/** One way out of a function. */
export interface Exit {
  readonly lines: Line[];
  readonly value: Value;
}

export interface Frame {
  variables: Map<string, Value>;
  readonly exits: Exit[];
}

/** The making of one JavaScript function. */
export class Compilation {
  readonly host: Host;
  readonly style: Style;
  readonly out: Emitter;
  readonly bits: BitsOperations;
  assumptions: Assumptions = new Map();
  /** The choices marked so far, in order. */
  readonly choices: number[] = [];
  /** The functions being compiled, outermost first. */
  readonly stack: string[];
  /** The source of each function that this one calls. */
  readonly callees = new Set<string>();
  steps = 0;

  constructor(host: Host, style: Style, constants: unknown[] = [], stack: string[] = []) {
    this.host = host;
    this.style = style;
    this.out = new Emitter(constants);
    this.bits = new BitsOperations(this.out, style.widest);
    this.stack = stack;
  }

  /** Compiles one path. What is unsupported fails only the executions that reach it. Gives nothing if the path ends. */
  path<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      const unsupported = asUnsupported(error);
      if (unsupported && !this.style.immediate) this.out.effect(`throw ${this.out.constant(unsupported)}`);
      else if (error !== PATH_ENDED) throw error;
      return undefined;
    }
  }
}
