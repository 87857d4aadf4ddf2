import { existsSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { FORMAT_VERSION } from "../db/format.js";
import { open } from "../index.js";
import { folderOf } from "./support/built.js";
import { temporaryFolder } from "./support/cli.js";
import {
  blocksOf,
  importingSource,
  PAGES,
  PROGRAMS,
  runExample,
  runSession,
  SESSIONS,
  textOf,
  titleOf,
} from "./support/manual.js";

const quotedIn = (text = "") => [...text.matchAll(/`(\w+)[^`\n]*`/g)].map(([, name = ""]) => name);
const withoutCode = (page: string) => textOf(page).replace(/^```.*?^```$/gms, "");

describe("examples on the starter set", () => {
  it("are found", () => {
    expect(SESSIONS.starter.length * SESSIONS.releases.length * PROGRAMS.releases.length).toBeGreaterThan(0);
    expect(PROGRAMS.starter.length).toBeGreaterThan(5);
  });

  it.each(SESSIONS.starter.map((session) => [titleOf(session), session]))("%s", (_, session) => {
    runSession(session, temporaryFolder(onTestFinished));
  });

  it.each(PROGRAMS.starter.map((program) => [titleOf(program), program]))("%s", async (_, program) => {
    const [acme = ""] = blocksOf("docs/native-format.md", "yaml");
    await runExample(program, folderOf({ "acme.yaml": acme }, onTestFinished));
  });
});

describe("docs/library.md", () => {
  const folder = temporaryFolder(afterAll);
  const examples = [...PROGRAMS.starter, ...PROGRAMS.releases].map((text, at) => {
    const file = join(folder, `${at}.mts`);
    writeFileSync(file, importingSource(text));
    return file;
  });
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(textOf("tsconfig.json")).compilerOptions, resolve());
  const program = ts.createProgram([resolve("index.ts"), ...examples], options);
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(resolve("index.ts")) as ts.SourceFile) as ts.Symbol;
  const exported = checker
    .getExportsOfModule(entry)
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
  const page = withoutCode("docs/library.md");

  it("has examples that compile strictly", () => {
    const errors = examples.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  });

  it("names every export", () => {
    const names = checker.getExportsOfModule(entry).map(({ name }) => name);
    expect(names).toContain("compileRegister");
    expect(names.filter((name) => !quotedIn(page).includes(name))).toEqual([]);
  });

  const classes = exported.filter(({ flags, name }) => flags & ts.SymbolFlags.Class && !name.endsWith("Error"));
  it.each(classes.map((symbol) => [symbol.name, symbol] as const))("lists the members of %s", (name, symbol) => {
    const members = checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .filter(
        (member) => !member.name.startsWith("#") && !member.getJsDocTags().some((tag) => tag.name === "internal"),
      );
    const [, rows = ""] = new RegExp(`^\\| \\w+ of \`${name}\` .*\\n((?:\\|.*\\n)+)`, "m").exec(page) ?? [];
    const listed = rows.split("\n").flatMap((row) => quotedIn(row.split("|")[1]));
    expect(listed.toSorted()).toEqual(members.map((member) => member.name).toSorted());
  });
});

describe("docs/schema.md", () => {
  const db = open();
  afterAll(() => db.close());
  const page = textOf("docs/schema.md");
  const names = (query: string) => db.sql<{ name: string }>(query).map(({ name }) => name);
  const rows = new Map([...page.matchAll(/^\| `(\w+)` \|(.*)\|$/gm)].map(([, name, cells = ""]) => [name, cells]));

  it("has a row for each view and table, and no other", () => {
    const all = names("SELECT name FROM sqlite_schema WHERE type IN ('view', 'table')");
    expect([...rows.keys()].toSorted()).toEqual(all.filter((name) => !/^(sqlite|search)_/.test(name)).toSorted());
  });

  it.each(names("SELECT name FROM sqlite_schema WHERE type = 'view'"))("lists the columns of %s", (view) => {
    expect(quotedIn(rows.get(view)?.split("|")[1])).toEqual(names(`PRAGMA table_info(${view})`));
  });

  it("draws only foreign keys that exist", () => {
    const edges = [...page.matchAll(/^ {2}(\w+) \S+--\S+ (\w+) :/gm)];
    expect(edges).not.toHaveLength(0);
    for (const [edge, parent, child] of edges)
      expect(db.sql(`PRAGMA foreign_key_list(${child})`), edge).toContainEqual(
        expect.objectContaining({ table: parent }),
      );
  });

  it("gives the format", () => expect(page).toContain(`the format, now ${FORMAT_VERSION}.`));
});

describe("links", () => {
  const anchorsOf = (page: string) =>
    [...withoutCode(page).matchAll(/^#+ (.+)/gm)].map(([, title = ""]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

  it.each(PAGES)("of %s lead somewhere", (page) => {
    const links = [...withoutCode(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  it("reach every page from the README", () => {
    expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
  });
});
