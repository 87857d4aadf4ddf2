import {
  Column,
  getTableColumns,
  getTableName,
  getViewName,
  getViewSelectedFields,
  is,
  isTable,
  isView,
} from "drizzle-orm";
import * as schema from "../db/tables/index.js";

function members(columns: Record<string, unknown>): string {
  const lines = Object.entries(columns).flatMap(([name, column]) => {
    if (!is(column, Column)) return [];
    const type = column.enumValues?.map((value) => JSON.stringify(value)).join(" | ") ?? column.dataType;
    return [`    ${name}: ${type}${column.notNull ? "" : " | null"};\n`];
  });
  return lines.join("");
}

function columnTypes(columns: Record<string, Column>): string {
  return Object.entries(columns)
    .map(([name, column]) => {
      const type = `${column.enumValues?.join("|") ?? column.dataType}${column.notNull ? "" : "?"}`;
      return `    ${name}: "${type}",\n`;
    })
    .join("");
}

/** The rows as plain types, so that programs that use armdb need not install drizzle to compile. */
export function rowTypes(): Record<string, string> {
  const all: unknown[] = Object.values(schema);
  const tables = all
    .filter(isTable)
    .map((table) => `  ${getTableName(table)}: {\n${members(getTableColumns(table))}  };\n`);
  const views = all
    .filter(isView)
    .map((view) => `  ${getViewName(view)}: {\n${members(getViewSelectedFields(view))}  };\n`);
  const file = (name: string, rows: string[]): string =>
    `// Generated from db/tables by \`npm run schema\`.\nexport interface ${name} {\n${rows.join("")}}\n`;
  const columns = all
    .filter(isTable)
    .map((table) => `  ${getTableName(table)}: {\n${columnTypes(getTableColumns(table))}  },\n`);
  return {
    "db/table-rows.ts": file("Tables", tables),
    "db/view-rows.ts": file("Views", views),
    "db/column-types.ts": `// Generated from db/tables by \`npm run schema\`. A type that ends in ? allows NULL.
export const COLUMN_TYPES: Readonly<Record<string, Readonly<Record<string, string>>>> = {\n${columns.join("")}};\n`,
  };
}
