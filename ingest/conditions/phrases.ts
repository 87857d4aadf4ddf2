import { canonical, levelExists, levelIsHighest } from "../../asl/canonical.js";
import { fact, named } from "../../asl/literals.js";
import { not } from "../../asl/logic.js";
import { parseExpression } from "../../asl/parse.js";
import { AslSyntaxError } from "../../asl/tokens.js";
import type { Expression } from "../../asl/tree.js";

const asl = (text: string): Expression => canonical(parseExpression(text));

/** English that has one formal meaning. */
const PHRASES: readonly [RegExp, (...groups: string[]) => Expression][] = [
  [/^(FEAT_\w+)(?: is implemented)?$/, (feature) => named(feature)],
  [/^EL([0-3]) is implemented$/, (level) => levelExists(Number(level))],
  [/^(GICv\d)(?:\.(\d))? is implemented$/, (name, minor) => named(`FEAT_${name}${minor ? `p${minor}` : ""}`)],
  [/^RAS System Architecture (v\d(?:p\d)?) is implemented$/, (version) => named(`FEAT_RASSA${version}`)],
  [/^Secure EL2 is implemented$/, () => named("FEAT_SEL2")],
  [/^From Armv(\d)\.(\d)$/, (major, minor) => named(`v${major}Ap${minor}`)],
  [/^System register access to the trace unit registers is implemented$/, () => named("FEAT_TRC_SR")],
  [/^AArch(32|64) is supported(?: at any Exception level)?$/, (bits) => named(`FEAT_AA${bits}`)],
  [/^EL([0-3]) is capable of using AArch(32|64)$/, (level, bits) => named(`FEAT_AA${bits}EL${level}`)],
  [/^EL([0-3]) can only use AArch64$/, (level) => not(named(`FEAT_AA32EL${level}`))],
  [/^(EL[0-3]) is using AArch(32|64)$/, (level, bits) => asl(`${bits === "64" ? "!" : ""}ELUsingAArch32(${level})`)],
  [/^(EL[0-3]) is the current Exception level$/, (level) => asl(`PSTATE.EL == ${level}`)],
  [/^the highest implemented Exception level is EL([1-3])$/, (level) => levelIsHighest(Number(level))],
  [/^the highest implemented Exception level is using AArch64$/, () => named("FEAT_AA64")],
  [
    /^the implementation only supports execution in AArch(32|64) state$/,
    (bits) => not(named(bits === "32" ? "FEAT_AA64" : "FEAT_AA32")),
  ],
  [/^([a-z]) is (even|odd)$/, (index, parity) => asl(`${index} MOD 2 == ${parity === "odd" ? 1 : 0}`)],
  [/^(EL[0-3]) == (EL[0-3])$/, (left, right) => ({ kind: "boolean", value: left === right })],
];

function affirmed(text: string): string | undefined {
  const positive = text
    .replace(/\b(is|are) not (?=implemented$|supported$)/, "$1 ")
    .replace(/\bdoes not (implement|support|use|record)\b/, "$1s");
  return positive === text ? undefined : positive;
}

/** Pseudocode as register pages write it inside English: either dialect, `0b01` for bits and `DBGBCR<n>_EL1` for an element. */
function pseudocode(text: string): Expression | undefined {
  const source = text
    .replace(/\b0b([01x]+)\b/g, "'$1'")
    .replace(/\b[A-Z]\w*\.(?=[A-Z][\w<>]*\.[A-Za-z[])/g, "")
    .replace(/(?<![.\w])([A-Z]\w*)<([a-z])>(\w*)(?=\.)/g, "$1$3($2)")
    .replace(/\b([A-Z]\w*)\[([^\]]+)\](?=\.)/g, "$1($2)");
  for (const dialect of ["ASL1", "ASL0"] as const) {
    try {
      const expression = parseExpression(source, dialect);
      return expression.kind === "name" || expression.kind === "field" ? undefined : canonical(expression);
    } catch (error) {
      if (!(error instanceof AslSyntaxError)) throw error;
    }
  }
  return undefined;
}

/** The meaning of one clause, unless it is prose. */
export function formalClause(text: string): Expression | undefined {
  for (const [form, meaning] of PHRASES) {
    const match = form.exec(text);
    if (match) return meaning(...match.slice(1));
  }
  const positive = affirmed(text);
  const opposite = positive === undefined ? undefined : formalClause(positive);
  if (opposite) return not(opposite);
  const field = /^([A-Z][\w.<>]*\.\w+) is (0b[01]+|[01])$/.exec(text);
  return field ? pseudocode(`${field[1]} == ${field[2]}`) : pseudocode(text);
}

/** Prose as a fact. "X is not implemented" is the opposite of the fact "X is implemented". */
export function factClause(text: string): Expression {
  const positive = affirmed(text);
  return positive === undefined ? fact(text) : not(fact(positive));
}
