import { readFileSync } from "node:fs";

/** The queries of docs/sql-recipes.md, each with the values that the page says its result includes. */
const ALL = [
  ...readFileSync("docs/sql-recipes.md", "utf8").matchAll(/^## (.+)\n[^#]*?```sql\n([\s\S]*?)```\n\nIncludes (.+)/gm),
].map(([, title = "", query = "", includes = ""]) => ({
  title,
  query,
  includes: [...includes.matchAll(/`([^`]+)`/g)].map(([, value]) => value),
}));

const needsInstructions = ({ query }: { query: string }) => /\bv_(instructions|encodings|operands)\b/.test(query);
const needsErrata = ({ query }: { query: string }) => /\bv_errat/.test(query);
export const RECIPES = ALL.filter((recipe) => !needsInstructions(recipe) && !needsErrata(recipe));
export const ERRATUM_RECIPES = ALL.filter(needsErrata);
export const INSTRUCTION_RECIPES = ALL.filter(needsInstructions);
