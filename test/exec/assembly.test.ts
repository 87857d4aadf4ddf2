import { afterAll, describe, expect, it } from "vitest";
import { ArmdbError, compileAssembler, compileDisassembler } from "../../index.js";
import { seeded } from "../support/access.js";
import { built } from "../support/built.js";

const encoding = (top: number, name: string, template: string, fields: object, operands: unknown[], rest = {}) => ({
  name,
  mnemonic: /^\w+/.exec(template)?.[0],
  mask: 0xff000000,
  value: top * 2 ** 24,
  template,
  fields,
  operands,
  ...rest,
});

const REGISTERS = { Rd: "4:0", Rn: "9:5", Rm: "14:10" };
const HOSTILE = '"+(globalThis.hacked=1)+"`$\\';
const ENCODINGS = [
  encoding(1, "mix", "MIX <Xd|SP>, <Xn>, <Xm>{, LSL #<amount>}", { ...REGISTERS, imm: "16:15" }, [
    "<Xd|SP> = UInt(Rd)",
    "<Xn> = UInt(Rn)",
    "<Xm> = UInt(Rm)",
    { symbol: "<amount>", expression: "UInt(imm) * 4", default: "0" },
  ]),
  encoding(1, "twice", "TWICE <Xd|SP>, <Xn>", { ...REGISTERS }, ["<Xd|SP> = UInt(Rd)", "<Xn> = UInt(Rn)"], {
    mask: 0xffff8000,
    alias: { of: "mix", preferred: "Rn == Rm" },
  }),
  encoding(2, "pair", "PAIR ZA.<T>[<Wv>{, VGx2}], { <Zn1>.<T>-<Zn2>.<T> }", { Zn: "3:0", Rv: "5:4", size: "7:6" }, [
    {
      symbol: "<T>",
      expression: "size",
      values: ["00 H", "01 S", { bits: "10", text: "D", when: "FEAT_TOY" }, "11 RESERVED"],
    },
    "<Wv> = UInt(Rv) + 8",
    "<Zn1> = UInt(Zn) * 2",
    "<Zn2> = UInt(Zn) * 2 + 1",
  ]),
  encoding(3, "hop", "HOP <label>", { imm: "23:0" }, [
    { symbol: "<label>", kind: "label", expression: "SInt(imm) * 4" },
  ]),
  encoding(4, "mask", "MASK #<imm>", { imm: "12:0" }, [
    { symbol: "<imm>", kind: "bitmask", expression: "imm", width: 64 },
  ]),
  encoding(5, "real", "REAL #<imm>", { imm: "7:0" }, [{ symbol: "<imm>", kind: "float", expression: "imm" }], {
    when: "FEAT_TOY",
  }),
  encoding(6, "bare", "BARE <Xd>", { Rd: "4:0" }, []),
  encoding(7, "odd", "ODD <a>", { a: "0" }, [{ symbol: "<a>", expression: "a", values: [`x ${HOSTILE}`] }]),
];

const model = { armdb: 1, instructions: [{ id: "toy", name: "TOY", classes: [{ encodings: ENCODINGS }] }] };
const yaml = JSON.stringify(model);
const db = await built({ "toy.yaml": `armdb: 1\n<<: ${yaml}` }, afterAll);
const [assembler, disassembler] = [compileAssembler(db), compileDisassembler(db)];
const withoutToy = { profile: db.profile({ features: "none" }) };

