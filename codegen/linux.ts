import type { ReservedMasks } from "../exec/index.js";
import type { BitRange } from "../query/index.js";
import { fieldNotes, registerNotes } from "./notes.js";
import type { Plan, PlannedField, PlannedRegister } from "./plan/types.js";
import { bitsText, comments, grouped, Namespace, ones, partsOf } from "./text.js";

const PREAMBLE = [
  "A block has one layout of 64 bits, so a register may take several:",
  "NAME has the fields that never move, NAME_<layout> those of one layout, NAME_ALT those that share bits with",
  "another, and NAME_HI bits 127:64. BITS_<msb>_<lsb> is no field: it stands for bits that the block does not describe.",
];

/** A field, or a part of one that is split or that crosses bit 64. */
interface Piece extends BitRange {
  readonly name: string;
  readonly field: PlannedField;
  readonly isWhole: boolean;
}

const comment = (texts: readonly (string | undefined)[]): string[] => comments(texts, "# ");

function piecesOf(field: PlannedField): Piece[] {
  const halves = field.ranges.flatMap(({ msb, lsb }) =>
    msb > 63 && lsb < 64
      ? [
          { msb, lsb: 64 },
          { msb: 63, lsb },
        ]
      : [{ msb, lsb }],
  );
  const isWhole = halves.length === 1;
  return partsOf(halves).map(({ msb, lsb, width, below }) => ({
    msb,
    lsb,
    field,
    isWhole,
    name: isWhole ? field.ownId : `${field.ownId}_${below + width - 1}_${below}`,
  }));
}

function pieceLines({ name, field, isWhole, ...range }: Piece, base: number, names: Namespace): string[] {
  const bits = bitsText([{ msb: range.msb - base, lsb: range.lsb - base }]);
  const notes = comment([
    ...fieldNotes(field),
    isWhole ? undefined : `Part of ${field.ownId}, which is at bits ${bitsText(field.ranges)}.`,
  ]);
  const stem = names.claim(name, (each) => [each, `${each}_MASK`, `${each}_SHIFT`, `${each}_WIDTH`]);
  if (!isWhole || field.values.length === 0) return [...notes, `Field\t${bits}\t${stem}`];
  const values = field.values.flatMap(({ id, value, description }) => [
    ...comment([description]),
    `\t0b${value.toString(2).padStart(field.field.width, "0")}\t${names.claim(`${stem}_${id}`).slice(stem.length + 1)}`,
  ]);
  return [...notes, `Enum\t${bits}\t${stem}`, ...values, "EndEnum"];
}

/** Every bit of one half, from the top, as the kernel's checker demands. */
function blockLines(pieces: readonly Piece[], masks: ReservedMasks, base: number): string[] {
  const kinds = Object.entries({ Res0: masks.res0, Res1: masks.res1, Raz: masks.raz });
  const kindAt = (bit: number): string | undefined => kinds.find(([, mask]) => (mask >> BigInt(bit)) & 1n)?.[0];
  const starts = new Map(pieces.map((piece) => [piece.msb, piece]));
  const [lines, names] = [[] as string[], new Namespace(["RES0", "RES1", "UNKN"])];
  for (let msb = base + 63, lsb = msb; msb >= base; msb = --lsb) {
    const [piece, kind] = [starts.get(msb), kindAt(msb)];
    if (piece) {
      lines.push(...pieceLines(piece, base, names));
      lsb = piece.lsb;
      continue;
    }
    while (lsb > base && !starts.has(lsb - 1) && kindAt(lsb - 1) === kind) lsb--;
    const bits = bitsText([{ msb: msb - base, lsb: lsb - base }]);
    lines.push(kind ? `${kind}\t${bits}` : `Field\t${bits}\tBITS_${msb - base}_${lsb - base}`);
  }
  return lines;
}

interface Block {
  readonly suffix: string;
  readonly lines: readonly string[];
}

