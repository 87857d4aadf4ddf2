import { describe, expect, it, onTestFinished } from "vitest";
import { compileDisassembler, type Database, toModel } from "../../index.js";
import { built } from "../support/built.js";
import * as toy from "../support/toy-json.js";

const { assembly, bits, box, branch, dot, encodeset, feature, field, fn, id, int, layout, node, op, range } = toy;
const { meta, mrs, register, values } = toy;

const from = (...roots: unknown[]) =>
  built(Object.fromEntries(roots.map((root, at) => [`${at}.json`, JSON.stringify(root)])), onTestFinished);
const lines = (db: Database, sql: string) => db.table(sql).rows.map((row) => row.join(" ").trim());
const diagnostics = (db: Database) => lines(db, "SELECT severity, subject, message FROM v_diagnostics");
const fieldsOf = (db: Database) => toModel(db).registers[0]?.layouts[0]?.fields ?? [];
const summary = (fields: ReturnType<typeof fieldsOf>) =>
  fields.map(({ name, reserved, bits, when }) => [name ?? reserved, bits, when].join(" ").trim());

describe("Registers.json", () => {
  it("places alternatives, split fields, arrays and vectors", async () => {
    const db = await from([
      register("TOY_EL1", [
        node("Fields.ConditionalField", {
          rangeset: [range(28, 4)],
          reservedtype: "RES1",
          fields: [{ condition: feature("FEAT_A"), field: field("LOW", 0, 3) }],
        }),
        node("Fields.Field", { name: "SPLIT", rangeset: [range(8, 2), range(20, 2)] }),
        node("Fields.Array", { name: "P<k>", index_variable: "k", indexes: [range(4, 2)], rangeset: [range(4, 4)] }),
        node("Fields.Vector", {
          name: "V<k>",
          index_variable: "k",
          indexes: [range(0, 2)],
          rangeset: [range(0, 2)],
          reserved_type: "RAZ",
          size: [{ condition: feature("FEAT_B"), value: int(2) }, { value: int(1) }],
        }),
      ]),
    ]);
    expect(summary(fieldsOf(db))).toEqual([
      "RES1 31 FEAT_A",
      "LOW 30:28 FEAT_A",
      "RES1 31:28",
      "SPLIT 9:8,21:20",
      "P5 7:6",
      "P4 5:4",
      "V1 1 FEAT_B",
      "RAZ 1",
      "V0 0",
    ]);
    expect(diagnostics(db)).toEqual([]);
  });

  it("chooses a sub-layout by the value that links to it", async () => {
    const link = (digits: string, name: string) => node("Values.Link", { value: `'${digits}'`, links: { BODY: name } });
    const db = await from([
      register("TOY_EL1", [
        field("KIND", 30, 2, { values: values(link("01", "one"), link("10", "two")) }),
        node("Fields.Dynamic", {
          name: "BODY",
          rangeset: [range(8, 8)],
          instances: [layout(8, [field("A", 0, 8)], { name: "one" }), layout(8, [field("B", 4, 4)], { name: "two" })],
        }),
      ]),
    ]);
    expect(fieldsOf(db)[1]?.layouts.map(({ when, fields }) => [when, ...summary(fields)])).toEqual([
      ["TOY_EL1.KIND == '01'", "A 15:8"],
      ["TOY_EL1.KIND == '10'", "B 15:12"],
    ]);
  });

  it("reads values, resets, field access and mappings", async () => {
    const resets = node("Resets.ConditionalReset", {
      resets: [{ condition: feature("FEAT_A"), reset: bits("10") }, { reset: node("Resets.ArchitecturallyUnknown") }],
    });
    const access = node("Accessors.Permission.FieldAccess", {
      access: [
        node("Accessors.Permission.FieldAccess", { condition: feature("FEAT_B"), access: "RC/W1S" }),
        node("Accessors.Permission.FieldAccess", {
          access: node("Accessors.Permission.AccessTypes.Field.ReadWriteAccess", { read: "R", write: "W" }),
        }),
      ],
    });
    const listed = values(
      node("Values.ValueRange", { start: bits("00"), end: bits("01") }),
      node("Values.ConditionalValue", { condition: feature("FEAT_A"), values: values(bits("1x")) }),
    );
    const other = node("Types.RegisterType", { value: { name: "TOY", state: "AArch32", slices: [range(0, 32)] } });
    const db = await from([
      register(
        "TOY_EL1",
        [field("F", 0, 2, { values: listed, access, resets: node("FieldResets", { domains: { Cold: resets } }) })],
        { mapset: [node("Mapping.RegisterMapping", { mapping_type: "Functional", maps: [other] })] },
      ),
    ]);
    expect(fieldsOf(db)[0]).toMatchObject({
      values: [{ value: "0b00..0b01" }, { value: "0b1x", when: "FEAT_A" }],
      resets: [{ type: "Cold", kind: "constant", value: "0x2", when: "FEAT_A" }, { kind: "unknown" }],
      access: [{ type: "RC/W1S", when: "FEAT_B" }, { type: "RW" }],
    });
    expect(toModel(db).registers[0]?.mappings).toMatchObject([
      { register: "TOY", state: "AArch32", type: "Functional", toBits: "31:0" },
    ]);
    expect(diagnostics(db)).toEqual([]);
  });

  it("gives a block's registers their offsets", async () => {
    const array = { ...register("CNT<n>", [field("C", 0, 32)], { state: "ext" }), _type: "RegisterArray" };
    const indexes = { index_variable: "n", indexes: [range(0, 4)] };
    const offset = [op(int(64), "+", op(int(4), "*", id("n")))];
    const accessors = [node("Accessors.BlockAccessArray", { ...indexes, references: id("CNT<n>"), offset })];
    const db = await from([node("RegisterBlock", { name: "BOX", blocks: [{ ...array, ...indexes }], accessors })]);
    expect(toModel(db)).toMatchObject({
      blocks: [{ name: "BOX", members: [{ register: "CNT<n>", offset: "0x040 + (4 * n) for n in 3:0" }] }],
      registers: [{ block: "BOX", array: { from: 0, to: 3 }, addresses: [{ offset: "0x040 + (4 * n)" }] }],
    });
  });

  const control = (name: string) => node("Types.Field", { value: { name: "CTL_EL2", field: name } });
  const spellings = {
    "2.5": {
      test: node("AST.Concat", { values: [control("A"), control("B")] }),
      target: node("AST.SquareOp", { var: id("X"), arguments: [id("t"), int(64)] }),
      source: node("AST.SquareOp", { var: id("TOY_EL1"), arguments: [id("m")] }),
    },
    "2.7": {
      test: dot(fn("CTL_EL2"), node("AST.Concat", { values: [id("A"), id("B")] })),
      target: { ...fn("X", id("t")), parameters: [int(64)] },
      source: node("AST.ArrayAccessOp", { var: id("TOY_EL1"), index: id("m") }),
    },
  };

  it.each(Object.entries(spellings))("makes rules of schema %s's pseudocode", async (_, { test, target, source }) => {
    const rules = branch(null, [
      branch(op(test, "==", bits("10")), fn("AArch64_SystemAccessTrap", id("EL2"), int(24))),
      branch(feature("FEAT_A"), node("AST.Assignment", { var: target, val: source })),
    ]);
    const indexes = { indexes: [range(0, 2)] };
    const op2 = node("Values.Group", { value: "'11':m[0]" });
    const accessor = { ...mrs("TOY<m>_EL1", rules, op2), _type: "Accessors.SystemAccessorArray", index_variable: "m" };
    const array = register("TOY<n>_EL1", [], { index_variable: "n", accessors: [{ ...accessor, ...indexes }] });
    const db = await from([{ ...array, ...indexes, _type: "RegisterArray" }]);
    expect(lines(db, "SELECT name, op2 FROM v_accessors")).toEqual(["TOY0_EL1 6", "TOY1_EL1 7"]);
    const sql = "SELECT condition, outcome, target FROM v_access_rules WHERE accessor = 'TOY1_EL1' AND el = 1";
    expect(lines(db, `${sql} ORDER BY priority`)).toEqual([
      "CTL_EL2.A == '1' && CTL_EL2.B == '0' trap",
      "FEAT_A register TOY1_EL1",
      "allowed",
    ]);
    expect(diagnostics(db)).toEqual([]);
  });

  it("reports what it does not understand, and keeps the rest", async () => {
    const db = await from([
      register("KEY_EL1", [field("F", 0, 1, { glow: "green", shade: null })]),
      register("FIELD_EL1", [node("Fields.Novel", { rangeset: [range(0)] })]),
      register("RULE_EL1", [], { accessors: [mrs("RULE_EL1", branch(node("AST.Novel"), fn("Undefined")))] }),
      register("WIDE_EL1", [field("F", 30, 4)]),
      register("VALUE_EL1", [field("F", 0, 1, { values: values(bits("11")) })]),
      7,
    ]);
    expect(diagnostics(db).sort()).toEqual([
      "error 0.json an entry is left out: it is not an object",
      "error FIELD_EL1 its layouts are left out: the node Fields.Novel is not understood",
      "error MRS RULE_EL1 its rules are left out: the node AST.Novel is not understood",
      expect.stringContaining("error VALUE_EL1 it is left out: 0b11 does not fit 1 bits"),
      'error WIDE_EL1 its layouts are left out: the bits "33:30" do not fit the 32 that hold them',
      "warning FIELD_EL1 the node Fields.Novel is not known",
      "warning KEY_EL1 the key glow of Fields.Field is not read",
      "warning RULE_EL1 the node AST.Novel is not known",
    ]);
    expect(lines(db, "SELECT name FROM registers WHERE incomplete IS NULL")).toEqual(["KEY_EL1", "RULE_EL1"]);
    expect(lines(db, "SELECT count(*) FROM access_rules")).toEqual(["0"]);
  });

  it("refuses a file that is cut short or nested without measure", async () => {
    await expect(built({ "cut.json": '[{"_type": "Register", ' }, onTestFinished)).rejects.toThrow(
      /cut\.json: malformed JSON/,
    );
    const deep = `[{"_type": "Register", "condition": ${"[".repeat(20_000)}${"]".repeat(20_000)}}]`;
    await expect(built({ "deep.json": deep }, onTestFinished)).rejects.toThrow(/deep\.json: .*nested more than/);
  });
});

