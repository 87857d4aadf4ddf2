import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { create } from "tar";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { build, checkConsistency, compileRegister, open } from "../../index.js";
import { built, folderOf } from "../support/built.js";

const tag = (name: string, ...inside: (string | number)[]) => `<${name}>${inside.join("")}</${name.split(" ")[0]}>`;
const bits = (msb: number, lsb: number) => tag("field_msb", msb) + tag("field_lsb", lsb);
const when = (text: string) => tag("fields_condition", text);
const field = (name: string, msb: number, lsb: number, ...inside: string[]) =>
  tag("field", tag("field_name", name), bits(msb, lsb), ...inside);
const reserved = (kind: string, msb: number, lsb: number, ...inside: string[]) =>
  tag(`field rwtype="${kind}"`, bits(msb, lsb), ...inside);
const value = (number: string, meaning: string, layout: string) =>
  tag(
    "field_value_instance",
    tag("field_value", number),
    tag("field_value_description", tag("para", meaning)),
    `<field_value_links_to linked_field_id="${layout}"/>`,
  );
const sublayout = (id: string, title: string, ...inside: string[]) =>
  tag("partial_fieldset", tag(`fields id="${id}" length="4"`, tag("fields_instance", title), ...inside));
const page = (name: string, ...inside: string[]) =>
  tag(
    "register_page",
    tag("registers", tag('register execution_state="AArch64"', tag("reg_short_name", name), ...inside)),
  );
const layout = (width: number, ...fields: string[]) => tag("reg_fieldsets", tag(`fields length="${width}"`, ...fields));
const accessor = (rules: string) =>
  tag(
    "access_mechanisms",
    tag(
      'access_mechanism accessor="MRS TANK&lt;m&gt;_EL1"',
      tag(
        "encoding",
        tag('acc_array var="m"', tag("acc_array_range", "0-1")),
        '<enc n="op0" v="0b11"/><enc n="op1" v="0b000"/><enc n="CRn" v="0b1011"/>',
        '<enc n="CRm" v="0b100:m[0]"/><enc n="op2" v="0b010"/>',
      ),
      tag("access_permission", tag("ps", tag("pstext", rules))),
    ),
  );

const TANK = page(
  "TANK&lt;n&gt;_EL1",
  tag('reg_condition otherwise="UNDEFINED"', "when FEAT_TANK is implemented"),
  tag("reg_array", tag("reg_array_start", 0), tag("reg_array_end", 1)),
  tag("reg_purpose", tag("purpose_text", tag("para", "Watches a tank."))),
  tag("reg_address", tag("reg_component", "Plant"), tag("reg_offset", "0x40")),
  tag("reg_mappings", tag("reg_mapping", tag("mapped_name", "TANK"), tag("mapped_execution_state", "AArch32"))),
  layout(
    16,
    field(
      "LID",
      15,
      15,
      when("When FEAT_LID is implemented"),
      tag("field_resets", tag('field_reset reset_type="Cold"', tag("field_reset_number", "'1'"))),
      tag("field_access", tag("field_access_state", tag("field_access_type", "RO"))),
    ),
    reserved("RES1", 15, 15, when("Otherwise")),
    field(
      "LEVEL",
      14,
      13,
      tag("field_rangesets", tag("field_rangeset", bits(14, 13)), tag("field_rangeset", bits(0, 0))),
    ),
    field("KIND", 12, 12, tag("field_values", value("0b0", "Leak.", "leak"), value("0b1", "Jam.", "jam"))),
    field(
      "INFO",
      11,
      8,
      sublayout("leak", "A leak", when("A leak"), field("PIPE", 3, 0)),
      sublayout("jam", "A jam", field("GEAR", 3, 2), reserved("RES0", 1, 0)),
    ),
    field(
      "S&lt;k&gt;",
      7,
      4,
      tag(
        'field_array_indexes index_variable="k" range_specifier="2k+5:2k+4"',
        tag("field_array_index", tag("field_array_start", 1), tag("field_array_end", 0)),
      ),
    ),
    reserved("RAZ/WI", 3, 1),
  ),
  accessor("if PSTATE.EL == EL0 then\n    UNDEFINED;\nelse\n    X[t, 64] = TANK_EL1[m];"),
);

describe("a page", async () => {
  const db = await built({ "tank.xml": TANK }, afterAll);
  const place = (name: string) => db.fields("TANK0_EL1", name)[0];

  it("is understood whole", () => {
    expect([db.diagnostics(), checkConsistency(db)]).toEqual([[], []]);
  });

  it("keeps what it says of the register", () => {
    expect(db.register("TANK1_EL1")).toMatchObject({
      width: 16,
      purpose: "Watches a tank.",
      condition: "FEAT_TANK",
      otherwise: "UNDEFINED",
      file: "tank.xml",
      mappings: [{ register: "TANK", state: "AArch32" }],
      addresses: [{ component: "Plant", offset: "0x40" }],
      accessors: [{ name: "TANK1_EL1", op0: 3, op1: 0, crn: 11, crm: 9, op2: 2 }],
    });
  });

  it("keeps a field's resets and access", () => {
    expect(place("LID")?.field).toMatchObject({ resets: [{ type: "Cold", value: "0x1" }], access: [{ type: "RO" }] });
  });

  it("makes Otherwise the opposite of what came before", () => {
    expect(db.sql("SELECT condition FROM v_reserved WHERE kind = 'RES1'")).toEqual([{ condition: "!FEAT_LID" }]);
  });

  it("gives absolute bits to split fields, array elements and subfields", () => {
    expect(["LEVEL", "S1", "S0", "GEAR"].map((name) => place(name)?.field.mask)).toEqual([
      0x6001n,
      0xc0n,
      0x30n,
      0xc00n,
    ]);
  });

  it("lets a link alone decide, where the condition only repeats the title", () => {
    const decoded = compileRegister(db, "TANK0_EL1").decode(0x300n);
    expect(decoded.notes).toEqual([]);
    expect(decoded.fields.find(({ name }) => name === "INFO")?.fields).toMatchObject([{ name: "PIPE", value: 3n }]);
  });
});

