import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { compileDisassembler, compileRegister } from "../../index.js";
import { Report } from "../../ingest/report.js";
import { readPageText } from "../../ingest/text/read.js";
import { reconcileInstructions } from "../../ingest/text/reconcile.js";
import type { InstructionModel } from "../../schema/instruction.js";
import type { Diagnostic } from "../../schema/model.js";
import { built } from "../support/built.js";
import { armdb } from "../support/cli.js";
import { FENCE, KETTLE, STIR } from "../support/toy-pages.js";

function read(text: string) {
  const diagnostics: Diagnostic[] = [];
  const file = { path: "page.txt", name: "page.txt", release: undefined, named: true, bytes: () => Buffer.from(text) };
  const part = readPageText(text, file, new Report(diagnostics, file.name));
  const [register, instruction] = [part?.model.registers[0], part?.model.instructions[0]];
  return { part, register, instruction, messages: diagnostics.map(({ message }) => message).join("\n") };
}

function changed(page: string, from: string, to: string): string {
  expect(page).toContain(from);
  return page.replaceAll(from, () => to);
}

describe("a register page", () => {
  it("gives fields, arrays, conditions, values, resets and accessors, with no diagnostic", () => {
    const { register, messages } = read(KETTLE);
    expect(messages).toBe("");
    expect(register).toMatchObject({ name: "KETTLE_EL1", when: "FEAT_KETTLE", incomplete: undefined });
    const fields = register?.layouts[0]?.fields ?? [];
    expect(fields.map(({ name, reserved, bits, when }) => `${name ?? reserved} ${bits} ${when ?? ""}`.trim())).toEqual([
      "RES0 63:8",
      "CUP3 7",
      "CUP2 6",
      "CUP1 5",
      "CUP0 4",
      "LID 3 FEAT_LID",
      "RES1 3",
      "HEAT 2:0",
    ]);
    expect(fields[5]).toMatchObject({
      values: [{ value: "0b0" }, { meaning: "Open." }],
      resets: [{ type: "Cold", value: "0x1" }],
    });
    expect(register?.accessors).toMatchObject([
      { instruction: "MRS", encoding: { CRn: "0b1011" }, incomplete: undefined },
    ]);
  });

  it.each([
    ["FEAT_LID", "FEAT LID", "is read as FEAT_LID"],
    ["= KETTLE_EL1", "= KETTLE EL1", "is read as KETTLE_EL1"],
    ["res0", "RESO", "is read as RES0"],
    ["0b0\t", "0d0\t", "is read as 0b0"],
    ["||", "| |", "is read as `||`"],
    ["HEAT", "НЕАТ", "look-alikes"],
    ["HEAT", "<u>HEAT</u>", "HTML"],
    ["HEAT", "$\\underline{HEAT}$", "LaTeX"],
    ["\n    ", "\n", "indentation"],
    ["'1' || ", `'1' ||\n${FENCE}\n\n${FENCE}\n`, "joined"],
  ])("repairs %j that has become %j, and says so", (from, to, message) => {
    const { register, messages } = read(changed(KETTLE, from, to));
    expect(register).toEqual(read(KETTLE).register);
    expect(messages).toContain(message);
  });

  it("is the same in Markdown", () => {
    const markdown = KETTLE.replace(/^(Purpose|Attributes|LID, .*|Otherwise:)$/gm, "## **$1**")
      .replace(/^.*\t.*$/gm, (row) => `| ${row.replaceAll("\t", " | ")} |`)
      .replace("| Meaning |", "| Meaning |\n|---|---|")
      .replaceAll("_", "\\_");
    expect(read(markdown).register).toEqual(read(KETTLE).register);
  });

  it.each([
    ["    else\n", "", "two outcomes"],
    ["(FEAT_LID) then", "(FEAT_L", "cut short"],
    ["elsif PSTATE.EL == EL3 then\n    X[t, 64] = KETTLE_EL1;", "", "EL3 are missing"],
    ["    UNDEFINED;\n", "", "empty"],
  ])("does not trust rules in which %j has become %j", (from, to, reason) => {
    expect(read(changed(KETTLE, from, to)).register?.accessors[0]?.incomplete).toContain(reason);
  });

  it.each([
    ["HEAT, bits [2:0]\n", "", "bits 2:0 are not described"],
    ["bits [2:0]", "bits [4:0]", "described twice"],
    ["When FEAT_LID is implemented:\n", "", "condition of LID is missing"],
    ["Otherwise:\n", "", "heading after that of bits 3 is missing"],
  ])("can be queried but not decoded when %j has become %j", async (from, to, reason) => {
    const db = await built({ "kettle.txt": changed(KETTLE, from, to) }, onTestFinished);
    expect(db.register("KETTLE_EL1").purpose).toBe("Boils water.");
    expect(() => compileRegister(db, "KETTLE_EL1")).toThrow(reason);
  });

  it("links sub-layouts to the values that select them, and keeps layouts apart", async () => {
    const fields = `When FEAT_URN is implemented:\nBits [63:9]\nReserved, res0.\nKIND, bit [8]\nKIND\tMeaning\tBREW
0b0\tTea.\tBREW encoding for tea\n0b1\tCoffee.\tBREW encoding for coffee\nBREW, bits [7:4]\nThe brew.
BREW encoding for tea\nLEAVES, bits [3:0]\nLeaves.\nBREW encoding for coffee\nBEANS, bits [3:1]\nBeans.\nMILK, bit [0]\nMilk.
Bits [3:0]\nReserved, res0.\nOtherwise:\nALL, bits [63:0]\nAll.\n`;
    const page = KETTLE.replace(/Bits \[63:8\].*(?=Accessing)/s, fields);
    expect(read(page).register?.layouts.map(({ when }) => when)).toEqual(["FEAT_URN", undefined]);
    expect(read(page).register?.layouts[0]?.fields[2]?.layouts).toMatchObject([
      { when: "KETTLE_EL1.KIND == '0'", fields: [{ name: "LEAVES", bits: "7:4" }] },
      { when: "KETTLE_EL1.KIND == '1'", fields: [{ bits: "7:5" }, { name: "MILK", bits: "4" }] },
    ]);
  });
});

