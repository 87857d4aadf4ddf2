import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Header, type HeaderData } from "tar";
import { expect, it, onTestFinished } from "vitest";
import { open } from "../../index.js";
import { registerPage, tarOf } from "../support/archives.js";
import { built, folderOf } from "../support/built.js";
import { armdb } from "../support/cli.js";
import { times } from "./support.js";

it("an external entity is refused, and an external DTD is not read", async () => {
  const folder = folderOf({ "name.txt": "OUTSIDE", "outside.dtd": '<!ENTITY e "OUTSIDE">' }, onTestFinished);
  const [text, dtd] = ["name.txt", "outside.dtd"].map((name) => pathToFileURL(join(folder, name)));
  for (const doctype of [`[<!ENTITY e SYSTEM "${text}">]`, `SYSTEM "${dtd}"`, `[<!ENTITY % p SYSTEM "${dtd}"> %p;]`]) {
    const page = (name: string) => ({ "page.xml": `<!DOCTYPE register_page ${doctype}>${registerPage(name)}` });
    await expect(built(page("&e;"), onTestFinished)).rejects.toThrow(/page\.xml.*undefined entity/);
    expect((await built(page("PLAIN"), onTestFinished)).registers().map(({ name }) => name)).toEqual(["PLAIN"]);
  }
});

it("entities that multiply themselves are not expanded", async () => {
  const entities = times(12, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join("");
  const page = `<!DOCTYPE register_page [<!ENTITY e0 "ha">${entities}]>${registerPage("&e12;")}`;
  await expect(built({ "page.xml": page }, onTestFinished)).rejects.toThrow(/undefined entity/);
});

function link(data: HeaderData) {
  const header = Buffer.alloc(512);
  new Header({ size: 0, mode: 0o644, ...data }).encode(header);
  return header;
}

it("an archive's paths and links neither write nor read a file", () => {
  const outside = registerPage("OUTSIDE");
  const folder = folderOf({ "outside.xml": outside, "work/keep": "" }, onTestFinished);
  const [cwd, target] = [join(folder, "work"), join(folder, "outside.xml")];
  const links = [
    link({ path: "soft.xml", type: "SymbolicLink", linkpath: target }),
    link({ path: "hard.xml", type: "Link", linkpath: "../outside.xml" }),
    link({ path: "door", type: "SymbolicLink", linkpath: folder }),
  ];
  const files = {
    "../outside.xml": registerPage("UP"),
    [join(folder, "new.xml")]: registerPage("ABSOLUTE"),
    "door/through.xml": registerPage("THROUGH"),
  };
  writeFileSync(join(cwd, "a.tar"), Buffer.concat([...links, tarOf(files)]));
  expect(armdb(["build", "a.tar", "-o", "a.db"], { cwd }).status).toBe(0);
  const db = open(join(cwd, "a.db"));
  onTestFinished(() => db.close());
  const names = db.registers().map(({ name }) => name);
  expect([names.includes("ABSOLUTE"), names.includes("THROUGH"), names.includes("OUTSIDE")]).toEqual([
    true,
    true,
    false,
  ]);
  expect(readFileSync(target, "utf8")).toBe(outside);
  expect([readdirSync(folder), readdirSync(cwd)]).toEqual([
    ["outside.xml", "work"],
    ["a.db", "a.tar", "keep"],
  ]);
});
