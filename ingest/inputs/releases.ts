import { compareText } from "../../support/collections.js";
import type { Entry, Folder } from "./tree.js";

export const releaseIn = (name: string): string | undefined => /(?<!\d)20\d\d-[01]\d(?!\d|-\d\d\b)/.exec(name)?.[0];

const PACKAGE_NAME = /^(SysReg_xml|ISA_A64_xml|ISA_AArch32_xml|AARCHMRS_OPENSOURCE|AARCHMRS)/;
const ARCHIVE_NAME = /\.(tar|tar\.gz|tgz)$/i;
/** What gives away one of Arm's XML folders under another name. */
const MARKERS = new Set(["notice.xml", "build-manifest.json"]);
/** A release has a few index pages among its thousands. */
const PAGES_SAMPLED = 20;

export const isReleaseFolder = (entry: Entry): entry is Folder =>
  entry.kind === "folder" && (PACKAGE_NAME.test(entry.name) || entry.entries().some(({ name }) => MARKERS.has(name)));

function packageOfPage(text: string): string | undefined {
  if (text.includes("<register_page")) return "SysReg_xml";
  const isa = /<iclass\b[^>]*\bisa="(\w+)"/.exec(text)?.[1];
  return isa && (isa === "A64" ? "ISA_A64_xml" : "ISA_AArch32_xml");
}

/** What a folder's first page says of itself. Pages before 2025-09 have no `commit_id`. */
function sampled(folder: Folder): { package?: string; release?: string | undefined } {
  const pages = folder.entries().filter(({ name }) => /^[^.].*\.xml$/.test(name));
  for (const page of pages.slice(0, PAGES_SAMPLED)) {
    const text = page.kind === "file" ? page.bytes().toString("latin1") : "";
    const found = packageOfPage(text);
    if (found) return { package: found, release: releaseIn(/<commit_id>([^<]*)/.exec(text)?.[1] ?? "") };
  }
  return {};
}

interface Candidate {
  readonly entry: Entry;
  readonly package: string;
  readonly release: string;
}

function candidateOf(entry: Entry, note: (message: string) => void): Candidate[] {
  if (entry.kind === "file" ? !ARCHIVE_NAME.test(entry.name) : !isReleaseFolder(entry)) return [];
  const stated = entry.kind === "folder" ? sampled(entry) : {};
  const named = releaseIn(entry.name);
  if (named && stated.release && named !== stated.release)
    note(`${entry.name} holds release ${stated.release}, as the commit_id of its pages says`);
  const [name, release] = [PACKAGE_NAME.exec(entry.name)?.[1] ?? stated.package, stated.release ?? named];
  return name && release ? [{ entry, package: name, release }] : [];
}

/** Of one date, ASL1 comes before ASL0, and the plain name before `_OPT` and its like. */
function byPreference(a: Candidate, b: Candidate): number {
  const isOldDialect = ({ entry }: Candidate): number => Number(entry.name.includes("_ASL0"));
  return (
    compareText(b.release, a.release) ||
    isOldDialect(a) - isOldDialect(b) ||
    a.entry.name.length - b.entry.name.length ||
    compareText(a.entry.name, b.entry.name)
  );
}

/** Where releases of one package lie side by side, leaves out all but the newest. */
export function withoutOlderReleases(entries: readonly Entry[], note: (message: string) => void): Entry[] {
  const candidates = entries.flatMap((entry) => candidateOf(entry, note)).sort(byPreference);
  return entries.filter((entry) => {
    const own = candidates.find((candidate) => candidate.entry === entry);
    const best = own && candidates.find((candidate) => candidate.package === own.package);
    if (best && best !== own) note(`${entry.name} is skipped in favour of ${best.entry.name}`);
    return best === own;
  });
}
