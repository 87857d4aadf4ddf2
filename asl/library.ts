import { cached } from "../support/collections.js";
import { collectTerms, type Term, termText } from "./terms.js";
import type { Block, Declaration } from "./tree.js";
import { visitStatements } from "./walk.js";

/** Declarations by name, from a model or from a database. */
export interface Library {
  declarations(name: string): readonly Declaration[];
  isLabel(name: string): boolean;
}

export function labelsOf(declaration: Declaration): readonly string[] {
  return declaration.kind === "type" && declaration.type?.kind === "enumeration" ? declaration.type.labels : [];
}

export function libraryOf(declarations: Iterable<Declaration>): Library {
  const byName = new Map<string, Declaration[]>();
  const labels = new Set<string>();
  for (const declaration of declarations) {
    cached(byName, declaration.name, () => []).push(declaration);
    for (const label of labelsOf(declaration)) labels.add(label);
  }
  return { declarations: (name) => byName.get(name) ?? [], isLabel: (name) => labels.has(name) };
}

export function bodiesOf(declaration: Declaration): Block[] {
  if (declaration.kind === "global") return declaration.value ? [[{ kind: "return", value: declaration.value }]] : [];
  if (declaration.kind === "type") return [];
  return (declaration.kind === "function" ? [declaration.body] : [declaration.getter, declaration.setter]).filter(
    (body) => body !== undefined,
  );
}

/** What some blocks read, write and call, apart from their own variables and their assertions. */
export function termsOfBlocks(blocks: readonly Block[], variables: Iterable<string> = []): Term[] {
  const locals = new Set(variables);
  const terms = new Map<string, Term>();
  const add = (term: Term): void => {
    if (!locals.has(term.name)) terms.set(termText(term), term);
  };
  for (const block of blocks) {
    visitStatements(block, (statement, expressions) => {
      if (statement.kind === "declare") for (const name of statement.names) locals.add(name);
      if (statement.kind === "for") locals.add(statement.variable);
      if (statement.kind !== "assert") for (const expression of expressions) collectTerms(expression, add);
    });
  }
  return [...terms.values()];
}

export function termsOfDeclaration(declaration: Declaration): Term[] {
  const own =
    declaration.kind === "function" || declaration.kind === "accessor"
      ? [...declaration.parameters, ...declaration.args]
      : [];
  return termsOfBlocks(
    bodiesOf(declaration),
    [...own, ...(declaration.kind === "accessor" ? [declaration.value] : [])].map(({ name }) => name),
  );
}

/** Finds all that a function reads, through the functions that it calls. */
export function reachedTerms(library: Library): (name: string) => readonly Term[] {
  const direct = new Map<string, Term[]>();
  const reached = new Map<string, Term[]>();
  return (start) =>
    cached(reached, start, () => {
      const found = new Map<string, Term>();
      const names = new Set([start]);
      for (const name of names) {
        for (const term of cached(direct, name, () => library.declarations(name).flatMap(termsOfDeclaration))) {
          found.set(termText(term), term);
          if (term.kind === "function" || term.kind === "name") names.add(term.name);
        }
      }
      return [...found.values()];
    });
}