it.each(["", when("When FEAT_JAM is implemented")])("heeds a test in a layout's title, beside %j", async (stated) => {
  const info = field("INFO", 3, 0, sublayout("jam", "a jam (KIND == 0b11)", stated, field("GEAR", 3, 0)));
  const db = await built({ "a.xml": page("A_EL1", layout(6, field("KIND", 5, 4), info)) }, onTestFinished);
  const parts = (value: bigint) => compileRegister(db, "A_EL1").decode(value).fields[1]?.fields.length;
  expect([parts(0x30n), parts(0x10n)]).toEqual([1, 0]);
});

it("gives each element of a conditional array its own Otherwise", async () => {
  const indexes = tag("field_array_index", tag("field_array_start", 1), tag("field_array_end", 0));
  const array = tag('field_array_indexes index_variable="k" range_specifier="k"', indexes);
  const fields = [
    field("P&lt;k&gt;", 1, 0, array, when("When pipe &lt;k&gt; is fitted")),
    reserved("RAZ/WI", 1, 0, when("Otherwise")),
  ];
  const db = await built({ "a.xml": page("A_EL1", layout(2, ...fields)) }, onTestFinished);
  const profile = db.profile({ facts: { "pipe 0 is fitted": true, "pipe 1 is fitted": false } });
  expect(compileRegister(db, "A_EL1", { profile }).masks().raz).toBe(0b10n);
});

describe("what is not understood", () => {
  it("is a warning with its text, for an element", async () => {
    const db = await built({ "a.xml": page("A_EL1", tag("reg_colour", "Blue")) }, onTestFinished);
    expect(db.diagnostics()).toMatchObject([{ severity: "warning", source: "a.xml", original: "Blue" }]);
  });

  it("is an error with its text, for pseudocode", async () => {
    const db = await built({ "a.xml": page("A_EL1", accessor("if then;")) }, onTestFinished);
    expect(db.diagnostics()).toMatchObject([{ severity: "error", original: "if then;" }]);
  });
});

describe("build", () => {
  it.each(["release/tank.xml", "release", "no-extension"])("recognises %s by its content", async (source) => {
    const folder = folderOf({ "release/tank.xml": TANK }, onTestFinished);
    create({ sync: true, gzip: true, cwd: folder, file: join(folder, "no-extension") }, ["release"]);
    const { counts } = await build({ sources: [join(folder, source)], output: join(folder, "out.db") });
    expect(counts).toMatchObject({ registers: 1, accessors: 2 });
  });

  it("replaces its output in one step, and only on success", async () => {
    const folder = folderOf({ "a.xml": TANK, "b.xml": page("B_EL1"), "cut.xml": TANK.slice(0, 300) }, onTestFinished);
    const output = join(folder, "out.db");
    const from = (name: string) => build({ sources: [join(folder, name)], output });
    const names = (db = open(output)) => {
      onTestFinished(() => db.close());
      return db.registerSummaries().map(({ name }) => name);
    };
    await from("a.xml");
    await expect(from("cut.xml")).rejects.toThrow(/cut\.xml.*malformed XML/);
    expect(names()).toEqual(["TANK<n>_EL1"]);
    const reader = open(output);
    await from("b.xml");
    expect([names(reader), names()]).toEqual([["TANK<n>_EL1"], ["B_EL1"]]);
    expect(readdirSync(folder).toSorted()).toEqual(["a.xml", "b.xml", "cut.xml", "out.db"]);
  });

  it("leaves alone an output that is not a database", async () => {
    const folder = folderOf({ "a.xml": TANK }, onTestFinished);
    const file = join(folder, "a.xml");
    await expect(build({ sources: [file], output: file })).rejects.toThrow(/left alone/);
    expect(readFileSync(file, "utf8")).toBe(TANK);
  });

  it("refuses an archive that is cut short", async () => {
    const folder = folderOf({ "release/a.xml": TANK }, onTestFinished);
    const file = join(folder, "cut.tar.gz");
    create({ sync: true, gzip: true, cwd: folder, file }, ["release"]);
    writeFileSync(file, readFileSync(file).subarray(0, -40));
    await expect(build({ sources: [file], output: join(folder, "out.db") })).rejects.toThrow(/cut\.tar\.gz/);
  });
});