/** Shares fields out among as few blocks as hold them without overlap. */
function blocksOf(fields: readonly PlannedField[], masks: ReservedMasks, width: number): Block[] {
  const all = fields.flatMap(piecesOf);
  return (width > 64 ? [0, 64] : [0]).flatMap((base) => {
    const shares = [{ used: 0n, pieces: [] as Piece[] }];
    for (const piece of all.filter(({ lsb }) => lsb >= base && lsb < base + 64)) {
      const mask = ones(piece.msb - piece.lsb + 1) << BigInt(piece.lsb);
      const share = shares.find(({ used }) => (used & mask) === 0n) ?? { used: 0n, pieces: [] };
      if (!shares.includes(share)) shares.push(share);
      share.used |= mask;
      share.pieces.push(piece);
    }
    const hasAnything = base === 0 || all.some(({ msb }) => msb > 63) || (masks.res0 | masks.res1) >> 64n !== 0n;
    return (hasAnything ? shares : []).map(({ pieces }, at) => ({
      suffix: `${base ? "_HI" : ""}${at > 0 ? `_ALT${at > 1 ? at : ""}` : ""}`,
      lines: blockLines(pieces, masks, base),
    }));
  });
}

function registerLines(register: PlannedRegister, names: Namespace): string[] {
  const { id, layouts, fields, masks, width } = register;
  const nested = (field: PlannedField): boolean => {
    const holders = layouts.filter((layout) => layout.fields.includes(field));
    return (
      holders.length > 0 &&
      holders.every(({ isNested }) => isNested) &&
      fields.some(
        (outer) => outer !== field && outer.field.layouts.length > 0 && (field.field.mask & ~outer.field.mask) === 0n,
      )
    );
  };
  const inLayout = new Set(layouts.flatMap((layout) => layout.fields));
  const [main, ...extra] = blocksOf(
    fields.filter((field) => !nested(field) && !(field.moves && inLayout.has(field))),
    masks,
    width,
  ) as [Block];
  const shared = (name: string, { suffix, lines }: Block): string[] => [
    `SysregFields\t${names.claim(name + suffix)}`,
    ...lines,
    "EndSysregFields",
    "",
  ];
  const accessors = grouped(register.accessors, (each) => each.id).flatMap(([first]) =>
    first.accessor.op0 === undefined ? [] : [first],
  );
  const name = names.claim(id);
  const own = accessors.find((each) => each.id === id);
  const sysreg = (
    title: string,
    { accessor: { op0, op1, crn, crm, op2 } }: (typeof accessors)[number],
    body: readonly string[],
  ): string[] => [["Sysreg", title, op0, op1, crn, crm, op2].join("\t"), ...body, "EndSysreg", ""];
  return [
    ...comment([
      ...registerNotes(register),
      register.register.state === "AArch64" ? undefined : "The format has no way to give its encoding or address.",
    ]),
    ...(own ? sysreg(name, own, main.lines) : [`SysregFields\t${name}`, ...main.lines, "EndSysregFields", ""]),
    ...accessors.flatMap((each) => (each === own ? [] : sysreg(names.claim(each.id), each, [`Fields\t${name}`]))),
    ...extra.flatMap((block) => shared(name, block)),
    ...layouts.flatMap((layout) => [
      ...comment([layout.description, layout.condition && `When ${layout.condition}.`]),
      ...blocksOf(layout.fields, layout.masks, width).flatMap((block) => shared(`${name}_${layout.id}`, block)),
    ]),
  ];
}

/** Blocks in the format of the kernel's arch/arm64/tools/sysreg. */
export function linuxSysreg({ banner, registers, encodings }: Plan): string {
  const names = new Namespace();
  const unexpressed =
    encodings.length > 0 ? "The format has no instruction encodings, so they are left out." : undefined;
  const head = comment([...banner, ...PREAMBLE, unexpressed]);
  return [...head, "", ...registers.flatMap((register) => registerLines(register, names))].join("\n");
}
