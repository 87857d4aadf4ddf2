/** For each address, those that may be executed next. */
export type FlowGraph = ReadonlyMap<bigint, readonly bigint[]>;

function reachable(from: Iterable<bigint>, graph: FlowGraph, passes: (address: bigint) => boolean): Set<bigint> {
  const [seen, found] = [new Set(from), new Set<bigint>()];
  for (const address of seen) {
    if (!graph.has(address) || !passes(address)) continue;
    found.add(address);
    for (const next of graph.get(address) ?? []) seen.add(next);
  }
  return found;
}

/**
 * What to compile together with `start`: the loop that it is in, or else what comes before the next loop.
 * The engine discards optimised code when it reaches a part that has not run yet, so loops are kept apart.
 */
export function unitOf(start: bigint, graph: FlowGraph): Set<bigint> {
  const after = (address: bigint): Set<bigint> => reachable(graph.get(address) ?? [], graph, () => true);
  const inLoop = after(start).has(start);
  return reachable([start], graph, (address) => (inLoop ? after(address).has(start) : !after(address).has(address)));
}
