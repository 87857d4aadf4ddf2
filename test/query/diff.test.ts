import { expect, it, onTestFinished } from "vitest";
import { diff } from "../../index.js";
import { built } from "../support/built.js";
import { armdb } from "../support/cli.js";

const ENCODING = { op0: 3, op1: 0, CRn: 11, CRm: 2, op2: 1 };
const LEVEL = { name: "LEVEL", bits: "1:0" };

function source({ fields = [LEVEL], accessor = {}, register = {}, encoding = {}, rest = {} } = {}) {
  const pump = {
    name: "PUMP_EL1",
    layouts: [{ rest: "RES0", fields }],
    accessors: [{ instruction: "MRS", encoding: ENCODING, ...accessor }],
    ...register,
  };
  const flush = { name: "flush_a", mnemonic: "FLUSH", mask: 0xffffffe0, value: 0x20, template: "FLUSH", ...encoding };
  const instructions = [{ id: "flush", name: "FLUSH", classes: [{ encodings: [flush] }] }];
  return { armdb: 1, registers: [pump], instructions, ...rest };
}

const databases = (...sides) =>
  Promise.all(sides.map((side) => built({ "own.json": JSON.stringify(source(side)) }, onTestFinished)));

async function changes(before, after) {
  const [old, current] = await databases(before, after);
  return diff(old, current)
    .filter(({ kind }) => kind !== "feature")
    .map(({ kind, change, subject, aspect, before, after }) =>
      [kind, change, subject, aspect, before, after].filter(Boolean).join(" | "),
    );
}

const withField = (field) => ({ fields: [{ ...LEVEL, ...field }] });
const withValues = (...values) => withField({ values: values.map((value) => ({ value, meaning: "Some." })) });
const withRules = (rules, dialect = "ASL1") => ({ accessor: { rules, dialect } });
const TRAP = "AArch64_SystemAccessTrap(EL2, 0x18);";
const atEL1 = (...tests) =>
  withRules(
    `${tests.map(([test, action], at) => `${at ? "elsif" : "if"} PSTATE.EL == EL1 && ${test} then ${action}`).join(" ")}
     else X{64}(t) = PUMP_EL1(); end;`,
  );

it.each([
  ["a moved field", {}, withField({ bits: "2:1" }), "field | changed | PUMP_EL1.LEVEL | bits | [1:0] | [2:1]"],
  ["a new field", {}, { fields: [LEVEL, { name: "ON", bits: "5" }] }, "field | added | PUMP_EL1.ON | [5]"],
  ["a lost field", { fields: [LEVEL, { name: "ON", bits: "5" }] }, {}, "field | removed | PUMP_EL1.ON | [5]"],
  [
    "a new value",
    withValues("0b00", "0b01"),
    withValues("0b0x", "0b11"),
    "field | changed | PUMP_EL1.LEVEL | values | 0x0..0x1 | 0x0..0x1, 0x3",
  ],
  [
    "a condition",
    { register: { when: "FEAT_A" } },
    { register: { when: "FEAT_A || FEAT_B" } },
    "register | changed | PUMP_EL1 | condition | FEAT_A | FEAT_A || FEAT_B",
  ],
  [
    "an accessor's encoding",
    {},
    { accessor: { encoding: { ...ENCODING, op2: 2 } } },
    "accessor | changed | MRS PUMP_EL1 | encoding | crm=0x2, crn=0xb, op0=0x3, op1=0x0, op2=0x1 | crm=0x2, crn=0xb, op0=0x3, op1=0x0, op2=0x2",
  ],
  [
    "an instruction's bits",
    {},
    { encoding: { value: 0x40 } },
    "encoding | changed | flush_a | bits | 0x00000020 under the mask 0xffffffe0 | 0x00000040 under the mask 0xffffffe0",
  ],
  [
    "a new trap",
    atEL1(["FEAT_A", TRAP]),
    atEL1(["FEAT_A", TRAP], ["FEAT_B", TRAP]),
    "rule | changed | MRS PUMP_EL1 | EL1 | trap to EL2 with EC 0x18 if FEAT_B",
  ],
  [
    "rules whose order matters",
    atEL1(["FEAT_A", TRAP], ["FEAT_B", "Undefined();"]),
    atEL1(["FEAT_B", "Undefined();"], ["FEAT_A", TRAP]),
    "rule | changed | MRS PUMP_EL1 | EL1 | trap to EL2 with EC 0x18 if FEAT_A | undefined if FEAT_B",
  ],
])("reports %s", async (_, before, after, change) => expect(await changes(before, after)).toEqual([change]));

it.each([
  ["prose", withField({ description: "Old." }), withField({ description: "New." })],
  ["a range for a list", withValues("0b00", "0b01", "0b10"), withValues("0x0..0x2")],
  [
    "English for ASL",
    { register: { when: "When FEAT_B is implemented and EL3 is implemented" } },
    { register: { when: "HaveEL(EL3) && FEAT_AA64 && IsFeatureImplemented(FEAT_B)" } },
  ],
  ["an encoding's name", {}, { encoding: { name: "flush_b" } }],
  ["the order of equal traps", atEL1(["FEAT_A", TRAP], ["FEAT_B", TRAP]), atEL1(["(FEAT_B || FEAT_A)", TRAP])],
  ["a pattern for a bit", atEL1(["PUMP_EL1.LEVEL IN {'1x'}", TRAP]), atEL1(["PUMP_EL1().LEVEL[1] != '0'", TRAP])],
  [
    "a helper for its body",
    atEL1(["Halted() && EDSCR.SDD == '1'", "Undefined();"]),
    atEL1(["EL3SDDUndef()", "Undefined();"]),
  ],
  [
    "the dialect",
    withRules("if PSTATE.EL == EL1 then\n    UNDEFINED;\nelse\n    X[t, 64] = PUMP_EL1;", "ASL0"),
    atEL1(["TRUE", "Undefined();"]),
  ],
])("takes a change of %s for none", async (_, before, after) => expect(await changes(before, after)).toEqual([]));

it("reports features and their constraints", async () => {
  const features = (...list) => ({ rest: { features: list } });
  const [old, current] = await databases(
    features({ name: "FEAT_A" }, { name: "FEAT_B" }),
    features({ name: "FEAT_A", constraints: ["FEAT_A ==> FEAT_C"] }, { name: "FEAT_C" }),
  );
  expect(diff(old, current).map(({ change, subject }) => `${change} ${subject}`)).toEqual([
    "changed FEAT_A",
    "removed FEAT_B",
    "added FEAT_C",
  ]);
});

it("prints a change once for all that it was made to", async () => {
  const fields = (resets) => ({ fields: [LEVEL, { name: "ON", bits: "5" }].map((field) => ({ ...field, resets })) });
  const [old, current] = (await databases(fields([{ value: 0 }]), fields([{ value: 1 }]))).map((db) => db.store.file);
  expect(armdb(["diff", old, current]).stdout).toBe(
    "fields: 2 changed\n~ PUMP_EL1.LEVEL, PUMP_EL1.ON\n    reset: Warm: 0x0 → Warm: 0x1\n",
  );
  expect(armdb(["diff", old, old]).stdout).toBe("no differences\n");
});
