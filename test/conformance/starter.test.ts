import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { parseExpression } from "../../asl/parse.js";
import { satisfiable } from "../../asl/satisfiable.js";
import {
  type AccessResult,
  build,
  checkConsistency,
  compileAccess,
  type Database,
  open,
  RegisterFile,
} from "../../index.js";
import { parseRanges } from "../../schema/bits.js";
import { span } from "../../support/collections.js";
import { temporaryFolder } from "../support/cli.js";
import { databaseOf, hasShared } from "../support/shared.js";

const EXECUTABLE = ["SPSR_EL3", "SPSR_und", "PMSEVFR_EL1"];
const FULL = [...EXECUTABLE, "FPCR", "FPSR", "SVCR", "ESR_EL1", "ESR_EL2", "ESR_EL3"];
const PARTIAL = [
  ...["HCR_EL2", "SCR_EL3", "SCR", "MDCR_EL2", "MDCR_EL3", "HDFGRTR_EL2", "HDFGWTR_EL2"],
  ...["GCSCR_EL1", "GCSCR_EL2", "GCSCR_EL3", "CPACR_EL1", "EDSCR"],
  ...["ZCR_EL1", "ZCR_EL2", "ZCR_EL3", "SMCR_EL1", "SMCR_EL2", "SMCR_EL3", "CPTR_EL2", "CPTR_EL3"],
];
const FEATURES = "AA64 EL2 EL3 SPE FGT NV NV2 RME SEL2 GCS VHE AA32 AA32EL1".split(" ").map((name) => `FEAT_${name}`);
const CONTROLS = [
  ...["HCR_EL2", "SCR_EL3", "MDCR_EL2", "MDCR_EL3", "HDFGRTR_EL2", "HDFGWTR_EL2"],
  ...["GCSCR_EL1", "GCSCR_EL2", "GCSCR_EL3"],
];
const CHOICES = [
  "Halted()",
  "EL3 trap priority when SDD == '1'",
  "HCR_EL2.{NV1, NV} = {1, 0} behaves as {1, 1}",
  "HCR_EL2.{NV1, NV} = {1, 0} behaves as {0, 0}",
];

type Row = { id: number; condition: string };
type RegisterRow = Row & { state: string; width: number };
type LayoutRow = Row & { parent: string; label: string; width: number };
type FieldRow = Row & { name: string | null; reserved: string; bits: string };

const CONDITION = "coalesce(condition, 'TRUE') AS condition";
const possible = (condition: string) => satisfiable(parseExpression(condition));
const equivalent = (a = "FALSE", b = "FALSE") =>
  a === b || !(possible(`(${a}) && !(${b})`) || possible(`(${b}) && !(${a})`));

const registersOf = (db: Database, name: string) =>
  db.sql<RegisterRow>(`SELECT id, state, width, ${CONDITION} FROM registers WHERE name = ? ORDER BY state`, name);
const layoutsOf = (db: Database, { id }: Row) =>
  db.sql<LayoutRow>(
    `SELECT id, label, width, ${CONDITION}, (SELECT name FROM fields f WHERE f.id = parent_field_id) AS parent
     FROM layouts WHERE register_id = ?`,
    id,
  );

/** Everything that a layout states, each with the condition under which it holds. */
function claimsOf(db: Database, layout: Row): Map<string, string> {
  const claims = new Map<string, string>();
  const add = (claim: string, condition: string) =>
    claims.set(claim, `${claims.get(claim) ?? "FALSE"} || (${condition})`);
  const fields = db.sql<FieldRow>(
    `SELECT id, name, reserved, bits, ${CONDITION} FROM fields WHERE layout_id = ?`,
    layout.id,
  );
  for (const { id, name, reserved, bits, condition } of fields) {
    if (name === null) {
      for (const bit of parseRanges(bits).flatMap(({ msb, lsb }) => span(msb, lsb)))
        add(`${reserved} at ${bit}`, condition);
      continue;
    }
    add(`field ${name} at ${bits}`, condition);
    const details = db.sql<Row & { claim: string }>(
      `SELECT 'value ' || value AS claim, ${CONDITION} FROM field_values WHERE field_id = ?
       UNION ALL SELECT printf('reset %s %s %s', type, kind, value), ${CONDITION} FROM resets WHERE field_id = ?
       UNION ALL SELECT 'access ' || type, ${CONDITION} FROM field_access WHERE field_id = ?`,
      id,
      id,
      id,
    );
    for (const detail of details) add(`${detail.claim} of ${name}`, `(${condition}) && (${detail.condition})`);
  }
  return claims;
}

const encodingsOf = (db: Database, { id }: Row) =>
  db
    .sql<{ instruction: string; name: string; operand: string; value: string }>(
      `SELECT instruction, t.name, o.name AS operand, value, condition
       FROM accessor_templates t JOIN accessor_operands o ON o.template_id = t.id WHERE register_id = ?`,
      id,
    )
    .map((row) => JSON.stringify({ ...row, value: Number.isNaN(Number(row.value)) ? row.value : Number(row.value) }))
    .sort();

