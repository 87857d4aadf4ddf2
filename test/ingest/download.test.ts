import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { build } from "../../index.js";
import { defaultCacheFolder } from "../../ingest/download/cache.js";
import { archivesOf } from "../../ingest/download/catalogue.js";
import { obtain, type Settings } from "../../ingest/download/download.js";
import { redirectTarget } from "../../ingest/download/http.js";
import { registerPage, tarOf } from "../support/archives.js";
import { BIN, temporaryFolder } from "../support/cli.js";
import { type Handler, loopback } from "../support/loopback.js";

const TAR = tarOf({ "SysReg_xml_A_profile-2026-06_mc/AArch64-toy_el1.xml": registerPage("TOY_EL1") });
const GZIP = gzipSync(TAR);
const sha256 = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
const sends =
  (body: Buffer | string, headers = {}): Handler =>
  (_, response) =>
    response.writeHead(200, { "content-length": body.length, ...headers }).end(body);

async function setUp(handler: Handler, overrides: Partial<Settings> = {}) {
  const { address, requests } = await loopback(handler, onTestFinished);
  const cache = temporaryFolder(onTestFinished);
  const said: string[] = [];
  const say = (line: string) => void said.push(line);
  const settings = { base: new URL(address), cache, maxBytes: 1e6, stallSeconds: 30, say, ...overrides };
  const get = (checksum?: string) =>
    obtain({ package: "sysreg", release: "2026-06", path: "toys/toy.tar.gz", sha256: checksum }, settings);
  return { get, cache, said, requests, address };
}

describe("a download", () => {
  it("follows redirects, and reports progress, the checksum and the licence", async () => {
    const { get, said, requests } = await setUp((request, response) => {
      if (request.url === "/toys/toy.tar.gz") response.writeHead(301, { location: "moved" }).end();
      else if (request.url === "/toys/moved")
        response.writeHead(307, { location: `http://${request.headers.host}/cdn?token=1` }).end();
      else sends(GZIP)(request, response);
    });
    expect(readFileSync(await get(sha256(GZIP)))).toEqual(GZIP);
    expect(requests).toEqual(["/toys/toy.tar.gz", "/toys/moved", "/cdn?token=1"]);
    expect(said.join("\n")).toMatch(/downloading.*\(100%\).*SHA-256 matches.*proprietary/s);
  });

  it("takes a plain tar under a .tar.gz name, and says that no checksum is known", async () => {
    const { get, said } = await setUp(sends(TAR));
    expect(readFileSync(await get())).toEqual(TAR);
    expect(said.join("\n")).toMatch(/no checksum is known/);
  });

  it("keeps the bytes of an archive that is labelled with a Content-Encoding", async () => {
    const { get } = await setUp(sends(GZIP, { "content-encoding": "gzip" }));
    expect(readFileSync(await get(sha256(GZIP)))).toEqual(GZIP);
  });

  const partly =
    (then: "cut" | "stall"): Handler =>
    (_, response) =>
      response.writeHead(200, { "content-length": GZIP.length }).write(GZIP.subarray(0, 50), () => {
        if (then === "cut") response.socket?.end();
      });
  const redirects =
    (location: string): Handler =>
    (_, response) =>
      response.writeHead(302, { location }).end();
  const unsized: Handler = (_, response) => response.write(TAR, () => response.end());
  const PAGE = "\n<!DOCTYPE html><html>Are you a robot?</html>";

  it.each<[string, Handler, RegExp, (Partial<Settings> & { checksum?: string })?]>([
    ["404", (_, response) => response.writeHead(404).end("none"), /answered 404 Not Found/],
    ["a redirect loop", redirects("/toys/toy.tar.gz"), /more than 10 times/],
    ["a redirect to nowhere", redirects(""), /redirects to no HTTP address/],
    ["a cut connection", partly("cut"), /cut after 50 of \d+ bytes/],
    ["a connection cut before the answer", (request) => request.socket.destroy(), /connection was cut/],
    ["a server that never answers", () => {}, /sent nothing for 0.2 seconds/, { stallSeconds: 0.2 }],
    ["a server that stalls", partly("stall"), /sent nothing for 0.2 seconds/, { stallSeconds: 0.2 }],
    ["a web page", sends(PAGE), /a web page, not an archive/],
    ["a web page where a checksum is known", sends(PAGE), /a web page/, { checksum: sha256(GZIP) }],
    ["an empty file", sends(""), /empty/],
    ["a compressed file that is no archive", sends(gzipSync(PAGE)), /not a tar archive/],
    ["half an archive", sends(GZIP.subarray(0, -20)), /cut short/],
    ["a plain tar that ends between two files", sends(TAR.subarray(0, -1024)), /cut short/],
    ["a wrong checksum", sends(GZIP), new RegExp(`${sha256(GZIP)}, and 00 was expected`), { checksum: "00" }],
    ["a plain tar that the checksum does not cover", sends(TAR), /uncompressed tar/, { checksum: sha256(GZIP) }],
    ["a declared size above the limit", partly("stall"), /larger than 100 bytes/, { maxBytes: 100 }],
    ["an undeclared size above the limit", unsized, /larger than 100 bytes/, { maxBytes: 100 }],
  ])("refuses %s, says what to do, and caches nothing", async (_, handler, cause, { checksum, ...limits } = {}) => {
    const { get, cache, address } = await setUp(handler, limits);
    const message = await get(checksum).catch((error: Error) => error.message);
    expect(message.split("\n")[0]).toMatch(cause);
    expect(message).toContain(`${address}/toys/toy.tar.gz`);
    expect(message).toMatch(/by hand.*armdb build toy\.tar\.gz/s);
    expect(readdirSync(cache)).toEqual([]);
  });

  it("is not redirected out of HTTPS", () => {
    const from = new URL("https://127.0.0.1/a");
    expect(() => redirectTarget(from, "http://127.0.0.1/b")).toThrow(/plain HTTP/);
    expect(() => redirectTarget(from, "ftp://127.0.0.1/b")).toThrow(/no HTTP address/);
  });
});

