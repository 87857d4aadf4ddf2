import { type Model, modelSchema } from "../../schema/model.js";
import type { FieldModel, LayoutModel } from "../../schema/register.js";

/**
 * Takes away what copying adds to a file: no-break spaces, a Markdown fence around the whole, and JSON's `//` lines.
 * Every line keeps its number.
 */
export function withoutCopyMarks(text: string): string {
  const plain = text.replace(/[\u00a0\u2007\u202f]/g, " ");
  const isFenced = /^```\w*[ \t]*\n/.test(plain.trimStart()) && plain.trimEnd().endsWith("\n```");
  const bare = isFenced
    ? plain
        .trimEnd()
        .slice(0, -3)
        .replace(/```\w*/, "")
    : plain;
  const uncommented = bare.replace(/^[ \t]*\/\/.*/gm, "");
  return uncommented.trimStart().startsWith("{") ? uncommented : bare;
}

/** The one value that a text can mean where the schema wants a number, a boolean or a keyword. */
function meant(text: string, keywords: readonly unknown[]): unknown {
  const word = text.trim().toLowerCase();
  const keyword = keywords.find((known) => String(known).toLowerCase() === word);
  if (keyword !== undefined) return keyword;
  if (word === "true" || word === "false") return word === "true";
  return /^(-?(0|[1-9]\d{0,14})|0x[\da-f]{1,12})$/.test(word) ? Number(word) : text;
}

/** Mends quoted numbers and keywords in another letter case. */
export function respell(document: unknown): void {
  for (const issue of modelSchema.safeParse(document).error?.issues ?? []) {
    if (!["invalid_type", "invalid_value", "invalid_union"].includes(issue.code)) continue;
    type Holder = Record<PropertyKey, unknown> | undefined;
    const holder = issue.path.slice(0, -1).reduce<Holder>((outer, step) => outer?.[step] as Holder, document as Holder);
    const key = issue.path.at(-1) ?? "";
    const written = holder?.[key];
    if (!holder || typeof written !== "string") continue;
    holder[key] = meant(written, issue.code === "invalid_value" ? issue.values : []);
  }
}

const OPERAND_ORDER = ["coproc", "op0", "op1", "opc1", "CRn", "CRm", "op2", "opc2"];

/** A mapping has no order, so the operands take the one that instructions give them. Others follow. */
function inOperandOrder(encoding: Readonly<Record<string, string>>): Record<string, string> {
  const operands = Object.entries(encoding).map(([name, value]) => {
    const at = OPERAND_ORDER.findIndex((known) => known.toLowerCase() === name.toLowerCase());
    return { name: OPERAND_ORDER[at] ?? name, value, at: at < 0 ? OPERAND_ORDER.length : at };
  });
  return Object.fromEntries(operands.sort((a, b) => a.at - b.at).map(({ name, value }) => [name, value]));
}

const ACCESS_SHORTHAND = /^(r[ow]|w[oi]|ra[zo]|res[01]|w1[cs]|unknown|\/)+$/i;

const fieldsIn = (layouts: readonly LayoutModel[]): FieldModel[] =>
  layouts.flatMap(({ fields }) => fields.flatMap((field) => [field, ...fieldsIn(field.layouts)]));

/** Words that the schema leaves open and that queries compare exactly. Arm's own, such as `MSRbanked`, mix their case. */
export function unifySpellings({ registers }: Model): void {
  const capitals = (word: string): string => (/^.[^A-Z]*$/.test(word) ? word.toUpperCase() : word);
  for (const { accessors, layouts } of registers) {
    for (const accessor of accessors) {
      accessor.instruction = capitals(accessor.instruction);
      accessor.encoding = inOperandOrder(accessor.encoding);
    }
    for (const field of fieldsIn(layouts)) {
      for (const access of field.access)
        if (ACCESS_SHORTHAND.test(access.type)) access.type = access.type.toUpperCase();
      for (const reset of field.resets)
        reset.type = ["Warm", "Cold"].find((type) => type.toLowerCase() === reset.type.toLowerCase()) ?? reset.type;
    }
  }
}