describe("Instructions.json", () => {
  const rule = (kind: string, keys: object) => node(`Instruction.Rules.${kind}`, keys);
  const assembly_rules = {
    gap: rule("Token", { pattern: " +", default: "  " }),
    number: rule("Token", { pattern: "[0-9]+" }),
    Zd: rule("Rule", { display: "<Zd>", symbols: assembly("Z", "@number") }),
    imm: rule("Rule", { display: "<imm>", symbols: assembly("@number") }),
    extra: rule("Choice", { choices: [assembly("@gap", "#", "@imm"), null] }),
  };
  const leaf = (name: string, symbols: string[], keys: object = {}) =>
    node("Instruction.Instruction", { name, operation_id: "toy", assembly: assembly(...symbols), ...keys });
  const group = (encoding: object, children: object[], keys: object = {}) =>
    node("Instruction.InstructionGroup", { name: "group", encoding, children, ...keys });
  const set = (name: string, read_width: number, ...children: object[]) =>
    node("Instruction.InstructionSet", { name, read_width, encoding: encodeset(32), children });
  const file = (...instructions: object[]) =>
    node("Instruction.Instructions", { _meta: meta(), assembly_rules, instructions, operations: {} });
  const encodingsOf = (db: Database) =>
    toModel(db).instructions.flatMap(({ classes }) => classes.flatMap(({ encodings }) => encodings));

  const alias = node("Instruction.InstructionAlias", {
    name: "REST",
    operation_id: "rest",
    assembly: assembly("REST"),
    condition: op(id("Zd"), "==", bits("11111")),
    preferred: true,
  });
  const inner = group(
    encodeset(32, box(7, "0".repeat(21)), box(5, "xx", { name: "op0" }), box(0, "xxxxx", { name: "Zd" })),
    [
      leaf("spin_z", ["SPIN", "@gap", "@Zd"], {
        condition: op(feature("FEAT_A"), "&&", op(id("op0"), "==", bits("00"))),
        children: [alias],
      }),
      leaf("twirl_z", ["TWIRL", "@extra"], {
        condition: op(id("op0"), "!=", bits("00")),
        encoding: encodeset(32, box(0, "10", { should_be_mask: bits("11") })),
      }),
    ],
    { condition: op(id("op0"), "==", bits("1")) },
  );
  const a64 = set("A64", 32, group(encodeset(32, box(29, "101"), box(28, "x", { name: "op0" })), [inner]));

  it("gathers an encoding's bits, tests and features from its groups", async () => {
    const db = await from(file(a64));
    const [rest, spin, twirl] = encodingsOf(db);
    expect(spin).toMatchObject({ mask: 0xffffffe0, value: 0xb0000000, when: "FEAT_A", template: "SPIN <Zd>" });
    expect(rest).toMatchObject({ name: "rest_spin_z", mask: 0xffffffff, alias: { of: "spin_z" } });
    expect(twirl).toMatchObject({
      mask: 0xffffff80,
      constraint: "op0 != '00'",
      shouldBe: { mask: 3, value: 2 },
      template: "TWIRL {#<imm>}",
    });
    const disassembler = compileDisassembler(db);
    expect([0xb0000003, 0xb000001f, 0xb0000022].map((word) => disassembler.text(word))).toEqual([
      "spin z3",
      "rest",
      ".inst 0xb0000022",
    ]);
    expect(diagnostics(db)).toEqual([]);
  });

  it("writes no text that leaves out some of a word's bits", async () => {
    const boxes = encodeset(32, box(6, "1".repeat(26)), box(0, "xxxxx", { name: "Zd" }));
    const db = await from(file(set("A64", 32, group(boxes, [leaf("lossy_z", ["LOSSY", "@gap", "@Zd"])]))));
    expect(compileDisassembler(db).text(0xffffffc1)).toBe(".inst 0xffffffc1");
  });

  it("picks instruction sets by name, and reads 16-bit encodings", async () => {
    const narrow = leaf("HALF_T1", ["HALF"], { encoding: encodeset(16, box(0, "xxx", { name: "Rd" })) });
    const db = await from(
      file(
        set("T32", 16, group(encodeset(32, box(28, "0110")), [narrow])),
        set("A32", 32, leaf("WHOLE_A1", ["WHOLE"], { encoding: encodeset(32, box(28, "1110")) })),
        set("Z80", 8),
        a64,
      ),
    );
    expect(lines(db, "SELECT isa, count(*) FROM v_encodings GROUP BY 1")).toEqual(["A32 1", "A64 3", "T32 1"]);
    expect(encodingsOf(db).find(({ name }) => name === "HALF_T1")).toMatchObject({
      width: 16,
      mask: 0xf000,
      value: 0x6000,
      fields: { Rd: "2:0" },
    });
    expect(diagnostics(db)).toEqual(["error 0.json the instruction set Z80 is not known, and is left out"]);
  });

  it("leaves out an encoding whose condition names no field of it", async () => {
    const db = await from(file(set("A64", 32, leaf("odd", ["ODD"], { condition: op(id("Rq"), "==", bits("1")) }))));
    expect([encodingsOf(db), diagnostics(db)]).toEqual([[], [expect.stringMatching(/^error odd .*tests Rq/)]]);
  });
});

