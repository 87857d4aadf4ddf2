import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { readElf } from "../../exec/elf.js";
import { compileAssembler, compileDisassembler, open, parseIdRegisters, parseValue } from "../../index.js";
import { looksNative } from "../../ingest/native/read.js";
import { operandOf } from "../../ingest/operands/operands.js";
import { edits, mutate, mutationsOf, runs, unlessRefused } from "./mutations.js";

describe("the starter set's instructions", () => {
  const db = open();
  afterAll(() => db.close());
  const [assembler, disassembler] = [compileAssembler(db), compileDisassembler(db)];
  const words = fc
    .tuple(fc.constantFrom(...db.encodings()), fc.noBias(fc.integer()))
    .map(([{ mask, value }, free]) => (value | (free & ~mask)) >>> 0)
    .filter((word) => disassembler.text(word) !== undefined);

  it("assemble from their disassembly", () => {
    const property = fc.property(words, (word) => assembler.assemble(disassembler.text(word) ?? "") === word);
    fc.assert(property, runs(1000));
  });

  it("are refused when damaged, or give a word that is an instruction", () => {
    const property = fc.property(words, edits, (word, changes) => {
      const assembled = unlessRefused(() => assembler.assemble(mutate(disassembler.text(word) ?? "", changes)));
      return assembled === undefined || disassembler.text(assembled) !== undefined;
    });
    fc.assert(property, runs(1000));
  });
});

it("a value reads back from each way of writing it", () => {
  const property = fc.property(fc.bigInt(0n, 2n ** 128n - 1n), (value) => {
    const [hex, binary] = [value.toString(16), value.toString(2)];
    const texts = [`0x${hex}ULL`, `0x${[...hex].join("_")}`, `0b${binary}`, `'${binary}'`, `#${value}`];
    return texts.every((text) => parseValue(text) === value);
  });
  fc.assert(property, runs(300));
});

it("damaged ID registers are refused, or read as names and natural numbers", () => {
  const property = fc.property(mutationsOf(['# a toy\nMIDR_EL1=0x41_0f // maker\nexport CTR_EL0: "37";\n']), (text) =>
    Object.entries(unlessRefused(() => parseIdRegisters(text)) ?? {}).every(
      ([name, value]) => /^\w+$/.test(name) && value >= 0n,
    ),
  );
  fc.assert(property, runs(1000));
});

// A pattern that tried again from each of these characters would never finish.
it("gets through millions of repeated characters", () => {
  const many = (unit: string) => unit.repeat(2_000_000);
  expect(() => parseIdRegisters(`MIDR_EL1${many(" ")}?`)).toThrow("expected NAME=0xVALUE");
  expect(looksNative(`${many("\n")}?`)).toBe(false);
  const text = `A count ${many("1")}, encoded in the "A" field.`;
  expect(operandOf({ symbol: "<n>", text }, { fields: { A: "3:0" } }).expression).toBe("UInt(A)");
});

it("a damaged ELF file is refused, or each segment holds its bytes", () => {
  // A header, a loaded segment at 64 and a section at 120.
  const intact = { 16: 2, 18: 183, 32: 64, 40: 120, 56: 1, 60: 1, 64: 1, 96: 200, 104: 200, 144: 184, 152: 16 };
  const property = fc.property(fc.array(fc.noBias(fc.tuple(fc.nat(183), fc.nat(255))), { maxLength: 4 }), (changes) => {
    const file = Buffer.alloc(200);
    file.write("\x7fELF\x02\x01", "latin1");
    for (const [at, byte] of [...Object.entries(intact), ...changes]) file[Number(at)] = byte;
    const elf = unlessRefused(() => readElf(file, "fuzz"));
    if (changes.length === 0) expect(elf?.segments).toHaveLength(1);
    for (const { size, bytes } of elf?.segments ?? []) expect(bytes.length).toBeLessThanOrEqual(Math.min(size, 200));
  });
  fc.assert(property, runs(2000));
});
