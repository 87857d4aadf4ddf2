import { type Line, oneSpace } from "./lines.js";
import { beginsWithMnemonic, RULER } from "./pages.js";

/** An encoding as the page prints it. */
export interface VariantDraft {
  /** Such as `32-bit (sf == 0)`. */
  readonly heading: string;
  template: string;
  /** For an alias: the lines from "is equivalent to". */
  readonly alias: string[];
}

export interface ClassDraft {
  readonly heading: string;
  readonly diagram: Line[];
  readonly variants: VariantDraft[];
  readonly decode: Line[];
}

const CAPTION = /^(?:Encoding|Decode for (?:this encoding|all variants of this encoding))$/;
const CODE = /;| = |^(?:if|elsif|else|case|when|otherwise|for|while|constant|integer|boolean|bits|let|var|end)\b|^\/\//;

const isSentence = (text: string): boolean => /[.:]$/.test(text) || text.length > 120 || /^It has encodings/.test(text);

function isTemplate(text: string, mnemonics: readonly string[]): boolean {
  if (!mnemonics.some((mnemonic) => beginsWithMnemonic(text, mnemonic)) || text.includes("\t\t")) return false;
  const operands = text.split("//")[0]?.replace(/<[^<>]*>?/g, "") ?? "";
  return !/[a-z]{3}|[;=]/.test(operands) && !/^\w+ \((?:FEAT|Arm)/.test(text);
}

const isDiagramRow = ({ text }: Line): boolean =>
  !/==|\(FEAT|\(Arm|^Encoding|-bit\b/.test(text) && (/^[\d|(x!]|\t/.test(text) || !/[A-Z][a-z]{3}|[a-z]{7}/.test(text));

/** Divides the top of an instruction page into its prose and its classes. */
export function splitClasses(
  lines: readonly Line[],
  mnemonics: readonly string[],
): { prose: Line[]; classes: ClassDraft[] } {
  const prose: Line[] = [];
  const classes: ClassDraft[] = [];
  let pending: Line[] = [];
  /** The last lines that can be a heading: a name, and lines in brackets. Those before are prose. */
  const takeHeading = (): string => {
    const at = pending.findLastIndex(({ text }) => !/^\(|^Applies when/.test(text));
    const isName = at >= 0 && !isSentence(pending[at]?.text ?? "") && prose.length + at > 0;
    const start = isName ? at : at + 1;
    const heading = pending.slice(start).map(({ text }) => text);
    for (const line of pending.slice(0, start)) prose.push(line);
    pending = [];
    return oneSpace(heading.join(" "));
  };
  const begin = (diagram: Line[]): ClassDraft => {
    classes.push({ heading: takeHeading(), diagram, variants: [], decode: [] });
    return classes.at(-1) as ClassDraft;
  };
  for (const [at, line] of lines.entries()) {
    const { text, fence } = line;
    const current = classes.at(-1);
    const variant = current?.decode.length === 0 && pending.length === 0 ? current.variants.at(-1) : undefined;
    // A class may be named after its mnemonic.
    const isHeading = RULER.test(lines[at + 1]?.text ?? "") && !/[<#]/.test(text) && variant?.alias.length !== 1;
    if (CAPTION.test(text)) continue;
    if (RULER.test(text)) begin([line]);
    else if (
      variant &&
      (text === "is equivalent to" || variant.alias.length === 1 || /^and is .*(preferred|never)/.test(text))
    )
      variant.alias.push(text);
    else if (variant && /^[AT]\d\b/.test(current?.heading ?? "") && isTemplate(text, mnemonics))
      variant.template += `\n${text}`;
    else if (isTemplate(text, mnemonics) && !isHeading) {
      const owner = current?.decode.length === 0 ? current : begin([]);
      owner.variants.push({ heading: takeHeading(), template: text, alias: [] });
    } else if (variant && /[,{]$/.test(variant.template) && /^[<{[#]/.test(text)) variant.template += ` ${text}`;
    else if (current?.variants.length === 0 && pending.length === 0 && !text.includes(";") && isDiagramRow(line))
      current.diagram.push(line);
    else if (
      current &&
      (fence > 0 ||
        (CODE.test(text) && !/^[A-Z][a-z]+ [a-z]+ [a-z]+ /.test(text)) ||
        (current.decode.length > 0 && /^\s/.test(line.spaced)))
    )
      current.decode.push(line);
    else pending.push(line);
  }
  return { prose: [...prose, ...pending], classes };
}
