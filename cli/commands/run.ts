import { compileDisassembler, type Machine, runProgram } from "../../exec/index.js";
import { hex } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { type MachineFlags, machineOptions, outcomeText } from "../machine-options.js";
import { openDatabase, readInput } from "../options.js";
import { printJson, say, write } from "../output.js";
import { UsageError } from "../usage-error.js";

export function run(file: string, options: MachineFlags & { steps?: string; trace?: boolean }): void {
  if (options.steps !== undefined && !/^\d{1,15}$/.test(options.steps))
    throw new UsageError("--steps must be a number");
  const db = openDatabase(options);
  const disassembler = options.trace ? compileDisassembler(db) : undefined;
  const trace = (machine: Machine): void => {
    const word = machine.wordAt(machine.pc);
    if (word !== undefined)
      say(
        `${hex(machine.pc)}  ${word.toString(16).padStart(8, "0")}  ${disassembler?.text(word, machine.pc) ?? "undefined"}`,
        { isResult: true },
      );
  };
  const output: [Buffer[], Buffer[]] = [[], []];
  const { machine, ...result } = runProgram(db, readInput(file), {
    ...machineOptions(db, options),
    file,
    limit: options.steps === undefined ? undefined : Number(options.steps),
    write: options.json ? (descriptor, bytes) => output[descriptor - 1]?.push(Buffer.from(bytes)) : write,
    trace: options.trace ? trace : undefined,
  });
  if (options.json)
    printJson({
      ...result,
      pc: machine.pc,
      stdout: Buffer.concat(output[0]).toString(),
      stderr: Buffer.concat(output[1]).toString(),
    });
  if (result.outcome === "exit") process.exitCode = result.status;
  else
    throw new ArmdbError(
      `${file}: stopped at ${hex(machine.pc)} after ${result.steps} instruction${result.steps === 1 ? "" : "s"}: ${result.outcome === "limit" ? "the step limit is reached" : outcomeText(result)}`,
    );
}
