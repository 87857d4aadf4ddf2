import { fstatSync, writeSync } from "node:fs";
import { hex } from "../schema/bits.js";
import { codeOf } from "../support/errors.js";

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Writes at once and in full. A reader that has gone away ends the command quietly, unless the data is only a remark. */
export function write(descriptor: 1 | 2, data: string | Uint8Array, { isResult = true } = {}): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const isClosed = codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
      if (isClosed && !isResult) return;
      if (isClosed) process.exit();
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

/** Text from a source must not be able to drive the terminal. Our own styles use the two markers that are let through. */
function forTerminal(text: string): string {
  if (!/[^ -~\n]/.test(text)) return text;
  const safe = text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
  return safe.replace(/\ue000(\d+)\ue001/g, useColour() ? "\x1b[$1m" : "");
}

export const printLines = (lines: readonly string[]): void => write(1, forTerminal([...lines, ""].join("\n")));
export const print = (...lines: string[]): void => printLines(lines);
/** A build must not stop, nor a failure lose its status, because nobody reads standard error. */
export const say = (message: string, { isResult = false } = {}): void =>
  write(2, `${message.replace(/[^\P{Cc}\n\t]/gu, "\ufffd")}\n`, { isResult });

export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? hex(item) : item), indent);
export const printJson = (value: unknown): void => write(1, `${toJson(value, 2)}\n`);

let terminal: boolean | undefined;

/** A pipe or a file is told apart without Node's streams, which are slow to load. */
function isTerminal(): boolean {
  terminal ??= fstatSync(1).isCharacterDevice() && process.stdout.isTTY === true;
  return terminal;
}

function useColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal() && TERM !== "dumb");
}

const style =
  (code: number) =>
  (text: string): string =>
    text === "" ? "" : `\ue000${code}\ue001${text}\ue0000\ue001`;
export const [bold, dim, yellow, cyan] = [style(1), style(2), style(33), style(36)];
export const visibleLength = (text: string): number => text.replace(/\ue000\d+\ue001/g, "").length;

export function terminalWidth(): number {
  return Math.max(20, Number(process.env.COLUMNS) || (isTerminal() && process.stdout.columns) || 100);
}

/** Fits text to the terminal. `lead` begins the first line, and the others are indented as far. */
export function wrap(text: string, lead = "", hang = visibleLength(lead)): string[] {
  const width = terminalWidth();
  const indent = " ".repeat(Math.min(hang, Math.floor(width / 2)));
  const lines: string[] = [];
  let line = lead;
  let empty = true;
  const flush = (): void => {
    lines.push(line.trimEnd());
    [line, empty] = [indent, true];
  };
  for (const paragraph of text.split("\n")) {
    for (let word of paragraph.split(" ")) {
      if (visibleLength(line) + visibleLength(word) + (empty ? 0 : 1) > width && line.trim() !== "") flush();
      while (visibleLength(line) + word.length > width && !word.includes("\ue000")) {
        const room = Math.max(1, width - visibleLength(line));
        line += word.slice(0, room);
        word = word.slice(room);
        flush();
      }
      line += (empty ? "" : " ") + word;
      empty = false;
    }
    flush();
  }
  return lines;
}

/** Aligns columns. The last one wraps, unless `fit` is false. */
export function columns(rows: readonly (readonly string[])[], indent = "", fit = true): string[] {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, at) => Math.max(most[at] ?? 0, visibleLength(cell))),
    [],
  );
  const limit = fit ? Math.floor(terminalWidth() / 3) : Infinity;
  return rows.flatMap((row) => {
    const lead =
      indent +
      row
        .slice(0, -1)
        .map((cell, at) => cell + " ".repeat(Math.max(0, Math.min(widths[at] ?? 0, limit) - visibleLength(cell)) + 2))
        .join("");
    if (!fit) return [(lead + row.at(-1)).trimEnd()];
    return visibleLength(lead.trimEnd()) > terminalWidth() ? wrap(row.join(" "), indent) : wrap(row.at(-1) ?? "", lead);
  });
}

export const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ["", ...wrap(title).map(bold), ...lines] : [];
export const firstLine = (text: string | undefined): string => text?.split("\n")[0] ?? "";
export const indented = (text: string, indent = "  "): string[] =>
  text.split("\n").map((line) => (indent + line).trimEnd());
