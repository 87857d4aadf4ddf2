import type { Database } from "../../query/database.js";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { readElf } from "../elf.js";
import type { UsedChoice } from "./choices.js";
import { Machine, type MachineOptions, type Outcome } from "./machine.js";
import { FlatMemory } from "./memory.js";

export interface ProgramOptions extends Omit<MachineOptions, "memory" | "el"> {
  /** For error messages. */
  readonly file?: string | undefined;
  /** The most instructions to execute. */
  readonly limit?: number | undefined;
  /** Takes what the program writes to descriptors 1 and 2. */
  readonly write?: ((descriptor: 1 | 2, bytes: Uint8Array) => void) | undefined;
  /** Called before each instruction. The program then runs a step at a time, which is much slower. */
  readonly trace?: ((machine: Machine) => void) | undefined;
}

export type ProgramResult = (
  | Exclude<Outcome, { outcome: "ok" }>
  | Readonly<{ outcome: "exit"; status: number }>
  | Readonly<{ outcome: "limit" }>
) &
  Readonly<{ steps: number; machine: Machine; choices: readonly UsedChoice[] }>;

const [PAGE, STACK_BYTES] = [4096n, 2n ** 20n];
const SUPERVISOR_CALL = 0x15;
/** Linux's numbers. */
const [WRITE, EXIT, EXIT_GROUP, BAD_DESCRIPTOR, BAD_ADDRESS] = [64n, 93n, 94n, -9n, -14n];

/** One region holds the segments and the stack. The stack lies below them if there is room, so that overflowing it faults. */
function load(bytes: Uint8Array, file: string): { memory: FlatMemory; entry: bigint; stack: bigint } {
  const { segments, entry, isStaticProgram } = readElf(bytes, file);
  if (!isStaticProgram || segments.length === 0) throw new ArmdbError(`${file}: not a statically linked program`);
  const low = (segments.map(({ address }) => address).reduce((a, b) => (a < b ? a : b)) / PAGE) * PAGE;
  const high =
    ((segments.map(({ address, size }) => address + BigInt(size)).reduce((a, b) => (a > b ? a : b)) + PAGE - 1n) /
      PAGE) *
    PAGE;
  if (high - low + STACK_BYTES > LIMITS.memoryBytes)
    throw new ArmdbError(`${file}: its segments span more than ${LIMITS.memoryBytes} bytes`);
  const start = low > STACK_BYTES + PAGE ? low - STACK_BYTES : low;
  const memory = new FlatMemory();
  const region = memory.map(start, Number(high - low + STACK_BYTES));
  for (const segment of segments) region.set(segment.bytes, Number(segment.address - start));
  // The zeros above the stack pointer say that there are no arguments and no environment.
  return { memory, entry, stack: (start < low ? low : high + STACK_BYTES) - 64n };
}

function write(machine: Machine, output: ProgramOptions["write"]): bigint {
  const [descriptor, length] = [Number(machine.get("W0")), machine.get("X2")];
  if (descriptor !== 1 && descriptor !== 2) return BAD_DESCRIPTOR;
  const bytes = new Uint8Array(length > LIMITS.memoryBytes ? 0 : Number(length));
  if (bytes.length < length || !machine.memory.read(machine.get("X1"), bytes)) return BAD_ADDRESS;
  output?.(descriptor, bytes);
  return length;
}

/**
 * Runs a static, freestanding ELF program as a user process. It may call `write` and `exit`.
 * @example runProgram(db, readFileSync("hello.elf"), { write: (_, bytes) => process.stdout.write(bytes) })
 */
export function runProgram(db: Database, elf: Uint8Array, options: ProgramOptions = {}): ProgramResult {
  const { memory, entry, stack } = load(elf, options.file ?? "the program");
  const { limit = LIMITS.programSteps, trace } = options;
  const machine = new Machine(db, { ...options, el: undefined, memory });
  machine.pc = entry;
  machine.set("SP", stack);
  const used = new Set<UsedChoice>();
  let steps = 0;
  const common = (): Pick<ProgramResult, "steps" | "machine" | "choices"> => ({ steps, machine, choices: [...used] });
  while (steps < limit) {
    trace?.(machine);
    const result = trace ? { ...machine.step(), steps: 1 } : machine.run(limit - steps);
    steps += result.steps;
    for (const choice of result.choices) used.add(choice);
    if (result.outcome === "ok") continue;
    if (result.outcome !== "trap" || result.ec !== SUPERVISOR_CALL) return { ...result, ...common() };
    const number = machine.get("X8");
    if (number === EXIT || number === EXIT_GROUP)
      return { outcome: "exit", status: Number(machine.get("X0") & 255n), ...common() };
    if (number !== WRITE) return { outcome: "unsupported", missing: `the system call ${number}`, ...common() };
    machine.set("X0", BigInt.asUintN(64, write(machine, options.write)));
    machine.pc += 4n;
  }
  return { outcome: "limit", ...common() };
}
