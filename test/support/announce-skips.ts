import { readdirSync } from "node:fs";
import { hasShared } from "./shared.js";

export function setup() {
  if (hasShared) return;
  const suites = readdirSync("test/conformance").filter((name) => name.endsWith(".test.ts"));
  console.log(`../shared is absent, so these conformance suites are skipped: ${suites.join(", ")}`);
}
