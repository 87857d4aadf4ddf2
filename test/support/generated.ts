import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { compileRegister, type Database, type GenerateOptions, generate, planOf } from "../../index.js";
import { seeded } from "./access.js";

export const has = (tool: string) => spawnSync(tool, ["--version"]).status === 0;
export const STRICT = ["-Wall", "-Wextra", "-Werror"];

export function run(folder: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 29 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")}\n${(stderr + stdout).slice(0, 3000)}`);
  return stdout;
}

const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");
export const tsc = (folder: string, ...args: string[]) =>
  run(folder, process.execPath, TSC, "--strict", "--target", "es2020", "--module", "commonjs", ...args);

export const featureFlags = (rust: string) =>
  [...new Set(rust.match(/feature = "\w+"/g))].map((test) => `--cfg=${test.replaceAll(" ", "")}`);

/** For each field, a seeded register value and field value, and what the compiled accessor makes of them. */
export function fieldCases(db: Database, options: GenerateOptions = {}) {
  const next = seeded(7);
  const random = (width: number) =>
    BigInt.asUintN(
      width,
      [0, 0, 0, 0].reduce((value) => (value << 32n) | BigInt(next() >>> 0), 0n),
    );
  return planOf(db, options).registers.flatMap(({ id, register, width, fields }) => {
    const compiled = compileRegister(db, register);
    return fields.map(({ id: field, field: own, ranges }) => {
      const [accessor, value, given] = [compiled.accessorOf(own), random(width), random(own.width)];
      const expected = `${accessor.get(value).toString(16)} ${accessor.set(value, given).toString(16)}`;
      return { id, field, width, isSplit: ranges.length > 1, value, given, expected };
    });
  });
}

type Case = ReturnType<typeof fieldCases>[number];
const linesOf = (text: string) => text.trimEnd().split("\n");

/** Small functions, because compilers take long over large ones. */
function inChunks(statements: string[], wrap: (name: string, body: string) => string) {
  const names = Array.from({ length: Math.ceil(statements.length / 100) }, (_, at) => `part${at}`);
  const functions = names.map((name, at) => wrap(name, statements.slice(100 * at, 100 * at + 100).join("\n")));
  return [functions.join("\n"), names.map((name) => `${name}();`).join(" ")];
}

/** Each compiles the generated source with a program that prints every case, and gives that program's lines. */
export const EXECUTORS = {
  c(folder: string, source: string, cases: Case[]) {
    const number = (value: bigint) =>
      value >> 64n ? `ARMDB_U128(${value >> 64n}ULL, ${BigInt.asUintN(64, value)}ULL)` : `${value}ULL`;
    const statements = cases.map(({ id, field, isSplit, value, given }) => {
      const [name, r, v] = [`${id}_${field}`, number(value), number(given)];
      return isSplit
        ? `show(${name}_GET(${r}), ${name}_SET(${r}, ${v}));`
        : `show(ARMDB_GET(${name}, ${r}), ARMDB_SET(${name}, ${r}, ${v}));`;
    });
    const [functions, calls] = inChunks(statements, (name, body) => `static void ${name}(void) { ${body} }`);
    writeFileSync(join(folder, "arm.h"), source);
    writeFileSync(
      join(folder, "main.c"),
      `#include <stdio.h>\n#include "arm.h"
      static void put(armdb_u128 v, char end) {
        if (v >> 64) printf("%llx%016llx%c", (unsigned long long)(v >> 64), (unsigned long long)v, end);
        else printf("%llx%c", (unsigned long long)v, end);
      }
      static void show(armdb_u128 got, armdb_u128 set) { put(got, ' '); put(set, '\\n'); }
      ${functions}\nint main(void) { ${calls} return 0; }`,
    );
    run(folder, "gcc", ...STRICT, "main.c", "-o", "from-c");
    return linesOf(run(folder, "./from-c"));
  },

  rust(folder: string, source: string, cases: Case[]) {
    const types = new Map(source.split("\nimpl ").map((text) => [text.slice(0, text.indexOf(" ")), text]));
    const statements = cases.map(({ id, field, value, given }) => {
      // A name that Rust keeps for itself gets a number.
      const type = types.has(id) ? id : `${id}_2`;
      const text = types.get(type) ?? "";
      const [, getter, setter] =
        /fn (\w+)\(self\).*\n.*fn (\w+)/.exec(text.slice(text.indexOf(` ${field}_MASK:`))) ?? [];
      return `show(arm::${type}(${value}).${getter}() as u128, arm::${type}(${value}).${setter}(${given}).0 as u128);`;
    });
    const [functions, calls] = inChunks(statements, (name, body) => `fn ${name}() { ${body} }`);
    writeFileSync(join(folder, "arm.rs"), source);
    writeFileSync(
      join(folder, "main.rs"),
      `mod arm;\nfn show(got: u128, set: u128) { println!("{:x} {:x}", got, set); }\n${functions}\nfn main() { ${calls} }`,
    );
    run(folder, "rustc", "-D", "warnings", "--edition=2021", ...featureFlags(source), "main.rs", "-o", "from-rust");
    return linesOf(run(folder, "./from-rust"));
  },

  ts(folder: string, source: string, cases: Case[]) {
    writeFileSync(join(folder, "arm.ts"), source);
    run(folder, process.execPath, TSC, "--strict", "--declaration", "--noUnusedLocals", "arm.ts");
    const { getField, setField } = createRequire(import.meta.url)(join(folder, "arm.js"));
    return cases.map(
      ({ id, field, value, given }) =>
        `${getField(id, field, value).toString(16)} ${setField(id, field, value, given).toString(16)}`,
    );
  },
};

export const TOOLS = { c: "gcc", rust: "rustc", ts: process.execPath };

/** The fields on which a target's code and the compiled accessors differ, and how many were tried. */
export function disagreements(
  folder: string,
  db: Database,
  target: keyof typeof EXECUTORS,
  options: GenerateOptions = {},
) {
  const cases = fieldCases(db, options);
  const lines = EXECUTORS[target](folder, generate(db, target, options), cases);
  const wrong = cases.flatMap(({ id, field, expected }, at) => (lines[at] === expected ? [] : `${id}.${field}`));
  return { tried: cases.length, wrong };
}

/** Reads the kernel's format as its checker does: each block must cover bits 63 to 0 in order. Gives each field's bits. */
export function readSysreg(text: string) {
  const [fields, blocks] = [new Map<string, string>(), new Map<string, string[]>()];
  let [block, next] = ["", -1];
  for (const line of text.split("\n").filter((each) => !/^(#|$|EndEnum$|\t0b[01]+\t\w+$)/.test(each))) {
    const [keyword = "", first = "", ...rest] = line.split("\t");
    const [msb, lsb = msb] = first.split(":").map(Number);
    if (/^Sysreg(Fields)?$/.test(keyword) && next === -1 && !blocks.has(first) && /^\w+$/.test(first)) {
      [block, next] = [first, 63];
      blocks.set(block, rest);
    } else if (keyword === "Fields" && next === 63 && blocks.has(first)) next = -1;
    else if (/^(Res[01]|Raz|Field|Enum)$/.test(keyword) && msb === next && lsb !== undefined && lsb <= msb) {
      if (rest[0]) fields.set(`${block}_${rest[0]}`, first);
      next = lsb - 1;
    } else if (!(keyword.startsWith("EndSysreg") && next === -1)) throw new Error(`in ${block}: ${line}`);
  }
  return { fields, blocks };
}
