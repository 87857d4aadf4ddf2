import { compileDisassembler, type DisassembledWord, type Disassembler } from "../../exec/assembly/disassembler.js";
import type { UndefinedWord } from "../../exec/decode/decoder.js";
import { isElf, readElf } from "../../exec/elf.js";
import type { Database, Profile } from "../../query/index.js";
import { parseValue } from "../../query/values.js";
import { cached } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import { numberIn, serveBatch } from "../batch.js";
import { stateReader } from "../batch-state.js";
import { type Options, openDatabase, profileOf, readInput } from "../options.js";
import { printJson, printLines, say, toJson, write } from "../output.js";
import { UNVERIFIED, wordText } from "../show/instruction.js";
import { UsageError } from "../usage-error.js";

interface DisasmOptions extends Options {
  readonly file?: string;
  readonly batch?: boolean;
}

interface Section {
  readonly name?: string;
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

type Result = DisassembledWord | UndefinedWord;

const WORDS_PER_WRITE = 4096;

function wordOf(value: bigint): number {
  if (value > 0xffffffffn) throw new ArmdbError(`0x${value.toString(16)} is not a 32-bit word`);
  return Number(value);
}

function answerOf(result: Result): object {
  if (result.outcome === "undefined") {
    const { reason, features, message } = result;
    return { encoding: null, text: null, reason, features: features.length > 0 ? features : undefined, message };
  }
  const { encoding, text, alias, unpredictable, incomplete } = result;
  return {
    encoding: encoding.name,
    text,
    alias: alias?.name,
    unpredictable: unpredictable || undefined,
    incomplete,
    unverified: encoding.unverified || undefined,
  };
}

function lineOf(result: Result): string {
  if (result.outcome === "undefined") return `undefined  // ${result.message}`;
  const line = remarkedText(result);
  return result.encoding.unverified ? `${line}  // ${UNVERIFIED}` : line;
}

function remarkedText(result: DisassembledWord): string {
  if (result.incomplete !== undefined) {
    const fields = Object.entries(result.fields).map(([name, value]) => ` ${name}=${value}`);
    return `${result.text}  // ${result.encoding.name}${fields.join("")}: ${result.incomplete}`;
  }
  return result.unpredictable ? `${result.text}  // CONSTRAINED UNPREDICTABLE: a should-be bit differs` : result.text;
}

function serve(db: Database, given: Profile): void {
  const readState = stateReader(db);
  const disassemblers = new Map<Profile, Disassembler>();
  let profile = given;
  const state = (value: unknown): void => {
    profile = readState(value).profile;
    if (disassemblers.size > 64) disassemblers.clear();
  };
  serveBatch({ state }, ({ word, address }) => {
    const disassembler = cached(disassemblers, profile, () => compileDisassembler(db, { profile }));
    const place = address === undefined ? undefined : numberIn(address, "address");
    return answerOf(disassembler.disassemble(wordOf(numberIn(word, "word")), place));
  });
}

function sectionsOf(file: string): Section[] {
  const bytes = readInput(file);
  if (!isElf(bytes)) return [{ address: 0n, bytes }];
  const sections = readElf(bytes, file).sections.filter(({ executable }) => executable);
  if (sections.length === 0) throw new ArmdbError(`${file}: it has no code section`);
  return sections;
}

/** A section's words with their addresses, a few thousand at a time. */
function* wordsOf({ address, bytes }: Section, file: string): Generator<[address: bigint, word: number][]> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = Math.floor(bytes.length / 4);
  for (let first = 0; first < count; first += WORDS_PER_WRITE)
    yield Array.from({ length: Math.min(WORDS_PER_WRITE, count - first) }, (_, step) => {
      const offset = 4 * (first + step);
      return [address + BigInt(offset), view.getUint32(offset, true)];
    });
  if (bytes.length % 4 !== 0) say(`warning: ${file}: the last ${bytes.length % 4} bytes are not a whole word`);
}

function listFile(disassembler: Disassembler, file: string, db: Database): void {
  const hasUnverified = db.store.column("SELECT 1 FROM encodings WHERE unverified LIMIT 1").length > 0;
  for (const section of sectionsOf(file)) {
    if (section.name !== undefined) printLines([`${section.name}:`]);
    for (const words of wordsOf(section, file))
      printLines(
        words.map(([address, word]) => {
          const text = disassembler.text(word, address);
          const needsRemark = text === undefined || text.startsWith(".") || hasUnverified;
          const line = needsRemark ? lineOf(disassembler.disassemble(word, address)) : text;
          return `${address.toString(16).padStart(8)}:  ${wordText(word).slice(2)}  ${line}`;
        }),
      );
  }
}

/** One array, written as it is made, since a library has hundreds of thousands of words. */
function listFileAsJson(disassembler: Disassembler, file: string): void {
  let separator = "[\n";
  for (const section of sectionsOf(file))
    for (const words of wordsOf(section, file)) {
      const items = words.map(([address, word]) =>
        toJson({
          section: section.name,
          address,
          word: wordText(word),
          ...answerOf(disassembler.disassemble(word, address)),
        }),
      );
      write(1, separator + items.join(",\n"));
      separator = ",\n";
    }
  write(1, separator === ",\n" ? "\n]\n" : "[]\n");
}

export function run(words: string[], options: DisasmOptions): void {
  if ([words.length > 0, options.file !== undefined, options.batch].filter(Boolean).length !== 1)
    throw new UsageError("give words, --file or --batch");
  const db = openDatabase(options);
  const profile = profileOf(db, options);
  if (options.batch) {
    serve(db, profile);
    return;
  }
  const disassembler = compileDisassembler(db, { profile });
  if (options.file !== undefined) {
    if (options.json) listFileAsJson(disassembler, options.file);
    else listFile(disassembler, options.file, db);
    return;
  }
  const results = words.map((text) => disassembler.disassemble(wordOf(parseValue(text))));
  if (!options.json) printLines(results.map((result) => `${wordText(result.word)}  ${lineOf(result)}`));
  else
    printJson(
      results.map((result) => ({
        word: wordText(result.word),
        ...answerOf(result),
        fields: result.outcome === "instruction" ? result.fields : undefined,
      })),
    );
}
