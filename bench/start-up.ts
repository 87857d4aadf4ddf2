import { match } from "node:assert";
import { armdb, type Figure, output, race } from "./measure.js";

export function startUp(database: string): Figure[] {
  const decode = (): string => armdb("--db", database, "decode", "ESR_EL1", "0x96000045");
  match(decode(), /DFSC/);
  const times = race(31, decode, () => output(process.execPath, "-e", "0"));
  return [{ work: "decode ESR_EL1, whole process", baseline: "node -e 0", times, reach: 2 }];
}
