import { unique } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";

export const ARM_ADDRESS = "https://developer.arm.com/-/cdn-downloads/permalink/";
export const ARM_DOWNLOAD_PAGE = "https://developer.arm.com/downloads/-/exploration-tools";

const PREFIXES = {
  sysreg: "Exploration-Tools-Arm-Architecture-System-Registers/SysReg/SysReg_xml_A_profile-",
  a64: "Exploration-Tools-A64-ISA/ISA_A64/ISA_A64_xml_A_profile-",
  json: "Exploration-Tools-OS-Machine-Readable-Data/AARCHMRS_BSD/AARCHMRS_OPENSOURCE_A_profile",
} as const;

type Package = keyof typeof PREFIXES;

export interface Archive {
  readonly package: Package;
  readonly release: string;
  /** Its place below the base address. */
  readonly path: string;
  readonly sha256?: string | undefined;
}

function archive(name: Package, release: string, suffix: string, sha256?: string): Archive {
  return { package: name, release, path: `${PREFIXES[name]}${suffix}.tar.gz`, sha256 };
}

/** No checksums of Arm's own are known. These are the ones that public projects have pinned. */
const ARCHIVES: readonly Archive[] = [
  archive("sysreg", "2026-09", "2026-09", "4b39dc702d0ef324444be5ca7d616a873ea5005a183b9d7be8a07a425225ac9f"),
  archive("a64", "2026-09", "2026-09", "44cfb89c763c7eea8e59de0ad2221e3c012e6aa77899bd7f1c3e1f24537191d7"),
  archive("json", "2026-09", "_FAT-2026-09", "d5bf3f538663fb18be081ba8e9f08b188ed06f81dd19d4aa2da5b2795103a4ec"),
  archive("a64", "2026-09_md", "2026-09_md", "62917cba0da668deb6c28005231f4b94d1044cd52dbe4a4729fcc26d1642d827"),
  archive("sysreg", "2026-06", "2026-06", "4795c769085ff9056d9f18abbd9e23d7b0f0a955214cfb2a2121a9698b50d509"),
  archive("a64", "2026-06", "2026-06", "63a01a1696483bbe2edfef9e0f0cd053d6c1c619ec0587876cb7a60bb344f354"),
  archive("json", "2026-06", "_FAT-2026-06", "fe458c521745cc2d07244c416106add69ae8faa12fa3da8aad34fa76ab29399a"),
  archive("sysreg", "2026-06_mc", "2026-06_mc"),
  archive("a64", "2026-06_mc", "2026-06_mc"),
  archive("sysreg", "2026-03", "2026-03"),
  archive("a64", "2026-03", "2026-03"),
  archive("json", "2026-03", "_FAT-2026-03"),
  archive("a64", "2026-03_96", "2026-03_96", "9d138aa4dd6db8b04bd6ad3a378205537bf67172a5f99180729517d1445f1906"),
  archive("sysreg", "2025-09", "2025-09_ASL1"),
  archive("a64", "2025-09", "2025-09_ASL1"),
  archive("json", "2025-09", "_FAT-2025-09_ASL0"),
  archive("a64", "2025-09_ASL0", "2025-09_ASL0"),
  archive("sysreg", "2025-03", "2025-03"),
  archive("a64", "2025-03", "2025-03"),
  archive("json", "2025-03", "-2025-03", "4c03d9603c4e8d0c4055563f4dbe1e4389c919c5b876608dc87fa3c0ef3be1f9"),
];

export const nameOf = (item: Archive): string => `${item.package}:${item.release}`;

function unknownName(name: string): ArmdbError {
  const known = unique(ARCHIVES.map(({ release }) => release)).map((release) => {
    const packages = ARCHIVES.filter((item) => item.release === release).map((item) => item.package);
    return `  ${release.padEnd(14)}${packages.join(", ")}`;
  });
  return new ArmdbError(
    [
      `no download is known as ${JSON.stringify(name)}. Name a release, or one package of it, as in json:2026-09:`,
      ...known,
      `Get any other from ${ARM_DOWNLOAD_PAGE} and give the archive to \`armdb build\``,
    ].join("\n"),
  );
}

function archivesNamed(name: string): Archive[] {
  const wanted = name.trim().toLowerCase();
  const found = ARCHIVES.filter((item) => {
    // The suffix of the archive's own name serves too: a64:2025-09_ASL1.
    const spellings = [item.release, ...(item.path.endsWith("_ASL1.tar.gz") ? [`${item.release}_ASL1`] : [])];
    return spellings.some((release) => [release, `${item.package}:${release}`].some((s) => s.toLowerCase() === wanted));
  });
  if (found.length === 0) throw unknownName(name);
  return found;
}

/** The archives that names such as `2026-09` and `json:2026-09` stand for. */
export function archivesOf(names: readonly string[]): Archive[] {
  const archives = unique(names.flatMap((list) => list.split(",")).flatMap(archivesNamed));
  for (const item of archives) {
    const rival = archives.find((other) => other !== item && other.package === item.package);
    if (rival)
      throw new ArmdbError(
        `${nameOf(item)} and ${nameOf(rival)} are two releases of one package. Build a database from each, and compare them with \`armdb diff\``,
      );
  }
  return archives;
}
