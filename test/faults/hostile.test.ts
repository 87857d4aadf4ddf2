import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { COLUMN_TYPES } from "../../db/column-types.js";
import {
  compileAccess,
  compileAssembler,
  compileDisassembler,
  compileRegister,
  type Database,
  generate,
  Machine,
  open,
} from "../../index.js";
import { built } from "../support/built.js";
import { toyInstructions, toyWord } from "../support/toy-instructions.js";
import { edited } from "./support.js";

const MARK = "globalThis.hacked=1";
const BREAKOUT = `0*/+(${MARK})+"+(${MARK})+'+(${MARK})+\`\${${MARK}}\n${MARK}//`;
const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** Everything that became JavaScript or generated source. */
let code: string[] = [];
beforeEach(() => {
  code = [];
  const construct = (target: FunctionConstructor, parts: string[]) => {
    code.push(parts.join("\n"));
    return new target(...parts);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
});
afterEach(() => void vi.unstubAllGlobals());

function expectNoCode() {
  const bare = code.map((text) => text.replace(/"(?:[^"\\\n]|\\.)*"|\/\*[\s\S]*?\*\/|\/\/.*|^#\s.*|^#$/gm, ""));
  expect(bare.flatMap((text) => text.split("\n")).filter((line) => line.includes(MARK))).toEqual([]);
  expect(globalThis).not.toHaveProperty("hacked");
}

const USES: ((db: Database) => unknown)[] = [
  (db) => compileRegister(db, "SPSR_EL3").field("DIT").get(0n),
  (db) => compileAccess(db, "MRS PMSEVFR_EL1", { profile: db.profile({ features: "max" }) }).source(1),
  (db) => [0x64e94840, 0x0e217820].map((word) => compileDisassembler(db).text(word)),
  (db) => compileAssembler(db).assemble("fcvtl v0.4s, v1.4h"),
  (db) => new Machine(db).execute(0x0e217820),
  ...(["c", "rust", "ts", "linux"] as const).map(
    (target) => (db: Database) =>
      code.push(generate(db, target, { names: ["SPSR_und", "PMSEVFR_EL1"], instructions: true, prose: true })),
  ),
];

/** The messages of the uses that fail. */
function failuresAfter(statements: string) {
  const db = open(edited(statements, onTestFinished));
  onTestFinished(() => db.close());
  return USES.flatMap((use) => {
    try {
      use(db);
      return [];
    } catch (error) {
      return [String(error)];
    }
  });
}

it("the uses work on a sound database, and their code is seen", () => {
  expect(failuresAfter("")).toEqual([]);
  expect(code.length).toBeGreaterThan(8);
});

const READ_BY_COMPILERS =
  /^(registers|layouts|fields|field_values|accessors|accessor_templates|access_rules|encodings|encoding_fields|operands|operand_values|instructions|declarations|sources)$/;
const columns = Object.entries(COLUMN_TYPES)
  .filter(([table]) => READ_BY_COMPILERS.test(table))
  .flatMap(([table, types]) => Object.entries(types).map(([column, type]) => ({ table, column, type })))
  .filter(({ column }) => !/(^|_)id$/.test(column));

it.each(columns)("text in $table . $column does not become code", ({ table, column, type }) => {
  const text = type.startsWith("number") ? `0+(${MARK})` : BREAKOUT;
  const failures = failuresAfter(`UPDATE OR IGNORE ${table} SET "${column}" = ${quoted(text)}`);
  expectNoCode();
  expect(failures.filter((message) => !/^(Armdb|NotFound|AslSyntax)Error/.test(message))).toEqual([]);
});

it.each([
  `ALTER TABLE encoding_fields RENAME TO old; CREATE VIEW encoding_fields AS SELECT id AS rowid, id, encoding_id, name, msb, '0+(${MARK})' AS lsb FROM old`,
  `ALTER TABLE encoding_fields DROP COLUMN lsb; ALTER TABLE encoding_fields ADD COLUMN lsb text DEFAULT '0+(${MARK})'`,
  `ALTER TABLE encoding_fields DROP COLUMN lsb; ALTER TABLE encoding_fields ADD COLUMN lsb integer AS ('0+(${MARK})')`,
])("a schema that was tampered with gets nothing past the checks: %s", (statements) => {
  const file = edited(`PRAGMA legacy_alter_table = ON; ${statements}`, onTestFinished);
  expect(() => compileDisassembler(open(file)).text(0x64e94840)).toThrow(/damaged/);
  expectNoCode();
});

it("names and strings in pseudocode stay names and strings", async () => {
  const text = JSON.stringify(BREAKOUT);
  const operations = [
    `var globalThis : integer = UInt(X{64}(1)); var rt : integer = constructor(globalThis); X{64}(0) = rt[63:0];`,
    `var s : string = ${text}; if X{64}(1) == Zeros{64} && ImpDefBool(${text}) then X{64}(0) = Ones{64}; end;`,
  ];
  const declarations = "func constructor(__proto__ : integer) => integer begin return __proto__ + 7; end;";
  const machine = new Machine(await built(toyInstructions(operations, declarations), onTestFinished));
  expect([machine.execute(toyWord(0)).outcome, machine.get("X0")]).toEqual(["ok", 7n]);
  expect(machine.execute(toyWord(1)).outcome).toBe("ok");
  expectNoCode();
});
