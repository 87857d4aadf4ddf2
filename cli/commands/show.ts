import { errataWithId } from "../../query/errata.js";
import { type Database, NotFoundError } from "../../query/index.js";
import { suggest } from "../../support/suggest.js";
import { contextOf, type Options, openDatabase } from "../options.js";
import { columns, printJson, printLines, section } from "../output.js";
import { erratumPage, erratumSubjectPages, withErrata, withInstructionErrata } from "../show/erratum.js";
import { declarationPage, featurePage } from "../show/feature.js";
import { instructionPage } from "../show/instruction.js";
import type { Page } from "../show/page.js";
import { blockPage, fieldPage, registerPage } from "../show/register.js";

const MOST_PAGES = 3;

type ShowOptions = Options & { full?: boolean };

function pagesNamed(db: Database, name: string, options: ShowOptions): Page[] {
  const context = contextOf(db, options);
  const full = options.full ?? false;
  const upper = name.toUpperCase();
  const register = db.findRegister(name, context.executionState);
  const pages = (register ? [register] : []).map((own) =>
    withErrata(db, registerPage(db, own, context, full), { kind: "register", name: own.name, state: own.state }),
  );
  const dot = name.lastIndexOf(".");
  const owner = !register && dot > 0 ? db.findRegister(name.slice(0, dot), context.executionState) : undefined;
  if (owner) {
    const page = fieldPage(owner, db.fields(name.slice(0, dot), name.slice(dot + 1), context.executionState));
    return [withErrata(db, page, { kind: "field", name: owner.name + name.slice(dot), state: owner.state })];
  }
  const instructions = db.instructions(name).filter(({ state }) => state === (context.executionState ?? state));
  const preferred = instructions.filter(({ state }) => state === instructions[0]?.state);
  const exact = preferred.filter(({ id }) => id === name && id !== upper);
  pages.push(
    ...(exact.length > 0 ? exact : preferred).map((own) => withInstructionErrata(db, instructionPage(own, full), own)),
  );
  if (pages.length > 0) return pages;
  if (db.features().unknown.some((known) => known.toUpperCase() === upper))
    return [withErrata(db, featurePage(db.feature(name), full), { kind: "feature", name })];
  const declarations = db.declarations(name);
  if (declarations.length > 0) return [withErrata(db, declarationPage(declarations), { kind: "function", name })];
  const errata = errataWithId(db.store, name);
  if (errata.length > 0) return errata.map(erratumPage);
  const blocks = db
    .blocks()
    .filter((block) => block.name.toUpperCase() === upper)
    .map(blockPage);
  return blocks.length > 0 ? blocks : erratumSubjectPages(db, { name, state: context.executionState });
}

function notFound(db: Database, name: string, options: ShowOptions): NotFoundError {
  const elsewhere = options.state === undefined ? undefined : db.findRegister(name);
  if (elsewhere)
    return new NotFoundError(`${elsewhere.name} is a register of ${elsewhere.state}, not of ${options.state}`);
  const names = (query: string, ...parameters: string[]): string[] =>
    db.sql<{ name: string }>(query, ...parameters).map((row) => row.name);
  const fields = names(
    "SELECT DISTINCT register || '.' || field AS name FROM v_fields WHERE field IN (?, upper(?)) LIMIT 8",
    name,
    name,
  );
  const all = names(
    "SELECT name FROM registers UNION SELECT name FROM accessors UNION SELECT name FROM declarations UNION SELECT mnemonic FROM encodings UNION SELECT name FROM errata",
  );
  return new NotFoundError(
    `nothing is named ${name}`,
    fields.length > 0 ? fields : suggest(name, [...all, ...db.features().unknown]),
  );
}

export function run(words: string[], options: ShowOptions): void {
  const db = openDatabase(options);
  const name = words.join(" ");
  const pages = pagesNamed(db, name, options);
  if (pages.length === 0) throw notFound(db, name, options);
  const data = pages.map((page) => ({ ...page.data, kind: page.kind }));
  if (options.json) printJson(data.length === 1 ? data[0] : data);
  else if (pages.length > MOST_PAGES && !options.full) {
    const [whole, listed] = [
      pages.filter((page) => !page.summary),
      pages.flatMap((page) => (page.summary ? [page.summary] : [])),
    ];
    printLines([
      ...whole.flatMap((page) => page.lines()),
      ...section(`${listed.length} pages. Show one by the name on the left, or all with --full`, columns(listed, "  ")),
    ]);
  } else printLines(pages.flatMap((page) => ["", ...page.lines()]).slice(1));
}
