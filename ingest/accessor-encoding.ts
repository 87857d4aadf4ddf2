/** AArch32's opc1 has four bits in MRRC and MCRR. */
export const OPERAND_WIDTHS: ReadonlyMap<string, number> = new Map([
  ["op0", 2],
  ["op1", 3],
  ["crn", 4],
  ["crm", 4],
  ["op2", 3],
  ["coproc", 4],
  ["opc1", 4],
  ["opc2", 3],
]);

export interface ArrayElement {
  readonly variable: string;
  readonly index: number;
}

/** The binary digits of an operand such as `0b10:m[4:3]`, with `x` for each that is left open. */
export function operandBits(value: string, element: ArrayElement | undefined): string | undefined {
  let digits = "";
  for (const part of value.replace(/\s/g, "").split(/:(?![^[]*\])/)) {
    const [, name, high, low = high] = /^(\w+)\[(\d{1,2})(?::(\d{1,2}))?\]$/.exec(part) ?? [];
    const width = Number(high) - Number(low) + 1;
    if (/^0b[01x]+$/.test(part)) digits += part.slice(2);
    else if (/^(\d{1,9}|0x[\da-f]{1,8})$/i.test(part)) digits += Number(part).toString(2);
    else if (part === element?.variable) digits += element.index.toString(2);
    else if (name === undefined || width < 1) return undefined;
    else if (name !== element?.variable) digits += "x".repeat(width);
    else digits += ((element.index >>> Number(low)) % 2 ** width).toString(2).padStart(width, "0");
  }
  return digits;
}

export type EncodingColumns = Record<"op0" | "op1" | "crn" | "crm" | "op2" | "coproc", number | undefined> & {
  pattern: string | undefined;
};

export function encodingColumns(
  encoding: Readonly<Record<string, string>>,
  element: ArrayElement | undefined,
): EncodingColumns {
  const operands = new Map(
    Object.entries(encoding).map(([name, value]) => [name.toLowerCase(), operandBits(value, element)]),
  );
  const number = (...names: string[]): number | undefined => {
    const digits = names.map((name) => operands.get(name)).find(Boolean);
    return digits === undefined || digits.includes("x") ? undefined : Number.parseInt(digits, 2);
  };
  const pattern = ["op0", "op1", "crn", "crm", "op2"]
    .map((name) => {
      const width = OPERAND_WIDTHS.get(name) ?? 0;
      return (operands.get(name) ?? "x".repeat(width)).padStart(width, "0").slice(-width);
    })
    .join("");
  return {
    op0: number("op0"),
    op1: number("op1", "opc1"),
    crn: number("crn"),
    crm: number("crm"),
    op2: number("op2", "opc2"),
    coproc: number("coproc"),
    pattern: operands.has("op0") && pattern.includes("x") ? pattern : undefined,
  };
}
