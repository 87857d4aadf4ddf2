import { uniqueBy } from "../support/collections.js";
import { canonicalCall, isFeatureName, levelOf } from "./canonical.js";
import { STANDARD_FUNCTIONS } from "./fold.js";
import type { Expression } from "./tree.js";
import { visit } from "./walk.js";

/** Something that an expression reads. A `name` is a constant, a variable, a whole register or a field of its own register. */
export type Term = Readonly<{ kind: "feature" | "field" | "fact" | "function" | "name"; name: string; field?: string }>;

export const termText = ({ kind, name, field }: Term): string =>
  kind === "function" ? `${name}()` : field ? `${name}.${field}` : name;

export function collectTerms(expression: Expression, add: (term: Term) => void): void {
  visit(expression, (node) => {
    if (node.kind === "string") add({ kind: "fact", name: node.value });
    else if (node.kind === "name") {
      if (levelOf(node) === undefined) add({ kind: isFeatureName(node.name) ? "feature" : "name", name: node.name });
    } else if (node.kind === "call") {
      const spelled = canonicalCall(node);
      if (spelled) collectTerms(spelled, add);
      else if (!STANDARD_FUNCTIONS.has(node.name)) add({ kind: "function", name: node.name });
      if (!spelled)
        for (const argument of [...(node.parameters ?? []), ...node.args])
          if (argument.kind !== "string") collectTerms(argument, add);
      return false;
    } else if (
      (node.kind === "field" || node.kind === "fields") &&
      (node.target.kind === "name" || node.target.kind === "call")
    ) {
      for (const field of node.kind === "field" ? [node.name] : node.names)
        add({ kind: "field", name: node.target.name, field });
      if (node.target.kind === "call") for (const argument of node.target.args) collectTerms(argument, add);
      return false;
    }
    return true;
  });
}

export function termsOf(expression: Expression): Term[] {
  const terms: Term[] = [];
  collectTerms(expression, (term) => terms.push(term));
  return uniqueBy(terms, termText);
}
