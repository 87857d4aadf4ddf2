import { span, unique } from "../../support/collections.js";

const NUMBER = /(?<=^|[\s,#[:])([-+]?)(0x[\da-f]+|0b[01]+|\d+(?:\.\d*)?(?:e[-+]?\d+)?)(?=$|[\s,\]:])/g;
const REGISTER_NAMES: Readonly<Record<string, string>> = { fp: "x29", lr: "x30" };

/** No page says which operations take no register: those on everything (VMALLE1, IALLU), GIC CDEOI and all of BRB. */
export const TAKES_NO_REGISTER = /^(?:\w+ \w*(?:all|eoi)|brb )\w*/;

function decimal(_: string, sign: string, digits: string): string {
  const magnitude = /^0[xb]|^\d+$/.test(digits) ? BigInt(digits) : Number(digits);
  return `${sign === "-" ? "-" : ""}${magnitude}`;
}

/** One spelling for text from a template and from a user: numbers in decimal, and neither spaces nor `#`. */
export const plainText = (text: string): string => text.replace(NUMBER, decimal).replace(/[\s#]/g, "");

/** Whether taking the spaces and `#` out would join what the writer kept apart, as in `#1 2`, `x 0` or `#x0`. */
export const hasStraySeparator = (operands: string): boolean =>
  /(?:\d|\b[a-z]{1,2})(?:\s+#?|#)\w|#(?!\s*[-+\d])/.test(operands);

/** A list of consecutive registers, both as a range and one by one. A template has only one of the two. */
function listSpellings(list: string): string[] {
  const items = list.split(/[,-]/).map((item) => /^([vzp])(\d{1,2})((?:\.\w+)?)$/.exec(item));
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last || items.length < 2) return [list];
  const [, prefix, start, suffix] = first;
  const modulus = prefix === "p" ? 16 : 32;
  const count = (Number(last[2]) - Number(start) + 2 * modulus) % modulus;
  const names = span(0, count).map((step) => `${prefix}${(Number(start) + step) % modulus}${suffix}`);
  const spellings = [names.join(","), `${names[0]}-${names.at(-1)}`];
  return spellings.includes(list) && count > 0 && count < 4 ? unique([list, ...spellings]) : [list];
}

const MOST_LISTS = 4;

/** The texts that mean the same as these operands, as written first. */
export function spellingsOf(mnemonic: string, operands: string): string[] {
  const plain = plainText(operands.replace(/\b(?:fp|lr)\b/g, (name) => REGISTER_NAMES[name] ?? name));
  // A template may demand a register that the operation does not use.
  if (TAKES_NO_REGISTER.exec(`${mnemonic} ${plain}`)?.[0].endsWith(` ${plain}`)) return [plain, `${plain},xzr`];
  const parts = plain.split(/(?<=\{)([^{}]*)(?=\})/, 2 * MOST_LISTS + 2);
  if (parts.length > 2 * MOST_LISTS + 1) return [plain];
  const texts = parts.reduce(
    (starts, part, at) => starts.flatMap((start) => (at % 2 ? listSpellings(part) : [part]).map((end) => start + end)),
    [""],
  );
  // A last immediate may have its shift folded in: #4096 for #1, LSL #12.
  const [, before, last] = /^(.*,)(-?\d+)$/.exec(plain) ?? [];
  const value = BigInt(last ?? 0);
  const shifts = [8n, 12n].filter((shift) => value !== 0n && value % (1n << shift) === 0n);
  return [...texts, ...shifts.map((shift) => `${before}${value >> shift},lsl${shift}`)];
}
