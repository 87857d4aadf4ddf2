import { FlatMemory, Machine, type Memory, type Snapshot, type StepResult } from "../exec/index.js";
import type { Database } from "../query/index.js";
import { hex } from "../schema/bits.js";
import { cached } from "../support/collections.js";
import { ArmdbError } from "../support/errors.js";
import { isObject, numberIn, serveBatch } from "./batch.js";
import { stateReader } from "./batch-state.js";

/** Memory that keeps an instruction's stores apart, so that they can be listed and undone. */
export class JournalledMemory implements Memory {
  base = new FlatMemory();
  readonly #before = new Map<bigint, number>();

  read(address: bigint, into: Uint8Array): boolean {
    return this.base.read(address, into);
  }

  write(address: bigint, bytes: Uint8Array): boolean {
    const old = new Uint8Array(bytes.length);
    if (!this.base.read(address, old)) return false;
    for (const [at, byte] of old.entries())
      if (!this.#before.has(address + BigInt(at))) this.#before.set(address + BigInt(at), byte);
    return this.base.write(address, bytes);
  }

  /** Undoes the stores, and gives the runs of bytes that they changed. */
  rollBack(): { address: bigint; bytes: string }[] {
    const runs: { address: bigint; bytes: string }[] = [];
    const byte = new Uint8Array(1);
    for (const [address, old] of [...this.#before].sort(([a], [b]) => (a < b ? -1 : 1))) {
      this.base.read(address, byte);
      const [last, digits] = [runs.at(-1), Buffer.from(byte).toString("hex")];
      if (byte[0] === old) continue;
      if (last && last.address + BigInt(last.bytes.length / 2) === address) last.bytes += digits;
      else runs.push({ address, bytes: digits });
      this.base.write(address, Uint8Array.of(old));
    }
    this.#before.clear();
    return runs;
  }
}

export function mapHex(memory: FlatMemory, address: bigint, digits: unknown): void {
  if (typeof digits !== "string" || digits.length % 2 !== 0 || /[^\da-f]/i.test(digits))
    throw new ArmdbError("bytes must be pairs of hexadecimal digits");
  memory.map(address, Buffer.from(digits, "hex"));
}

/** What an instruction did, as the contract's JSON. */
export function answerOf(
  result: StepResult,
  machine: Machine,
  before: Snapshot,
  pc: bigint,
  memory: JournalledMemory,
): Record<string, unknown> & { registers: Record<string, bigint>; memory: { address: bigint; bytes: string }[] } {
  const moved = machine.pc !== (result.outcome === "ok" ? BigInt.asUintN(64, pc + 4n) : pc);
  const registers = { ...machine.changesSince(before), ...(moved ? { PC: machine.pc } : {}) };
  const { choices, ...outcome } = result;
  const message = result.outcome === "unsupported" ? result.missing : undefined;
  return {
    ...outcome,
    ec: "ec" in result ? hex(result.ec) : undefined,
    message,
    registers,
    memory: memory.rollBack(),
    choices: choices.length > 0 ? choices : undefined,
  };
}

/** PSTATE goes first, because it decides which register `SP` is and how long the vectors are. */
export function setRegisters(machine: Machine, registers: Readonly<Record<string, bigint>>): void {
  const rank = (name: string): number => (/^(PSTATE\.|SPSel$|SVCR$)/i.test(name) ? 0 : name.includes(".") ? 2 : 1);
  for (const [name, value] of Object.entries(registers).sort(([a], [b]) => rank(a) - rank(b))) machine.set(name, value);
}

export function serveExec(db: Database): void {
  const readState = stateReader(db, ["vl", "svl", "streaming", "choices"]);
  const memory = new JournalledMemory();
  const machines = new Map<string, { machine: Machine; start: Snapshot }>();
  let base: { machine: Machine; before: Snapshot };
  const state = (line: unknown): void => {
    const { profile, registers, el, given } = readState(line);
    const { vl = 128, svl = vl, streaming = false, choices = {} } = given;
    if (typeof vl !== "number" || typeof svl !== "number" || typeof streaming !== "boolean" || !isObject(choices))
      throw new ArmdbError("vl and svl must be numbers, streaming true or false, and choices an object");
    if (machines.size > 32) machines.clear();
    const { machine, start } = cached(machines, JSON.stringify({ ...given, registers: undefined }), () => {
      const made = new Machine(db, {
        profile,
        el: el === 0 && given.features === undefined ? undefined : el,
        vl,
        svl,
        streaming,
        memory,
        choices: choices as Record<string, string>,
      });
      return { machine: made, start: made.snapshot() };
    });
    machine.restore(start);
    setRegisters(machine, registers);
    base = { machine, before: machine.snapshot() };
  };
  const regions = (line: unknown): void => {
    if (!Array.isArray(line) || !line.every(isObject))
      throw new ArmdbError('memory must be a list of {"address", "bytes"}');
    memory.base = new FlatMemory();
    for (const { address, bytes } of line) mapHex(memory.base, numberIn(address, "address"), bytes);
  };
  state({});
  serveBatch({ state, memory: regions }, ({ word }) => {
    const { machine, before } = base;
    machine.restore(before);
    memory.rollBack();
    const { pc } = machine;
    return answerOf(machine.execute(Number(numberIn(word, '"word"'))), machine, before, pc, memory);
  });
}
