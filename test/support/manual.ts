import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect } from "vitest";

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
export const textOf = (page: string) => readFileSync(page, "utf8");

export const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].flatMap(([, tag, text = ""]) =>
    tag === language ? [text] : [],
  );

const ARM_INPUT = /"arm\.db"|\.tar\.gz/;
const sorted = (blocks: string[]) => ({
  starter: blocks.filter((block) => !ARM_INPUT.test(block)),
  releases: blocks.filter((block) => ARM_INPUT.test(block)),
});

export const SESSIONS = sorted(blocksOf("README.md", "console"));
export const PROGRAMS = sorted(
  ["README.md", "docs/library.md", "docs/instructions.md"].flatMap((page) => blocksOf(page, "ts")),
);

/** Runs each `$` line of a console block in a shell, and holds it to the output shown. `…` stands for some lines. */
export function runSession(session: string, folder: string) {
  mkdirSync(join(folder, "bin"));
  symlinkSync(resolve("dist"), join(folder, "dist"));
  symlinkSync(resolve("dist/bin/armdb.cjs"), join(folder, "bin/armdb"));
  const env = { PATH: [join(folder, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter) };
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [command = "", ...shown] = step.trimEnd().split("\n");
    // The tests run in a checkout that is already installed.
    const script = command.replace(/^npm ci && /, "");
    const { status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd: folder, env, encoding: "utf8" });
    expect(status, `${command}\n${stderr}`).toBe(0);
    const lines = shown.map((line) => (line === "…" ? "(?:.*\n)+" : `${line.replace(/[^\w ]/g, "\\$&")}\n`));
    if (shown.length > 0) expect(stdout, command).toMatch(new RegExp(`^${lines.join("")}$`));
  }
}

export const importingSource = (program: string) =>
  program.replaceAll('from "armdb"', `from ${JSON.stringify(resolve("index.js"))}`);

/** Runs a TypeScript block in a folder, and holds each `expression; // => value` to its value. */
export async function runExample(program: string, folder: string) {
  const file = join(folder, "example.ts");
  const recording = importingSource(program).replace(/^(.+); \/\/ => (.+)$/gm, "results.push([$1, $2]);");
  writeFileSync(file, `export const results = [];\n${recording}`);
  const checkout = process.cwd();
  process.chdir(folder);
  try {
    const { results } = await import(file);
    expect(results).toHaveLength(program.split("// =>").length - 1);
    expect(results).not.toHaveLength(0);
    for (const [actual, shown] of results) expect({ value: actual }).toMatchObject({ value: shown });
  } finally {
    process.chdir(checkout);
  }
}

export const titleOf = (block: string) => block.split("\n")[0]?.slice(0, 70) ?? "";
