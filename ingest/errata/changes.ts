import type { ErratumChange } from "../../schema/erratum.js";
import type { Report } from "../report.js";
import { dedented } from "./markup.js";
import { type Passage, REMOVED, REPLACED } from "./passages.js";

/** What the editor says, and the text quoted after it. */
interface Step {
  readonly lead: Passage;
  readonly quoted: Passage[];
}

const INTRODUCES_OLD = /\b(that|which)( currently)? reads?( as)?:$/;
/** In `the bit for 'A' is corrected to 'B'`, A is a place and not the old text. */
const INLINE =
  /(?<!\b(?:for|in|of) )'([^']+)' (?:is|are) (?:replaced (?:by|with)|(?:corrected|changed|renamed) to(?: read)?):? '([^']+)'/g;

function stepsOf(passages: readonly Passage[]): Step[] {
  const steps: Step[] = [];
  for (const passage of passages) {
    if (passage.kind === "editorial") steps.push({ lead: passage, quoted: [] });
    else steps.at(-1)?.quoted.push(passage);
  }
  return steps;
}

const quotedText = (step: Step | undefined): string | undefined =>
  dedented(step?.quoted.flatMap(({ lines }) => lines) ?? []) || undefined;

const sectionOf = ({ sections }: Passage): string | undefined =>
  sections.length === 1 ? sections[0]?.number : undefined;

/** The change that one sentence announces and the text after it completes. */
function announced(step: Step): ErratumChange | undefined {
  const { words } = step.lead;
  const [section, text] = [sectionOf(step.lead), quotedText(step)];
  if (!words.endsWith(":") || INTRODUCES_OLD.test(words) || /\bfollowing (sub-?)?(sections|locations):$/.test(words))
    return undefined;
  if (/\bto read( as)?:$|\b(is|are) replaced (by|with)( the following( \w+)?)?:$/.test(words))
    return { action: "replace", section, new: text };
  const verb = [...words.matchAll(/\b(?:is|are) (added|inserted|deleted|removed)\b/g)].at(-1)?.[1];
  if (verb === undefined) return undefined;
  return /added|inserted/.test(verb) ? { action: "add", section, new: text } : { action: "remove", section, old: text };
}

function inlineChanges(passage: Passage): ErratumChange[] {
  const section = sectionOf(passage);
  return [...passage.words.matchAll(INLINE)].map(([, old, text]) => ({ action: "replace", section, old, new: text }));
}

/** The old and new text that an entry gives. */
export function changesOf(passages: readonly Passage[], report: Report): ErratumChange[] {
  const steps = stepsOf(passages);
  const changes: ErratumChange[] = [];
  const lost = (which: string, { lead }: Step): void =>
    report.warning(`the ${which} text of a change is missing from the document`, lead.words);
  let waiting: Step[] = [];
  for (const [at, step] of steps.entries()) {
    const { lead, quoted } = step;
    const [before, after] = [steps[at - 1], steps[at + 1]];
    if (REPLACED.test(lead.words) && !REMOVED.test(lead.words)) {
      const [old, text] = [quotedText(before), quotedText(step)];
      if (!old || !text) lost(old ? "new" : text ? "old" : "old and new", before ?? step);
      changes.push({ action: "replace", section: sectionOf(lead), old, new: text });
    } else if (REMOVED.test(lead.words)) {
      for (const gone of waiting.length > 0 || !before ? waiting : [before])
        changes.push({ action: "remove", section: sectionOf(gone.lead), old: quotedText(gone) });
    } else if (!after || !(REPLACED.test(after.lead.words) || REMOVED.test(after.lead.words))) {
      const change = announced(step);
      if (change?.old || change?.new) changes.push(change);
      // A list of sections may stand where the text would.
      else if (change && !/^[-•◦*] /.test(after?.lead.words ?? ""))
        lost(change.action === "remove" ? "old" : "new", step);
    }
    changes.push(...[lead, ...quoted].filter(({ kind }) => kind !== "code").flatMap(inlineChanges));
    const continues = /^and\b/i.test(lead.words);
    waiting = INTRODUCES_OLD.test(lead.words) ? [...(continues ? waiting : []), step] : [];
  }
  return changes;
}
