import type { Place } from "../compile/compilation.js";
import { constantBits, NeedsConstant } from "../compile/values.js";
import type { Generated, InstructionCompiler } from "./instruction-compiler.js";
import { PredicateGuess } from "./predicate-guess.js";
import type { Processor } from "./processor.js";
import { BANKS } from "./storage.js";

const LONGEST_IN_PLACE = 1000;
const NEXT_PC = BANKS._NextPC.start;
const TOUCHES_REGISTERS = /\bs\[|Wide\(s/;

/** One instruction's code within a region. A branch sets `next` to `@n@` for its nth target, or to -1. */
export interface Piece extends Generated {
  readonly word: number;
  /** The addresses that it may branch to. */
  readonly targets: readonly bigint[];
  readonly branches: boolean;
}

/** Compiles instructions for their addresses, and keeps them while their words and assumptions hold. */
export class PieceCompiler {
  readonly constants: unknown[] = [];
  readonly #processor: Processor;
  readonly #compiler: InstructionCompiler;
  readonly #pieces = new Map<bigint, Piece>();

  constructor(processor: Processor, compiler: InstructionCompiler) {
    [this.#processor, this.#compiler] = [processor, compiler];
  }

  at(address: bigint, word: number): Piece {
    const known = this.#pieces.get(address);
    if (known?.word === word && this.#processor.holds(known.assumptions)) return known;
    const made = this.#guessing(address, word);
    const isLong = made.code !== undefined && !made.branches && made.code.length > LONGEST_IN_PLACE;
    const piece = isLong ? { ...made, code: this.#callOf(this.#link(made.code)) } : made;
    this.#pieces.set(address, piece);
    return piece;
  }

  #callOf(run: () => void): string {
    return `k${this.constants.push(run) - 1}();\n`;
  }

  #link(code: string): () => void {
    return this.#processor.link(`function () {\n${code}}`, this.constants) as () => void;
  }

  #guessing(address: bigint, word: number): Piece {
    const guess = new PredicateGuess(this.#processor.storage, this.constants);
    const piece = this.#generate(address, word, guess);
    if (guess.tests.size === 0) return piece;
    const mayWrite = guess.writes || [...piece.callees].some((source) => TOUCHES_REGISTERS.test(source));
    if (mayWrite || piece.branches || piece.code === undefined) return this.#generate(address, word);
    const otherwise = this.#callOf(this.#whenNeeded(address, word));
    return { ...piece, code: `if (${[...guess.tests].join(" && ")}) {\n${piece.code}} else ${otherwise}` };
  }

  /** The instruction for any predicate, compiled when a guess is first wrong. */
  #whenNeeded(address: bigint, word: number): () => void {
    let compiled: { epoch: number; piece: Piece; run: () => void } | undefined;
    return () => {
      const { epoch } = this.#processor;
      if (!compiled || (compiled.epoch !== epoch && !this.#processor.holds(compiled.piece.assumptions))) {
        const piece = this.#generate(address, word);
        const run = piece.code === undefined ? () => this.#compiler.evaluate(word) : this.#link(piece.code);
        compiled = { epoch, piece, run };
      }
      compiled.epoch = epoch;
      compiled.run();
    };
  }

  #generate(address: bigint, word: number, guess?: PredicateGuess): Piece {
    const targets: bigint[] = [];
    let branches = false;
    // A function that many instructions share cannot have one's address in it.
    const own = (constants: unknown[]): void => {
      if (constants !== this.constants) throw new NeedsConstant("the PC in a shared function");
    };
    const pc: Place = {
      width: 64,
      load: (c, _, width) => {
        own(c.out.constants);
        c.out.activity++;
        return constantBits(address, width);
      },
      store: (c, _, value) => {
        own(c.out.constants);
        branches = true;
        const [low, high] = c.bits.limbsOf(value);
        c.out.effect(
          value.value === undefined
            ? `s[${NEXT_PC}] = ${low}; s[${NEXT_PC + 1}] = ${high}; next = -1`
            : `next = @${targets.push(value.value) - 1}@`,
        );
      },
    };
    const predicates = this.#processor.place("_P") as Place;
    this.#processor.regionPlaces = { _PC: pc, _P: guess?.over(predicates) ?? predicates };
    try {
      const generated = this.#compiler.generate(word, this.#compiler.hot, this.constants);
      return { ...generated, word, targets, branches };
    } finally {
      this.#processor.regionPlaces = undefined;
    }
  }
}