describe("the package", () => {
  const features = (version: object, constraints: object[] = []) =>
    node("Features", {
      _meta: meta(version),
      parameters: [
        node("Parameters.Boolean", { name: "FEAT_A", description: node("Description", { before: null }), constraints }),
      ],
    });

  it.each([
    { ref: "2031-06_rel", timestamp: "2031-07-01 09:00:00" },
    { ref: "0123abcd", timestamp: "Mon Jun 23 09:00:00 2031 UTC" },
  ])("is one source, whose release comes from $ref and $timestamp", async (version) => {
    const db = await from(features(version), [register("TOY_EL1", [])]);
    expect(db.sources().filter(({ format }) => format === "json")).toMatchObject([
      { name: "AARCHMRS", release: "2031-06", licence: "BSD-3-Clause" },
    ]);
  });

  it("takes both spellings of implication and equivalence", async () => {
    const constraints = ["-->", "==>", "<->", "<=>"].map((operator, at) =>
      op(id("FEAT_A"), operator, id(`FEAT_${at}`)),
    );
    const joined = op(op(dot(id("R_EL1"), id("F")), "::", bits("0")), "==", bits("10"));
    const db = await from(features({}, [...constraints, joined]));
    expect(toModel(db).features[0]?.constraints).toEqual([
      "FEAT_A ==> FEAT_0",
      "FEAT_A ==> FEAT_1",
      "FEAT_A <=> FEAT_2",
      "FEAT_A <=> FEAT_3",
      "R_EL1.F :: '0' == '10'",
    ]);
  });

  it("refuses files of two releases", async () => {
    await expect(from(features({ ref: "2030-12_rel" }), [register("TOY_EL1", [])])).rejects.toThrow(/two releases/);
  });
});
