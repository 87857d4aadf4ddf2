import { isDeepStrictEqual } from "node:util";

export interface Answer {
  outcome: string;
  registers?: Record<string, string>;
  memory?: unknown[];
  choices?: { name: string }[];
}

/** A vector on which armdb and QEMU disagree, with the state that it started from. */
export interface Disagreement {
  word: number;
  note: string;
  vl: number;
  registers: Record<string, string>;
  load(address: bigint, bytes: number): bigint;
  expect: Answer;
  got: Answer;
}

type Registers = Record<string, bigint>;

const range = (count: number) => Array.from({ length: count }, (_, at) => at);
const field = ({ word }: Disagreement, lsb: number, width: number) => (word >>> lsb) & (2 ** width - 1);
const before = ({ registers }: Disagreement, name: string) => BigInt(registers[name] ?? 0);
const after = (d: Disagreement, answer: Answer, name: string) => BigInt(answer.registers?.[name] ?? before(d, name));
const general = (d: Disagreement, lsb: number) => before(d, `X${field(d, lsb, 5)}`);
const base = (d: Disagreement) => (field(d, 5, 5) === 31 ? before(d, "SP") : general(d, 5));
const lane = (value: bigint, at: number, size: number) => BigInt.asUintN(size, value >> BigInt(at * size));
const packed = (lanes: bigint[], size: number) =>
  lanes.reduce((value, item, at) => value | (BigInt.asUintN(size, item) << BigInt(at * size)), 0n);
const isActive = (predicate: bigint, at: number, size: number) => lane(predicate, (at * size) / 8, 1) === 1n;

/** Whether an answer leaves these values, and changes nothing else. */
function gives(d: Disagreement, answer: Answer, model: Registers) {
  const names = Object.keys({ ...model, ...answer.registers });
  const agrees = names.every((name) => after(d, answer, name) === (model[name] ?? before(d, name)));
  return answer.outcome === "ok" && agrees && !answer.memory?.length;
}

const onlyArmdbGives = (d: Disagreement, model: Registers) => gives(d, d.got, model) && !gives(d, d.expect, model);
const reports = ({ got }: Disagreement, choice: string) => got.choices?.some(({ name }) => name === choice) ?? false;

/** Each element of a 32-bit tile gains or loses four products of bytes. */
function outerProduct(d: Disagreement): Registers {
  const source = (z: number, p: number, unsignedBit: number) => (at: number) => {
    const byte = lane(before(d, `Z${field(d, z, 5)}`), at, 8);
    if (!isActive(before(d, `P${field(d, p, 3)}`), at, 8)) return 0n;
    return field(d, unsignedBit, 1) ? byte : BigInt.asIntN(8, byte);
  };
  const [left, right, sign] = [source(5, 10, 24), source(16, 13, 21), field(d, 4, 1) ? -1n : 1n];
  return Object.fromEntries(
    range(d.vl / 32).map((row) => {
      const name = `ZA[${4 * row + field(d, 0, 2)}]`;
      const sums = range(d.vl / 32).map((column) =>
        range(4).reduce(
          (sum, k) => sum + sign * left(4 * row + k) * right(4 * column + k),
          lane(before(d, name), column, 32),
        ),
      );
      return [name, packed(sums, 32)];
    }),
  );
}

/** A column of a tile takes the active elements from memory. The others become zero. */
function verticalLoad(d: Disagreement): { rows: Registers; inactive: string[] } {
  const bytes = field(d, 24, 1) ? 16 : 2 ** field(d, 22, 2);
  const [size, count, offsets] = [8 * bytes, d.vl / 8 / bytes, 16 / bytes];
  const [tile, offset] = [Math.floor(field(d, 0, 4) / offsets), field(d, 0, 4) % offsets];
  const column = (Number(lane(before(d, `X${12 + field(d, 13, 2)}`), 0, 32)) + offset) % count;
  const [rows, inactive]: [Registers, string[]] = [{}, []];
  for (const row of range(count)) {
    const [name, active] = [`ZA[${row * bytes + tile}]`, isActive(before(d, `P${field(d, 10, 3)}`), row, size)];
    const lanes = range(count).map((at) => lane(before(d, name), at, size));
    lanes[column] = active ? d.load(base(d) + (general(d, 16) + BigInt(row)) * BigInt(bytes), bytes) : 0n;
    rows[name] = packed(lanes, size);
    if (!active) inactive.push(name);
  }
  return { rows, inactive };
}

