import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../support/package-file.js";

/** "ARMD", in the file header's application id. */
export const APPLICATION_ID = 0x41524d44;

/** The file header's user version. A file of format N has had the first N migrations applied. */
export const FORMAT_VERSION = 1;

/** drizzle-kit cannot describe a virtual table, so this one is made beside the migrations. */
export const SEARCH_TABLE =
  "CREATE VIRTUAL TABLE search USING fts5(name, text, kind UNINDEXED, state UNINDEXED, tokenize = 'porter unicode61')";

/** The statements of each migration, oldest first. */
export function readMigrations(): string[][] {
  const folder = packageFile("db", "migrations");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".sql"))
    .sort()
    .map((file) =>
      readFileSync(`${folder}/${file}`, "utf8")
        .split("--> statement-breakpoint")
        .map((statement) => statement.trim()),
    );
}
