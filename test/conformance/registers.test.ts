import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { parseExpression, parseStatements } from "../../asl/parse.js";
import { printStatements } from "../../asl/print.js";
import { printExpression } from "../../asl/print-expression.js";
import {
  CompiledRegister,
  checkConsistency,
  compileRegister,
  type Database,
  type DecodedField,
  type DecodedParts,
  open,
  type ProfileOptions,
} from "../../index.js";
import { Knowledge } from "../../query/knowledge.js";
import { databaseOf, hasShared } from "../support/shared.js";

const flat = ({ fields }: DecodedParts): DecodedField[] => fields.flatMap((field) => [field, ...flat(field)]);
const possible = ({ fields, candidates }: DecodedParts): DecodedField[] => [
  ...fields,
  ...[...fields, ...candidates].flatMap(possible),
];
const valuesOf = (parts: DecodedParts) => Object.fromEntries(flat(parts).map(({ name, value }) => [name, value]));
const find = (parts: DecodedParts, name: string) => flat(parts).find((field) => field.name === name);

function seeded(seed: bigint) {
  let state = seed;
  const word = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return state >> 32n;
  };
  return (width: number) => BigInt.asUintN(width, (word() << 96n) | (word() << 64n) | (word() << 32n) | word());
}

/** The fields that have no parts, each by its name or, where the name has two places, as NAME@LSB. */
function assignments(parts: DecodedParts) {
  const all = possible(parts);
  const leaves = flat(parts).filter(({ layout }) => layout === undefined);
  const twice = (field: DecodedField) => all.some(({ name, lsb }) => name === field.name && lsb !== field.lsb);
  return {
    values: Object.fromEntries(
      leaves.map((field) => [twice(field) ? `${field.name}@${field.lsb}` : field.name, field.value]),
    ),
    mask: leaves
      .flatMap(({ ranges }) => ranges)
      .reduce((mask, { msb, lsb }) => mask | ((2n << BigInt(msb)) - (1n << BigInt(lsb))), 0n),
  };
}

const RELEASES = [
  { release: "sysreg2023", rows: 1627 },
  { release: "sysreg2025", rows: 1694 },
  { release: "sysreg2026", rows: 5 },
] as const;

