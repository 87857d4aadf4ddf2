import { describe, expect, test } from "vitest";
import { open } from "../../index.js";
import { executeEveryEncoding } from "../support/every-encoding.js";
import { databaseOf, hasShared } from "../support/shared.js";

describe.skipIf(!hasShared)("every A64 encoding of 2025-09", () => {
  test("runs on a valid word without being unsupported", async () => {
    const results = executeEveryEncoding(open(await databaseOf("a64_2025", "sysreg2025")));
    const count = (result: string) => results.filter((each) => each.result === result).length;
    const evaluated = results.filter(({ compiled }) => !compiled).length;
    console.log(`${count("completes")} complete, ${count("raises")} raise an exception, ${evaluated} are evaluated`);
    expect(results).toHaveLength(4331);
    expect(results.filter(({ result }) => result !== "completes" && result !== "raises")).toEqual([]);
    expect(count("completes")).toBeGreaterThanOrEqual(4190);
    expect(evaluated).toBeLessThanOrEqual(18);
  });
});
