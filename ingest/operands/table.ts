import type { OperandValueModel } from "../../schema/operand.js";
import { bitCountOf, type Fields, joinedBits, type Reading, type ValueTable } from "./explanation.js";
import { statedDefault } from "./sentence.js";

const ABSENT = /^(?:\[absent\]|\(omitted\)|\[no specifier\])$/;
const UNUSED = /^(?:RESERVED$|SEE )/;
const CALCULATED = /UInt\(|\w:\w|\w[<[]\d/i;

/** `imm5<4:1>`, `(16-UInt(immh:immb))` or `UInt(H :: L)`, in ASL1. */
function cellExpression(cell: string): string {
  if (!/UInt\(/i.test(cell)) return /^\d+$/.test(cell) ? cell : `UInt(${joinedBits(cell)})`;
  return cell
    .replace(/^\((.*)\)$/, "$1")
    .replace(/UInt\(([^()]*)\)/gi, (_, bits: string) => `UInt(${joinedBits(bits)})`)
    .replace(/(?:(?<!\s)\s+)?([-+*])\s*/g, " $1 ");
}

/** `If "Rd" or "Rn" is '11111' (SP) and "option" is '011' then LSL is preferred` */
function preferenceIn(text: string, spelling: string): string | undefined {
  const [, names = "", value, preferred] =
    /If ((?:"\w+"(?: or )?)+) is ('[01]+').*? then (\w+) is preferred/.exec(text) ?? [];
  if (preferred !== spelling) return undefined;
  return [...names.matchAll(/\b\w+(?=")/g)].map(([name]) => `${name} == ${value}`).join(" || ");
}

export function readTable(symbol: string, text: string, table: ValueTable, fields: Fields): Reading | undefined {
  const selector = table.columns.map(joinedBits).join(" :: ");
  const width = bitCountOf(selector, fields);
  if (!table.rows.every(({ bits }) => /^[01x]{1,30}$/.test(bits) && bits.length === width)) return undefined;
  // A lone H is a field among sums, and otherwise a size.
  const calculated = table.rows.some((row) => !UNUSED.test(row.text) && CALCULATED.test(row.text));
  const prefix = /^<([A-Z]+)[a-z]/.exec(symbol)?.[1];
  let preferred: string | undefined;
  const values = table.rows.flatMap(({ bits, text: cell, when }): OperandValueModel[] => {
    if (UNUSED.test(cell)) return [{ bits, reserved: true }];
    if (ABSENT.test(cell)) return [{ bits, text: "", when }];
    if (cell === "[present]") return [{ bits, text: symbol, when }];
    if (/^#uimm\d+$/.test(cell)) return [{ bits, text: "#", expression: `UInt(${selector})`, when }];
    if (calculated) return [{ bits, text: prefix, expression: cellExpression(cell), when }];
    return cell.split("|").map((spelling, _, spellings) => {
      const preference = spellings.length > 1 ? preferenceIn(text, spelling) : undefined;
      if (preference !== undefined && /may be omitted/.test(text)) preferred = spelling;
      return { bits, text: spelling, when: preference ?? when };
    });
  });
  const always = /an? '(\w+)' specifier is always permitted/.exec(text)?.[1];
  if (always !== undefined) values.push({ bits: "x".repeat(width), text: always });
  const absent = values.some((value) => value.text === "") ? "" : undefined;
  return { kind: "table", expression: selector, values, default: absent ?? preferred ?? statedDefault(text) };
}