function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function summary(result: AccessResult) {
  if (result.outcome === "unknown") return `unknown: ${result.dependsOn.join(", ")}`;
  const { outcome, el, ec, esr, register, offset } = result;
  // The starter set does not describe the syndrome of a GCS exception.
  return [outcome, el, ec, ec === 0x18 ? esr : undefined, register, offset].join(" ");
}

describe.skipIf(!hasShared)("the starter set against SysReg 2025-03", () => {
  let starter: Database;
  let arm: Database;
  const folder = temporaryFolder(afterAll);

  beforeAll(async () => {
    const output = join(folder, "starter.db");
    await build({ output });
    starter = open(output);
    arm = open(await databaseOf("sysreg2025"));
  }, 300_000);

  afterAll(() => {
    starter?.close();
    arm?.close();
  });

  it("is consistent, and holds only registers that this suite checks", () => {
    expect(starter.diagnostics()).toEqual([]);
    expect(checkConsistency(starter)).toEqual([]);
    expect(new Set(starter.registerSummaries().map(({ name }) => name))).toEqual(new Set([...FULL, ...PARTIAL]));
  });

  it.each([...FULL, ...PARTIAL])(
    "states the same facts about %s",
    (name) => {
      const isFull = FULL.includes(name);
      const theirRegisters = registersOf(arm, name);
      const ourRegisters = registersOf(starter, name);
      const shape = ({ state, width }: RegisterRow) => [state, width];
      expect(ourRegisters.map(shape)).toEqual(theirRegisters.map(shape));
      const differences: string[] = [];
      for (const [at, ours] of ourRegisters.entries()) {
        const theirs = theirRegisters[at] as RegisterRow;
        if (!equivalent(ours.condition, theirs.condition)) differences.push(`present when ${theirs.condition}`);
        if (isFull) expect(encodingsOf(starter, ours)).toEqual(encodingsOf(arm, theirs));
        else expect(encodingsOf(arm, theirs)).toEqual(expect.arrayContaining(encodingsOf(starter, ours)));

        const wanted = layoutsOf(arm, theirs).filter(({ parent, label }) => !parent || /Abort|MSR|MCR/.test(label));
        const layouts = layoutsOf(starter, ours);
        expect(layouts).toHaveLength(wanted.length);
        for (const layout of layouts) {
          const twin = wanted.find(
            ({ parent, width, condition }) =>
              parent === layout.parent && width === layout.width && equivalent(condition, layout.condition),
          );
          if (!twin) {
            differences.push(`${layout.label}: no layout applies when ${layout.condition}`);
            continue;
          }
          const [stated, expected] = [claimsOf(starter, layout), claimsOf(arm, twin)];
          const claims = isFull
            ? new Set([...stated.keys(), ...expected.keys()])
            : [...stated.keys()].filter((claim) => !claim.startsWith("UNKNOWN"));
          for (const claim of claims) {
            if (!equivalent(stated.get(claim), expected.get(claim)))
              differences.push(`${layout.label}: ${claim} when ${stated.get(claim)}, not ${expected.get(claim)}`);
          }
        }
      }
      expect(differences).toEqual([]);
    },
    60_000,
  );

  it.each([
    ["MRS SPSR_EL3", 2],
    ["MSR SPSR_EL3", 3],
    ["MRS SPSR_und", 3],
    ["MSR SPSR_und", 3],
    ["MRS PMSEVFR_EL1", 5],
    ["MSR PMSEVFR_EL1", 5],
  ])(
    "decides %s alike, reaching its %i outcomes",
    (access, count) => {
      const random = seeded(2025);
      const word = () => BigInt(Math.floor(random() * 2 ** 32));
      const outcomes = new Set<string>();
      for (let processor = 0; processor < 40; processor++) {
        const features = FEATURES.filter(() => random() < 0.8);
        const facts = Object.fromEntries(CHOICES.map((choice) => [choice, random() < 0.3]));
        const [ours, theirs] = [starter, arm].map((db) => {
          const profile = db.profile({ features, exact: true, facts });
          const compiled = compileAccess(db, access, { profile });
          return (state: Record<string, bigint>) => summary(compiled.decide(new RegisterFile(db, { profile, state })));
        });
        for (let round = 0; round < 100; round++) {
          const state = {
            ...Object.fromEntries(CONTROLS.map((name) => [name, (word() << 32n) | word()])),
            EDSCR: word(),
            "PSTATE.EL": word() >> 30n,
            "PSTATE.EXLOCK": word() >> 31n,
          };
          const expected = theirs?.(state) ?? "";
          expect(ours?.(state), `${features} ${JSON.stringify(facts)} ${Object.entries(state)}`).toBe(expected);
          outcomes.add(expected);
        }
      }
      expect([...outcomes]).toHaveLength(count);
    },
    60_000,
  );
});
