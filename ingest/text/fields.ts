import { maskOf, printRanges, rangesOf, widthOf } from "../../schema/bits.js";
import type { FieldInput, ResetInput } from "../../schema/register.js";
import { RESERVED_KINDS, type ReservedKind } from "../../schema/vocabulary.js";
import { englishCondition } from "../conditions/english.js";
import { fieldElement } from "../field-elements.js";
import type { Report } from "../report.js";
import type { Link } from "../sublayout-links.js";
import type { Damage } from "./damage.js";
import type { FieldHeading } from "./headings.js";
import { type Line, oneSpace, proseOfLines, reportRepair } from "./lines.js";
import { readValueTables } from "./values.js";

/** One alternative for some bits. */
export interface FieldDraft {
  readonly heading: FieldHeading;
  readonly condition: string | undefined;
  readonly body: Line[];
  /** It only carries a condition to the headings that follow. */
  readonly isHolder?: boolean;
}

const kindNamed = (word: string): ReservedKind | undefined =>
  RESERVED_KINDS.find(
    (kind) =>
      kind ===
      word
        .toUpperCase()
        .replace("RESO", "RES0")
        .replace(/RES[LI]/, "RES1"),
  );

const RESERVED = /^Reserved, ([\w/]+)\.?$/;

function statedKind(line: Line | undefined, report: Report): ReservedKind | undefined {
  const [text, word = ""] = RESERVED.exec(line?.text ?? "") ?? [];
  const kind = kindNamed(word);
  if (kind && kind !== word.toUpperCase()) reportRepair(report, `"${word}" is read as ${kind}`, text);
  return kind;
}

/** The diagram settles a lost kind if it draws as many reserved ranges as there are, all of one kind. */
function drawnKind(drafts: readonly FieldDraft[], diagram: readonly Line[]): ReservedKind | undefined {
  const drawn = diagram.flatMap(({ text }) => text.match(/RES[01OIl]|RA[ZO](?:\/WI)?|UNKNOWN/g) ?? []).map(kindNamed);
  const ranges = drafts.filter(({ heading, condition }) => heading.name === undefined && condition === undefined);
  return drawn.length === ranges.length && new Set(drawn).size === 1 ? drawn[0] : undefined;
}

function resetValue(text: string, width: number, report: Report): Pick<ResetInput, "kind" | "value"> {
  if (/^an? (architecturally )?unknown value$/i.test(text)) return { kind: "unknown" };
  if (/^an implementation defined value$/i.test(text)) return { kind: "implementation-defined" };
  const number = text.replace(/^'([01]+)'$/, "0b$1");
  if (/^(0b[01]+|0x[\da-fA-F]+|\d)$/.test(number) && BigInt(number) >> BigInt(width) === 0n)
    return { kind: "constant", value: number };
  const field = /^the value (?:in|of) (\w+\.\w+)$/.exec(text)?.[1];
  if (field !== undefined) return { kind: "field", value: field };
  report.warning("a reset value is not understood, and is kept as text", text);
  return { kind: "text", value: text };
}

/** Takes the sentences on resets and on access, and leaves the rest. */
function readBehaviour(
  body: readonly Line[],
  width: number,
  report: Report,
): Pick<FieldInput, "resets" | "access"> & { rest: Line[] } {
  const resets: ResetInput[] = [];
  const access: NonNullable<FieldInput["access"]> = [];
  let [type, isAnnounced] = ["Any", false];
  const rest = body.filter((line) => {
    const text = oneSpace(line.text).replace(/^- /, "").replace(/\.$/, "");
    const [lead = "", onReset] = /^On an? ([\w -]{1,40}?) reset(?:, |:$)/.exec(text) ?? [];
    const sentence = text.slice(lead.length);
    const [, condition, value] = /^(?:([Ww]hen .*|[Oo]therwise), t|[Tt])his field resets to (.+)$/.exec(sentence) ?? [];
    const [, accessWhen, accessType] =
      /^(?:(When .*|Otherwise), a|A)ccess to this field is ([\w/ ]{1,40})$/.exec(text) ?? [];
    if (/^The reset behaviou?r of this field is:$/.test(text)) isAnnounced = true;
    else if (onReset !== undefined && sentence === "") type = onReset;
    else if (value !== undefined)
      resets.push({
        type: onReset ?? type,
        ...resetValue(value, width, report),
        when: englishCondition(condition, report),
      });
    else if (accessType !== undefined)
      access.push({
        type: accessType.toUpperCase().replace(" OR ", " or "),
        when: englishCondition(accessWhen, report),
      });
    else return !/^Accessing this field has the following behaviou?r:$/.test(text);
    return false;
  });
  if (isAnnounced && resets.length === 0) report.warning("the page text has lost the field's reset value");
  return { resets, access, rest };
}

export interface ReadField {
  /** Several, for an array. */
  readonly fields: FieldInput[];
  readonly links: Link[];
}

function readField(draft: FieldDraft, base: number, drawn: ReservedKind | undefined, damage: Damage): ReadField {
  const { heading, condition, body } = draft;
  const ranges = heading.ranges.map(({ msb, lsb }) => ({ msb: msb + base, lsb: lsb + base }));
  const bits = printRanges(heading.array ? rangesOf(maskOf(ranges)) : ranges);
  const report = heading.name ? damage.report.about(`${damage.report.subject}.${heading.name}`) : damage.report;
  // Bits without a name may have a remark before their kind.
  const opening = (heading.name === undefined && body.find(({ text }) => RESERVED.test(text))) || body[0];
  const others = body.filter((line) => line !== opening);
  const stated = statedKind(opening, report);
  const stray = others.find(({ text }) => RESERVED.test(text));
  if (stray && condition !== undefined) damage.add(`a heading after that of bits ${bits} is missing`, stray.original);
  const isLost = body.length === 0 && (heading.name === undefined || condition === "Otherwise:");
  let reserved = condition !== undefined || heading.name === undefined ? stated : undefined;
  if (isLost && drawn && condition === undefined) {
    reportRepair(report, `the text of bits ${bits} is lost, and the diagram shows that they are ${drawn}`);
    reserved = drawn;
  } else if (isLost || (!stated && heading.name === undefined && /^Reserved, \S+$/.test(body[0]?.text ?? ""))) {
    report.warning(
      `the page text has lost how bits ${bits} are reserved, so they are taken as UNKNOWN`,
      body[0]?.original,
    );
    reserved = "UNKNOWN";
  }
  // Older pages leave some fields without a name, and head them with their bits.
  const name = reserved ? undefined : (heading.name ?? `Bits[${bits}]`);
  const width = widthOf(heading.array ? ranges.slice(0, 1) : ranges);
  const { links, rest, ...listed } = readValueTables(reserved && stated ? others : body, name ?? "", width, report);
  const { rest: prose, ...behaviour } = readBehaviour(rest, width, report);
  const field = {
    name,
    reserved,
    bits,
    when: englishCondition(condition, report),
    description: proseOfLines(prose),
    ...listed,
    ...behaviour,
  };
  const { array } = heading;
  if (!array || reserved) return { fields: [field], links };
  return {
    fields: array.indexes.map((index, at) =>
      fieldElement(field, array.variable, index, printRanges(ranges.slice(at, at + 1))),
    ),
    links,
  };
}

/** The fields of a layout whose bit 0 lies at `base`. */
export function readFields(
  drafts: readonly FieldDraft[],
  base: number,
  diagram: readonly Line[],
  damage: Damage,
): ReadField[] {
  const drawn = drawnKind(drafts, diagram);
  return drafts.map((draft) => readField(draft, base, drawn, damage));
}