/** The contiguous LDFF1 and LDNF1. All their addresses are in memory here, or `load` throws. */
function speculativeLoad(d: Disagreement) {
  const [high, low] = [field(d, 23, 2), field(d, 21, 2)];
  const signed = high > low;
  const [bytes, size] = signed ? [2 ** (3 - high), 8 << (3 - low)] : [2 ** high, 8 << low];
  const count = d.vl / size;
  const first = field(d, 15, 1) ? BigInt.asIntN(4, BigInt(field(d, 16, 4))) * BigInt(count) : general(d, 16);
  const active = range(count).map((at) => isActive(before(d, `P${field(d, 10, 3)}`), at, size));
  const lanes = active.map((on, at) => {
    const data = on ? d.load(base(d) + (first + BigInt(at)) * BigInt(bytes), bytes) : 0n;
    return BigInt.asUintN(size, signed ? BigInt.asIntN(8 * bytes, data) : data);
  });
  const name = `Z${field(d, 0, 5)}`;
  const theirs = range(count).map((at) => lane(after(d, d.expect, name), at, size));
  // From the first false element of FFR, an element may be its data, zero or what it was.
  const open = range(count).find((at) => !isActive(after(d, d.expect, "FFR"), at, size)) ?? count;
  return {
    isArmdbRight: gives(d, d.got, { [name]: packed(lanes, size) }),
    isPermitted: theirs.every(
      (value, at) => value === lanes[at] || (at >= open && [0n, lane(before(d, name), at, size)].includes(value)),
    ),
    startsLate: active.indexOf(true) * size >= 64,
  };
}

const isSpeculativeLoad = (d: Disagreement) => /^ld[nf]f1\w+ .*\[(x\d+|sp)(, (x\d+|#).*)?\]$/.test(d.note);

/** The ways in which a vector can differ from armdb without armdb being wrong. docs/conformance.md lists them. */
export const CAUSES: Readonly<Record<string, (d: Disagreement) => boolean>> = {
  "Integer outer products into 32-bit tiles": (d) =>
    /^(s|u|su|us)mop[as] za\d\.s/.test(d.note) && onlyArmdbGives(d, outerProduct(d)),

  "LDFF1 and LDNF1 that lose data"(d) {
    if (!isSpeculativeLoad(d)) return false;
    const { isArmdbRight, startsLate, isPermitted } = speculativeLoad(d);
    return isArmdbRight && startsLate && !isPermitted;
  },

  "Vertical loads of a ZA slice"(d) {
    if (!/^ld1[bhwdq] \{za\d+v/.test(d.note)) return false;
    const { rows, inactive } = verticalLoad(d);
    const stale = inactive.filter((name) => d.expect.registers?.[name] === undefined);
    const theirs = { ...rows, ...Object.fromEntries(stale.map((name) => [name, before(d, name)])) };
    return onlyArmdbGives(d, rows) && gives(d, d.expect, theirs);
  },

  "WHILERW of addresses less than an element apart"(d) {
    if (!d.note.startsWith("whilerw ")) return false;
    const [bytes, distance] = [2 ** field(d, 22, 2), general(d, 16) - general(d, 5)];
    const allTrue = packed(Array(d.vl / 8 / bytes).fill(1n), bytes);
    const isNear = distance !== 0n && distance / BigInt(bytes) === 0n;
    return isNear && onlyArmdbGives(d, { [`P${field(d, 0, 4)}`]: allTrue, NZCV: 0x8000_0000n });
  },

  "FMMLA of doubles at 128 bits": (d) =>
    /^fmmla z\d+\.d/.test(d.note) && d.vl < 4 * 64 && d.got.outcome === "undefined" && d.expect.outcome === "ok",

  "WRFFR of a value that is not monotonic"(d) {
    const value = before(d, `P${field(d, 5, 4)}`);
    if (!d.note.startsWith("wrffr ") || (value & (value + 1n)) === 0n) return false;
    return reports(d, "UNKNOWN") && gives(d, d.got, { FFR: 0n }) && gives(d, d.expect, { FFR: value });
  },

  "A load that writes back to its own destination"(d) {
    if (!/^ldrs[bh] x\d+, \[x\d+(\], #-?\d+|, #-?\d+\]!)$/.test(d.note) || field(d, 0, 5) !== field(d, 5, 5))
      return false;
    const [name, bytes] = [`X${field(d, 0, 5)}`, 2 ** field(d, 30, 2)];
    const address = base(d) + (field(d, 11, 1) ? BigInt.asIntN(9, BigInt(field(d, 12, 9))) : 0n);
    const loaded = BigInt.asUintN(64, BigInt.asIntN(8 * bytes, d.load(address, bytes)));
    const changesOnlyIt = isDeepStrictEqual(Object.keys(d.expect.registers ?? {}), [name]);
    return reports(d, "Unpredictable_WBOVERLAPLD") && changesOnlyIt && gives(d, d.got, { [name]: loaded });
  },
};
