import { compileAssembler } from "../../exec/assembly/assembler.js";
import { compileDisassembler } from "../../exec/assembly/disassembler.js";
import { type Options, openDatabase, profileOf } from "../options.js";
import { print, printJson, say } from "../output.js";
import { UNVERIFIED, wordText } from "../show/instruction.js";

export function run(parts: string[], options: Options): void {
  const db = openDatabase(options);
  const profile = profileOf(db, options);
  const word = compileAssembler(db, { profile }).assemble(parts.join(" "));
  const result = compileDisassembler(db, { profile }).disassemble(word);
  const unverified = result.encoding?.unverified || undefined;
  if (!options.json) {
    print(wordText(word));
    if (unverified) say(`armdb: ${UNVERIFIED}`);
    return;
  }
  printJson({
    word: wordText(word),
    encoding: result.encoding?.name ?? null,
    text: "text" in result ? result.text : null,
    unverified,
  });
}
