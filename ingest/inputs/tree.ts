import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { compareText, groupBy } from "../../support/collections.js";
import { ArmdbError, describeSystemError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";

interface Place {
  readonly name: string;
  /** The path as the user can find it. */
  readonly path: string;
  /** The same for every path that leads here. Only what lies on a disk has one. */
  identity?(): string;
}

export interface FileEntry extends Place {
  readonly kind: "file";
  bytes(): Buffer;
}

export interface Folder extends Place {
  readonly kind: "folder";
  /** Sorted by name. */
  entries(): readonly Entry[];
}

/** A file or folder, on a disk or in an archive, so that one set of rules serves both. */
export type Entry = FileEntry | Folder;

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ArmdbError ? error : new ArmdbError(`${path}: ${describeSystemError(error)}`);
  }
}

function readWhole(path: string): Buffer {
  if (statSync(path).size > LIMITS.fileBytes)
    throw new ArmdbError(`${path}: the file is larger than ${LIMITS.fileBytes} bytes`);
  return readFileSync(path);
}

/** A broken link counts as a file, which fails only if it is read. Pipes and devices are read only when named. */
function entriesOnDisk(folder: string): Entry[] {
  return readdirSync(folder)
    .sort(compareText)
    .map((name) => join(folder, name))
    .filter((path) => {
      const stats = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
      return !stats || stats.isFile() || stats.isDirectory();
    })
    .map(onDisk);
}

export function onDisk(path: string): Entry {
  const place = { name: basename(resolve(path)), path, identity: () => attempt(path, () => realpathSync(path)) };
  if (!attempt(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory())
    return { ...place, kind: "file", bytes: () => attempt(path, () => readWhole(path)) };
  let entries: Entry[] | undefined;
  return { ...place, kind: "folder", entries: () => (entries ??= attempt(path, () => entriesOnDisk(path))) };
}

type Member = readonly [steps: readonly string[], bytes: Buffer];

/** An archive's files, by path, as a folder that has the archive's name. */
export function inArchive(archive: FileEntry, files: ReadonlyMap<string, Buffer>): Folder {
  const entriesAt = (depth: number, members: readonly Member[]): Entry[] => {
    if (depth > LIMITS.documentDepth)
      throw new ArmdbError(`${archive.path}: its folders are nested more than ${LIMITS.documentDepth} deep`);
    return [...groupBy(members, ([steps]) => steps[depth] ?? "")]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([name, group]): Entry[] => {
        const path = `${archive.path}: ${group[0]?.[0].slice(0, depth + 1).join("/")}`;
        const deeper = group.filter(([steps]) => steps.length > depth + 1);
        const inside = deeper.length > 0 ? entriesAt(depth + 1, deeper) : [];
        const here = group.filter(([steps]) => steps.length <= depth + 1);
        return [
          ...here.map(([, bytes]): Entry => ({ kind: "file", name, path, bytes: () => bytes })),
          ...(inside.length > 0 ? [{ kind: "folder", name, path, entries: () => inside } as const] : []),
        ];
      });
  };
  const members = [...files].map(([path, bytes]): Member => [path.split("/").filter((s) => s && s !== "."), bytes]);
  const entries = entriesAt(0, members);
  return { kind: "folder", name: archive.name, path: archive.path, entries: () => entries };
}
