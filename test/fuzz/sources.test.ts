import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { parseExpression } from "../../asl/parse.js";
import { ArmdbError, build, compileRegister, open, toModel } from "../../index.js";
import { englishCondition } from "../../ingest/conditions/english.js";
import { operandOf } from "../../ingest/operands/operands.js";
import { readFile } from "../../ingest/read-file.js";
import { Report } from "../../ingest/report.js";
import { packageFile } from "../../support/package-file.js";
import { temporaryFolder } from "../support/cli.js";
import { bits, branch, feature, field, fn, mrs, register, values } from "../support/toy-json.js";
import { KETTLE, STIR } from "../support/toy-pages.js";
import { TOY_REGISTERS } from "../support/toy-registers.js";
import { edits, mutateJson, mutationsOf, runs, unlessRefused } from "./mutations.js";

const report = () => new Report([], "fuzz");
const ignoreRefusal = (error: unknown): undefined => {
  if (!(error instanceof ArmdbError)) throw error;
};

it("any English condition becomes an expression that parses", () => {
  const seeds = [
    "When (FEAT_A is implemented or EL2 is not implemented), R_EL1.F == 0b1x, and the pump is dry",
    "When a leak (UInt(R<n>_EL1.K) >= 2 or R_EL1.K IN {0b10}) and EL1 is capable of using AArch32",
  ];
  const property = fc.property(mutationsOf(seeds), (english) => {
    parseExpression(englishCondition(english, report()) ?? "TRUE");
  });
  fc.assert(property, runs(1000));
});

it("any operand's sentence gives an expression that parses, or none", () => {
  const seeds = [
    'A count, a multiple of 3 in the range -24 to 21, defaulting to 0, encoded in the "A" field.',
    'A toy register Z4-Z7 or Z20-Z23, encoded in the "C:B" fields.',
    `A toy register, encoded as "B<1>:'0':A" times 2 plus 1 modulo 32.`,
    '<a> is one of:\n- UP\n  Up, encoded in the "C" field as 0.\n- DOWN\n  Down, encoded as C = 0b1.',
  ];
  const property = fc.property(fc.constantFrom("<n>", "<Zq>", "<a>"), mutationsOf(seeds), (symbol, text) => {
    parseExpression(operandOf({ symbol, text }, { fields: { A: "3:0", B: "5:4", C: "6" } }).expression ?? "0");
  });
  fc.assert(property, runs(1000));
});

const XML = `<register_page><registers><register execution_state="AArch64"><reg_short_name>TAP_EL1</reg_short_name>
<reg_fieldsets><fields length="8"><field><field_name>FLOW</field_name><field_msb>7</field_msb><field_lsb>2</field_lsb>
<fields_condition>When FEAT_TAP is implemented</fields_condition></field>
<field rwtype="RES0"><field_msb>1</field_msb><field_lsb>0</field_lsb></field></fields></reg_fieldsets>
</register></registers></register_page>`;
const KNOWN_ISSUES = `Known issues in Issue Z.b\n\n2.1 D100\n
In section D9.2.1 (TOY_EL0, Toy Register), in the field MODE, bits [3:0], the text that reads:\n
The dial obeys KNOB_EL2.{ON, OFF}.\n\nis corrected to read:\n\nThe dial obeys AArch64.WindUp().\n`;
const ARM_JSON = [
  register("TAP_EL1", [field("FLOW", 0, 2, { values: values(bits("01")) }), field("REST", 2, 30)], {
    accessors: [mrs("TAP_EL1", branch(feature("FEAT_TAP"), fn("Undefined")))],
  }),
];
const INSTRUCTIONS = readFileSync(packageFile("ingest", "starter", "instructions-bfloat16.yaml"), "utf8");
const damagedJson = (document: unknown) => edits.map((changes) => JSON.stringify(mutateJson(document, changes)));

describe.each([
  ["page text", mutationsOf([KETTLE, STIR])],
  ["known issues", mutationsOf([KNOWN_ISSUES])],
  ["XML", mutationsOf([XML])],
  ["Arm's JSON", damagedJson(ARM_JSON)],
  ["native registers", damagedJson(parse(TOY_REGISTERS))],
  ["native instructions", damagedJson(parse(INSTRUCTIONS))],
])("damaged %s", (_, texts) => {
  const folder = temporaryFolder(afterAll);

  it("is read or refused", async () => {
    const property = fc.asyncProperty(texts, async (text) => {
      const file = { path: "fuzz", name: "fuzz", release: undefined, named: true, bytes: () => Buffer.from(text) };
      await readFile(file, report()).catch(ignoreRefusal);
    });
    await fc.assert(property, runs(50));
  });

  it("is refused, or builds a sound database", async () => {
    const [source, output] = [join(folder, "source.txt"), join(folder, "fuzz.db")];
    const property = fc.asyncProperty(texts, async (text) => {
      writeFileSync(source, text);
      if (!(await build({ sources: [source], output }).catch(ignoreRefusal))) return;
      const db = open(output);
      try {
        expect(db.table("PRAGMA foreign_key_check").rows).toEqual([]);
        for (const { name } of toModel(db).registers) unlessRefused(() => compileRegister(db, name).decode(0xa5n));
      } finally {
        db.close();
      }
    });
    await fc.assert(property, runs(3));
  });
});
