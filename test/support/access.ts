import { compileAccess, type Database, type ProfileOptions, RegisterFile, type State } from "../../index.js";

/** Exactly these features, on an AArch64 processor with EL2 and no EL3. */
export const hypervisor = (...features: string[]): ProfileOptions => ({
  features: ["AA64", "AA64EL0", "AA64EL1", "AA64EL2", "E2H0", ...features].map((name) => `FEAT_${name}`),
  exact: true,
});

/** A processor whose registers are zero apart from `state`. */
export function processor(db: Database, options: ProfileOptions, el: number, state: State = {}) {
  const profile = db.profile(options);
  const file = new RegisterFile(db, { profile, state: { ...state, "PSTATE.EL": el } });
  return {
    file,
    decide: (access: string) => compileAccess(db, access, { profile }).decide(file),
    perform: (access: string, value?: bigint) => compileAccess(db, access, { profile }).perform(file, value),
  };
}

/** A repeatable source of 32-bit numbers. */
export function seeded(seed: number) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}
