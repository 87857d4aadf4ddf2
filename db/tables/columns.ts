import { type AnySQLiteColumn, index, integer } from "drizzle-orm/sqlite-core";

export const id = () => integer().primaryKey();
export const flag = () => integer().notNull();
export const position = () => integer().notNull();
export const optionalReference = (target: () => AnySQLiteColumn) => integer().references(target);
export const reference = (target: () => AnySQLiteColumn) => optionalReference(target).notNull();

export function indexOn(name: string, first: AnySQLiteColumn, ...others: AnySQLiteColumn[]) {
  return index(name).on(first, ...others);
}
