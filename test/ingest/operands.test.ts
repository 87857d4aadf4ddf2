import { describe, expect, it, onTestFinished } from "vitest";
import { operandOf, operandsOf } from "../../ingest/operands/operands.js";
import { Report } from "../../ingest/report.js";
import type { Diagnostic } from "../../schema/model.js";
import { built } from "../support/built.js";

const fields = { A: "3:0", B: "5:4", C: "6", Rs: "11:7", immr: "17:12", imms: "23:18" };
const read = (symbol: string, text: string, equivalent?: string) => operandOf({ symbol, text }, { fields, equivalent });

describe("a sentence", () => {
  it.each([
    ["<Zq2>", 'A toy register, encoded as "A" times 2 plus 1.', "UInt(A) * 2 + 1"],
    ["<Zq2>", 'A toy register, encoded as "Rs" plus 1 modulo 32.', "(UInt(Rs) + 1) MOD 32"],
    ["<Wq>", 'A toy register W4-W7, encoded in the "B" field.', "UInt(B) + 4"],
    ["<Zq>", `A toy register Z0-Z3 or Z8-Z11, encoded as "C:'0':B".`, "UInt(C :: '0' :: B)"],
    ["<Zq>", 'A toy register Z4-Z7 or Z20-Z23, encoded in the "C:B" fields.', "UInt(C) * 16 + UInt(B) + 4"],
    ["<X(s+1)>", "The other toy register.", "UInt(Rs) + 1"],
    ["<n>", 'A count, encoded in "B<1>:A".', "UInt(B[1] :: A)"],
    ["<n>", 'A count, a multiple of 3 in the range -24 to 21, encoded in the "A" field.', "SInt(A) * 3"],
    ["<n>", 'A count, in the range 1 to 4, encoded in the "B" field.', "UInt(B) + 1"],
    ["<n>", 'A shift amount, in the range 1 to 4, encoded in the "B" field.', "4 - UInt(B)"],
    ["<n>", 'A count, encoded as 20 minus "A".', "20 - UInt(A)"],
    ["<n>", "A count, with implicit value 3.", "3"],
    ["<label>", 'A program label. Its offset is encoded as "A" times 4.', "SInt(A) * 4"],
  ])("%s: %s", (symbol, text, expression) => expect(read(symbol, text).expression).toBe(expression));

  it("gives a register's names and its default", () => {
    expect(read("<Xq|SP>", 'A base, encoded in the "Rs" field.')).toMatchObject({ prefix: "X", register31: "SP" });
    expect(read("<Xq>", `A source, defaulting to '11111', encoded in the "Rs" field.`).default).toBe("XZR");
  });

  it("is solved from the instruction that an alias stands for", () => {
    const equivalent = "TOY <Xd>, #<at>, #(<at>+<size>-1)";
    expect(read("<size>", "A size.", equivalent).expression).toBe("UInt(imms) - UInt(immr) + 1");
  });

  it("may list values, whose names are joined", () => {
    const lists = [
      "<a> is one of:",
      '- UP\n  Up, encoded in the "C" field as 0.',
      '- DOWN\n  When FEAT_TOY is implemented, down, encoded in the "C" field as 1.',
      "<b> is one of:",
      '- FAST\n  Encoded in the "B" field as 0b10.',
    ];
    expect(read("<how>", lists.join("\n"))).toMatchObject({
      expression: "C :: B",
      values: [
        { bits: "010", text: "UPFAST" },
        { bits: "110", text: "DOWNFAST", when: "FEAT_TOY" },
      ],
    });
  });

  it.each([
    ["new arithmetic", 'A count, encoded as "A" squared.'],
    ["a range that the field cannot hold", 'A count, in the range 0 to 99, encoded in the "A" field.'],
    ["a range that ends in words", 'A count, in the range 2 to the size of the moon, encoded in the "A" field.'],
    ["a field that the encoding lacks", 'A count, encoded in the "Z" field.'],
  ])("with %s is a warning, not a guess", (_, text) => {
    const diagnostics: Diagnostic[] = [];
    const [operand] = operandsOf([{ symbol: "<n>", text }], { fields }, new Report(diagnostics, "toy"));
    expect(operand?.kind).toBe("unknown");
    expect(diagnostics).toMatchObject([{ severity: "warning", original: text }]);
  });
});

describe("a table", () => {
  const table = (text: string, ...cells: string[]) =>
    operandOf(
      {
        symbol: "<t>",
        text,
        table: { columns: ["B"], rows: cells.map((cell, at) => ({ bits: ["00", "01", "1x"][at] ?? "", text: cell })) },
      },
      { fields },
    );

  it("keeps reserved rows and its default", () => {
    expect(table("A shift, defaulting to LSL and", "LSL", "ROR", "RESERVED")).toMatchObject({
      default: "LSL",
      values: [{ text: "LSL" }, { text: "ROR" }, { bits: "1x", reserved: true }],
    });
  });

  it("takes a lone name for a field only among sums", () => {
    const expressions = table("", "C", "C:A<1:0>", "(8-UInt(C:B))").values?.map(({ expression }) => expression);
    expect(expressions).toEqual(["UInt(C)", "UInt(C :: A[1:0])", "8 - UInt(C :: B)"]);
    expect(table("", "C", "B").values).toMatchObject([{ text: "C" }, { text: "B" }]);
  });
});

it("reports a native operand that names no field, and keeps the others", async () => {
  const db = await built(
    {
      "toy.yaml": `armdb: 1
instructions:
  - id: toy
    name: TOY
    classes:
      - encodings:
          - name: toy
            mnemonic: TOY
            mask: 0xfffffffc
            value: 0xfffffffc
            fields: {size: "1:0"}
            template: TOY <T>, <Xd>
            operands: [{symbol: <T>, expression: size, values: [0x B, 1x RESERVED]}, <Xd> = UInt(Rd)]
`,
    },
    onTestFinished,
  );
  expect(db.diagnostics().map(({ message }) => message)).toContainEqual(expect.stringMatching(/<Xd>.*no field Rd/));
  expect(db.store.all("SELECT selector, bits, text, reserved FROM v_operand_values")).toEqual([
    { selector: "size", bits: "0x", text: "B", reserved: 0 },
    { selector: "size", bits: "1x", text: null, reserved: 1 },
  ]);
});
