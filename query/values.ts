import { ArmdbError } from "../support/errors.js";

/**
 * Reads a number as logs print it. Bare digits are hexadecimal if they hold a letter, begin with a zero, or number
 * exactly 8, 16 or 32; otherwise they are decimal. `0x`, `0b` and `#` (decimal) leave no doubt.
 * @example parseValue("0000000096000045") === parseValue("0x9600_0045")
 */
export function parseValue(text: string): bigint {
  const digits = text
    .trim()
    .replace(/(?<=[\da-f])[_`' ](?=[\da-f])/gi, "")
    .replace(/(?<=^0x[\da-f]+)u?l{0,2}$/i, "");
  if (/^(0x[\da-f]+|0b[01]+)$/i.test(digits)) return BigInt(digits);
  if (/^'[01]+'$/.test(digits)) return BigInt(`0b${digits.slice(1, -1)}`);
  if (/^#\d+$/.test(digits)) return BigInt(digits.slice(1));
  if (!/^[\da-f]+$/i.test(digits) || (/^0b/i.test(digits) && ![8, 16, 32].includes(digits.length))) {
    throw new ArmdbError(`${JSON.stringify(text)} is not a number. Write it as 0x96000045, 0b101 or 37`);
  }
  return BigInt(/[a-f]|^0/i.test(digits) || [8, 16, 32].includes(digits.length) ? `0x${digits}` : digits);
}

/** Reads `NAME=0xVALUE` lines of ID registers. `file` is for error messages. */
export function parseIdRegisters(text: string, file = "the ID registers"): Record<string, bigint> {
  const registers = new Map<string, bigint>();
  for (const [at, whole] of text.split(/\r\n?|\n/).entries()) {
    const line = whole.replace(/(^|\s)(#(?!\d)|\/\/).*/, "").trim();
    if (line === "") continue;
    const fail = (cause: string): never => {
      throw new ArmdbError(`${file}:${at + 1}: ${cause}`);
    };
    const [, name, written] =
      /^(?:export\s+)?(\w+)(?:\s*[=:]\s*|\s+)["']?((?:0x)?[\da-f][\da-f_]*)["']?[,;]?$/i.exec(line) ??
      fail(`expected NAME=0xVALUE, found ${JSON.stringify(line.slice(0, 60))}`);
    const [key, value] = [(name as string).toUpperCase(), parseValue(written as string)];
    if ((registers.get(key) ?? value) !== value) fail(`${key} is given twice, with different values`);
    registers.set(key, value);
  }
  if (registers.size === 0) throw new ArmdbError(`${file}: it holds no NAME=0xVALUE line`);
  return Object.fromEntries(registers);
}
