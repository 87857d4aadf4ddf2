import { reachedTerms, termsOfBlocks } from "../../asl/library.js";
import { parseStatements } from "../../asl/parse.js";
import { type Term, termsOf } from "../../asl/terms.js";
import type { Accessor, Database } from "../../index.js";
import { conditionTree, storedLibrary } from "../../query/pseudocode.js";
import { locateArray } from "../../query/registers.js";
import { locateStorage } from "../../query/state.js";

/** What rules are written in: general registers, NV2 memory, endings, and choices left to the implementation. */
const VOCABULARY =
  /^(X|R|NVMem|NVMem128|Split|Halt|ImpDefBool|Unpredictable|ConstrainUnpredictable\w*|AArch64_ImpDefSys\w+)$/;

/** The functions without a body that an accessor reaches, also through the bodies of others. */
export function missingHelpers(db: Database) {
  const library = storedLibrary(db.store);
  const reached = reachedTerms(library);
  const isMissing = ({ kind, name }: Term) =>
    kind === "function" &&
    !VOCABULARY.test(name) &&
    library.declarations(name).length === 0 &&
    locateStorage(db.store, name)?.row.kind !== "register" &&
    !locateArray(db.store, name.replace(/_N?S$/, ""));
  const among = (terms: Term[]) => {
    const all = terms.flatMap((term) => (term.kind === "function" ? [term, ...reached(term.name)] : []));
    return [...new Set(all.filter(isMissing).map(({ name }) => name))];
  };
  return (accessor: Accessor) => {
    const rules = db.accessRules(accessor);
    return {
      guards: among(rules.flatMap(({ condition }) => termsOf(conditionTree(db.store, condition)))),
      actions: among(termsOfBlocks(rules.map(({ action }) => parseStatements(action ?? "")))),
    };
  };
}
