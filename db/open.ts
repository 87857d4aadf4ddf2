import { closeSync, openSync, readSync, statSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { ArmdbError, describeSystemError, messageOf } from "../support/errors.js";
import { APPLICATION_ID, FORMAT_VERSION, readMigrations } from "./format.js";

export type Connection = Sqlite.Database;

function readHeader(file: string): { header: Buffer; size: number } {
  try {
    const header = Buffer.alloc(100);
    const descriptor = openSync(file, "r");
    try {
      readSync(descriptor, header, 0, header.length, 0);
    } finally {
      closeSync(descriptor);
    }
    return { header, size: statSync(file).size };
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
    return forReading(format === current ? connection : migrated(connection, migrations().slice(format, current)));
  } catch (error) {
    throw damaged(file, messageOf(error));
  }
}

function migrated(original: Connection, migrations: readonly string[][]): Connection {
  const copy = new Sqlite(original.serialize());
  original.close();
  for (const statement of migrations.flat()) copy.exec(statement);
  return copy;
}

function forReading(connection: Connection): Connection {
  connection.exec("PRAGMA query_only = ON; PRAGMA trusted_schema = OFF");
  return connection;
}
