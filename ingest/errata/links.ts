import type { ErratumLink, ErratumModel, ErratumSection } from "../../schema/erratum.js";
import type { ExecutionState } from "../../schema/vocabulary.js";
import { groupBy, unique } from "../../support/collections.js";
import type { Report } from "../report.js";
import { type Passage, passagesOf } from "./passages.js";
import { FIELD, fieldOf, PROCESS_STATE, registerMentions } from "./register-mentions.js";
import { pageOfSection, SECTION, stateOfSection } from "./sections.js";
import type { KnownRegister, Vocabulary } from "./vocabulary.js";

type Role = ErratumLink["role"];

const FEATURE = /\bFEAT([ _])([A-Za-z\d]\w*(?: \d\w*)*)((?: [A-Z][A-Z\d]\w*){0,2})/g;
const FUNCTION = /(?<![\w.])(?:(AArch(?:32|64))[._] ?)?([A-Z][A-Z\d_]*[a-z]\w*)\(\)/g;
/** `NAME, bit [3]`, as the manual heads a field. */
const FIELD_HEADING = new RegExp(String.raw`(?<![\w.])(${FIELD}), bits? ?\[`, "g");
/** Looser forms, which count only where the register is known to have such a field. */
const FIELD_PHRASE = /\b(\w+)'? field\b|\bfield '?(\w+)|\b(\w+)(?=,| and | which | that )/g;
const MNEMONIC = /(?<![\w.<[*-])[A-Z][A-Z\d]+(?![\w*]|\.\w|, bits? ?\[)/g;
/** `CPYFP*`. A shorter stem also fits strangers, as `SET*` does SETF8. */
const FAMILY = /\b([A-Z]{4,})\*/g;
const BEFORE_INSTRUCTION = /^(?:,? (?:and |or )?[A-Z][A-Z\d]+)* instructions?\b/;

class Linker {
  readonly links: ErratumLink[] = [];
  readonly #vocabulary: Vocabulary;
  readonly #report: Report;
  readonly #text: string;

  constructor(text: string, vocabulary: Vocabulary, report: Report) {
    [this.#text, this.#vocabulary, this.#report] = [text, vocabulary, report];
  }

  section(section: ErratumSection): void {
    const [page, register] = [pageOfSection(section), this.#vocabulary.registerOfSection(section)];
    const state = stateOfSection(section.number);
    if (register) this.#register(register, "changed");
    if (page?.kind === "instruction")
      for (const subject of page.mnemonics)
        this.links.push({ kind: "instruction", subject, role: "changed", state, page: page.name });
  }

  passage(passage: Passage): void {
    const { kind, words, sections } = passage;
    const states = unique(sections.map(({ number }) => stateOfSection(number)));
    const state = states.length === 1 ? states[0] : undefined;
    let rest = words
      .replace(SECTION, "§")
      .replace(PROCESS_STATE, "§")
      .replace(/ ?< ?([a-z]) ?>/g, "<$1>")
      // `CNTPCT{SS}_EL0` is two registers.
      .replace(/\b([A-Z]+)\{([A-Z]+)\}([ _]EL\w)/g, "$1$3, $1$2$3");
    rest = rest.replace(FEATURE, (whole, joint: string, name: string, more: string) => {
      this.#feature(whole, joint, name, more);
      return "§";
    });
    if (kind !== "code") this.#functions(rest, kind === "editorial" || /^An equivalent\b/.test(words));
    if (kind !== "code") this.#fieldsOfSections(rest, passage);
    for (const { register, fields, start, end } of registerMentions(rest, this.#vocabulary, state)) {
      this.#register(register, "mentioned");
      for (const field of fields) this.#field(register, field, "mentioned");
      rest = rest.slice(0, start) + "§".repeat(end - start) + rest.slice(end);
    }
    if (kind !== "code") this.#instructions(rest, state);
    if (kind !== "code" && state) this.#families(rest, state, kind === "editorial" ? "changed" : "mentioned");
    if (kind === "editorial" && /\b[A-Z]{2,3}\*|§ to §/.test(rest))
      this.#report.note("of a range of sections or a family of instructions, only those named are linked", words);
  }

  #register({ name, state }: KnownRegister, role: Role): void {
    this.links.push({ kind: "register", subject: name, role, state });
  }

  #field(register: KnownRegister, written: string, role: Role): void {
    const field = fieldOf(register, written);
    if (field) this.links.push({ kind: "field", subject: `${register.name}.${field}`, role, state: register.state });
    else this.#report.note(`${register.name}.${written} is not linked: no field of that name is known`);
  }

  #fieldsOfSections(text: string, { kind, sections }: Passage): void {
    for (const register of sections.flatMap((section) => this.#vocabulary.registerOfSection(section) ?? [])) {
      for (const [, name = ""] of text.matchAll(FIELD_HEADING))
        if (/[A-Z]/.test(name)) this.#field(register, name, "changed");
      if (kind !== "editorial" || !register.fields) continue;
      const names = new Set(register.fields());
      for (const [, before, after, listed] of text.matchAll(FIELD_PHRASE)) {
        const name = before ?? after ?? (listed && listed.length > 1 ? listed : "");
        if (names.has(name)) this.#field(register, name, "changed");
      }
    }
  }

  #feature(written: string, joint: string, name: string, more: string): void {
    // The capitals that follow may be the rest of the name, and a verb may have run into it.
    const words = more.split(" ").slice(1);
    const longer = words.map((_, at) => [name, ...words.slice(0, words.length - at)].join(" "));
    const spellings = [...longer, name, name.replace(/(?<=[A-Z\d])(is|are|and|or)$/, "")];
    const known = spellings.flatMap((spelling) => this.#vocabulary.features.find(`FEAT_${spelling}`))[0];
    const isWhole = /^[A-Zn]\w+$/.test(name) && /[A-Z]\w*[A-Z\d]/.test(name) && (joint === "_" || more === "");
    const subject = known ?? (isWhole ? `FEAT_${spellings.at(-1)}` : undefined);
    if (subject) this.links.push({ kind: "feature", subject, role: "mentioned" });
    else this.#report.note(`${written} is not linked: no feature of that name is known`);
  }

  #functions(text: string, isEditorial: boolean): void {
    const { functions } = this.#vocabulary;
    for (const { 1: prefix, 2: name = "", index } of text.matchAll(FUNCTION)) {
      const written = prefix ? `${prefix}.${name}` : name;
      // The entry's own code may show that the function has no prefix.
      const bare = prefix && this.#text.includes(` ${name}(`) ? functions.find(name)[0] : undefined;
      const role = isEditorial && text[index - 1] !== "'" ? "changed" : "mentioned";
      this.links.push({ kind: "function", subject: functions.find(written)[0] ?? bare ?? written, role });
    }
  }

  #families(text: string, state: ExecutionState, role: Role): void {
    for (const [family, stem = ""] of text.matchAll(FAMILY)) {
      const members = [...this.#vocabulary.mnemonics].filter(([name, own]) => name.startsWith(stem) && own.has(state));
      for (const [subject] of members) this.links.push({ kind: "instruction", subject, role, state });
      if (members.length === 0) this.#report.note(`${family} is not linked: no instruction of that family is known`);
    }
  }

  #instructions(text: string, context: ExecutionState | undefined): void {
    for (const { 0: subject, index } of text.matchAll(MNEMONIC)) {
      const states = [...(this.#vocabulary.mnemonics.get(subject) ?? [])];
      const after = text.slice(index + subject.length, index + 200);
      // Short mnemonics are also English words and the names of fields.
      const isClear = subject.length > 3 || BEFORE_INSTRUCTION.test(after) || /^[-•] \w+( \(.*\))?\.$/.test(text);
      const state = context === "ext" || !context ? (states.length === 1 ? states[0] : undefined) : context;
      if (isClear && (state ? states.includes(state) : states.length > 0))
        this.links.push({ kind: "instruction", subject, role: "mentioned", state });
    }
  }
}

/** What an entry names. Where it changes a thing, its other mentions of that name add nothing. */
export function linksOf({ sections, text = "" }: ErratumModel, vocabulary: Vocabulary, report: Report): ErratumLink[] {
  const linker = new Linker(text, vocabulary, report);
  for (const section of sections) linker.section(section);
  for (const passage of passagesOf(text)) linker.passage(passage);
  return [...groupBy(linker.links, ({ kind, subject }) => `${kind} ${subject}`).values()].flatMap((same) => {
    const changed = same.filter(({ role }) => role === "changed");
    const kept = groupBy(changed.length > 0 ? changed : same, ({ state, page }) => `${state} ${page}`);
    return [...kept.values()].flatMap((group) => group.slice(0, 1));
  });
}
