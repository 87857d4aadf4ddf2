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

/** The addresses from which control can come back to this one, after leaving it for them. Empty outside any loop. */
function loopOf(address: bigint, graph: FlowGraph, reversed: FlowGraph): Set<bigint> {
  const before = reachable(reversed.get(address) ?? [], reversed, () => true);
  return reachable([address], graph, (each) => before.has(each));
}

/**
 * What to compile together with `start`: the loop that it is in, or else what comes before the next loop.
 * The engine discards optimised code when it reaches a part that has not run yet, so loops are kept apart.
 */
export function unitOf(start: bigint, graph: FlowGraph): Set<bigint> {
  const reversed = new Map([...graph.keys()].map((address) => [address, [] as bigint[]]));
  for (const [address, next] of graph) for (const target of next) reversed.get(target)?.push(address);
  const own = loopOf(start, graph, reversed);
  if (own.size > 0) return own;
  // Every loop has a branch that does not go forward.
  const heads = [...graph].flatMap(([address, next]) => next.filter((target) => target <= address));
  const looping = new Set(heads.flatMap((head) => [...loopOf(head, graph, reversed)]));
  return reachable([start], graph, (address) => !looping.has(address));
}
