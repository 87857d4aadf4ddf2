import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { compareText, unique } from "../../support/collections.js";
import { ArmdbError, describeSystemError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { gunzip, isGzip, isTar, untar } from "./archive.js";

export interface InputFile {
  /** For messages: the path as the user can find it. */
  readonly path: string;
  /** For provenance: the same wherever the source lies. */
  readonly name: string;
  /** The release that its folder or archive names, such as `2025-03`. */
  readonly release: string | undefined;
  /** Whether the user named this very file. One that is found in a folder may be something else. */
  readonly named: boolean;
  bytes(): Buffer;
}

/** What Arm ships beside the data: rendered pages, differences, schemas and style sheets. */
const SKIPPED_FOLDER = /^(xhtml|diff-from-.*|diffs?|node_modules|__MACOSX|\.[^.].*)$/;
const SKIPPED_FILE = /^\.|\.(xslt?|dtd|css|svg|png|gif|jpe?g|js|log|ico|woff2?|ttf|map)$/i;
const ARM_PACKAGE = /^(SysReg_xml|ISA_A64_xml|ISA_AArch32_xml|AARCHMRS)/;

export const releaseIn = (name: string): string | undefined => /(?<!\d)20\d\d-[01]\d(?!\d|-\d\d\b)/.exec(name)?.[0];

/** Where one container holds several releases of a package, only the newest is read. `_OPT` is the same release, simplified. */
function newestFolders(folders: readonly string[], skipped: (message: string) => void): string[] {
  const packageOf = (folder: string): string | undefined =>
    releaseIn(folder) ? ARM_PACKAGE.exec(folder)?.[1] : undefined;
  return folders.filter((folder) => {
    const rivals = packageOf(folder) ? folders.filter((other) => packageOf(other) === packageOf(folder)) : [folder];
    const [best] = rivals.sort(
      (a, b) => compareText(releaseIn(b) ?? "", releaseIn(a) ?? "") || a.length - b.length || compareText(a, b),
    );
    if (best !== folder) skipped(`${folder} is skipped in favour of ${best}`);
    return best === folder;
  });
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ArmdbError ? error : new ArmdbError(`${path}: ${describeSystemError(error)}`);
  }
}

export class FileFinder {
  readonly #visited = new Set<string>();
  readonly #note: (path: string, message: string) => void;

  constructor(note: (path: string, message: string) => void) {
    this.#note = note;
  }

  /** The files of an archive, a folder or a file, in an order that depends only on their names. */
  *find(path: string, named = true): Generator<InputFile> {
    const real = attempt(path, () => realpathSync(path));
    if (this.#visited.has(real)) return;
    this.#visited.add(real);
    const stats = attempt(path, () => statSync(path));
    if (stats.isDirectory()) {
      yield* this.#inFolder(path);
      return;
    }
    if (!named && !stats.isFile()) return;
    if (stats.size > LIMITS.fileBytes)
      throw new ArmdbError(`${path}: the file is larger than ${LIMITS.fileBytes} bytes`);
    let bytes = attempt(path, () => readFileSync(path));
    if (isGzip(bytes)) bytes = gunzip(bytes, path) as typeof bytes;
    const folder = basename(dirname(resolve(path)));
    if (isTar(bytes)) yield* this.#inArchive(path, untar(bytes, path));
    else yield { path, name: basename(path), release: releaseIn(folder), named, bytes: () => bytes };
  }

  *#inFolder(path: string): Generator<InputFile> {
    const names = attempt(path, () => readdirSync(path)).sort(compareText);
    const isFolder = (name: string): boolean =>
      statSync(join(path, name), { throwIfNoEntry: false })?.isDirectory() ?? false;
    const folders = new Set(names.filter(isFolder));
    const wanted = newestFolders(
      [...folders].filter((name) => !isSkippedFolder(name, names)),
      (message) => this.#note(basename(path), message),
    );
    const besideRelease = wanted.some((name) => ARM_PACKAGE.test(name));
    for (const name of names) {
      if (
        folders.has(name)
          ? wanted.includes(name)
          : !isSkippedFile(name, besideRelease || ARM_PACKAGE.test(basename(resolve(path))))
      )
        yield* this.find(join(path, name), false);
    }
  }

  *#inArchive(path: string, files: ReadonlyMap<string, Buffer>): Generator<InputFile> {
    const paths = [...files.keys()].sort(compareText);
    const folders = unique(paths.flatMap((inner) => inner.split("/").slice(0, -1)));
    const baseNames = unique(paths.map((inner) => basename(inner)));
    const wanted = new Set(
      newestFolders(
        folders.filter((name) => !isSkippedFolder(name, baseNames)),
        (message) => this.#note(basename(path), message),
      ),
    );
    const isRelease = folders.some((name) => ARM_PACKAGE.test(name)) || baseNames.includes("Features.json");
    for (const inner of paths) {
      const parts = inner.split("/");
      const name = parts.pop() as string;
      if (isSkippedFile(name, isRelease) || !parts.every((part) => wanted.has(part))) continue;
      const release = releaseIn(parts.at(-1) ?? "") ?? releaseIn(basename(path));
      yield { path: `${path}: ${inner}`, name, release, named: false, bytes: () => files.get(inner) as Buffer };
    }
  }
}

function isSkippedFolder(name: string, neighbours: readonly string[]): boolean {
  return SKIPPED_FOLDER.test(name) || (/^(schema|docs)$/.test(name) && neighbours.includes("Features.json"));
}

function isSkippedFile(name: string, inRelease: boolean): boolean {
  return SKIPPED_FILE.test(name) || (inRelease && /\.(pdf|html?|md|txt)$|^build-manifest\.json$/i.test(name));
}
