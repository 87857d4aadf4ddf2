import { expect, it } from "vitest";
import { unitOf } from "../../exec/machine/flow-graph.js";

/** 0 and 1 lead into a loop of 2 to 5, which has an inner loop at 3. 6 follows it, and 7 loops on itself. */
const GRAPH = new Map([[1], [2], [3], [3, 4], [5], [2, 6], [7], [7]].map((next, at) => [BigInt(at), next.map(BigInt)]));

it.each([
  [0, [0, 1]],
  [2, [2, 3, 4, 5]],
  [3, [2, 3, 4, 5]],
  [6, [6]],
  [7, [7]],
  [8, []],
])("compiles %i together with %j", (start, unit) => {
  expect([...unitOf(BigInt(start), GRAPH)].map(Number).sort()).toEqual(unit);
});
