import { compileDecoder, type Database, type Encoding, FlatMemory, Machine } from "../../index.js";

const BASE = 0x1000_0000n;

export function seededWords(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state ^ (state >>> 15) ^ (state << 7)) >>> 0;
  };
}

/** Words that decode as this encoding. */
function* validWords(db: Database, encoding: Encoding, decoder = compileDecoder(db)) {
  const next = seededWords(encoding.value);
  const fixed = encoding.mask | encoding.shouldBe.mask;
  for (let tries = 0; tries < 2000; tries++) {
    const word = ((next() & ~fixed) | encoding.value | encoding.shouldBe.value) >>> 0;
    if (decoder.encodingOf(word) === encoding) yield word;
  }
}

/** Memory that is everywhere, so that any address serves. */
const everywhere = () => {
  const page = new FlatMemory().map(0n, 4096).map((_, at) => at * 37);
  return {
    read: (address: bigint, into: Uint8Array) =>
      Boolean(into.set(page.subarray(Number(address & 2047n)).subarray(0, into.length)) ?? true),
    write: () => true,
  };
};

function prepared(db: Database, options: object) {
  const machine = new Machine(db, { vl: 256, memory: everywhere(), ...options });
  const next = seededWords(1);
  const random = (words: number) =>
    Array.from({ length: words }, next).reduce((value, word) => (value << 32n) | BigInt(word), 0n);
  for (let n = 0; n < 31; n++) machine.set(`X${n}`, 64n);
  for (let n = 0; n < 32; n++) machine.set(`Z${n}`, random(8));
  for (let n = 0; n < 16; n++) machine.set(`P${n}`, random(1));
  machine.set("SP", BASE);
  machine.set("FPMR", 0n);
  return { machine, start: machine.snapshot() };
}

/**
 * Executes each A64 encoding on valid words: as a process, then in streaming mode, then at EL3, until one completes.
 * `completes` is an outcome of ok. `raises` is an exception on every try, which for some instructions is their job.
 */
export function executeEveryEncoding(db: Database) {
  const decoder = compileDecoder(db);
  const machines = [{}, { streaming: true }, { el: 3 }].map((options) => prepared(db, options));
  return db
    .encodings("A64")
    .filter(({ alias }) => !alias)
    .map((encoding) => {
      let tries = 0;
      let last = { name: encoding.name, word: 0, result: "no valid word", detail: "", compiled: false };
      for (const word of validWords(db, encoding, decoder)) {
        for (const { machine, start } of machines) {
          machine.restore(start);
          const { source, execute } = machine.compile(word);
          const result = execute();
          const compiled = source.includes("function instruction");
          const kind =
            result.outcome === "ok" ? "completes" : result.outcome === "unsupported" ? "unsupported" : "raises";
          last = {
            name: encoding.name,
            word,
            result: kind,
            detail: "missing" in result ? result.missing : compiled ? result.outcome : source,
            compiled,
          };
          if (kind !== "raises") return last;
        }
        if (++tries === 3) break;
      }
      return last;
    });
}
