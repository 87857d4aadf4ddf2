import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packageFile } from "../support/package-file.js";
import { write } from "./output.js";

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const BARE_DIGITS = `
Values may be written 0x96000045, 0x4_0100_03CD or 0b101. Bare digits are hexadecimal if they hold
a letter, begin with 0, or number exactly 8, 16 or 32, as logs print them; otherwise they are decimal.`;

const WHOLE_ARCHITECTURE = `
For the whole architecture, get Arm's releases from
https://developer.arm.com/downloads/-/exploration-tools and name them, or let armdb fetch them:

  armdb build SysReg_xml_A_profile-*.tar.gz ISA_A64_xml_A_profile-*.tar.gz AARCHMRS_OPENSOURCE_*.tar.gz
  armdb build --download 2026-09`;

const LISTING_VIEWS = `
These list the views, and the columns of one:

  armdb sql "SELECT name FROM sqlite_schema WHERE type = 'view'"
  armdb sql "PRAGMA table_info(v_fields)"`;

/** Each command's file is loaded only when it runs. It exports `run`, which takes the arguments and then the options. */
type Loader = () => Promise<{ run: (...args: never[]) => unknown }>;

function withProfile(command: Command): Command {
  return command
    .option("--features <list>", "these features and what they imply, nothing else; or none, or max", repeated)
    .option("--without <list>", "features to leave out", repeated)
    .option("--arch <version>", "an architecture version, such as v8.4; optional features stay unknown")
    .option("--cpu <file>", "a processor's ID registers, as NAME=0xVALUE lines")
    .option("--fact <text>", "a prose condition that holds; with a leading !, one that does not", repeated);
}

function withState(command: Command): Command {
  return withProfile(command)
    .option("--set <name=value>", "a register, a field or a constant: MDCR_EL2.TPMS=1, NUM_BREAKPOINTS=6", repeated)
    .option("--el <level>", "the current Exception level")
    .addHelpText("after", BARE_DIGITS);
}

const forRegister = (command: Command): Command =>
  withState(command.option("--state <state>", "AArch64 (the default), AArch32 or ext"));

function forMachine(command: Command): Command {
  return command
    .option("--vl <bits>", "the vector length, 128 by default")
    .option("--svl <bits>", "the streaming vector length, by default the same")
    .option("--streaming", "start with PSTATE.SM and PSTATE.ZA set")
    .option("--choice <name=value>", "an answer to what the architecture leaves open", repeated);
}

export function createProgram(): Command {
  const program = new Command("armdb")
    .description("The Arm A-profile architecture as a database that you can query and execute")
    .option("--db <file>", "the database; by default $ARMDB, then ./arm.db, then the built-in starter set")
    .option("-V, --version", "print the version")
    .on("option:version", () => {
      write(1, `${(JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string }).version}\n`);
      process.exit(0);
    })
    .configureOutput({ writeOut: (text) => write(1, text), writeErr: (text) => write(2, text, { isResult: false }) })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(add --help for the usage)")
    .exitOverride();
  const command = (usage: string, description: string, load: Loader): Command =>
    program
      .command(usage)
      .description(description)
      .option("--json", "print JSON")
      .action(async function (this: Command) {
        await (await load()).run(...([...this.processedArgs, this.optsWithGlobals()] as never[]));
      });

  command(
    "build [source...]",
    "build a database from archives, folders or files; with none, the starter set",
    () => import("./commands/build.js"),
  )
    .option("-o, --output <file>", "the database to write; by default --db, then $ARMDB, then arm.db")
    .option("--download <release>", "fetch Arm's archives: a release (2026-09) or one package (json:2026-09)", repeated)
    .option("--mirror <address>", "where to download from; by default $ARMDB_MIRROR, then Arm's server")
    .option("--cache <folder>", "where downloads are kept; by default $ARMDB_CACHE, then the user's cache folder")
    .option("-q, --quiet", "print nothing but errors")
    .addHelpText("after", WHOLE_ARCHITECTURE);
  forRegister(
    command(
      "show <name...>",
      "describe a register, field, instruction, feature, function or erratum",
      () => import("./commands/show.js"),
    ),
  ).option("--full", "give every description, value and use");
  command("search <text...>", "search all names and descriptions", () => import("./commands/search.js")).option(
    "--limit <count>",
    "how many results",
    "20",
  );
  forRegister(
    command("decode <register> <value>", "take a register's value apart", () => import("./commands/decode.js")),
  );
  forRegister(
    command(
      "encode <register> [field=value...]",
      "make a register's value from fields",
      () => import("./commands/encode.js"),
    ),
  )
    .option("--base <value>", "the value whose other bits are kept")
    .option("--layout <label>", "the layout, where the fields do not decide it");
  forRegister(
    command("reset <register>", "show a register's state after reset", () => import("./commands/reset.js")),
  ).option("--type <type>", "Warm, Cold or another type of reset; by default power-on");
  withState(
    command("access [access...]", 'decide an access, such as "MRS PMSEVFR_EL1"', () => import("./commands/access.js")),
  ).option("--batch", "answer JSON Lines from standard input");
  withProfile(
    command("disasm [word...]", "disassemble A64 words, or a raw or ELF file", () => import("./commands/disasm.js")),
  )
    .option("--file <file>", "a file of little-endian words, or an ELF file whose code sections are read")
    .option("--batch", "answer JSON Lines from standard input");
  withProfile(command("asm <text...>", "assemble one A64 instruction", () => import("./commands/asm.js")));
  withProfile(command("features", "list the features of a profile", () => import("./commands/features.js")));
  withState(
    command(
      "sql <query>",
      "run read-only SQL; holds(condition) answers for the profile",
      () => import("./commands/sql.js"),
    ),
  ).addHelpText("after", LISTING_VIEWS);
  command(
    "check",
    "list diagnostics, and check the database's consistency",
    () => import("./commands/check.js"),
  ).option("--all", "list the notes too");
  forMachine(
    withState(
      command("exec [instruction...]", "execute one word or one line of assembly", () => import("./commands/exec.js")),
    ),
  )
    .option("--memory <address=bytes>", "a region of memory, such as 0x1000=00ff10", repeated)
    .option("--js", "print the generated JavaScript instead")
    .option("--batch", "answer JSON Lines from standard input");
  forMachine(
    withProfile(command("run <program>", "run a static, freestanding ELF program", () => import("./commands/run.js"))),
  )
    .option("--steps <count>", "stop after this many instructions")
    .option("--trace", "print each instruction on standard error");
  withProfile(
    command(
      "gen <target> [name...]",
      "generate c, rust, ts, linux or json, for all registers or those named",
      () => import("./commands/gen.js"),
    ),
  )
    .option("--state <state>", "only AArch64, AArch32 or ext")
    .option("--instructions", "add the masks and values of all instructions")
    .option("--prose", "add descriptions, which are Arm's text where the source is Arm's")
    .option("--schema", "for json, print the format's JSON Schema instead");
  command("diff <old> <new>", "list what changed between two databases", () => import("./commands/diff.js"));
  return program;
}
