import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { ArmdbError, codeOf, messageOf } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";

export interface Transfer {
  readonly maxBytes: number;
  /** How long the server may stay silent. */
  readonly stallSeconds: number;
  readonly onBytes?: ((received: number, total: number | undefined) => void) | undefined;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

const NETWORK_ERRORS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the server refused the connection",
  ECONNRESET: "the connection was cut",
  ENOTFOUND: "the server's name is not known",
  EAI_AGAIN: "the server's name could not be looked up",
};

export const isWebAddress = (url: URL): boolean => url.protocol === "https:" || url.protocol === "http:";

export function redirectTarget(from: URL, location: string | undefined): URL {
  const target = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!target || !isWebAddress(target)) throw new ArmdbError("the server redirects to no HTTP address");
  if (from.protocol === "https:" && target.protocol === "http:")
    throw new ArmdbError("the server redirects from HTTPS to plain HTTP");
  return target;
}

/** Not `fetch`, which undoes a Content-Encoding and so changes the bytes that a checksum covers. */
function request(url: URL, { stallSeconds }: Transfer): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const get = url.protocol === "https:" ? httpsGet : httpGet;
    const headers = { "user-agent": "armdb", accept: "*/*", "accept-encoding": "identity" };
    let response: IncomingMessage | undefined;
    const sent = get(url, { headers, agent: false, timeout: stallSeconds * 1000 }, (answer) => {
      response = answer;
      resolve(answer);
    });
    sent.on("error", reject);
    sent.on("timeout", () =>
      (response ?? sent).destroy(new ArmdbError(`the server sent nothing for ${stallSeconds} seconds`)),
    );
  });
}

async function readBody(response: IncomingMessage, { maxBytes, onBytes }: Transfer): Promise<Buffer> {
  const total = Number(response.headers["content-length"]) || undefined;
  const tooLarge = new ArmdbError(`the file is larger than ${maxBytes} bytes`);
  if ((total ?? 0) > maxBytes) throw tooLarge;
  const chunks: Buffer[] = [];
  let received = 0;
  try {
    for await (const chunk of response as AsyncIterable<Buffer>) {
      received += chunk.length;
      if (received > maxBytes) throw tooLarge;
      chunks.push(chunk);
      onBytes?.(received, total);
    }
  } catch (error) {
    if (codeOf(error) !== "ECONNRESET") throw error;
    throw new ArmdbError(`the connection was cut after ${received}${total ? ` of ${total}` : ""} bytes`);
  }
  return Buffer.concat(chunks);
}

async function follow(start: URL, transfer: Transfer): Promise<Buffer> {
  let url = start;
  for (let redirects = 0; redirects <= LIMITS.redirects; redirects++) {
    const response = await request(url, transfer);
    try {
      const { statusCode = 0, statusMessage, headers } = response;
      if (statusCode === 200) return await readBody(response, transfer);
      if (!REDIRECTS.has(statusCode)) throw new ArmdbError(`the server answered ${statusCode} ${statusMessage}`.trim());
      url = redirectTarget(url, headers.location);
    } finally {
      response.destroy();
    }
  }
  throw new ArmdbError(`the server redirects more than ${LIMITS.redirects} times, perhaps in a loop`);
}

/** The bytes at an address, exactly as sent. An error gives only the cause. */
export async function fetchBytes(url: URL, transfer: Transfer): Promise<Buffer> {
  try {
    return await follow(url, transfer);
  } catch (error) {
    if (error instanceof ArmdbError) throw error;
    throw new ArmdbError(NETWORK_ERRORS[codeOf(error)] ?? (messageOf(error).trim() || codeOf(error)));
  }
}
