import type { Tables } from "../db/rows.js";
import type { ErratumCategory, ErratumChange, ErratumLink, ErratumSection } from "../schema/erratum.js";
import { arrayKeys, nameKey } from "../schema/names.js";
import type { ExecutionState } from "../schema/vocabulary.js";
import { NotFoundError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { provenanceOf } from "./sources.js";
import { optional, type Store } from "./store.js";
import type { Provenance } from "./types.js";

/** A known issue in one issue of the manual. Later releases may have taken it in already. */
export interface Erratum extends Provenance {
  readonly id: string;
  readonly category: ErratumCategory;
  readonly document: string;
  /** The issue of the manual that it applies to, such as `H.a`. */
  readonly issue?: string | undefined;
  readonly title?: string | undefined;
  readonly text?: string | undefined;
  readonly sections: readonly ErratumSection[];
  readonly changes: readonly ErratumChange[];
  readonly links: readonly ErratumLink[];
}

/** What errata are wanted for. */
export interface ErratumSubject {
  /** A register, `REGISTER.FIELD`, mnemonic, instruction heading, feature or function. */
  readonly name: string;
  readonly kind?: ErratumLink["kind"] | undefined;
  readonly state?: ExecutionState | undefined;
}

function erratumOf(store: Store, row: Tables["errata"]): Erratum {
  return {
    id: row.name,
    category: row.category,
    document: row.document,
    issue: optional(row.issue),
    title: optional(row.title),
    text: optional(row.text),
    sections: store
      .rows("erratum_sections", "erratum_id = ?", row.id)
      .map(({ number, title }) => ({ number, title: optional(title) })),
    changes: store.rows("erratum_changes", "erratum_id = ?", row.id).map(({ action, section, old_text, new_text }) => ({
      action,
      section: optional(section),
      old: optional(old_text),
      new: optional(new_text),
    })),
    links: store.rows("erratum_links", "erratum_id = ?", row.id).map(({ kind, subject, role, state, page }) => ({
      kind,
      subject,
      role,
      state: optional(state),
      page: optional(page),
    })),
    ...provenanceOf(store, row),
  };
}

const allErrata = (store: Store): readonly Erratum[] =>
  store.memo("errata", () => store.rows("errata", "1").map((row) => erratumOf(store, row)));

function isNamed({ kind, subject, page }: ErratumLink, name: string): boolean {
  const [own, wanted] = [nameKey(subject), nameKey(name)];
  if (kind === "function") return own.replace(".", "_") === wanted.replace(".", "_");
  if (kind === "instruction") return own === wanted || nameKey(page ?? "") === wanted;
  if (own === wanted || own.split(", ").includes(wanted)) return true;
  // An element has its array's errata, and a field those of its parts.
  const isPart = kind === "field" && (own.startsWith(`${wanted}[`) || wanted.startsWith(`${own}[`));
  return isPart || (own.includes("<>") && arrayKeys(name).some(({ key }) => key === own));
}

/** The links of an erratum that lead to a subject. */
export function linksTo({ links }: Erratum, { name, kind, state }: ErratumSubject): ErratumLink[] {
  return links.filter(
    (link) =>
      link.kind === (kind ?? link.kind) && (!link.state || !state || link.state === state) && isNamed(link, name),
  );
}

export function findErrata(store: Store, about?: string | ErratumSubject): Erratum[] {
  const subject = typeof about === "string" ? { name: about } : about;
  return allErrata(store).filter((erratum) => !subject || linksTo(erratum, subject).length > 0);
}

/** One for each document that lists the id, the latest issue of the manual first. */
export function errataWithId(store: Store, id: string): Erratum[] {
  return store
    .named("erratum", nameKey(id))
    .reverse()
    .flatMap((key) => store.rows("errata", "id = ?", key))
    .map((row) => erratumOf(store, row));
}

export function findErratum(store: Store, id: string): Erratum {
  const [found] = errataWithId(store, id);
  if (!found)
    throw new NotFoundError(`there is no erratum ${id}`, suggest(id, store.column("SELECT name FROM errata")));
  return found;
}
