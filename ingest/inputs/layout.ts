import { isReleaseFolder, withoutOlderReleases } from "./releases.js";
import type { Entry, Folder } from "./tree.js";

/** Never a source: rendered pages, differences, style sheets, pictures, and what file managers leave. */
const SKIPPED_FOLDER = /^(xhtml|diff-from-.*|diffs?|node_modules|__MACOSX|\.[^.].*)$/;
const SKIPPED_FILE =
  /^\.|^diff-from-|^(build-manifest\.json|thumbs\.db|desktop\.ini)$|\.(xslt?|xsd|dtd|css|svg|png|gif|jpe?g|js|log|ico|woff2?|ttf|map)$/i;

/** The JSON package has no folder of its own. */
const JSON_FILE = /^(Features|Registers|Instructions)\.json$/;
const JSON_COMPANION = /^(schema|docs)$/;

const PAPERWORK = /^(readme|licen[cs]e|notice|changelog|release[-_ ]?notes?)(\.(md|txt))?$|\.(pdf|html?)$/i;
const PROSE = /\.(md|txt)$/i;
/** Users keep this document with their releases. Arm's archives are not known to hold it. */
const KNOWN_ISSUES = /known[-_ ]?issues|errata/i;

/** The entries of a folder that may be sources. The same rules hold on a disk and in an archive. */
export function wantedEntries(folder: Folder, note: (message: string) => void): Entry[] {
  const hasJson = folder.entries().some(({ name }) => JSON_FILE.test(name));
  const entries = folder
    .entries()
    .filter(({ kind, name }) =>
      kind === "file"
        ? !SKIPPED_FILE.test(name)
        : !SKIPPED_FOLDER.test(name) && !(hasJson && JSON_COMPANION.test(name)),
    );
  const inRelease = isReleaseFolder(folder);
  const nearRelease = inRelease || hasJson || entries.some(isReleaseFolder);
  const isCompanion = ({ kind, name }: Entry): boolean =>
    kind === "file" &&
    !KNOWN_ISSUES.test(name) &&
    ((nearRelease && PAPERWORK.test(name)) || (inRelease && PROSE.test(name)));
  return withoutOlderReleases(
    entries.filter((entry) => !isCompanion(entry)),
    note,
  );
}
