import { describe, expect, it } from "vitest";
import { DECLINED, floatIntrinsics, floatPrimitives } from "../../exec/machine/float-primitives.js";
import { compileAssembler, Machine } from "../../index.js";
import { seeded } from "../support/access.js";
import { fullRelease } from "../support/machine.js";
import { hasShared } from "../support/shared.js";

const SIGN = 0x8000_0000;
/** Zero, the ends of the subnormals and the normals, values around one, infinity, and both kinds of NaN. */
const SPECIAL = [
  0, 1, 0x007fffff, 0x00800000, 0x00800001, 0x01000000, 0x33800000, 0x3f000000, 0x3f7fffff, 0x3f800000, 0x3f800001,
  0x7f7fffff, 0x7f800000, 0x7f800001, 0x7fc00000, 0x7fc12345,
].flatMap((bits) => [bits, bits + SIGN]);

const single = (exponent: number, fraction: number) => (((exponent + 127) << 23) | (fraction & 0x807fffff)) >>> 0;

/** Operands for `a + b`, `a * b` and `a * b + c`. */
function* triples(): Generator<number[]> {
  const next = seeded(20_250_917);
  const within = (low: number, high: number) => low + (next() % (high - low + 1));
  for (const a of SPECIAL)
    for (const b of SPECIAL) for (let n = 0; n < 4; n++) yield [a, b, SPECIAL[within(0, 31)] ?? 0];
  for (let n = 0; n < 1000; n++) {
    const [e, f] = [within(-40, 40), next()];
    yield [next(), next(), next()];
    yield [single(e, f), single(e + within(-30, 30), next()), single(2 * e + within(-30, 30), next())];
    // Cancellation.
    yield [single(e, f), single(e, (f ^ SIGN) + within(-1, 1)), single(2 * e, next())];
    yield [single(e, f), single(0, within(0, 1)), single(e, f ^ SIGN)];
    // Sums and products at, and next to, halfway between two singles.
    yield [single(e, f), single(e - 24, (next() & SIGN) | within(0, 1)), 0];
    yield [single(e, (f & ~0x7ff) | 0x800), single(0, next() & ~0xfff), next() % 2 ? 0 : single(e - 70, next())];
    // (1 + x)(1 - x) is so near to 1 that a double rounds the sum to halfway, though it is not.
    const x = within(1, 200);
    yield [single(e - 24, (next() & SIGN) | x), single(-1, 0x800000 - 2 * x), single(e, f)];
    // Results at the ends of the range.
    yield [single(within(-64, -62), f), single(-63, next()), single(within(-127, -124), next())];
    yield [single(within(-127, -124), f), single(within(-127, -124), next()), 0];
    yield [single(within(63, 64), f), single(63, next()), single(127, next())];
    yield [single(127, f), single(within(102, 127), next()), 0];
  }
}

const halves = () => Array.from({ length: 2 ** 16 }, (_, half) => [half, 0, 0]);

/** Each primitive, an instruction that passes it S1, S2 and S3, and which of those are its arguments. */
const PRIMITIVES: [string, string, number[], () => Iterable<number[]>][] = [
  ["FPAdd", "fadd s0, s1, s2", [0, 1], triples],
  ["FPSub", "fsub s0, s1, s2", [0, 1], triples],
  ["FPMul", "fmul s0, s1, s2", [0, 1], triples],
  ["FPMulAdd", "fmadd s0, s1, s2, s3", [2, 0, 1], triples],
  ["FPConvert", "fcvt s0, h1", [0], halves],
];

it("has a differential test for every primitive", () => {
  const tested = PRIMITIVES.map(([name]) => name).sort();
  expect(Object.keys(floatIntrinsics(0)).sort()).toEqual(tested);
  expect(Object.keys(floatPrimitives(new Int32Array(1), 0)).sort()).toEqual(tested);
});

describe.skipIf(!hasShared)("floating-point primitives against Arm's pseudocode", () => {
  const held = fullRelease();

  function prepared(text: string, primitives: boolean, fpcr: number) {
    const machine = new Machine(held.db, { primitives });
    machine.set("FPCR", fpcr);
    const { source, execute } = machine.compile(compileAssembler(held.db).assemble(text));
    const result = (operands: number[]) => {
      for (const [at, bits] of operands.entries()) machine.set(`S${at + 1}`, bits);
      // With the inexact flag already set, the code takes another way.
      return [0, 0x10]
        .map((flags) => {
          machine.set("FPSR", flags);
          return `${execute().outcome} ${machine.get("V0").toString(16)}, FPSR ${machine.get("FPSR").toString(16)}`;
        })
        .join("; ");
    };
    return { source, result };
  }

  function differences(text: string, fpcr: number, cases: number[][]) {
    const [fast, slow] = [prepared(text, true, fpcr), prepared(text, false, fpcr)];
    return cases.flatMap((operands) => {
      const [got, wanted] = [fast.result(operands), slow.result(operands)];
      const agrees = got === wanted && got.startsWith("ok");
      return agrees
        ? []
        : [`FPCR ${fpcr.toString(16)}, ${operands.map((bits) => bits.toString(16))}: ${got}, not ${wanted}`];
    });
  }

  describe.each(PRIMITIVES)("%s", (name, text, order, operands) => {
    it("gives the same bits and flags", () => {
      const cases = [...operands()];
      const primitive = floatPrimitives(new Int32Array(1), 0)[name];
      const declined = cases.filter((given) => primitive?.(...order.map((at) => given[at] ?? 0)) === DECLINED);
      expect(declined.length).toBeGreaterThan(0);
      expect(declined.length).toBeLessThan(cases.length / 2);
      expect([true, false].map((on) => prepared(text, on, 0).source.includes(`rt.${name}(`))).toEqual([true, false]);
      expect(differences(text, 0, cases).slice(0, 5)).toEqual([]);
    });

    // FIZ, AH, NEP, FZ16, each rounding mode, FZ, DN and AHP.
    it.each([1, 2, 4, 1 << 19, 1 << 22, 2 << 22, 3 << 22, 1 << 24, 1 << 25, 1 << 26])(
      "agrees under FPCR %i",
      (fpcr) => {
        const sample = [...operands()].filter((_, at) => at % (name === "FPConvert" ? 61 : 13) === 0);
        expect(differences(text, fpcr, sample).slice(0, 5)).toEqual([]);
      },
    );
  });
});