describe("both directions", () => {
  it.each([
    [0x01000c41, "mix x1, x2, x3"],
    [0x01010fff, "mix sp, xzr, x3, lsl #8"],
    [0x01000841, "twice x1, x2"],
    [0x01008841, "mix x1, x2, x2, lsl #4"],
    [0x02000073, "pair za.s[w11, vgx2], { z6.s - z7.s }"],
    [0x03fffffe, "hop #-8"],
    [0x0400003c, "mask #0x5555555555555555"],
    [0x04001041, "mask #0x8000000000000001"],
    [0x050000f8, "real #-1.50000000"],
  ])("%i is %s", (word, text) => {
    expect(disassembler.text(word)).toBe(text);
    expect(assembler.assemble(text)).toBe(word);
  });

  it("write a label as an address when they are given one", () => {
    expect(disassembler.text(0x03fffffe, 0x1000)).toBe("hop 0xff8");
    expect(disassembler.text(0x03fffffe, 0xffff000000001000n)).toBe("hop 0xffff000000000ff8");
    expect(assembler.assemble("hop 0xff8", 0x1000)).toBe(0x03fffffe);
    expect(assembler.assemble("hop #-8", 0x1000)).toBe(0x03fffffe);
  });

  it("follow the profile", () => {
    expect(compileDisassembler(db, withoutToy).disassemble(0x05000000)).toMatchObject({ features: ["FEAT_TOY"] });
    expect(() => compileAssembler(db, withoutToy).assemble("real #2")).toThrow(/needs FEAT_TOY/);
    expect(() => compileAssembler(db, withoutToy).assemble("pair za.d[w8], {z0.d-z1.d}")).toThrow(/one of h, s, not d/);
  });

  it("say so where the database has no operands", () => {
    expect(disassembler.disassemble(0x06000003)).toMatchObject({
      text: ".inst 0x06000003",
      fields: { Rd: 3 },
      incomplete: expect.stringContaining("<Xd>"),
    });
    expect(() => assembler.assemble("bare x3")).toThrow(/does not say how bare encodes <Xd>/);
  });
});

it("text from the database never runs", () => {
  expect(disassembler.text(0x07000000)).toBe(`odd ${HOSTILE.toLowerCase()}`);
  expect("hacked" in globalThis).toBe(false);
});

describe("the assembler", () => {
  it.each([
    ["MIX X1,X2,X3, LSL 0x0 // a comment", 0x01000c41],
    ["mix x1, x2, x2", 0x01000841],
    ["mix fp, lr, x0", 0x010003dd],
    ["pair za.s[w11], {z6.s, z7.s}", 0x02000073],
    ["mask #-2", 0x04001ffe],
    ["real #-15e-1", 0x050000f8],
  ])("accepts %s", (text, word) => expect(assembler.assemble(text)).toBe(word));

  it.each([
    ["mix x1, x2, x3, lsl #5", /<amount> must be 0 to 12 in steps of 4, not 5/],
    ["mix xzr, x2, x3", /<Xd\|SP> must be x0 to x30 or sp, not xzr/],
    ["pair za.s[w7], {z6.s-z7.s}", /<Wv> must be w8 to w11, not w7/],
    ["pair za.s[w8], {z6.s-z8.s}", /<Zn2> must be z7, not z8/],
    ["pair za.s[w8], {z6.h-z7.h}", /<T> must be the same/],
    ["hop #2", /<label> must be .*-33554432 to 33554428 in steps of 4/],
    ["mask #5", /<imm> must be a bitmask/],
    ["mix x1, x2, x3, lsl #1 2", /comma is missing/],
    ["mix x1", /fit no form of mix.*MIX <Xd\|SP>/s],
    ["mux x1", /no A64 instruction mux. Did you mean mix/],
    ["", /mnemonic/],
  ])("refuses %s", (text, message) => expect(() => assembler.assemble(text)).toThrow(message));

  it("fails on damaged text only with its own errors", () => {
    const random = seeded(4);
    const pick = (count: number) => random() % count;
    const texts = [
      "mix sp, x2, x3, lsl #8",
      "pair za.s[w11, vgx2], { z6.s - z7.s }",
      "mask #0xff",
      "real #1.5",
      "hop #8",
    ];
    const foreign = Array.from({ length: 3000 }).flatMap(() => {
      const characters = [...(texts[pick(texts.length)] ?? "")];
      for (let edit = 0; edit < 2; edit++)
        characters.splice(pick(characters.length), pick(2), "{}[]-,.# 09exz"[pick(14)] ?? "");
      try {
        assembler.assemble(characters.join(""), 0);
        return [];
      } catch (error) {
        return error instanceof ArmdbError ? [] : [characters.join("")];
      }
    });
    expect(foreign).toEqual([]);
  });
});
