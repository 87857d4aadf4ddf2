import { expect, it } from "vitest";
import { armdb, armdbJson } from "../support/cli.js";

it("takes a negative value as its two's complement", () => {
  // 0xc000 is -2.0 in half precision.
  expect(armdbJson(["exec", "fcvtl v0.4s, v1.4h", "--set", "H1=-0x4000"]).registers).toEqual({ Z0: "0xc0000000" });
  expect(armdb(["exec", "fcvtl v0.4s, v1.4h", "--set", "H1=-40000"]).stderr).toContain(
    "-40000 does not fit in the 16 bits of H1",
  );
});
