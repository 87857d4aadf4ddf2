import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { build, open } from "../../index.js";
import { FileFinder } from "../../ingest/inputs/files.js";
import { type Files, registerPage, tarOf } from "../support/archives.js";
import { temporaryFolder } from "../support/cli.js";

function unpacked(files: Files) {
  const folder = temporaryFolder(onTestFinished);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const fileOf = (name: string, content: Buffer | string) => join(unpacked({ [name]: content }), name);
const archived = (files: Files) => fileOf("download.tar.gz", gzipSync(tarOf(files)));
const dotted = (files: Files) =>
  fileOf("download.tar.gz", tarOf(Object.fromEntries(Object.entries(files).map(([path, x]) => [`./${path}`, x]))));

function found(path: string) {
  const notes: string[] = [];
  const files = [...new FileFinder((_, message) => notes.push(message)).find(path)];
  return { files: files.map(({ name, release }) => (release ? `${name} ${release}` : name)), notes };
}

const PDF = "%PDF-1.7\n\0";
const a64Page = (commit: string) =>
  `<instructionsection><iclass isa="A64"/><commit_id>${commit}</commit_id></instructionsection>`;

describe.each([
  ["a folder", unpacked],
  ["an archive", archived],
  ["a plain tar whose paths begin with a dot", dotted],
])("in %s", (_, make) => {
  it("only the pages of an XML release are read, without a diagnostic", async () => {
    const folder = "SysReg_xml_A_profile-2026-09";
    const path = make({
      [`${folder}.pdf`]: PDF,
      README: "About this release",
      [`${folder}/AArch64-toy_el1.xml`]: registerPage("TOY_EL1", "2026-09_rel"),
      [`${folder}/xhtml/AArch64-toy_el1.xml`]: registerPage("RENDERED_EL1"),
      [`${folder}/diff-from-2026-06/AArch64-toy_el1.xml`]: registerPage("CHANGED_EL1"),
      [`${folder}/build-manifest.json`]: "{}",
      [`${folder}/Unallocated-A64.log`]: "log",
      [`${folder}/figure.svg`]: "<svg/>",
      [`${folder}/registers.dtd`]: "<!ELEMENT a EMPTY>",
      [`${folder}/notes.txt`]: "Notes",
      [`${folder}/._AArch64-toy_el1.xml`]: "\0\u0005",
    });
    const output = join(temporaryFolder(onTestFinished), "out.db");
    const { sources } = await build({ sources: [path], output });
    const db = open(output);
    onTestFinished(() => db.close());
    expect(db.sql("SELECT name FROM v_registers")).toEqual([{ name: "TOY_EL1" }]);
    expect(db.sql("SELECT message FROM v_diagnostics")).toEqual([]);
    expect(sources[0]).toMatchObject({ name: "SysReg", release: "2026-09" });
  });

  it("the JSON package's companions are skipped, and a docs folder elsewhere is not", () => {
    const files = {
      "json/Features.json": "{}",
      "json/README.md": "",
      "json/schema/A.json": "",
      "json/docs/a.json": "",
    };
    expect(found(make({ ...files, "own/docs/page.txt": "" }))).toEqual({
      files: ["Features.json", "page.txt"],
      notes: [],
    });
  });

  it.each([
    ["ISA_A64_xml_A_profile-2026-06", "ISA_A64_xml_A_profile-2026-03", "2026-06"],
    ["ISA_A64_xml_A_profile_2026-03_96-2026-03_rel", "ISA_A64_xml_A_profile-2025-12", "2026-03"],
    ["ISA_A64_xml_A_profile-2026-09_md", "ISA_A64_xml_A_profile_2026-06_mc-2026-06_rel", "2026-09"],
    ["ISA_A64_xml_A_profile-2023-03", "ISA_A64_xml_A_profile-2023-03_OPT", "2023-03"],
    ["ISA_A64_xml_A_profile-2025-09_ASL1", "ISA_A64_xml_A_profile-2025-09_ASL0", "2025-09"],
  ])("%s is taken before %s, with a note", (best, other, release) => {
    const files = { [`${best}/new.xml`]: "", [`${other}/old.xml`]: "", "SysReg_xml_A_profile-2022-12/reg.xml": "" };
    expect(found(make(files))).toEqual({
      files: [`new.xml ${release}`, "reg.xml 2022-12"],
      notes: [`${other} is skipped in favour of ${best}`],
    });
  });

  it("the commit_id outweighs a folder's name", () => {
    const { files, notes } = found(
      make({
        "ISA_A64_xml_A_profile-2026-09/old.xml": a64Page("2026-03_rel"),
        "current/a_index.xml": "<alphaindex/>",
        "current/new.xml": a64Page("2026-06_rel"),
        "current/notice.xml": "<textsection/>",
      }),
    );
    expect(files).toEqual(["a_index.xml", "new.xml", "notice.xml"]);
    expect(notes).toEqual([
      "ISA_A64_xml_A_profile-2026-09 holds release 2026-03, as the commit_id of its pages says",
      "ISA_A64_xml_A_profile-2026-09 is skipped in favour of current",
    ]);
  });

  it("a wrapping folder that has the release's name hides nothing", () => {
    const name = "SysReg_xml_A_profile-2026-06";
    expect(found(make({ [`${name}_mc/${name}/a.xml`]: "" }))).toEqual({ files: ["a.xml 2026-06"], notes: [] });
  });

  it("a PDF among plain pages is read", () => {
    expect(found(make({ "pages/a.pdf": PDF, "pages/b.txt": "", "pages/c.md": "" })).files).toEqual([
      "a.pdf",
      "b.txt",
      "c.md",
    ]);
  });

  it("a user's pages and known issues beside a release are read", () => {
    const files = { "SysReg_xml_A_profile-2026-09/a.xml": "", "known_issues.pdf": PDF, "page.txt": "", "x.pdf": PDF };
    expect(found(make(files)).files).toEqual(["a.xml 2026-09", "known_issues.pdf", "page.txt"]);
  });

  it("a binary file is skipped with a note", () => {
    expect(found(make({ "a.xml": "", "arm.db": "SQLite format 3\0", "more.zip": "PK\u0003\u0004" }))).toEqual({
      files: ["a.xml"],
      notes: ["the file is skipped: it is not text", "the zip file is skipped: unpack it to read it"],
    });
  });
});

it("a PDF that is named is read, even beside a release", () => {
  const folder = unpacked({ "SysReg_xml_A_profile-2026-09/a.xml": "", "x.pdf": PDF });
  expect(found(join(folder, "x.pdf")).files).toEqual(["x.pdf"]);
});

it("of two archives of one package in a folder, the newer is read", () => {
  const folder = unpacked({
    "AARCHMRS_OPENSOURCE_A_profile-2025-03.tar.gz": tarOf({ "Features.json": "" }),
    "AARCHMRS_OPENSOURCE_A_profile_FAT-2026-09.tar.gz": tarOf({ "Features.json": "" }),
  });
  expect(found(folder)).toEqual({
    files: ["Features.json 2026-09"],
    notes: [expect.stringMatching(/2025-03.* skipped/)],
  });
});

it("an archive within an archive is skipped with a note", () => {
  expect(found(archived({ "a.xml": "", "inner.tar.gz": gzipSync(tarOf({ "b.xml": "" })) }))).toEqual({
    files: ["a.xml"],
    notes: [expect.stringMatching(/within an archive/)],
  });
});

it("a zip file that is named is refused for what it is", () => {
  expect(() => found(fileOf("release.zip", "PK\u0003\u0004"))).toThrow(/release\.zip: it is a zip file\. Unpack/);
});
