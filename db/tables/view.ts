import { sql } from "drizzle-orm";
import { integer, sqliteView, text } from "drizzle-orm/sqlite-core";

const BUILDERS = { text, integer };
type ColumnType = `${keyof typeof BUILDERS}${"" | "?"}`;

/** A view, from its columns' types (`?` allows NULL) and its query. */
export function view(name: string, columns: Record<string, ColumnType>, query: string) {
  const built = Object.entries(columns).map(([column, type]) => {
    const builder = type.startsWith("text") ? BUILDERS.text() : BUILDERS.integer();
    return [column, type.endsWith("?") ? builder : builder.notNull()] as const;
  });
  return sqliteView(name, Object.fromEntries(built)).as(sql.raw(query.trim()));
}
