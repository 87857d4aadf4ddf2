import { isLiteral } from "../../asl/literals.js";
import type { Profile, ProfileParts } from "../../query/profile.js";
import { locateStorage } from "../../query/state.js";
import { ArmdbError } from "../../support/errors.js";
import type { Processor } from "./processor.js";

const AARCH32 = ["FEAT_AA32", "FEAT_AA32EL0", "FEAT_AA32EL1", "FEAT_AA32EL2", "FEAT_AA32EL3"];
const ABOVE_THE_KERNEL = ["FEAT_EL2", "FEAT_EL3", "FEAT_AA64EL2", "FEAT_AA64EL3", "FEAT_SEL2", "FEAT_RME"];
/** Only one algorithm can be the processor's own. */
const OTHER_POINTER_CODES = ["FEAT_PACIMP", "FEAT_PACQARMA3"];

/** The machine runs A64, so it has AArch64 whatever the list says, and AArch32 only where a profile names it. */
export function machineProfile(profile: Profile | undefined, isProcess: boolean): ProfileParts {
  const named = (feature: string): boolean => profile?.parts.features?.get(feature) === true;
  const absent = [
    ...[...AARCH32, ...OTHER_POINTER_CODES].filter((feature) => !named(feature)),
    ...(isProcess ? [...AARCH32, ...ABOVE_THE_KERNEL] : []),
  ];
  const present = [
    "FEAT_AA64",
    "FEAT_AA64EL0",
    "FEAT_AA64EL1",
    ...[2, 3].filter((el) => named(`FEAT_EL${el}`) && !named(`FEAT_AA32EL${el}`)).map((el) => `FEAT_AA64EL${el}`),
  ];
  const features = new Map([
    ...(profile?.parts.features ?? []),
    ...present.map((name) => [name, true] as const),
    ...absent.map((name) => [name, false] as const),
  ]);
  return { ...profile?.parts, features, others: profile?.parts.others ?? true };
}

/** The vector lengths are the machine's own, unless these are set lower. */
const LONGEST_VECTORS = Object.fromEntries(
  [1, 2, 3].flatMap((el) => [
    [`ZCR_EL${el}.LEN`, 15],
    [`SMCR_EL${el}.LEN`, 15],
  ]),
);

/** What an operating system such as Linux enables for a process. */
const PROCESS: Readonly<Record<string, number>> = {
  "CPACR_EL1.FPEN": 3,
  "CPACR_EL1.ZEN": 3,
  "CPACR_EL1.SMEN": 3,
  "SMCR_EL1.FA64": 1,
  "SMCR_EL1.EZT0": 1,
  "SCTLR_EL1.DZE": 1,
  "SCTLR_EL1.UCT": 1,
  "SCTLR_EL1.UCI": 1,
  "SCTLR_EL1.EnTP2": 1,
  "SCTLR_EL1.EnFPM": 1,
  "SCTLR_EL1.MSCEn": 1,
  "SCTLR_EL1.EnALS": 1,
  "SCTLR_EL1.EnAS0": 1,
  "SCTLR_EL1.EnASR": 1,
  "SCTLR_EL1.nTWE": 1,
  "SCTLR_EL1.nTWI": 1,
  "TCR_EL1.TBI0": 1,
  "TCR_EL1.T0SZ": 16,
  "TCR_EL1.T1SZ": 16,
  "CNTKCTL_EL1.EL0VCTEN": 1,
  "DCZID_EL0.BS": 4,
};

export function startingState({ db, file, options }: Processor, el: number | undefined, streaming: boolean): void {
  if (el !== undefined && ![0, 1, 2, 3].includes(el)) throw new ArmdbError("el must be 0, 1, 2 or 3");
  if (el !== undefined && options.profile.has(`FEAT_AA64EL${el}`) === false)
    throw new ArmdbError(`this processor has no EL${el}: add FEAT_AA64EL${el} to its features`);
  file.el = el ?? 0;
  file.save("PSTATE.SP", el ? 1n : 0n);
  for (const name of ["PSTATE.SM", "PSTATE.ZA"]) file.save(name, BigInt(streaming));
  for (const [name, value] of Object.entries<number>({ ...LONGEST_VECTORS, ...(el === undefined ? PROCESS : {}) })) {
    const [register = "", field = ""] = name.split(".");
    const located = locateStorage(db.store, register);
    const place = located && file.knowledge.placed(located, field);
    if (place && !isLiteral(place)) file.set(name, value);
  }
}
