import { expect, it } from "vitest";
import { parseIdRegisters } from "../../index.js";
import { readFile } from "../../ingest/read-file.js";
import { Report } from "../../ingest/report.js";
import { decodeText } from "../../support/text-file.js";
import { registerPage } from "../support/archives.js";

async function registerOf(content: string | Buffer) {
  const file = { path: "toy", name: "toy", release: undefined, named: true, bytes: () => Buffer.from(content) };
  const part = await readFile(file, new Report([], "toy"));
  if (typeof part !== "object") throw new Error("the file was not read");
  return part.model.registers[0];
}

const YAML = `armdb: 1
registers:
  - name: TOY_EL1
    longName: Café toy
    state: AArch64
    layouts:
      - width: 32
        rest: RES0
        fields:
          - {name: A, bits: "1:0", openValues: true, resets: [{type: Cold, value: 1}], access: [{type: RO}]}
    accessors:
      - instruction: MRS
        encoding: {op0: 3, op1: 0, CRn: 15, CRm: 2, op2: 1}
`;
const JSON_TEXT = '{"armdb": 1,\n"registers": [{"name": "TOY_EL1", "purpose": "See http://toy // here"}]}\n';
const XML = `<?xml version="1.0" encoding="utf-8"?>\n${registerPage("TOY_EL1").replace(
  "</register>",
  "\n<reg_long_name>Café toy</reg_long_name></register>",
)}`;

it.each([
  ["a byte-order mark", (text: string) => `\ufeff${text}`],
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["CR", (text: string) => text.replaceAll("\n", "\r")],
  ["UTF-16LE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE without a mark", (text: string) => Buffer.from(text, "utf16le").swap16()],
])("reads XML and native files with %s", async (_, save) => {
  for (const text of [XML, YAML]) expect(await registerOf(save(text))).toMatchObject({ longName: "Café toy" });
});

it("honours a declared encoding, and does not guess one", async () => {
  const declared = Buffer.from(XML.replace("utf-8", "windows-1252"), "latin1");
  expect(await registerOf(declared)).toMatchObject({ longName: "Café toy" });
  await expect(registerOf(Buffer.from(YAML, "latin1"))).rejects.toThrow(/^toy:4: .*Save the file as UTF-8/);
});

it.each([
  ["no-break spaces", YAML.replaceAll(" ", "\u00a0")],
  ["a Markdown fence", `\`\`\`yaml\n${YAML}\`\`\`\n`],
  ["quoted numbers and booleans", YAML.replace(/: (\d+|true)\b/g, ': "$1"')],
  ["whole numbers with a point", YAML.replace(/: (\d+)\b/g, ": $1.0")],
  ["keywords in lower case", YAML.replace(/MRS|AArch64|RES0|Cold|RO|CR[nm]/g, (word) => word.toLowerCase())],
  ["operands in another order", YAML.replace(/\{op0.*\}/, "{op2: 1, CRm: 2, CRn: 15, op1: 0, op0: 3}")],
])("a native file with %s means the same", async (_, text) => {
  // As text, so that the order of keys counts.
  expect(JSON.stringify(await registerOf(text))).toBe(JSON.stringify(await registerOf(YAML)));
});

it("skips comment lines in JSON, and nothing within a string", async () => {
  expect(await registerOf(`// exported\n${JSON_TEXT}`)).toMatchObject({ purpose: "See http://toy // here" });
});

it.each([
  ["a fraction", YAML.replace("value: 1", "value: 1.5"), /^toy:10: .*needs a number/],
  ["a quoted number with a leading zero", YAML.replace("32", '"032"'), /^toy:7: .*width/],
  ["an operand given twice", YAML.replace("op2: 1", "op2: 1, crn: 11"), /^toy:13: .*twice/],
  ["an error within a fence", `\`\`\`\n${YAML.replace("AArch64", "AArch16")}\`\`\``, /^toy:6: .*state/],
])("refuses %s at its line", async (_, text, message) => {
  await expect(registerOf(text)).rejects.toThrow(message);
});

it("a code page does no harm in a comment among ID registers, and is an error elsewhere", () => {
  const read = (text: string) => parseIdRegisters(decodeText(Buffer.from(text, "latin1"), "cpu", { lenient: true }));
  expect(read("# Café\nMIDR_EL1=0x41 # é\n")).toEqual({ MIDR_EL1: 0x41n });
  expect(() => read("MIDR_EL1=0x4é1")).toThrow(/:1: expected NAME=0xVALUE/);
});
