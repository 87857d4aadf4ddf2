import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { build, type Database, open, toModel } from "../../index.js";
import { textOfPdf } from "../../ingest/errata/pdf.js";
import { built } from "../support/built.js";
import { armdb, armdbJson, temporaryFolder } from "../support/cli.js";
import { pdfOf } from "../support/pdf.js";

const DOCUMENT = `Known issues in Issue Z.b

Contents

2.1 D100\t3
2.2 C101
2.3 E102: Toys\t4

2 Known issues

These are the faults that we made up for a test.

2.1 D100

In section D9.2.1 (TOY ELO, Toy Register), in the field MODE, bits [3:0], the text that reads:

With FEAT TOY2, the dial obeys
KNOB EL2.{ON, T0SZ}.

is corrected to read:

With FEAT_TOYis gone, the dial obeys PSTATE.SPIN.

2.2 C101

In section J1.1.1 (aarch64/toys), the code in the function AArch64. WindUp() that reads:

\`\`\`
if wound then
    Stop();
\`\`\`

is updated to read:

\`\`\`
Spin();
\`\`\`

2.3 E102: Toys

In the following sections:

- C7.2.1 (SPIN (vector)).
- F5.1.2 (HOP, HOP2).

The following text is added:

The logical AND of KNOB_EL2 and the SPIN flags is kept.

In section B1.2 (PE handling of toys), the following line is removed:

Toys are fun. See Chapter B2 for more.
`;

const register = (name: string, state: string, fields: string[]) => ({
  name,
  state,
  layouts: [{ width: 32, rest: "RES0", fields: fields.map((field, bit) => ({ name: field, bits: bit })) }],
});
const instruction = (name: string, value: number) => ({
  id: `page${value}`,
  name,
  classes: [
    { encodings: [{ name: `e${value}`, mnemonic: name.split(" ")[0], mask: 0xffffffff, value, template: "X" }] },
  ],
});
const RELEASE = JSON.stringify({
  armdb: 1,
  registers: [
    register("TOY_EL0", "AArch64", ["MODE", "L1Ip"]),
    register("KNOB_EL2", "AArch64", ["ON", "T0SZ"]),
    register("KNOB", "AArch32", ["ON"]),
    register("DIAL", "AArch64", ["DIAL"]),
    { ...register("COG<n>_EL1", "AArch64", ["TEETH"]), array: { variable: "n", from: 0, to: 3 } },
  ],
  instructions: [instruction("SPIN (vector)", 1), instruction("SPIN (scalar)", 2), instruction("AND", 3)],
  features: [{ name: "FEAT_TOY" }, { name: "FEAT_TOY_BOX" }],
  pseudocode: [{ text: "func AArch64_WindUp() begin return; end;" }],
});

const linksOf = (db: Database, id: string) => db.erratum(id).links.map(({ kind, subject }) => `${kind} ${subject}`);
const messagesOf = (db: Database) =>
  db.diagnostics().flatMap(({ source, subject, message }) => (/^known/.test(source) ? `${subject}: ${message}` : []));
const outline = (db: Database) =>
  db.errata().map(({ id, category, issue, title, sections, changes, links }) => {
    return { id, category, issue, title, sections, changes, links };
  });

async function builtFrom(bytes: Buffer) {
  const folder = temporaryFolder(onTestFinished);
  writeFileSync(join(folder, "known.pdf"), bytes);
  await build({ sources: [join(folder, "known.pdf")], output: join(folder, "test.db") });
  const db = open(join(folder, "test.db"));
  onTestFinished(() => db.close());
  return db;
}

