import { type Condition, type Layout, parseCondition } from "../../query/index.js";
import { hex, Namespace, word } from "../text.js";

/** A word for one test in a condition. A lower rank makes a better name. */
interface Mark {
  readonly text: string;
  readonly rank: number;
}

const patternText = (pattern: string): string =>
  pattern.length > 4 && !pattern.includes("x") ? hex(BigInt(`0b${pattern}`)) : pattern;

function marksOf(condition: Condition, negated = false): Mark[] {
  const mark = (text: string, rank: number): Mark => ({
    text: word(negated ? `NOT_${text}` : text),
    rank: negated ? rank + 0.5 : rank,
  });
  switch (condition.kind) {
    case "all":
    case "any":
      return condition.parts.flatMap((part) => marksOf(part, negated));
    case "not":
      return marksOf(condition.part, !negated);
    case "field":
      return condition.patterns.map((pattern) => mark(`${condition.field}_${patternText(pattern)}`, 0));
    case "fact":
      // A word with a capital or a digit, such as AArch32, tells more than another.
      return condition.text.split(/\s+/).map((each) => mark(each, /[A-Z\d]/.test(each) ? 1 : 4));
    case "function":
      return [mark(condition.name, 2)];
    case "feature":
      return [mark(condition.name.replace(/^FEAT_/, ""), 3)];
    case "other":
      return [];
  }
}

/** The fewest marks that set a layout apart from the others, in the order of its condition. */
function telling(own: readonly Mark[], others: readonly (readonly Mark[])[]): Mark[] {
  const chosen = new Set<Mark>();
  for (let alike = others; alike.length > 0; ) {
    const rivals = alike;
    const sharing = ({ text }: Mark): typeof others => rivals.filter((marks) => marks.some((m) => m.text === text));
    const [best] = own.toSorted((a, b) => sharing(a).length - sharing(b).length || a.rank - b.rank);
    if (!best || sharing(best).length === alike.length) break;
    chosen.add(best);
    alike = sharing(best);
  }
  return own.filter((mark) => chosen.has(mark));
}

/** Names sibling layouts by their conditions, which every form of a release has: `D128_1`, `NOT_ELIsInHost`. */
export function layoutNames(siblings: readonly Layout[]): string[] {
  const marks = siblings.map(({ stated, condition }) =>
    marksOf(parseCondition(stated ?? (siblings.length === 2 ? condition : undefined))),
  );
  const names = new Namespace();
  return marks.map((own, at) => {
    const found = telling(own, siblings.length > 1 ? marks.toSpliced(at, 1) : [[]]);
    const fallback = siblings[at]?.stated === undefined ? "OTHERWISE" : `LAYOUT${at + 1}`;
    return names.claim(found.map(({ text }) => text).join("_") || fallback);
  });
}
