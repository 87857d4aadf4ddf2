import { ArmdbError } from "./errors.js";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && bytes[3] === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && bytes[2] === 0)) return "utf-16be";
  if (first === 0xef) return "utf-8";
  const head = Buffer.from(bytes.subarray(0, 100)).toString("latin1");
  const declared = /^\s*<\?xml[^>]*?encoding=["']([\w-]+)/.exec(head)?.[1]?.toLowerCase();
  return declared === undefined || declared.startsWith("utf") ? "utf-8" : declared;
}

/** Text holds no zero byte, unless its characters are wider than one byte. */
export const isBinary = (bytes: Uint8Array): boolean =>
  !/^utf-(16|32)/.test(encodingOf(bytes)) && bytes.subarray(0, 4096).includes(0);

/**
 * The one place where bytes become text: it honours a byte-order mark or a declared encoding, and unifies line ends.
 * `lenient` turns bad bytes into U+FFFD. It suits a format that is ASCII outside its comments.
 */
export function decodeText(bytes: Uint8Array, file: string, { lenient = false } = {}): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: !lenient }).decode(bytes);
  } catch {
    const replaced = Buffer.from(bytes).toString("utf8");
    const line = replaced.slice(0, Math.max(0, replaced.indexOf("\ufffd"))).split("\n").length;
    throw new ArmdbError(`${file}:${line}: the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`);
  }
  if (!text.includes("\r")) return text;
  // Before a line feed, any number of returns is one line end. Alone, each is its own.
  return text.replace(/\r+\n?/g, (end) => (end.endsWith("\n") ? "\n" : "\n".repeat(end.length)));
}
