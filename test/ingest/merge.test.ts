import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { build } from "../../index.js";
import { built, folderOf } from "../support/built.js";

const xml = (release: string, msb: number) => `<?xml version="1.0"?>
<register_page><registers><register execution_state="AArch64" is_register="True">
<reg_short_name>PUMP_EL1</reg_short_name>
<reg_fieldsets><fields id="f" length="64">
<field id="a" rwtype="RES0"><field_msb>63</field_msb><field_lsb>${msb + 1}</field_lsb></field>
<field id="b"><field_name>LEVEL</field_name><field_msb>${msb}</field_msb><field_lsb>0</field_lsb></field>
</fields></reg_fieldsets></register></registers><commit_id>${release}_rel</commit_id></register_page>`;

const own = (name: string, bits: string) =>
  JSON.stringify({
    armdb: 1,
    source: { name, licence: "CC0" },
    registers: [{ name: "PUMP_EL1", layouts: [{ rest: "RES0", fields: [{ name: "LEVEL", bits }] }] }],
  });

const reversed = (files) => Object.fromEntries(Object.entries(files).reverse());
const levelOf = (db) => db.sql("SELECT msb FROM v_fields WHERE field = 'LEVEL'").map(({ msb }) => msb);
const messagesOf = (db) =>
  db.diagnostics().map(({ severity, subject, message }) => `${severity} ${subject}: ${message}`);

it("prefers the user's definition to XML, and lists the disagreement", async () => {
  const db = await built({ "page.xml": xml("2030-03", 3), "own.json": own("Acme", "2:0") }, onTestFinished);
  expect(levelOf(db)).toEqual([2]);
  expect(db.register("PUMP_EL1").source).toMatchObject({ name: "Acme", licence: "CC0" });
  expect(messagesOf(db)).toEqual([
    "warning PUMP_EL1.LEVEL: sources disagree: Acme (own.json) has bits [2:0], and SysReg 2030-03 (page.xml) has [3:0]. The first is kept",
  ]);
});

it("says nothing where sources agree", async () => {
  const db = await built({ "page.xml": xml("2030-03", 3), "own.json": own("Acme", "3:0") }, onTestFinished);
  expect(messagesOf(db)).toEqual([]);
});

it("writes the same file whatever the order of the sources", async () => {
  const files = { "page.xml": xml("2030-03", 3), "b.json": own("Bolt", "1:0"), "a.json": own("Acme", "2:0") };
  const [first, second] = [await built(files, onTestFinished), await built(reversed(files), onTestFinished)];
  expect(levelOf(first)).toEqual([2]);
  expect(readFileSync(first.store.file).equals(readFileSync(second.store.file))).toBe(true);
});

it("refuses two releases of one package", async () => {
  await expect(built({ "a.xml": xml("2030-03", 3), "b.xml": xml("2031-03", 3) }, onTestFinished)).rejects.toThrow(
    /two releases of SysReg \(2030-03 and 2031-03\).*armdb diff/,
  );
});

it("refuses an empty folder wherever it stands, and reads a repeated source once", async () => {
  const [full, empty] = [folderOf({ "own.json": own("Acme", "2:0") }, onTestFinished), folderOf({}, onTestFinished)];
  const output = join(folderOf({}, onTestFinished), "out.db");
  await expect(build({ sources: [full, empty], output })).rejects.toThrow(`${empty}: it holds nothing`);
  const { counts, diagnostics } = await build({ sources: [join(full, "own.json"), full, full], output });
  expect([counts.registers, diagnostics.warning]).toEqual([1, 0]);
});
