import { compileAssembler } from "../../exec/assembly/assembler.js";
import { compileDisassembler } from "../../exec/assembly/disassembler.js";
import { type Options, openDatabase, profileOf } from "../options.js";
import { print, printJson } from "../output.js";
import { wordText } from "../show/instruction.js";

export function run(parts: string[], options: Options): void {
  const db = openDatabase(options);
  const profile = profileOf(db, options);
  const word = compileAssembler(db, { profile }).assemble(parts.join(" "));
  if (!options.json) {
    print(wordText(word));
    return;
  }
  const result = compileDisassembler(db, { profile }).disassemble(word);
  printJson({
    word: wordText(word),
    encoding: result.encoding?.name ?? null,
    text: "text" in result ? result.text : null,
  });
}
