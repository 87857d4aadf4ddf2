import type { Database } from "../../query/database.js";
import { Profile } from "../../query/profile.js";
import { ArmdbError } from "../../support/errors.js";
import { materialise } from "../compile/shapes.js";
import { checkedWord } from "../decode/decoder.js";
import { asUnsupported, loadWide, storeWide } from "../runtime/helpers.js";
import type { ChoiceValue, UsedChoice } from "./choices.js";
import { type Generated, InstructionCompiler } from "./instruction-compiler.js";
import { FlatMemory, type Memory } from "./memory.js";
import { MemoryFault } from "./memory-port.js";
import { Processor } from "./processor.js";
import { RegionCompiler } from "./regions.js";
import { RegisterNames, type Snapshot } from "./register-names.js";
import { DeferredCall, END_OF_INSTRUCTION, ExceptionTaken } from "./signals.js";
import { machineProfile, startingState } from "./starting-state.js";
import { BANKS } from "./storage.js";

export interface MachineOptions {
  /** By default every feature but AArch32. A feature that the profile leaves unknown counts as present. */
  readonly profile?: Profile | undefined;
  /** The Exception level to start at. Without it, the machine is a user process. */
  readonly el?: number | undefined;
  /** The vector length in bits, 128 by default, and the streaming one, by default the same. */
  readonly vl?: number | undefined;
  readonly svl?: number | undefined;
  /** Starts with PSTATE.SM and PSTATE.ZA set. */
  readonly streaming?: boolean | undefined;
  readonly memory?: Memory | undefined;
  /** Answers to what the architecture leaves open, by the names that results report. */
  readonly choices?: Readonly<Record<string, ChoiceValue>> | undefined;
  /** With false, floating point uses the compiled pseudocode alone. */
  readonly primitives?: boolean | undefined;
}

export type Outcome =
  | Readonly<{ outcome: "ok" }>
  /** An exception. The processor is at its vector, unless it is a user process, which stays at the instruction. */
  | Readonly<{ outcome: "undefined" | "trap"; el: number; ec: number; esr?: bigint | undefined }>
  | Readonly<{ outcome: "fault"; address: bigint; access: "read" | "write" | "fetch" }>
  | Readonly<{ outcome: "unsupported"; missing: string }>;

export type StepResult = Outcome & Readonly<{ choices: readonly UsedChoice[] }>;
/** `ok` means that the limit was reached. */
export type RunResult = StepResult & Readonly<{ steps: number }>;

export interface CompiledInstruction {
  /** The JavaScript for the machine's present controls, after the shared functions that it calls. */
  readonly source: string;
  /** Executes it at the PC. If the controls have changed since, it is compiled again first. */
  execute(): StepResult;
}

type Compiled = Generated & { readonly run: () => void };

const OK: Outcome = { outcome: "ok" };
const VECTOR_LENGTHS = [128, 256, 512, 1024, 2048];
const MOST_VARIANTS = 8;
/** Returning now and then lets the engine swap in optimised code. */
const SLICE = 50_000;

/** An A64 processor whose instructions are compiled from the database's pseudocode. */
export class Machine {
  readonly memory: Memory;
  readonly #processor: Processor;
  readonly #compiler: InstructionCompiler;
  readonly #names: RegisterNames;
  readonly #compiled = new Map<number, Compiled[]>();
  readonly #regions: RegionCompiler;
  #codeEpoch = 0;

