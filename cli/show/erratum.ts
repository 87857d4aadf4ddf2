import { type ErratumSubject, linksTo } from "../../query/errata.js";
import type { Database, Erratum, ErratumLink, Instruction } from "../../query/index.js";
import { groupBy, unique } from "../../support/collections.js";
import { bold, columns, dim, indented, section, wrap } from "../output.js";
import { labelled, type Page, sourceText } from "./page.js";

/** An erratum, as the page of something that it names lists it. */
type Listed = Pick<Erratum, "id" | "category" | "issue" | "title"> & Pick<ErratumLink, "role">;

function listed(db: Database, linksOf: (erratum: Erratum) => readonly ErratumLink[]): Listed[] {
  const all = db.errata().flatMap((erratum): Listed[] => {
    const { id, category, issue, title } = erratum;
    const roles = linksOf(erratum).map(({ role }) => role);
    const role = roles.includes("changed") ? "changed" : roles[0];
    return role ? [{ id, category, issue, title, role }] : [];
  });
  return all.sort((a, b) => Number(a.role !== "changed") - Number(b.role !== "changed"));
}

function withList(page: Page, errata: readonly Listed[]): Page {
  const rows = errata.map(({ id, category, issue, role }) => [
    id,
    category,
    issue ? `manual issue ${issue}` : "manual issue unknown",
    role === "changed" ? "changes it" : dim("mentions it"),
  ]);
  return {
    ...page,
    data: { ...page.data, errata },
    lines: () => [...page.lines(), ...section("Errata", columns(rows, "  "))],
  };
}

export const withErrata = (db: Database, page: Page, subject: ErratumSubject): Page =>
  withList(
    page,
    listed(db, (erratum) => linksTo(erratum, subject)),
  );

/** A link to one page of a mnemonic is not listed on its other pages. Where the page is in doubt, it is only a mention. */
export function withInstructionErrata(db: Database, page: Page, { name, state }: Instruction): Page {
  const mnemonics = name.replace(/ \(.*/, "").split(", ");
  const pagesHeaded = (heading: string): number =>
    db.instructions(heading).filter((own) => own.state === state && own.name === heading).length;
  const leadingHere = (link: ErratumLink): ErratumLink[] => {
    if (link.kind !== "instruction" || (link.state ?? state) !== state || !mnemonics.includes(link.subject)) return [];
    if (!link.page || (link.page === name && pagesHeaded(name) === 1)) return [link];
    // Arm's JSON has no qualifiers such as (vector) in its headings.
    const mayBeThis = link.page === name || (!name.includes("(") && pagesHeaded(link.page) === 0);
    return mayBeThis ? [{ ...link, role: "mentioned" }] : [];
  };
  return withList(
    page,
    listed(db, ({ links }) => links.flatMap(leadingHere)),
  );
}

/** The page of a name that only errata know. */
export function erratumSubjectPages(db: Database, subject: ErratumSubject): Page[] {
  const [link] = db.errata(subject).flatMap((erratum) => linksTo(erratum, subject));
  if (!link) return [];
  const lines = (): string[] => [bold(link.subject), ...wrap(`The database has only the errata of this ${link.kind}.`)];
  return [withErrata(db, { kind: link.kind, data: { name: link.subject }, lines }, subject)];
}

function textLines(text: string): string[] {
  return text.split(/^[ \t]*```.*\n?/m).flatMap((block, at) => {
    if (block.trim() === "") return [];
    const own = block.replace(/^\n+|(?<!\n)\n+$/g, "");
    const prose = (): string[] => own.split("\n").flatMap((line) => wrap(line.trim(), /^ */.exec(line)?.[0]));
    return ["", ...(at % 2 === 1 ? indented(own, "    ") : prose())];
  });
}

export function erratumPage(erratum: Erratum): Page {
  const { id, title, category, issue, sections, links, text } = erratum;
  const linkLines = (role: ErratumLink["role"]): string[] => {
    const kinds = groupBy(
      links.filter((link) => link.role === role),
      ({ kind }) => kind,
    );
    const rows = [...kinds].map(([kind, own]) => [
      kind,
      unique(own.map((link) => link.page ?? link.subject)).join("; "),
    ]);
    return columns(rows, "  ");
  };
  const lines = (): string[] => [
    bold(title ? `${id}: ${title}` : id),
    ...labelled({ Category: category, Manual: issue && `issue ${issue}`, Source: sourceText(erratum) }),
    ...section(
      "Sections",
      columns(
        sections.map((own) => [own.number, own.title ?? ""]),
        "  ",
      ),
    ),
    ...section("Changes", linkLines("changed")),
    ...section("Mentions", linkLines("mentioned")),
    ...textLines(text ?? ""),
  ];
  return { kind: "erratum", data: erratum, lines };
}