describe.skipIf(!hasShared).each(RELEASES)("$release", ({ release, rows }) => {
  let db: Database;
  beforeAll(async () => {
    db = open(await databaseOf(release));
  });
  afterAll(() => db.close());
  const compiled = (name: string, options: ProfileOptions = {}) =>
    compileRegister(db, name, { profile: db.profile(options) });

  it("has a row for every page, and no error", () => {
    expect(db.sql("SELECT name FROM v_registers")).toHaveLength(rows);
    expect(db.diagnostics().filter(({ severity }) => severity === "error")).toEqual([]);
    expect(db.sql("SELECT name FROM accessor_templates WHERE incomplete IS NOT NULL")).toEqual([]);
  });

  it("prints every accessor's pseudocode as text that parses to the same tree", () => {
    const blocks = db.sql<{ pseudocode: string; dialect: "ASL0" | "ASL1" }>(
      "SELECT DISTINCT pseudocode, dialect FROM accessor_templates WHERE pseudocode IS NOT NULL",
    );
    expect(blocks.length).toBeGreaterThan(rows / 2);
    for (const { pseudocode, dialect } of blocks) {
      const tree = parseStatements(pseudocode, dialect);
      expect(parseStatements(printStatements(tree))).toEqual(tree);
    }
  });

  it("stores every condition as text that prints as itself", () => {
    const tables = ["registers", "layouts", "fields", "field_values", "resets", "field_access", "addresses"];
    const texts = db.sql<{ condition: string }>(
      tables.map((table) => `SELECT condition FROM ${table} WHERE condition IS NOT NULL`).join(" UNION "),
    );
    expect(texts.length).toBeGreaterThan(0);
    expect(texts.filter(({ condition }) => printExpression(parseExpression(condition)) !== condition)).toEqual([]);
  });

  it("covers each bit of each layout once", () => {
    expect(checkConsistency(db).map(({ subject, message }) => `${subject}: ${message}`)).toEqual([]);
  });

  it.each(["none", "max"] as const)("encodes what it decodes, in every layout, with features %s", (features) => {
    const knowledge = new Knowledge(db.store, db.profile({ features }));
    const random = seeded(2n);
    const failures = new Map<string, string>();
    for (const page of db.registers()) {
      const register = new CompiledRegister(page, knowledge);
      for (const { layout } of register.layouts()) {
        const where = `${page.state} ${page.name}, ${layout.label}`;
        const wanted = layout.fields.some(({ layouts }) => layouts.length > 0) ? 500 : 8;
        let tried = 0;
        for (let draw = 0; draw < 2000 && tried < wanted; draw++) {
          const value = random(layout.width);
          const decoded = register.decode(value);
          const parts = [decoded, ...decoded.candidates].find((each) => each.layout === layout.label);
          if (!parts) continue;
          tried++;
          const { values, mask } = assignments(parts);
          try {
            const encoded = register.encode(values, { base: value & ~mask, layout: layout.label });
            if (encoded !== value) failures.set(where, `${value.toString(16)} became ${encoded.toString(16)}`);
          } catch (error) {
            failures.set(where, `${value.toString(16)}: ${error}`);
          }
        }
        if (tried === 0) failures.set(where, "no value has this layout");
      }
    }
    expect([...failures].map((failure) => failure.join(": "))).toEqual([]);
  });

  if (release === "sysreg2026") return;

  it("decodes SPSR_EL3 by the features", () => {
    const decoded = compiled("SPSR_EL3", { features: ["FEAT_GCS", "FEAT_DIT"] }).decode(0x4010003cdn);
    expect(valuesOf(decoded)).toMatchObject({ EXLOCK: 1n, DIT: 1n, "M[3:0]": 13n });
    expect(find(decoded, "M[3:0]")?.meaning).toContain("EL3h");
    expect(decoded.warnings).toEqual([]);
    const bare = compiled("SPSR_EL3", { features: "none" }).decode(0x4010003cdn);
    expect([find(bare, "EXLOCK"), find(bare, "DIT")]).toEqual([undefined, undefined]);
    expect(bare.warnings).toEqual([expect.stringMatching(/^bit 34 is RES0/), expect.stringMatching(/^bit 24 is RES0/)]);
  });

  it("takes SPSR's AArch32 layout when M[4] is 1", () => {
    for (const options of [{}, { features: "max" }] as const)
      expect(valuesOf(compiled("SPSR_EL3", options).decode(0x0200b410n))).toMatchObject({ IT: 0xb5n, "M[4]": 1n });
    expect(compiled("SPSR_und").field("DIT").ranges).toEqual([{ msb: 21, lsb: 21 }]);
  });

  it("holds in PMSEVFR_EL1 only the bits of events that exist", () => {
    const written = (features: ProfileOptions["features"], implemented: boolean) => {
      const instance = compiled("PMSEVFR_EL1", {
        features,
        facts: { "event 23 is implemented": implemented },
      }).instance();
      instance.write(2n ** 64n - 1n);
      expect((instance.read() | instance.unknown) & 0xffff_0000_0001n).toBe(0n);
      expect(instance.unknown & (1n << 23n)).toBe(0n);
      return (instance.read() >> 23n) & 1n;
    };
    expect(written(["FEAT_SPE", "FEAT_SPEv1p4"], true)).toBe(1n);
    expect(written(["FEAT_SPE", "FEAT_SPEv1p4"], false)).toBe(0n);
    expect(written(["FEAT_SPE"], true)).toBe(0n);
  });

  it("gives each of PMSEVFR_EL1's events a field", () => {
    const events = Array.from({ length: 64 }, (_, n) => n).filter(
      (n) => n >= 48 || (n >= 24 && n <= 31) || (n >= 12 && n <= 15),
    );
    for (const n of events) expect(compiled("PMSEVFR_EL1").field(`E[${n}]`).mask).toBe(1n << BigInt(n));
  });

  it("chooses a syndrome's layout by its exception class", () => {
    for (const options of [{}, { features: "max" }] as const) {
      const abort = compiled("ESR_EL1", options).decode(0x96000045n);
      expect(find(abort, "ISS")?.layout).toMatch(/Data Abort/);
      expect(valuesOf(abort)).toMatchObject({ EC: 0x25n, WnR: 1n, DFSC: 5n });
      expect(abort.warnings).toEqual([]);
      expect(find(compiled("ESR_EL1", options).decode(0xb6000000n), "ISS")?.layout).toMatch(/GCS/);
    }
  });

  it("gives ISS2's subfields absolute positions", () => {
    const decoded = compiled("ESR_EL1", { features: "max" }).decode(0x100_9600_0045n);
    expect(find(decoded, "ISS2")?.fields.find(({ name }) => name === "GCS")).toMatchObject({ lsb: 40, value: 1n });
  });

  it("names a trapped access", () => {
    const esr = compiled("ESR_EL2");
    expect(esr.decode(0x6230f811n).access).toMatchObject({ direction: "read", name: "PMEVCNTR0_EL0" });
    expect(esr.decode(0x6220c00an).access).toMatchObject({ direction: "write", name: "DBGDTRTX_EL0" });
    expect(esr.decode(0x620cd3e4n).access?.text).toBe("a write of DAIFSet (MSR, from an immediate)");
  });

  it("decides HSR's and PAR_EL1's layouts from the value alone", () => {
    expect(compiled("HSR").decode(0x0fe00401n)).toMatchObject({ notes: [], access: { name: "SCTLR" } });
    const fault = compiled("PAR_EL1", { features: "max" }).decode(0x80bn);
    expect([valuesOf(fault), fault.candidates]).toMatchObject([{ F: 1n, FST: 5n }, []]);
  });

  it("knows SCTLR_EL1's RES1 bits without any feature", () => {
    expect(compiled("SCTLR_EL1", { features: "none" }).reset().value).toBe(0x30d00980n);
  });

  it("looks encodings up in both directions", () => {
    expect(db.register("S3_3_C0_C0_7").name).toBe("DCZID_EL0");
    expect(db.accessor("MRS DBGWCR1_EL1")).toMatchObject({ op0: 2, op1: 0, crn: 0, crm: 1, op2: 7 });
    expect(db.register("S2_0_C0_C1_7").element?.name).toBe("DBGWCR1_EL1");
  });

  it("joins the parts of a split field", () => {
    const oslm = compiled("OSLSR_EL1").field("OSLM");
    expect([oslm.mask, oslm.get(0b1000n)]).toEqual([0b1001n, 0b10n]);
  });

  it("has TTBR0_EL1's 128-bit layout only with FEAT_D128", () => {
    const widths = (features: string[]) =>
      compiled("TTBR0_EL1", { features })
        .layouts()
        .map(({ layout }) => layout.width);
    expect(widths(["FEAT_D128"])).toEqual([128, 64]);
    expect(widths([])).toEqual([64]);
  });
});
