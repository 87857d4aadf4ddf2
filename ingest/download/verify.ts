import { createHash } from "node:crypto";
import { ArmdbError } from "../../support/errors.js";
import { gunzip, isGzip, isTar, untar } from "../inputs/archive.js";

/** Two empty blocks close a tar archive. Nothing else shows that one was cut between two files. */
const END_OF_TAR = Buffer.alloc(1024);

function problemOfContent(bytes: Buffer): string | undefined {
  try {
    const tar = isGzip(bytes) ? gunzip(bytes, "the file") : bytes;
    if (!isTar(tar)) return "the file is not a tar archive";
    untar(tar, "the file");
    return isGzip(bytes) || tar.subarray(-END_OF_TAR.length).equals(END_OF_TAR)
      ? undefined
      : "the archive is cut short";
  } catch (error) {
    if (error instanceof ArmdbError) return error.message.replace(/^the file: /, "");
    throw error;
  }
}

/** Why these bytes are not the archive, if they are not. Without a checksum, any whole archive passes. */
export function problemOfArchive(bytes: Buffer, sha256: string | undefined): string | undefined {
  if (bytes.length === 0) return "the file is empty";
  if (!isGzip(bytes) && !isTar(bytes) && /^\s*</.test(bytes.toString("utf8", 0, 1024)))
    return "it is a web page, not an archive: the server may want a browser";
  if (sha256 === undefined) return problemOfContent(bytes);
  const actual = createHash("sha256").update(bytes).digest("hex");
  if (actual === sha256) return undefined;
  const cause = isTar(bytes)
    ? "It is an uncompressed tar, which the checksum may not cover"
    : "It is damaged, or has been issued again";
  return problemOfContent(bytes) ?? `its SHA-256 is ${actual}, and ${sha256} was expected. ${cause}`;
}
