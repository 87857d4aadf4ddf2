import { readFileSync } from "node:fs";
import { bodiesOf, type Library, libraryOf } from "../../asl/library.js";
import { parseDeclarations } from "../../asl/parse.js";
import type { Declaration } from "../../asl/tree.js";
import { storedLibrary } from "../../query/pseudocode.js";
import type { Store } from "../../query/store.js";
import { cached } from "../../support/collections.js";
import { packageFile } from "../../support/package-file.js";

const files = new Map<string, Library>();
const own = (name: string): Library =>
  cached(files, name, () =>
    libraryOf(parseDeclarations(readFileSync(packageFile("exec", "machine", "asl", `${name}.asl`), "utf8"))),
  );

/** The environment's functions come first, then the database's, then the standard library. */
export function machineDeclarations(store: Store): (name: string) => readonly Declaration[] {
  const known = store.memo("machine declarations", () => new Map<string, readonly Declaration[]>());
  const isDefined = (declaration: Declaration): boolean =>
    declaration.kind === "type" || declaration.kind === "global" || bodiesOf(declaration).length > 0;
  const find = (name: string): readonly Declaration[] => {
    const replaced = own("environment").declarations(name);
    const stored = replaced.length > 0 ? replaced : storedLibrary(store).declarations(name).filter(isDefined);
    return stored.length > 0 ? stored : own("standard").declarations(name);
  };
  return (name) => known.get(name) ?? cached(known, name, () => find(name));
}