describe("a known-issues document", () => {
  it("gives each entry's id, category, title, sections and changes", async () => {
    const db = await built({ "known.txt": DOCUMENT }, onTestFinished);
    expect(db.sql("SELECT id, category, issue, title, sections FROM v_errata")).toEqual([
      { id: "C101", category: "clarification", issue: "Z.b", title: null, sections: "J1.1.1" },
      { id: "D100", category: "defect", issue: "Z.b", title: null, sections: "D9.2.1" },
      { id: "E102", category: "enhancement", issue: "Z.b", title: "Toys", sections: "C7.2.1, F5.1.2, B1.2" },
    ]);
    expect(db.erratum("c101").changes).toEqual([
      { action: "replace", section: "J1.1.1", old: "if wound then\n    Stop();", new: "Spin();" },
    ]);
    expect(db.erratum("E102").changes).toEqual([
      { action: "add", new: "The logical AND of KNOB_EL2 and the SPIN flags is kept." },
      { action: "remove", section: "B1.2", old: "Toys are fun. See Chapter B2 for more." },
    ]);
    expect(messagesOf(db)).toEqual([]);
    expect(() => db.erratum("D1000")).toThrow("there is no erratum D1000. Did you mean D100");
  });

  it("links what it names when it is built alone", async () => {
    const db = await built({ "known.txt": DOCUMENT }, onTestFinished);
    expect(linksOf(db, "D100").sort()).toEqual([
      "feature FEAT_TOY",
      "feature FEAT_TOY2",
      "field KNOB_EL2.ON",
      "field KNOB_EL2.T0SZ",
      "field TOY_EL0.MODE",
      "register KNOB_EL2",
      "register TOY_EL0",
    ]);
    expect(linksOf(db, "C101")).toEqual(["function AArch64.WindUp"]);
    expect(db.erratum("E102").links).toEqual([
      { kind: "instruction", subject: "SPIN", role: "changed", state: "AArch64", page: "SPIN (vector)" },
      { kind: "instruction", subject: "HOP", role: "changed", state: "AArch32", page: "HOP, HOP2" },
      { kind: "instruction", subject: "HOP2", role: "changed", state: "AArch32", page: "HOP, HOP2" },
      { kind: "register", subject: "KNOB_EL2", role: "mentioned" },
    ]);
    expect(db.search("FEAT_TOY2").map(({ kind, name }) => `${kind} ${name}`)).toEqual(["erratum D100"]);
  });

  it.each([
    ["KNOB EL2.TOSZ is set.", ["register KNOB_EL2", "field KNOB_EL2.T0SZ"]],
    ["KNOB EL3 is not KNOB_ELx.", ["register KNOB_EL2"]],
    ["TOY_ELO.L1lp and TOY_EL0.GONE are set.", ["register TOY_EL0", "field TOY_EL0.L1Ip"]],
    ["COG_EL1[i].TEETH is set.", ["register COG<n>_EL1", "field COG<n>_EL1.TEETH"]],
    ["PSTATE.{DIAL, SPIN}, the DIAL flag, the KNOB registers and the logical AND.", []],
    ["An AND instruction reads DIAL.", ["register DIAL", "instruction AND"]],
    ["FEAT TOY BOX needs FEAT TOY 3.", ["feature FEAT_TOY_BOX"]],
    ["It calls AArch64.WindUp().", ["function AArch64_WindUp"]],
  ])("beside a release, links %s", async (sentence, links) => {
    const known = `Known issues in Issue Z.b\n\n2.1 R7000\n\nIn section D1.1 (Toys), the following text is added:\n\n${sentence}\n`;
    const db = await built({ "known.txt": known, "release.json": RELEASE }, onTestFinished);
    expect(linksOf(db, "R7000")).toEqual(links);
  });

  it("is found from what it names, and leaves the release as it is", async () => {
    const db = await built({ "known.txt": DOCUMENT, "release.json": RELEASE }, onTestFinished);
    const ids = (about: Parameters<Database["errata"]>[0]) => db.errata(about).map(({ id }) => id);
    expect(ids("knob_el2")).toEqual(["D100", "E102"]);
    expect(ids("AArch64.WindUp")).toEqual(["C101"]);
    expect(ids({ name: "HOP", state: "AArch32" })).toEqual(["E102"]);
    expect(ids({ name: "HOP", state: "AArch64" })).toEqual([]);
    const plain = await built({ "release.json": RELEASE }, onTestFinished);
    expect({ ...toModel(db, { prose: true }), source: {}, errata: [] }).toEqual({
      ...toModel(plain, { prose: true }),
      source: {},
    });
  });

  it("is listed by show, on the one page of a mnemonic that it changes", async () => {
    const { store } = await built({ "known.txt": DOCUMENT, "release.json": RELEASE }, onTestFinished);
    const listed = (name: string) =>
      armdbJson(["--db", store.file, "show", name]).errata.map(({ id }: { id: string }) => id);
    expect(["TOY_EL0.MODE", "TOY_EL0.L1Ip", "SPIN (vector)", "SPIN (scalar)"].map(listed)).toEqual([
      ["D100"],
      [],
      ["E102"],
      [],
    ]);
    expect(["FEAT_TOY", "AArch64_WindUp", "HOP2"].map(listed)).toEqual([["D100"], ["C101"], ["E102"]]);
    expect(armdb(["--db", store.file, "show", "TOY_EL0"]).stdout).toMatch(
      /D100 +defect +manual issue Z\.b +changes it/,
    );
    expect(armdb(["--db", store.file, "show", "c101"]).stdout).toContain("    if wound then\n        Stop();");
  });

  it("is only a mention on pages whose headings do not tell them apart", async () => {
    const release = RELEASE.replace(/ \((vector|scalar)\)/g, "");
    const { store } = await built({ "known.txt": DOCUMENT, "release.json": release }, onTestFinished);
    const mention = { errata: [{ id: "E102", role: "mentioned" }] };
    expect(armdbJson(["--db", store.file, "show", "SPIN"])).toMatchObject([mention, mention]);
  });

  it("survives an export, with its links even where the prose is left out", async () => {
    const db = await built({ "known.txt": DOCUMENT }, onTestFinished);
    const again = (prose: boolean) => built({ "a.json": JSON.stringify(toModel(db, { prose })) }, onTestFinished);
    expect(outline(await again(true))).toEqual(outline(db));
    const bare = await again(false);
    expect(bare.errata().map(({ links }) => links)).toEqual(db.errata().map(({ links }) => links));
    expect(JSON.stringify(bare.errata())).not.toMatch(/dial|Toy Register/);
  });

  it.each([
    ["Markdown", DOCUMENT.replace(/^(2\.\d \w+(: Toys)?)\n\nIn/gm, "## **$1**\n\nIn").replaceAll("_", "\\_")],
    ["text without blank lines", DOCUMENT.replaceAll("\n\n", "\n")],
    ["text with page feet", DOCUMENT.replace("is corrected", "Non-Confidential   Page 3 of 4\n\fis corrected")],
  ])("reads the same as %s", async (_, text) => {
    expect(text).not.toBe(DOCUMENT);
    const db = await built({ "known.md": text }, onTestFinished);
    expect(outline(db)).toEqual(outline(await built({ "known.txt": DOCUMENT }, onTestFinished)));
  });

  it("reports what is missing, and gives no entry another's text", async () => {
    const damaged = DOCUMENT.replace("2.2 C101\n\nIn", "2.2 [1?1\n\nIn").replace(/With FEAT_TOYis.*/, "");
    const db = await built({ "known.txt": damaged }, onTestFinished);
    expect(db.errata("AArch64.WindUp")).toEqual([]);
    expect(messagesOf(db)).toEqual([
      "C101: the contents list this entry, but its text is missing",
      "D100: the new text of a change is missing from the document",
      "known.txt: entry 2.2 is skipped: its id cannot be read",
    ]);
  });

  it("keeps the entries of two issues of the manual apart", async () => {
    const db = await built({ "b.txt": DOCUMENT, "a.txt": DOCUMENT.replace("Z.b", "Z.a") }, onTestFinished);
    expect(db.errata("TOY_EL0").map(({ issue }) => issue)).toEqual(["Z.a", "Z.b"]);
    expect(db.erratum("D100").issue).toBe("Z.b");
  });
});

