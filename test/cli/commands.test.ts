import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { createProgram } from "../../cli/program.js";
import { armdb, armdbJson, temporaryFolder } from "../support/cli.js";

const words = (line: string) => line.split(" ");
const GUEST = "--features AA64,AA64EL2,SPE --el 1";

describe("commands", () => {
  it("show finds a register, a field, a feature and a function", () => {
    const names = ["spsr_el3", "FPCR.RMode", "FEAT_GCS", "EL2Enabled"];
    expect(names.map((name) => armdbJson(["show", name]).kind)).toEqual(["register", "field", "feature", "function"]);
    expect(armdbJson(words("show SPSR_und --state AArch32")).state).toBe("AArch32");
  });

  it("search obeys its limit", () => {
    expect(armdbJson(words("search exception --limit 2"))).toHaveLength(2);
  });

  it("decode nests fields, at absolute positions", () => {
    const { value, fields } = armdbJson(words("decode ESR_EL1 0000000096000045"));
    const iss = fields.find(({ name }: { name: string }) => name === "ISS");
    expect(value).toBe("0x96000045");
    expect(iss.fields).toContainEqual(expect.objectContaining({ name: "WnR", msb: 6, lsb: 6, value: "0x1" }));
  });

  it("encode keeps the other bits of a base", () => {
    expect(armdb(words("encode FPCR RMode=3 --base 0x2000000")).stdout).toBe("0x2c00000\n");
  });

  it("reset gives the value and the unknown bits", () => {
    const { value, unknown } = armdbJson(words("reset PMSEVFR_EL1 --features max"));
    expect([value, BigInt(unknown) & 9n]).toEqual(["0x0", 8n]);
  });

  it("access gives the outcome and its rule, or the possibilities", () => {
    const decided = armdbJson(words(`access MRS PMSEVFR_EL1 ${GUEST} --set MDCR_EL2.TPMS=1`));
    expect(decided).toMatchObject({ outcome: "trap", el: 2, ec: "0x18", esr: "0x623a2413" });
    expect(decided.rule.condition).toContain("TPMS");
    expect(armdbJson(words(`access MRS PMSEVFR_EL1 ${GUEST}`))).toMatchObject({
      outcome: "unknown",
      depends_on: ["MDCR_EL2.TPMS"],
      possibilities: [{ outcome: "trap" }, { outcome: "register" }],
    });
  });

  it("access warns of a level that the profile lacks", () => {
    expect(armdb(words("access MRS SPSR_EL3 --features AA64 --el 3")).stderr).toContain("no EL3");
  });

  it("features sorts every feature", () => {
    const { present, absent, unknown } = armdbJson(words("features --features gcs,dit"));
    expect([present, unknown]).toEqual([["FEAT_DIT", "FEAT_GCS"], []]);
    expect(absent).toContain("FEAT_SPE");
  });

  it("sql answers for the profile, the facts and the state", () => {
    const query = `SELECT holds('FEAT_GCS') a, holds('"it rains"') b, holds('NUM_BREAKPOINTS == 6') c, holds('FEAT_X') d`;
    const options = ["--without", "GCS", "--fact", "it rains", "--set", "NUM_BREAKPOINTS=6"];
    expect(armdbJson(["sql", query, ...options])).toEqual([{ a: 0, b: 1, c: 1, d: null }]);
    expect(armdb(["sql", "-"], { input: "SELECT 7 AS n" }).stdout).toBe("n\n7\n");
  });

  it("check finds the starter set sound", () => {
    expect(armdb(["check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("0 errors") });
  });

  it("takes --db, then $ARMDB, then ./arm.db, then the starter set", () => {
    const cwd = temporaryFolder(onTestFinished);
    const used = (args: string[], env = {}) => armdb([...args, "sql", "SELECT min(name) FROM registers"], { cwd, env });
    expect(used([]).stderr).toContain("starter set");
    for (const name of ["arm", "env", "flag"]) {
      writeFileSync(join(cwd, "one.yaml"), `armdb: 1\nregisters: [{ name: ${name.toUpperCase()}_EL1 }]\n`);
      expect(armdb(words(`build one.yaml -o ${name}.db`), { cwd })).toMatchObject({ status: 0, stdout: "" });
    }
    expect(used([])).toMatchObject({ stdout: expect.stringContaining("ARM_EL1"), stderr: "" });
    expect(used([], { ARMDB: "env.db" }).stdout).toContain("ENV_EL1");
    expect(used(words("--db flag.db"), { ARMDB: "env.db" }).stdout).toContain("FLAG_EL1");
  });
});

describe("exit status", () => {
  it.each([
    [1, "show SPSR_EL4", /SPSR_EL3/],
    [1, "decode FPCR zz", /not a number/],
    [1, "encode FPCR RMode=4", /does not fit/],
    [1, "access MRS NOTHING", /no accessor/],
    [1, "sql VACUUM", /only reads/],
    [1, "--db missing.db check", /missing.db/],
    [1, "build missing.yaml -o never.db", /missing.yaml/],
    [1, "features --cpu missing.txt", /missing.txt/],
    [2, "frobnicate", /unknown command/],
    [2, "decode FPCR", /value/],
    [2, "access", /--batch/],
    [2, "access --batch --el 1", /state line/],
    [2, "access MRS SPSR_EL3 --el 4", /--el/],
    [2, "encode FPCR RMode", /NAME=VALUE/],
    [2, "show FPCR --state Thumb", /--state/],
    [2, "features --cpu a.txt --features max", /not both/],
  ])("is %i for %s", (status, line, message) => {
    const result = armdb(words(line));
    expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/unexpected failure|\n\s+at /);
  });

  it.each(["--help", "--version", "access --help"])("is 0 for %s", (line) => {
    expect(armdb(words(line))).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("the terminal", () => {
  it("gets colour unless NO_COLOR is set, and a pipe gets none", () => {
    const coloured = (env: object) => armdb(words("decode FPCR 1"), { env }).stdout.includes("\x1b[");
    expect([{ FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }, {}].map(coloured)).toEqual([true, false, false]);
  });

  it.each([
    "show SPSR_EL3",
    "show ESR_EL2 --full",
    "show PMSEVFR_EL1.E[23]",
    "show FEAT_GCS",
    "search exception",
    "decode ESR_EL2 0x6230f811",
    "decode SPSR_EL3 0x4010003cd --features none",
    "reset PMSEVFR_EL1",
    "access MRS PMSEVFR_EL1",
    "access MRS PMSEVFR_EL1 --el 3 --features max",
    "features",
    "check",
  ])("is wide enough for %s", (line) => {
    for (const width of [40, 80]) {
      const { status, stdout } = armdb(words(line), { env: { COLUMNS: String(width) } });
      expect(status).toBe(0);
      expect(stdout.split("\n").filter((text) => text.length > width)).toEqual([]);
    }
  });
});

describe("docs/commands.md", () => {
  const page = readFileSync("docs/commands.md", "utf8");
  const [common = "", ...sections] = page.split(/^### /m);
  const program = createProgram();

  it.each([program, ...program.commands].map((command) => [command.name(), command] as const))(
    "describes %s and its flags",
    (name, command) => {
      const own = command === program ? "" : sections.find((section) => section.startsWith(`${name}\n`));
      expect(own, `a section "### ${name}"`).toBeDefined();
      for (const { long } of command.options) expect(common + own).toMatch(new RegExp(`${long}(?![\\w-])`));
    },
  );
});
