import { readSync } from "node:fs";
import { parseValue } from "../query/values.js";
import { ArmdbError, codeOf, messageOf } from "../support/errors.js";
import { toJson, write } from "./output.js";

export type Request = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is Request =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The lines of standard input, as many as have arrived at a time. */
function* arrivals(): Generator<string[]> {
  const [chunk, pause, decoder] = [Buffer.alloc(1 << 16), new Int32Array(new SharedArrayBuffer(4)), new TextDecoder()];
  let rest = "";
  for (let size = -1; size !== 0; ) {
    try {
      size = readSync(0, chunk);
    } catch (error) {
      if (codeOf(error) === "EOF") break;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 1);
      continue;
    }
    const lines = decoder.decode(chunk.subarray(0, size), { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
  yield [rest];
}

/**
 * Answers each request with one line. `setters` take the lines that replace a part of the base, which get no answer:
 * if one fails, the requests that would have started from it get its error.
 */
export function serveBatch(
  setters: Readonly<Record<string, (value: unknown) => void>>,
  answer: (request: Request) => unknown,
): void {
  const broken = new Map<string, string>();
  const serve = (line: string): unknown => {
    const request: unknown = JSON.parse(line);
    if (!isObject(request)) throw new ArmdbError("a request must be a JSON object");
    const parts = Object.entries(setters).filter(([key]) => key in request);
    for (const [key, set] of parts) {
      try {
        broken.delete(key);
        set(request[key]);
      } catch (error) {
        broken.set(key, `the last ${key} line is wrong: ${messageOf(error)}`);
      }
    }
    if (parts.length > 0 && !("word" in request || "access" in request)) return undefined;
    for (const problem of broken.values()) throw new ArmdbError(problem);
    return answer(request);
  };
  for (const lines of arrivals()) {
    let answers = "";
    for (const line of lines.filter((candidate) => candidate.trim() !== "")) {
      try {
        const result = serve(line);
        if (result !== undefined) answers += `${toJson(result)}\n`;
      } catch (error) {
        answers += `${toJson({ outcome: "error", message: messageOf(error) })}\n`;
      }
    }
    write(1, answers);
  }
}

export function numberIn(value: unknown, what: string): bigint {
  if (typeof value === "string") return parseValue(value);
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return BigInt(value);
  throw new ArmdbError(`${what} must be a string such as "0x4000"`);
}
