import { deepStrictEqual } from "node:assert";
import { compileAccess, compileRegister, type Database, open, RegisterFile } from "armdb";
import { type Figure, race } from "./measure.js";

const [VALUES, PASSES] = [1024, 500];

function seededWords(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state;
  };
}

/** Each side makes one pass over the same inputs, and leaves its answers in the array that it is given. */
function compare<Answer>(
  work: string,
  reach: number,
  own: (out: Answer[]) => void,
  byHand: (out: Answer[]) => void,
): Figure {
  const answers: [Answer[], Answer[]] = [new Array(VALUES), new Array(VALUES)];
  const repeated = (pass: typeof own, out: Answer[]) => (): void => {
    for (let count = 0; count < PASSES; count++) pass(out);
  };
  const [a, b] = race(21, repeated(own, answers[0]), repeated(byHand, answers[1]));
  deepStrictEqual(answers[0], answers[1]);
  return { work, baseline: "by hand", times: [a / VALUES / PASSES, b / VALUES / PASSES], reach };
}

function fields(db: Database): Figure[] {
  const next = seededWords();
  const values = Array.from({ length: VALUES }, () => (BigInt(next()) << 32n) | BigInt(next()));
  const classes = values.map(() => BigInt(next() >>> 26));
  const field = compileRegister(db, "ESR_EL1").field("EC");
  return [
    compare<bigint>(
      "field get",
      1.5,
      (out) => {
        for (let at = 0; at < VALUES; at++) out[at] = field.get(values[at] as bigint);
      },
      (out) => {
        for (let at = 0; at < VALUES; at++) out[at] = ((values[at] as bigint) >> 26n) & 0x3fn;
      },
    ),
    compare<bigint>(
      "field set",
      1.5,
      (out) => {
        for (let at = 0; at < VALUES; at++) out[at] = field.set(values[at] as bigint, classes[at] as bigint);
      },
      (out) => {
        for (let at = 0; at < VALUES; at++)
          out[at] = ((values[at] as bigint) & 0xffffffff03ffffffn) | ((classes[at] as bigint) << 26n);
      },
    ),
  ];
}

/** The 32-bit halves that the rule reads, as an emulator would hold them. */
type Controls = Readonly<Record<"el" | "scr" | "mdcr2" | "mdcr3" | "hdfgrtr" | "hcrHigh", number>>;

/** MRS PMSEVFR_EL1 on a running processor with EL2, EL3, FEAT_SPE, FEAT_FGT and FEAT_NV2. */
function readOfPmsevfr({ el, scr, mdcr2, mdcr3, hdfgrtr, hcrHigh }: Controls): string {
  if (el === 0) return "undefined";
  const hasEL2 = el === 1 && (scr & 1) !== 0;
  if (hasEL2 && scr & (1 << 27) && hdfgrtr & (1 << 27)) return "trap";
  if (hasEL2 && mdcr2 & (1 << 14)) return "trap";
  if (el < 3 && (!(mdcr3 & (1 << 12)) || ((mdcr3 >>> 13) & 1) !== (scr & 1))) return "trap";
  return hasEL2 && (hcrHigh & 0x2400) === 0x2400 ? "memory" : "register";
}

function decision(db: Database): Figure {
  const profile = db.profile({
    features: ["FEAT_AA64", "FEAT_AA64EL2", "FEAT_AA64EL3", "FEAT_SPE", "FEAT_FGT", "FEAT_NV", "FEAT_NV2"],
  });
  const next = seededWords();
  const seldom = (bit: number): number => (next() >>> 29 === 0 ? 1 << bit : 0);
  const states = Array.from(
    { length: 16 },
    (): Controls => ({
      el: 1,
      scr: 1 | (1 << 27),
      mdcr2: seldom(14),
      mdcr3: 0x3000 ^ seldom(12),
      hdfgrtr: seldom(27),
      hcrHigh: 0x2400 * (next() >>> 31),
    }),
  );
  const files = states.map(({ el, scr, mdcr2, mdcr3, hdfgrtr, hcrHigh }) => {
    const state = {
      SCR_EL3: scr,
      MDCR_EL2: mdcr2,
      MDCR_EL3: mdcr3,
      HDFGRTR_EL2: hdfgrtr,
      HCR_EL2: BigInt(hcrHigh) << 32n,
    };
    return new RegisterFile(db, { profile, state: { ...state, "PSTATE.EL": el } });
  });
  const access = compileAccess(db, "MRS PMSEVFR_EL1", { profile });
  return compare<string>(
    "an access decision",
    3,
    (out) => {
      for (let at = 0; at < VALUES; at++) out[at] = access.decide(files[at & 15] as RegisterFile).outcome;
    },
    (out) => {
      for (let at = 0; at < VALUES; at++) out[at] = readOfPmsevfr(states[at & 15] as Controls);
    },
  );
}

export function accessors(database: string): Figure[] {
  const db = open(database);
  return [...fields(db), decision(db)];
}
