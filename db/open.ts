import { closeSync, openSync, readSync, statSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { ArmdbError, codeOf, describeSystemError, messageOf } from "../support/errors.js";
import { APPLICATION_ID, FORMAT_VERSION, readMigrations } from "./format.js";

export type Connection = Sqlite.Database;

function readHeader(file: string): { header: Buffer; size: number } {
  try {
    const [header, stats] = [Buffer.alloc(100), statSync(file)];
    // Opening a pipe would wait for a writer.
    if (!stats.isFile() && !stats.isDirectory()) return { header, size: 0 };
    const descriptor = openSync(file, "r");
    try {
      readSync(descriptor, header, 0, header.length, 0);
    } finally {
      closeSync(descriptor);
    }
    return { header, size: stats.size };
  } catch (error) {
    throw new ArmdbError(`${file}: ${describeSystemError(error)}`);
  }
}

export const isSqlite = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 16) === "SQLite format 3\0";
export const isArmdbFile = (header: Buffer): boolean =>
  isSqlite(header) && header.length >= 72 && header.readUInt32BE(68) === APPLICATION_ID;

export function damaged(file: string, cause: string): ArmdbError {
  return new ArmdbError(`${file}: the database is damaged (${cause}). Build it again`);
}

/** What an error of SQLite's means to someone who was reading the file. */
export function unreadable(file: string, error: unknown): ArmdbError {
  if (codeOf(error).startsWith("SQLITE_BUSY")) return new ArmdbError(`${file}: another program is writing to it`);
  if (/^SQLITE_(IOERR|CANTOPEN|READONLY|NOMEM|FULL)/.test(codeOf(error)))
    return new ArmdbError(`${file}: it cannot be read: ${messageOf(error)}`);
  return damaged(file, messageOf(error));
}

/** Opens a file for reading only. One of an older format is brought up to date in memory, and left as it is. */
export function openConnection(file: string, current = FORMAT_VERSION, migrations = readMigrations): Connection {
  const { header, size } = readHeader(file);
  if (!isSqlite(header)) throw new ArmdbError(`${file}: not an armdb database: it is no SQLite file`);
  if (size < header.length) throw damaged(file, "the file is cut short");
  if (!isArmdbFile(header)) throw new ArmdbError(`${file}: not an armdb database: it is another program's SQLite file`);
  const format = header.readUInt32BE(60);
  if (format > current) {
    throw new ArmdbError(
      `${file}: the database has the newer format ${format}, and this armdb reads up to ${current}. Upgrade armdb`,
    );
  }
  if (format === 0) throw damaged(file, "it has no format version");
  if (size < header.readUInt32BE(28) * (header.readUInt16BE(16) === 1 ? 65536 : header.readUInt16BE(16))) {
    throw damaged(file, "the file is cut short");
  }
  try {
    const connection = new Sqlite(file, { readonly: true, fileMustExist: true });
    return forReading(
      format === current ? connection : migrated(connection, migrations().slice(format, current), current),
    );
  } catch (error) {
    throw unreadable(file, error);
  }
}

function migrated(original: Connection, migrations: readonly string[][], format: number): Connection {
  const copy = new Sqlite(original.serialize());
  original.close();
  for (const statement of migrations.flat()) copy.exec(statement);
  copy.exec(`PRAGMA user_version = ${format}`);
  return copy;
}

function forReading(connection: Connection): Connection {
  connection.exec("PRAGMA query_only = ON; PRAGMA trusted_schema = OFF");
  return connection;
}
