import { LIMITS } from "../../support/limits.js";

/** Why a parsed document is too deep or too large, if it is. A part that aliases share counts each time it is used. */
export function documentProblem(root: unknown, maxSize: number): string | undefined {
  let size = 0;
  const visit = (node: unknown, depth: number): string | undefined => {
    size += typeof node === "string" ? node.length + 1 : 1;
    if (size > maxSize) return `its aliases expand to more than ${maxSize} characters`;
    if (typeof node !== "object" || node === null) return undefined;
    if (depth >= LIMITS.documentDepth) return `it is nested more than ${LIMITS.documentDepth} deep`;
    for (const [key, value] of Object.entries(node)) {
      if (!Array.isArray(node)) size += key.length;
      const problem = visit(value, depth + 1);
      if (problem) return problem;
    }
    return undefined;
  };
  return visit(root, 0);
}
