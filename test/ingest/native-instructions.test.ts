import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { compileAssembler, compileDisassembler } from "../../index.js";
import { built } from "../support/built.js";
import { machineOn } from "../support/machine.js";

const exampleOf = (page: string, heading: string): string =>
  /```yaml\n(.*?)```/s.exec(readFileSync(page, "utf8").split(`# ${heading}\n`).at(-1) ?? "")?.[1] ?? "";

it("builds and executes the instruction of docs/native-format.md", async () => {
  const db = await built({ "halve.yaml": exampleOf("docs/native-format.md", "Instructions") }, onTestFinished);
  expect(db.diagnostics()).toEqual([]);
  expect(compileAssembler(db).assemble("halve x0, x1, #2")).toBe(0x00200420);
  expect(compileDisassembler(db).text(0x0020003f)).toBe("halve xzr, x1");

  const { complete, get } = machineOn(db, {}, { X1: 40 });
  complete("halve x0, x1, #2");
  expect(get("X0")).toEqual([10n]);
  const profile = db.profile({ features: "none" });
  expect(machineOn(db, { profile }).execute("halve x0, x1").outcome).toBe("undefined");
});

it("reads the operands of docs/instructions.md, and an encoding whose mask is merged in", async () => {
  const operands = exampleOf("docs/instructions.md", "In the native format").replace(/^(?=.)/gm, " ".repeat(12));
  const text = `armdb: 1
instructions:
  - id: toy
    name: TOY
    classes:
      - encodings:
          - &first
            name: first
            mnemonic: TOY
            mask: 0xc0000000
            value: 0x40000000
            fields: {size: "29:28", imm19: "27:9", imm3: "8:6", i3h: "5:4", i3l: 3, Zd: "2:0"}
            template: "TOY <Zd2>.<T>[<imm>], <label>{, #<amount>}"
${operands}
          - {<<: *first, name: second, value: 0x80000000}
`;
  const db = await built({ "toy.yaml": text }, onTestFinished);
  expect(db.encodings("A64").map(({ value }) => value)).toEqual([0x40000000, 0x80000000]);
  expect(compileDisassembler(db).text(0x90000229)).toBe("toy z3.h[5], #4");
});