describe("the cache", () => {
  it.each([undefined, sha256(GZIP)])("serves a sound copy and replaces a damaged one (checksum %s)", async (sum) => {
    const { get, requests, said, cache } = await setUp(sends(GZIP));
    const path = await get(sum);
    await get(sum);
    expect(requests).toHaveLength(1);
    writeFileSync(path, GZIP.subarray(0, 60));
    expect(readFileSync(await get(sum))).toEqual(GZIP);
    expect(said.join("\n")).toMatch(/is not used: .*cut short/);
    expect(readdirSync(cache)).toEqual(["toy.tar.gz"]);
  });

  it("is checked before anything is fetched", async () => {
    const cache = join(temporaryFolder(onTestFinished), "file");
    writeFileSync(cache, "");
    const { get, requests } = await setUp(sends(GZIP), { cache });
    await expect(get()).rejects.toThrow(/not a folder.*--cache/);
    expect(requests).toEqual([]);
  });

  it("lies where the environment says", () => {
    expect(defaultCacheFolder({ ARMDB_CACHE: "/a", XDG_CACHE_HOME: "/b" })).toBe("/a");
    expect(defaultCacheFolder({ XDG_CACHE_HOME: "/b" })).toBe(join("/b", "armdb"));
    expect(defaultCacheFolder({ XDG_CACHE_HOME: "relative" })).toBe(join(homedir(), ".cache", "armdb"));
  });
});

describe("the name of a download", () => {
  const files = (...names: string[]) => archivesOf(names).map(({ path }) => path.split("/").at(-1));

  it("is a release or one package of it", () => {
    expect(files("2026-09", "JSON:2026-09")).toEqual([
      "SysReg_xml_A_profile-2026-09.tar.gz",
      "ISA_A64_xml_A_profile-2026-09.tar.gz",
      "AARCHMRS_OPENSOURCE_A_profile_FAT-2026-09.tar.gz",
    ]);
    expect(files("json:2025-03,a64:2025-09_ASL1")).toEqual([
      "AARCHMRS_OPENSOURCE_A_profile-2025-03.tar.gz",
      "ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz",
    ]);
  });

  it.each(["1999-01", "json:2026-09_md", "", "../x"])("%j gets the list of known ones", (name) => {
    expect(() => files(name)).toThrow(/2026-09 +sysreg, a64, json\n +2026-09_md +a64\n/);
  });

  it("cannot ask for one package twice", () => {
    expect(() => files("2026-09", "a64:2026-06")).toThrow(/two releases of one package.*armdb diff/);
  });
});

describe("build --download", () => {
  const NAME = "SysReg_xml_A_profile-2026-06_mc.tar.gz";
  const PATH = `Exploration-Tools-Arm-Architecture-System-Registers/SysReg/${NAME}`;

  /** Not the synchronous helper, which would keep this process's server from answering. */
  const run = (cwd: string, mirror: string, args: string[]) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      const env = { ARMDB_MIRROR: mirror, XDG_CACHE_HOME: join(cwd, "xdg") };
      execFile(process.execPath, [BIN, "build", ...args], { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });

  it("builds the download with other sources, from the mirror that the environment names", async () => {
    const { address, requests, cache: cwd } = await setUp(sends(TAR));
    writeFileSync(join(cwd, "own.yaml"), "armdb: 1\nregisters: [{name: OWN_EL1}]");
    const { stdout } = await run(cwd, `${address}/arm`, ["--download", "sysreg:2026-06_mc", "own.yaml", "--json"]);
    expect(JSON.parse(stdout).counts.registers).toBe(2);
    expect(requests).toEqual([`/arm/${PATH}`]);
    expect(readdirSync(join(cwd, "xdg", "armdb"))).toEqual([NAME]);
  });

  it("prefers the flags to the environment, and is silent with --quiet", async () => {
    const { address, requests, cache: cwd } = await setUp(sends(GZIP));
    const flags = ["--download", "sysreg:2026-06_mc", "--mirror", `${address}/flag/`, "--cache", "kept", "-q"];
    expect(await run(cwd, `${address}/environment`, flags)).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(requests).toEqual([`/flag/${PATH}`]);
    expect(readdirSync(join(cwd, "kept"))).toEqual([NAME]);
  });

  it("fails on a pinned checksum without a database, and without showing a password", async () => {
    const { address, cache: cwd } = await setUp(sends(GZIP));
    const { status, stderr } = await run(cwd, address.replace("//", "//me:hush@"), ["--download", "2026-09"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/cannot download sysreg:2026-09: its SHA-256 .* 4b39dc70/);
    expect(stderr).not.toContain("hush");
    expect(existsSync(join(cwd, "arm.db"))).toBe(false);
  });

  it.each(["", "somewhere"])("refuses the mirror %j", async (mirror) => {
    const { address, cache } = await setUp(sends(GZIP));
    // Should the refusal ever break, the request still stays on this machine.
    vi.stubEnv("ARMDB_MIRROR", address);
    onTestFinished(() => void vi.unstubAllEnvs());
    const options = { download: ["2026-09"], mirror, cache, output: join(cache, "arm.db") };
    await expect(build(options)).rejects.toThrow(/must be an address/);
  });
});
