import { gunzipSync } from "node:zlib";
import { Parser, type ReadEntry } from "tar";
import { ArmdbError, codeOf, messageOf } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
export const isTar = (bytes: Buffer): boolean => bytes.toString("latin1", 257, 262) === "ustar";

const OTHER_FORMATS = { "504b0304": "zip", fd377a585a00: "xz", "28b52ffd": "zstd", "377abcaf271c": "7z" };

/** The name of an archive format that is recognised but not read. */
export function otherArchiveFormat(bytes: Buffer): string | undefined {
  if (/^BZh\d1AY&SY/.test(bytes.toString("latin1", 0, 10))) return "bzip2";
  const head = bytes.toString("hex", 0, 6);
  return Object.entries(OTHER_FORMATS).find(([magic]) => head.startsWith(magic))?.[1];
}

export function gunzip(bytes: Buffer, file: string, limit: number = LIMITS.archiveBytes): Buffer {
  const tooLarge = new ArmdbError(
    `${file}: it expands to more than ${limit} bytes, or to more than ${LIMITS.expansionRatio} times its size`,
  );
  try {
    const maxOutputLength = Math.min(limit, Math.max(2 ** 24, bytes.length * LIMITS.expansionRatio));
    // The last four bytes give the size, which lets zlib fill one buffer.
    const chunkSize = Math.max(
      2 ** 16,
      Math.min(maxOutputLength, bytes.length < 18 ? 0 : bytes.readUInt32LE(bytes.length - 4) + 1),
    );
    return gunzipSync(bytes, { maxOutputLength, chunkSize });
  } catch (error) {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE"
      ? tooLarge
      : new ArmdbError(`${file}: the archive is damaged or cut short (${messageOf(error)})`);
  }
}

/** The regular files of a tar archive, by path. Nothing is written anywhere, so a path is only a name. */
export function untar(bytes: Buffer, file: string): Map<string, Buffer> {
  // The parser would expand it again, without a limit.
  if (isGzip(bytes) || otherArchiveFormat(bytes)) throw new ArmdbError(`${file}: the archive is compressed twice`);
  const files = new Map<string, Buffer>();
  let problem: string | undefined;
  let entries = 0;
  const onReadEntry = (entry: ReadEntry): void => {
    if (++entries > LIMITS.archiveEntries)
      throw new ArmdbError(`${file}: the archive has more than ${LIMITS.archiveEntries} entries`);
    if (entry.size > LIMITS.fileBytes)
      throw new ArmdbError(`${file}: ${entry.path}: the file is larger than ${LIMITS.fileBytes} bytes`);
    const chunks: Buffer[] = [];
    entry.on("data", (chunk: Buffer) => chunks.push(chunk));
    entry.on("end", () => {
      if (entry.type !== "File" && entry.type !== "OldFile" && entry.type !== "ContiguousFile") return;
      files.set(
        entry.path.replace(/^(\.\/)+/, ""),
        chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks),
      );
    });
  };
  const parser = new Parser({ strict: true, onReadEntry });
  parser.on("error", (error) => {
    problem ??= messageOf(error);
  });
  parser.end(bytes);
  if (problem !== undefined) throw new ArmdbError(`${file}: the archive is damaged or cut short (${problem})`);
  return files;
}
