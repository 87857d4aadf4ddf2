import type { ExecutionState } from "../../schema/vocabulary.js";
import { unique } from "../../support/collections.js";
import { blurred, type KnownRegister, type Vocabulary } from "./vocabulary.js";

export interface RegisterMention {
  readonly register: KnownRegister;
  /** As they are written. */
  readonly fields: readonly string[];
  readonly start: number;
  readonly end: number;
}

const WORD = String.raw`[A-Z](?:\w|<[a-z]>)*`;
export const FIELD = String.raw`[A-Za-z](?:\w|<[a-z]>)*(?:\[\d+(?::\d+)?\])?`;
const START = /(?<![\w.>}])[A-Z]{2}/g;
const WORDS = new RegExp(`${WORD}(?: ${WORD}){0,3}`, "y");
const SELECTION = new RegExp(String.raw`(\[[a-z]\w*\])?(?:\.(?:(${FIELD})|[{<]([\w ,]+)[}>]))?`, "y");
/** PSTATE has fields, which share names with registers, but it is no register. */
export const PROCESS_STATE = /\bPSTATE\. ?(?:\w+|[{<][\w ,]+[}>])/g;

function matchAt(form: RegExp, text: string, at: number): RegExpExecArray | null {
  form.lastIndex = at;
  return form.exec(text);
}

/** The field that is meant, or nothing if the register lacks it or the spelling is in doubt. */
export function fieldOf({ fields }: KnownRegister, written: string): string | undefined {
  const whole = written.replace(/\[.*/, "");
  if (!fields) return /\dl|\bTO/.test(whole) ? undefined : /^[A-Z]\[/.test(written) ? written : whole;
  const names = unique(fields());
  const only = (found: readonly string[]): string | undefined => (found.length === 1 ? found[0] : undefined);
  return (
    [written, whole].find((name) => names.includes(name)) ??
    only(names.filter((name) => blurred(name) === blurred(whole))) ??
    (names.some((name) => name.startsWith(`${whole}[`)) ? whole : undefined)
  );
}

function registersNamed(
  written: string,
  rest: string,
  vocabulary: Vocabulary,
  state: ExecutionState | undefined,
): KnownRegister[] {
  if (/[ _]ELx$/.test(written))
    return [0, 1, 2, 3].flatMap((level) => vocabulary.register(written.replace(/x$/, String(level)), state) ?? []);
  const hasField = /^(\[\w+\])?\.[A-Z{<]/.test(rest);
  // Pseudocode indexes an array at the end of its name.
  const name = /^\[[a-z]/.test(rest) ? written.replace(/[ _]EL\w+$|$/, "<n>$&") : written;
  const known = vocabulary.register(name, state) ?? vocabulary.register(written, state);
  // A short word may be a field or a term that only shares a register's name.
  const isPlainWord = /^[A-Z]{1,3}$/.test(written) || /^( (flags?|bits?|fields?|events?)\b|, bits? ?\[)/.test(rest);
  // In a section on AArch64, "the ACTLR registers" are not the one of AArch32.
  if (known && state && known.state && known.state !== state && /^ registers\b/.test(rest)) return [];
  if (known) return hasField || !isPlainWord || /[ _]/.test(written) ? [known] : [];
  const isClear = /^[A-Z][A-Z\d_]{2,}(<n>)?(?<!O)([ _]EL[0-3O])?$/.test(name) && !/^\.\w+\.[A-Z]/.test(rest);
  const repaired = name.replace(" ", "_").replace(/_ELO$/, "_EL0");
  return hasField && isClear && name.length > 3 ? [{ name: repaired, state: undefined }] : [];
}

/** The registers that a sentence names, each with the fields that it selects. */
export function registerMentions(
  text: string,
  vocabulary: Vocabulary,
  state: ExecutionState | undefined,
): RegisterMention[] {
  const mentions: RegisterMention[] = [];
  for (const { index: start } of text.matchAll(START)) {
    if (start < (mentions.at(-1)?.end ?? 0)) continue;
    const words = matchAt(WORDS, text, start)?.[0].split(" ") ?? [];
    for (let count = words.length; count > 0; count--) {
      // `HCR EL2` is never the register HCR.
      if (/^EL[\dOx]/.test(words[count] ?? "")) continue;
      const written = words.slice(0, count).join(" ");
      const after = start + written.length;
      const registers = registersNamed(written, text.slice(after, after + 40), vocabulary, state);
      const [selection = "", , field, list] = matchAt(SELECTION, text, after) ?? [];
      const fields = field ? [field] : (list?.split(",").map((name) => name.trim()) ?? []);
      mentions.push(...registers.map((register) => ({ register, fields, start, end: after + selection.length })));
      if (registers.length > 0) break;
    }
  }
  return mentions;
}
