import { join, posix } from "node:path";
import { ArmdbError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { defaultCacheFolder, prepareCache, readCached, store } from "./cache.js";
import { ARM_ADDRESS, ARM_DOWNLOAD_PAGE, type Archive, archivesOf, nameOf } from "./catalogue.js";
import { fetchBytes, isWebAddress, type Transfer } from "./http.js";
import { problemOfArchive } from "./verify.js";

export interface DownloadOptions {
  /** Releases (`2026-09`) or single packages (`json:2026-09`) to fetch and to read with the sources. */
  readonly download?: readonly string[] | undefined;
  /** The base address in place of Arm's; by default `$ARMDB_MIRROR`. */
  readonly mirror?: string | undefined;
  /** Where downloads are kept; by default `$ARMDB_CACHE`, then `$XDG_CACHE_HOME/armdb`, then `~/.cache/armdb`. */
  readonly cache?: string | undefined;
}

export interface Settings extends Omit<Transfer, "onBytes"> {
  readonly base: URL;
  readonly cache: string;
  readonly say: (message: string) => void;
}

const MEGABYTE = 1e6;
const megabytes = (bytes: number): string => (bytes / MEGABYTE).toFixed(1);

function baseAddress(address: string): URL {
  const base = URL.canParse(address) ? new URL(address) : undefined;
  if (!base || !isWebAddress(base))
    throw new ArmdbError("the mirror (--mirror or ARMDB_MIRROR) must be an address that begins https:// or http://");
  if (!base.pathname.endsWith("/")) base.pathname += "/";
  return base;
}

/** A line for each fifth of the file, or for every 5 MB when its size is not known. */
function progress(say: Settings["say"]): Transfer["onBytes"] {
  let shown = 0;
  return (received, total) => {
    const step = Math.floor(total ? (5 * received) / total : received / (5 * MEGABYTE));
    if (step === shown) return;
    shown = step;
    const share = total ? ` of ${megabytes(total)} MB (${Math.floor((100 * received) / total)}%)` : " MB";
    say(`  ${megabytes(received)}${share}`);
  };
}

function describe(archive: Archive, say: Settings["say"]): void {
  say(archive.sha256 ? "  the SHA-256 matches" : "  no checksum is known: checked only that it is a whole archive");
  say(
    archive.package === "json"
      ? "  licence: BSD-3-Clause, so you may redistribute it with its notice"
      : "  licence: Arm's proprietary notice (notice.xml inside). Do not redistribute it, or a database built from it",
  );
}

/** The path of an archive in the cache, fetched unless a sound copy is there. */
export async function obtain(archive: Archive, settings: Settings): Promise<string> {
  const { base, cache, say } = settings;
  const file = posix.basename(archive.path);
  const path = join(cache, file);
  const cached = readCached(path);
  const flaw = cached && problemOfArchive(cached, archive.sha256);
  if (cached && !flaw) {
    say(`using ${path}`);
    describe(archive, say);
    return path;
  }
  if (flaw) say(`${path} is not used: ${flaw}`);
  prepareCache(cache);
  const url = new URL(archive.path, base);
  // A mirror's address may hold a password.
  const address = url.origin + url.pathname;
  const failure = (cause: string): ArmdbError =>
    new ArmdbError(
      [
        `cannot download ${nameOf(archive)}: ${cause}`,
        `To download it by hand, fetch this address with a browser or \`curl -LO\`:`,
        `  ${address}`,
        `or find it at ${ARM_DOWNLOAD_PAGE}. Then give it as a source, in place of --download:`,
        `  armdb build ${file}`,
      ].join("\n"),
    );
  say(`downloading ${address}`);
  const bytes = await fetchBytes(url, { ...settings, onBytes: progress(say) }).catch((error: ArmdbError) => {
    throw failure(error.message);
  });
  const problem = problemOfArchive(bytes, archive.sha256);
  if (problem) throw failure(problem);
  store(path, bytes);
  say(`  saved as ${path}`);
  describe(archive, say);
  return path;
}

export async function downloadArchives(options: DownloadOptions, say: Settings["say"] = () => {}): Promise<string[]> {
  const archives = archivesOf(options.download ?? []);
  const settings: Settings = {
    base: baseAddress(options.mirror ?? (process.env.ARMDB_MIRROR || ARM_ADDRESS)),
    cache: options.cache || defaultCacheFolder(process.env),
    maxBytes: LIMITS.fileBytes,
    stallSeconds: LIMITS.stallSeconds,
    say,
  };
  const paths: string[] = [];
  for (const archive of archives) paths.push(await obtain(archive, settings));
  return paths;
}
