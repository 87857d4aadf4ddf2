import { basename, dirname, resolve } from "node:path";
import { ArmdbError } from "../../support/errors.js";
import { isBinary } from "../../support/text-file.js";
import { gunzip, isGzip, isTar, otherArchiveFormat, untar } from "./archive.js";
import { wantedEntries } from "./layout.js";
import { releaseIn } from "./releases.js";
import { type Entry, type FileEntry, inArchive, onDisk } from "./tree.js";

export { releaseIn };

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

/** A file with such a name is meant as a source, so damage to it is an error. */
const SOURCE_NAME = /\.(xml|json|ya?ml|txt|md|pdf|tar|tgz|tar\.gz)$/i;

export class FileFinder {
  /** How many files and folders were passed over because they had been found before. */
  repeats = 0;
  readonly #visited = new Set<string>();
  readonly #note: (path: string, message: string) => void;

  constructor(note: (path: string, message: string) => void) {
    this.#note = note;
  }

  /** The files of an archive, a folder or a file, in an order that depends only on their names. */
  find(path: string): Generator<InputFile> {
    const entry = onDisk(path);
    return this.#walk(entry, entry.kind === "file" ? releaseIn(basename(dirname(resolve(path)))) : undefined, true);
  }

  *#walk(entry: Entry, outerRelease: string | undefined, named: boolean): Generator<InputFile> {
    const identity = entry.identity?.();
    if (identity !== undefined) {
      if (this.#visited.has(identity)) {
        this.repeats++;
        return;
      }
      this.#visited.add(identity);
    }
    if (entry.kind === "file") {
      yield* this.#open(entry, outerRelease, named);
      return;
    }
    for (const inner of wantedEntries(entry, (message) => this.#note(entry.name, message)))
      yield* this.#walk(inner, releaseIn(entry.name) ?? outerRelease, false);
  }

  *#open(file: FileEntry, release: string | undefined, named: boolean): Generator<InputFile> {
    const { name, path } = file;
    const stored = file.bytes();
    // Archives within archives could multiply the limits on size.
    if (!file.identity && (isGzip(stored) || isTar(stored))) {
      this.#note(name, "an archive within an archive is skipped: unpack the outer one to read it");
      return;
    }
    const bytes = isGzip(stored) ? gunzip(stored, path) : stored;
    if (isTar(bytes)) {
      yield* this.#walk(inArchive(file, untar(bytes, path)), undefined, false);
      return;
    }
    const format = otherArchiveFormat(bytes);
    const isMeant = named || SOURCE_NAME.test(name);
    if (format && isMeant) throw new ArmdbError(`${path}: it is a ${format} file. Unpack it, and give the folder`);
    if (format) this.#note(name, `the ${format} file is skipped: unpack it to read it`);
    else if (!isMeant && isBinary(bytes) && bytes.toString("latin1", 0, 5) !== "%PDF-")
      this.#note(name, "the file is skipped: it is not text");
    else yield { path, name, release, named, bytes: () => bytes };
  }
}