describe("an instruction page", () => {
  it("disassembles, marked as unverified", async () => {
    const db = await built({ "stir.txt": STIR }, onTestFinished);
    expect(compileDisassembler(db).disassemble(0x02c07822)).toMatchObject({
      text: "stir z2.s, z1.s, #2",
      encoding: { mask: 0xfffff000, unverified: true, condition: "FEAT_SPOON" },
    });
    expect(read(STIR).instruction?.incomplete).toBeUndefined();
  });

  it("is marked as unverified in the listing of a file", async () => {
    const { file } = (await built({ "stir.txt": STIR }, onTestFinished)).store;
    writeFileSync(`${file}.bin`, new Uint32Array([0x02c07822]));
    expect(armdb(["--db", file, "disasm", "--file", `${file}.bin`]).stdout).toMatch(
      /stir z2.s, z1.s, #2 +\/\/ unverified/,
    );
  });

  it.each([
    ["<Zd>.S,", "\\langle Zd \\rangle . S ,"],
    ["UNDEFINED;", "UNDEFINED"],
    ["\n    ", "\n"],
  ])("repairs %j that has become %j", (from, to) => {
    expect(read(changed(STIR, from, to)).instruction).toEqual(read(STIR).instruction);
  });

  it.each([
    ["1 imm2", "imm2", "does not add up"],
    ["Zn Zd\n", "Tn Zd\n", "lacks the field Zn"],
    ["cup + turns;", "cup +", "cut short"],
    ["#<imm>", "#<im", "template"],
    ["integer n = UInt(Zn);\n", "", "uses n"],
    ["Z[d, 128] = result;", "", "never uses its result"],
    ["    Elem[result", `${FENCE}\n${FENCE}\nElem[result`, "split across pages"],
  ])("is incomplete when %j has become %j", (from, to, reason) => {
    expect(read(changed(STIR, from, to)).instruction?.incomplete).toContain(reason);
  });

  it("does not take a bit for a field that looks like it", () => {
    const { instruction } = read(STIR.replaceAll("imm2", "L"));
    expect(instruction?.classes[0]?.encodings[0]).toMatchObject({
      mask: 0xfffff000,
      value: 0x02c07000,
      fields: { L: "11:10" },
    });
  });

  const sourced = (text: string, format: "text" | "json", parts: Partial<InstructionModel> = {}) => ({
    source: { name: format, format },
    item: { ...(read(text).instruction as InstructionModel), ...parts },
  });
  const scrambled = STIR.replace("1 0 1 1", "1 1 0 1");

  it("is confirmed by a source with the same bits and no pseudocode, and only then", () => {
    const listed = sourced(STIR, "json", { id: "listed", execute: undefined });
    const [confirmed, ...rest] = reconcileInstructions([sourced(STIR, "text")], [listed], []);
    expect(rest).toEqual([]);
    expect(confirmed?.item.execute).toContain("cup + turns");
    expect(confirmed?.item.classes[0]?.encodings[0]?.unverified).toBeUndefined();

    const diagnostics: Diagnostic[] = [];
    expect(reconcileInstructions([sourced(scrambled, "text")], [listed], diagnostics)).toEqual([listed]);
    expect(diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringMatching(/^sources disagree: .*0x02c07000.*0x03407000/) },
    ]);
  });

  it("is kept once, from its better scan, which the other does not confirm", () => {
    const scans = [sourced(STIR, "text"), sourced(STIR.replace("cup + turns;", "cup +"), "text")];
    for (const order of [scans, scans.toReversed()]) expect(reconcileInstructions(order, [], [])).toEqual([scans[0]]);
  });
});

