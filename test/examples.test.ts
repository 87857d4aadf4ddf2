import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { armdb } from "./support/cli.js";
import { run } from "./support/generated.js";

const example = (name: string, ...args: string[]) =>
  run(".", process.execPath, "--import", "tsx", `examples/${name}`, ...args);

it("generates Go constants", () => {
  const source = example("go-constants.ts", resolve("dist/starter.db"), "SPSR_und", "FPCR");
  expect(source).toContain("\tSPSR_und_DIT_Mask = 0x200000\n\tSPSR_und_DIT_Shift = 21\n");
  expect(source).toContain("\tFPCR_RMode_Shift = 22\n");
});

it("steps a machine", () => {
  expect(example("step.ts")).toBe(
    [
      "0x1000  fcvtl v0.4s, v1.4h",
      "  Z0 = 0xc00000003f800000",
      "0x1004  fcvtl v2.2d, v0.2s",
      "  Z2 = 0xc0000000000000003ff0000000000000\n",
    ].join("\n"),
  );
});

it("finds the controls that trap, for a profile", () => {
  const controls = (features: string) => {
    const input = readFileSync("examples/traps.sql", "utf8");
    const { stdout } = armdb(["sql", "-", "--json", "--features", features], { input });
    return JSON.parse(stdout).map(({ control, accessors }) => `${control} ${accessors}`);
  };
  expect(controls("FEAT_SPE,FEAT_AA64EL2")).toContain("MDCR_EL2.TPMS 2");
  expect(controls("FEAT_SPE,FEAT_AA64EL2")).not.toContain("HDFGRTR_EL2.PMSEVFR_EL1 1");
  expect(controls("FEAT_SPE,FEAT_AA64EL2,FEAT_FGT")).toContain("HDFGRTR_EL2.PMSEVFR_EL1 1");
});