  constructor(
    db: Database,
    {
      profile,
      el,
      vl = 128,
      svl = vl,
      streaming,
      memory = new FlatMemory(),
      choices = {},
      primitives = true,
    }: MachineOptions = {},
  ) {
    if (![vl, svl].every((length) => VECTOR_LENGTHS.includes(length)))
      throw new ArmdbError(`a vector length must be one of ${VECTOR_LENGTHS.join(", ")}`);
    const own = new Profile(machineProfile(profile, el === undefined));
    this.memory = memory;
    this.#processor = new Processor(db, {
      profile: own,
      memory,
      vl,
      svl,
      choices,
      primitives,
      entersExceptions: el !== undefined,
    });
    this.#compiler = new InstructionCompiler(this.#processor);
    this.#names = new RegisterNames(this.#processor);
    this.#regions = new RegionCompiler(this.#processor, this.#compiler, (address) => this.wordAt(address));
    startingState(this.#processor, el, streaming ?? false);
  }

  get pc(): bigint {
    return loadWide(this.#processor.storage, BANKS._PC.start, 2);
  }

  set pc(address: bigint) {
    this.set("PC", address);
  }

  /** `X0`, `W0`, `SP`, `PC`, `NZCV`, `Z0`, `V0`, `D0`, `P0`, `FFR`, `ZA[0]`, `ZT0`, `PSTATE.DIT`, a system register, or a field of one. */
  get(name: string): bigint {
    return this.#names.get(name);
  }

  set(name: string, value: bigint | number): void {
    this.#names.set(name, value);
  }

  widthOf(name: string): number {
    return this.#names.width(name);
  }

  /** The registers, but not the memory. */
  snapshot(): Snapshot {
    return this.#names.snapshot();
  }

  restore(snapshot: Snapshot): void {
    this.#names.restore(snapshot);
  }

  /** The registers that differ from a snapshot, apart from the PC. */
  changesSince(snapshot: Snapshot): Record<string, bigint> {
    return this.#names.changes(snapshot);
  }

  wordAt(address: bigint): number | undefined {
    const bytes = new Uint8Array(4);
    return this.memory.read(address, bytes) ? new DataView(bytes.buffer).getUint32(0, true) : undefined;
  }

  /** @example machine.compile(0x8b020020).source */
  compile(word: number): CompiledInstruction {
    const { code, reason, callees } = this.#variant(checkedWord(word));
    const own =
      code === undefined
        ? `// Evaluated on the state itself, because of ${reason}.`
        : `function instruction() {\n${code}}`;
    return { source: [...callees, own].join("\n\n"), execute: () => this.execute(word) };
  }

  /** Executes a word as if it were at the PC. */
  execute(word: number): StepResult {
    return { ...this.#execute(checkedWord(word)), choices: this.#processor.choices.take() };
  }

  /** Executes the instruction that is in memory at the PC. */
  step(): StepResult {
    return { ...this.#step(), choices: this.#processor.choices.take() };
  }

  /** Runs until an exception, a fault or something unsupported, or for at most `limit` instructions. */
  run(limit = Infinity): RunResult {
    const [processor, regions] = [this.#processor, this.#regions];
    let [steps, outcome] = [0, OK];
    while (steps < limit && outcome === OK) {
      if (this.#codeEpoch !== processor.codeEpoch) this.forgetCode();
      const { pc } = this;
      const known = regions.entries.get(pc);
      if (!known || (known.region.checked !== processor.epoch && !processor.holds(known.region.assumptions))) {
        regions.compile(pc);
        continue;
      }
      known.region.checked = processor.epoch;
      const budget = Math.min(SLICE, limit - steps);
      let done = 0;
      try {
        if (known.entry !== undefined) done = budget - known.region.run(known.entry, budget);
        if (done === 0) outcome = this.#step();
        steps += done || 1;
      } catch (signal) {
        steps += budget - regions.remaining + 1;
        outcome = this.#attempt(() => {
          throw signal;
        });
      }
    }
    return { ...outcome, steps, choices: processor.choices.take() };
  }

  /** Call this after changing instructions in memory that `run` may have seen. A program does so with IC IVAU. */
  forgetCode(): void {
    this.#regions.entries.clear();
    this.#codeEpoch = this.#processor.codeEpoch;
  }

  #variant(word: number): Compiled {
    const variants = this.#compiled.get(word) ?? [];
    const known = variants.find(({ assumptions }) => this.#processor.holds(assumptions));
    if (known) return known;
    const constants: unknown[] = [];
    const generated = this.#compiler.generate(word, this.#compiler.quick, constants);
    const { code } = generated;
    const run =
      code === undefined
        ? () => this.#compiler.evaluate(word)
        : (this.#processor.link(`function () {\n${code}}`, constants) as () => void);
    if (this.#compiled.size > 4096) this.#compiled.clear();
    this.#compiled.set(word, [{ ...generated, run }, ...variants.slice(0, MOST_VARIANTS - 1)]);
    return { ...generated, run };
  }

  #step(): Outcome {
    const { pc } = this;
    if (pc % 4n !== 0n)
      return this.#attempt(() => this.#compiler.call({ name: "AArch64_CheckPCAlignment", parameters: [], args: [] }));
    const word = this.wordAt(pc);
    return word === undefined ? { outcome: "fault", address: pc, access: "fetch" } : this.#execute(word);
  }

  #execute(word: number): Outcome {
    this.#processor.word = word;
    return this.#attempt(this.#variant(word).run);
  }

  /** Runs one instruction's code, and moves the PC on unless the instruction did not complete. */
  #attempt(run: () => unknown): Outcome {
    const { storage } = this.#processor;
    storeWide(storage, BANKS._NextPC.start, 2, this.pc + 4n);
    const advance = (): void => void storage.copyWithin(BANKS._PC.start, BANKS._NextPC.start, BANKS._NextPC.start + 2);
    try {
      run();
    } catch (signal) {
      if (signal instanceof DeferredCall) {
        const { call, held } = signal;
        return this.#attempt(() =>
          this.#compiler.call({
            ...call,
            parameters: call.parameters.map((value) => materialise(value, held)),
            args: call.args.map((value) => materialise(value, held)),
          }),
        );
      }
      if (signal instanceof MemoryFault) return { outcome: "fault", address: signal.address, access: signal.access };
      const unsupported = asUnsupported(signal);
      if (unsupported) return { outcome: "unsupported", missing: unsupported.missing };
      if (signal instanceof ExceptionTaken) {
        if (signal.entered) advance();
        return { outcome: signal.ec === 0 ? "undefined" : "trap", el: signal.el, ec: signal.ec, esr: signal.esr };
      }
      if (signal !== END_OF_INSTRUCTION) throw signal;
    }
    advance();
    return OK;
  }
}
