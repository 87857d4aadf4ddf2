import { expect, it, onTestFinished } from "vitest";
import { built } from "../support/built.js";

const withField = (line: string) => `armdb: 1
registers:
  - name: TOY_EL1
    layouts:
      - width: 128
        fields:
          - name: A
            ${line}
`;

it.each([
  ["an unknown key", 'bits: "1"\n            colour: red', /toy\.yaml:9:.*colour/],
  ["bits outside the layout", 'bits: "128"', /toy\.yaml:8:/],
  ["bits the wrong way round", 'bits: "0:3"', /toy\.yaml:8:.*most significant/],
  ["a value too wide", 'bits: "1"\n            values: [{ value: 2, meaning: Two }]', /toy\.yaml:9:.*fit/],
  ["a reset too wide", 'bits: "1"\n            resets: [{ value: 2 }]', /toy\.yaml:9:.*fits/],
  ["a bad condition", 'bits: "1"\n            when: FEAT_A &&', /toy\.yaml:9:.*pseudocode/],
  ["a repeated key", "name: B", /toy\.yaml:8:/],
])("gives the line of %s", async (_, line, message) => {
  await expect(built({ "toy.yaml": withField(line) }, onTestFinished)).rejects.toThrow(message);
});

it("gives the line in JSON too", async () => {
  const text = '{"armdb": 1, "registers": [\n{"name": "A",\n"state": "AArch16"}]}';
  await expect(built({ "toy.json": text }, onTestFinished)).rejects.toThrow(/toy\.json:3:.*state/);
});

it("keeps every digit of a number wider than a double", async () => {
  const text = withField('bits: "127:0"\n            resets: [{ value: 0x10000000000000001 }]');
  const db = await built({ "toy.yaml": text }, onTestFinished);
  expect(db.sql("SELECT value FROM v_resets")).toEqual([{ value: "0x10000000000000001" }]);
});
