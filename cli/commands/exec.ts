import { compileAssembler, compileDisassembler, Machine } from "../../exec/index.js";
import { parseValue } from "../../query/index.js";
import { hex } from "../../schema/bits.js";
import { answerOf, JournalledMemory, mapHex, serveExec, setRegisters } from "../exec-batch.js";
import { laneRows } from "../lanes.js";
import { type MachineFlags, machineOptions, outcomeText } from "../machine-options.js";
import { assignment, levelOf, openDatabase, stateOf } from "../options.js";
import { bold, columns, cyan, dim, print, printJson, printLines, wrap } from "../output.js";
import { wordText } from "../show/instruction.js";
import { UsageError } from "../usage-error.js";

export function run(
  words: string[],
  options: MachineFlags & { batch?: boolean; memory?: string[]; js?: boolean },
): void {
  if (Boolean(options.batch) === words.length > 0)
    throw new UsageError("give either an instruction, as a word or as text, or --batch");
  const db = openDatabase(options);
  if (options.batch) {
    serveExec(db);
    return;
  }
  const given = words.join(" ");
  const word = /^(0x[\da-f_]+|[\da-f]{8})$/i.test(given)
    ? Number(parseValue(given))
    : compileAssembler(db).assemble(given);
  const memory = new JournalledMemory();
  for (const [address, bytes] of (options.memory ?? []).map(assignment))
    mapHex(memory.base, parseValue(address), bytes);
  const machine = new Machine(db, { ...machineOptions(db, options), el: levelOf(options) || undefined, memory });
  setRegisters(
    machine,
    stateOf(options, (name) => machine.widthOf(name)),
  );
  const compiled = machine.compile(word);
  if (options.js) {
    if (options.json) printJson({ word: wordText(word), source: compiled.source });
    else print(compiled.source);
    return;
  }
  const [before, pc] = [machine.snapshot(), machine.pc];
  const result = compiled.execute();
  const answer = answerOf(result, machine, before, pc, memory);
  const text = compileDisassembler(db).text(word) ?? null;
  if (result.outcome === "unsupported") process.exitCode = 1;
  if (options.json) {
    printJson({ word: wordText(word), text, ...answer });
    return;
  }
  const changes = Object.entries(answer.registers).flatMap(([name, value]) => [
    [bold(name), "=", cyan(hex(value))],
    ...(/^Z(\d|A)/.test(name) ? laneRows(value, machine.widthOf(name), text ?? "") : []),
  ]);
  const choices = result.choices.map(
    ({ kind, name, value }) => `${kind === name ? kind : `${kind}: ${name}`} = ${value}`,
  );
  printLines([
    ...wrap(`${dim(wordText(word))} ${text === null ? "" : `${text}: `}${bold(outcomeText(result))}`),
    ...columns([
      ...changes,
      ...answer.memory.map(({ address, bytes }) => [bold(`[${hex(address)}]`), "=", cyan(bytes)]),
    ]),
    ...(result.outcome === "ok" && changes.length + answer.memory.length === 0 ? ["nothing changed"] : []),
    ...choices.flatMap((choice) => wrap(choice, `${dim("choice")}: `)),
  ]);
}
