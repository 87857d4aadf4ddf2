import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "../../index.js";

export const shared = (...parts: string[]) => resolve("../shared", ...parts);
export const hasShared = existsSync(shared("releases"));

const RELEASES = {
  sysreg2023: "releases/SysReg_xml_A_profile-2023-03.tar.gz",
  sysreg2025: "releases/SysReg_xml_A_profile-2025-03.tar.gz",
  sysreg2026: "releases/samples-2026/SysReg-2026-09",
  a64_2023: "releases/ISA_A64_xml_A_profile-2023-03_OPT.tar.gz",
  a64_2025: "releases/ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz",
  a64_2026: "releases/samples-2026/A64-2026-06",
  aarch32: "releases/ISA_AArch32_xml_A_profile-2025-03.tar.gz",
  pseudocode82: "releases/ISA_v82A_A64_shared_pseudocode.tar.gz",
  json: "releases/AARCHMRS_OPENSOURCE_A_profile-2025-03.tar.gz",
  pages: "pages",
};

export type Release = keyof typeof RELEASES;
export const release = (name: Release) => shared(RELEASES[name]);

function builderDigest() {
  const hash = createHash("sha256");
  for (const folder of ["support", "asl", "schema", "db", "ingest"]) {
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
      if (statSync(join(folder, name)).isFile()) hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest("hex").slice(0, 12);
}

/** The path of a database built from these releases. Suites share it until the code that builds it changes. */
export async function databaseOf(...names: Release[]) {
  const folder = resolve("node_modules/.cache/armdb");
  const output = join(folder, `${names.toSorted().join("+")}.${builderDigest()}.db`);
  if (existsSync(output)) return output;
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    const age = Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > 20 * 60_000 && !name.includes(builderDigest())) rmSync(join(folder, name), { force: true });
  }
  await build({ sources: names.map(release), output });
  return output;
}
