import { spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compileAssembler, compileDisassembler, type Database, diff, open, toModel } from "../../index.js";
import { maskOf, parseRanges } from "../../schema/bits.js";
import { comparable, equivalent } from "../../schema/compare/differences.js";
import { allFields, registerKey } from "../../schema/compare/registers.js";
import type { LayoutModel } from "../../schema/register.js";
import { groupBy, span } from "../../support/collections.js";
import { armdb, BIN } from "../support/cli.js";
import { inPseudocode, JSON_CAUSES } from "../support/json-causes.js";
import { databaseOf, hasShared, shared } from "../support/shared.js";

/** For each bit of each layout, the fields that it can belong to, in order. */
function owners(layouts: readonly LayoutModel[], path: string): string[] {
  return layouts.flatMap(({ fields }, at) => {
    const masks = fields.map(({ bits }) => maskOf(parseRanges(bits)));
    const own = span(0, 127).flatMap((bit) => {
      const holders = fields.filter((_, index) => ((masks[index] ?? 0n) >> BigInt(bit)) & 1n);
      // Only the JSON says that a vector's unused elements are reserved.
      const listed = /^\d+ < \(?UInt\(/.test(holders[0]?.when ?? "") ? holders.slice(0, -1) : holders;
      return listed.length > 0 ? [`${path} ${at} ${bit} ${listed.map((field) => field.name ?? field.reserved)}`] : [];
    });
    return [...own, ...fields.flatMap((field) => owners(field.layouts, `${path} ${at} ${field.name}`))];
  });
}

describe.skipIf(!hasShared)("Arm's JSON of 2025-03", () => {
  let [path, json, xml] = [] as unknown as [string, Database, Database];
  beforeAll(async () => {
    path = await databaseOf("json");
    [json, xml] = [open(path), open(await databaseOf("sysreg2025", "a64_2025"))];
  });
  afterAll(() => {
    json.close();
    xml.close();
  });
  const lines = (db: Database, sql: string) => db.table(sql).rows.map((row) => row.join(" "));
  const onlyIn = (these: string[], those: string[]) => {
    const others = new Set(those);
    return these.filter((line) => !others.has(line));
  };

  it("builds alone as one package, with no diagnostic", () => {
    expect(json.sources().filter(({ format }) => format === "json")).toMatchObject([
      { name: "AARCHMRS", release: "2025-03", licence: "BSD-3-Clause" },
    ]);
    expect(lines(json, "SELECT subject, message FROM v_diagnostics")).toEqual([]);
    expect(lines(json, "SELECT isa, is_alias, count(*) FROM v_encodings GROUP BY 1, 2")).toEqual([
      "A64 0 4296",
      "A64 1 288",
    ]);
    expect(armdb(["--db", path, "check"]).status).toBe(0);
  });

  it.each(["qemu", "model"])("passes the access-%s vectors", (name) => {
    const tool = [shared("tools/conform.mjs"), "access", shared(`vectors/access-${name}.jsonl.gz`), "--min", "1"];
    const run = spawnSync(process.execPath, [...tool, "--", process.execPath, BIN, "--db", path], { encoding: "utf8" });
    const counts = [...run.stdout.matchAll(/(\d+)\/\d+/g)].map(([, agreed]) => Number(agreed));
    expect(counts.reduce((sum, count) => sum + count, 0)).toBe(15_000);
    expect(run.status).toBe(0);
  });

  it("gives every bit of every layout to the XML's fields and reserved kinds", () => {
    const [ours, theirs] = [json, xml].map((db) =>
      toModel(db).registers.flatMap((register) => [
        `${registerKey(register)} ${register.kind}`,
        ...owners(register.layouts, registerKey(register)),
      ]),
    ) as [string[], string[]];
    expect([onlyIn(ours, theirs), onlyIn(theirs, ours)]).toEqual([[], []]);
    expect(lines(json, "SELECT count(*) FROM v_registers")).toEqual(["1694"]);
    expect(ours.length).toBeGreaterThan(90_000);
  });

  it("chooses each layout and sub-layout by the XML's condition", () => {
    const [ours = [], theirs = []] = [json, xml].map((db) =>
      toModel(db).registers.flatMap(({ name, layouts }) =>
        [...layouts, ...allFields(layouts).flatMap((field) => field.layouts)].map(({ when }) => ({
          name,
          when: comparable(when && inPseudocode(when)),
        })),
      ),
    );
    expect([ours.length, theirs.length]).toEqual([2030, 2030]);
    const differing = ours.filter(({ when }, at) => !equivalent(when, theirs[at]?.when ?? comparable("FALSE")));
    expect(differing.map(({ name }) => name)).toEqual([]);
  });

  it("has the XML's accessors, with their encodings", () => {
    const sql = "SELECT DISTINCT instruction, name, op0, op1, crn, crm, op2 FROM v_accessors ORDER BY 1, 2";
    expect(lines(json, sql)).toEqual(lines(xml, sql));
    expect(lines(json, sql)).toHaveLength(3315);
  });

  it("differs from the XML only for listed causes", async () => {
    // A64's shared pseudocode gives bodies to functions that rules call, so these are compared without it.
    const sysreg = open(await databaseOf("sysreg2025"));
    const differences = [
      ...diff(sysreg, json).filter(({ kind }) => kind !== "encoding"),
      ...diff(xml, json).filter(({ kind }) => kind === "encoding"),
    ];
    sysreg.close();
    const causes = groupBy(differences, (difference) => {
      const whole = { state: "", before: "", after: "", ...difference } as Parameters<(typeof JSON_CAUSES)[string]>[0];
      return Object.keys(JSON_CAUSES).find((cause) => JSON_CAUSES[cause]?.(whole));
    });
    expect(causes.get(undefined) ?? []).toEqual([]);
    expect(Object.fromEntries([...causes].map(([cause, { length }]) => [cause, length]))).toMatchObject({
      "no resets": 8478,
      "no field access": 2593,
      "a constant is only read-only": 8,
      "a constant has its value": 90,
      "a vector has its size": 152,
      "pseudocode for English": 151,
      "a later encoding": 43,
      "a withdrawn encoding": 4,
      "a later spelling of a template": 23,
      "a constraint that became a bit": 2,
      "a feature that only the decode tests": 69,
      "a feature that was dropped": 1,
    });
    // Each later encoding needs a feature that the JSON's release does not know.
    const known = new Set(lines(json, "SELECT name FROM features"));
    const needs = new Map(xml.table("SELECT encoding, condition FROM v_encodings").rows as [string, string][]);
    const early = causes
      .get("a later encoding")
      ?.filter(({ subject }) => (needs.get(subject)?.match(/FEAT_\w+/g) ?? []).every((name) => known.has(name)));
    expect(early).toEqual([]);
  });

  it("agrees with the XML on should-be bits, on fields that both name, and on the operands that it binds", () => {
    const encodings = (db: Database) =>
      toModel(db).instructions.flatMap(({ classes }) => classes.flatMap((owner) => owner.encodings));
    const theirs = new Map(encodings(xml).map((encoding) => [encoding.name, encoding]));
    const pairs = encodings(json).flatMap((own) => {
      const other = theirs.get(own.name);
      return other ? [{ own, other }] : [];
    });
    const differing = pairs.filter(
      ({ own, other }) =>
        JSON.stringify([own.shouldBe, own.alias?.of]) !== JSON.stringify([other.shouldBe, other.alias?.of]) ||
        Object.entries(own.fields).some(([name, bits]) => (other.fields[name] ?? bits) !== bits) ||
        own.operands.some(
          ({ symbol, expression }) =>
            expression && expression !== other.operands.find((operand) => operand.symbol === symbol)?.expression,
        ),
    );
    expect(differing.map(({ own }) => own.name)).toEqual([]);
    expect(pairs).toHaveLength(4580);
  });

  it("decodes seeded words of every encoding as the XML does, and writes no text that means another word", () => {
    const [ours, theirs, assembler] = [compileDisassembler(json), compileDisassembler(xml), compileAssembler(xml)];
    const sql = "SELECT encoding, mask, value FROM v_encodings WHERE NOT is_alias";
    const [earlier, later] = [json, xml].map((db) => new Set(lines(db, "SELECT encoding FROM v_encodings")));
    const ownAssembler = compileAssembler(json);
    const written = new Set<string>();
    const wrong: string[] = [];
    let seed = 2025;
    for (const [encoding, mask, value] of json.table(sql).rows as [string, number, number][]) {
      if (!later?.has(encoding)) continue;
      for (let round = 0; round < 8; round++) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        const word = (((seed ^ (seed >>> 15)) & ~mask) | value) >>> 0;
        const [own, other] = [ours.disassemble(word), theirs.disassemble(word)];
        const name = own.outcome === "instruction" ? own.encoding.name : undefined;
        // Later hints and dot products took words that were HINT or unallocated.
        if (other.outcome === "instruction" && other.encoding.name !== name && earlier?.has(other.encoding.name))
          wrong.push(`${word.toString(16)} ${name}`);
        if (own.outcome !== "instruction" || own.incomplete !== undefined || own.unpredictable) continue;
        written.add(own.encoding.name);
        const words = [assembler, ownAssembler].map((each) => each.assemble(own.text));
        if (other.outcome !== "instruction" || words.some((each) => each !== word)) wrong.push(own.text);
      }
    }
    expect(wrong).toEqual([]);
    expect(written.size).toBe(250);
  });

  it("decodes registers, and refuses to execute an instruction", () => {
    const run = (...args: string[]) => armdb(["--db", path, ...args]);
    expect(run("decode", "ESR_EL1", "0x96000045").stdout).toMatch(/Data Abort[\s\S]*WnR +1/);
    expect(run("disasm", "0x64e94840").stdout).toMatch(/\.inst 0x64e94840 +\/\/ bfmlalb_z_zzzi_ .*Zn=2 Zda=0/);
    const { status, stdout, stderr } = run("exec", "0xd503201f");
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining("JSON has no pseudocode")]);
  });

  it("leaves the XML's objects as they are when built with it", async () => {
    const all = open(await databaseOf("json", "sysreg2025", "a64_2025"));
    const changes = diff(xml, all).filter(({ kind }) => kind !== "feature");
    const errors = lines(all, "SELECT subject, message FROM v_diagnostics WHERE severity = 'error'");
    all.close();
    expect(errors).toEqual([]);
    expect(changes.map(({ change, subject }) => `${change} ${subject.split("_")[0]}`)).toEqual(
      ["TCANCEL", "TCOMMIT", "TSTART", "TTEST"].map((name) => `added ${name}`),
    );
  });
});
