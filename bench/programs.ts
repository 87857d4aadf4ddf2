import { strictEqual } from "node:assert";
import { shared } from "./inputs.js";
import { armdb, type Figure, output, race } from "./measure.js";

export function programs(database: string): Figure[] {
  return Object.entries({ "integer.elf": 10, "widen.elf": 2 }).map(([name, reach]) => {
    const own = (): string => armdb("--db", database, "run", shared(`programs/${name}`));
    const qemu = (): string => output("qemu-aarch64", "-cpu", "max", shared(`programs/${name}`));
    strictEqual(own(), qemu());
    return { work: `run ${name}`, baseline: "QEMU", times: race(11, own, qemu), reach };
  });
}