describe("a PDF", () => {
  const lines = DOCUMENT.split("\n").filter((line) => line !== "```");
  const document = pdfOf([[...lines.slice(0, 18), "", "Page 1 of 2"], lines.slice(18)]);

  it("gives the same errata as its text", async () => {
    const text = await built({ "known.txt": DOCUMENT }, onTestFinished);
    const pdf = await builtFrom(document);
    const changesOf = (db: Database) => db.errata().map(({ changes }) => changes);
    expect(changesOf(pdf)).toEqual(changesOf(text));
    expect(outline(pdf)).toEqual(outline(text));
  });

  it("is read by the command line", () => {
    const cwd = temporaryFolder(onTestFinished);
    writeFileSync(join(cwd, "known"), document);
    const { stdout, stderr } = armdb(["build", "known", "--json"], { cwd });
    expect(stderr).toContain("3 errata");
    expect(JSON.parse(stdout).counts.errata).toBe(3);
  });

  it("keeps lines, indentation and columns", async () => {
    const page = ["if ready then", "    if set then", "        go();", "", "31      16   0"];
    expect(await textOfPdf(pdfOf([page]), "page.pdf")).toBe(`${page.join("\n")}\n`);
  });

  it("reports a page that is only a picture", async () => {
    expect(messagesOf(await builtFrom(pdfOf([lines, "image"])))).toEqual(["known.pdf: these pages hold no text: 2"]);
  });

  it.each([
    ["is damaged", document.subarray(0, 700)],
    ["is damaged", Buffer.from("%PDF-1.7\nnothing follows")],
    ["is encrypted", pdfOf([lines], { encrypted: true })],
    ["holds no text", pdfOf(["image"])],
  ])("is refused when it %s", async (cause, bytes) => {
    await expect(builtFrom(bytes)).rejects.toMatchObject({
      name: "ArmdbError",
      message: expect.stringContaining(`known.pdf: the PDF ${cause}`),
    });
  });
});