describe("any text", () => {
  it("keeps words that are really Cyrillic, and drops colour codes", () => {
    expect(read(KETTLE.replace("Boils water.", "\u001b[32mСамовар.\u001b[0m")).register?.purpose).toBe("Самовар.");
  });

  it("keeps its blank lines when its lines end in returns alone", async () => {
    const db = await built({ "stir.txt": STIR.replaceAll("\n", "\r") }, onTestFinished);
    expect(db.sql("SELECT execute FROM instructions")).toEqual([{ execute: read(STIR).instruction?.execute }]);
  });

  it("may hold several pages, or none", () => {
    const { part } = read(
      [KETTLE, STIR, STIR.replaceAll("STIR", "POUR"), KETTLE.replaceAll("KETTLE", "URN")].join("\n"),
    );
    expect(part?.model.registers.map(({ name }) => name)).toEqual(["KETTLE_EL1", "URN_EL1"]);
    expect(part?.model.instructions.map(({ name }) => name)).toEqual(["STIR (cups)", "POUR (cups)"]);
    expect(read("NOTES\n\nBuy a kettle.\n").part).toBeUndefined();
  });

  it("is read or refused, and never crashes the reader", () => {
    const scraps = fc.constantFrom(
      "",
      "\n",
      "\t",
      FENCE,
      "[",
      "]",
      "<",
      "999",
      "0",
      "x",
      "|",
      "Otherwise:\n",
      "(0)",
      "!= 1",
      "__proto__",
    );
    const edit = fc.tuple(fc.nat(), fc.nat(30), fc.oneof(scraps, fc.string({ unit: "binary", maxLength: 4 })));
    fc.assert(
      fc.property(fc.constantFrom(KETTLE, STIR), fc.array(edit, { maxLength: 5 }), (page, edits) => {
        const text = edits.reduce(
          (all, [at, cut, scrap]) => all.slice(0, at % page.length) + scrap + all.slice((at % page.length) + cut),
          page,
        );
        const encodings = read(text).instruction?.classes.flatMap((owner) => owner.encodings) ?? [];
        expect(encodings.filter(({ unverified }) => !unverified)).toEqual([]);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
