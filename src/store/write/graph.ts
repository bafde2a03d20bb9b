/** For each node, the nodes that it leads to. */
export type Graph = Map<string, string[]>;

/** Drops every node from which no cycle can be reached. What is left is empty for a graph without cycles. */
export function withoutDeadEnds(graph: Graph): Graph {
  const predecessors: Graph = new Map();
  const waysOut = new Map<string, number>();
  for (const [node, successors] of graph) {
    waysOut.set(node, successors.length);
    for (const successor of successors) {
      if (!predecessors.has(successor)) predecessors.set(successor, []);
      predecessors.get(successor)?.push(node);
    }
  }
  const deadEnds = new Set([...graph.keys(), ...predecessors.keys()].filter((node) => !waysOut.get(node)));
  // A Set visits what is added to it during the loop.
  for (const deadEnd of deadEnds) {
    for (const node of predecessors.get(deadEnd) ?? []) {
      const left = (waysOut.get(node) ?? 0) - 1;
      waysOut.set(node, left);
      if (left === 0) deadEnds.add(node);
    }
  }
  return new Map([...graph].filter(([node]) => !deadEnds.has(node)));
}

/** The shortest way from one node to another, both included. */
export function shortestPath(graph: Graph, from: string, to: string): string[] | undefined {
  const cameFrom = new Map<string, string | undefined>([[from, undefined]]);
  for (const node of cameFrom.keys()) {
    if (node === to) {
      const path: string[] = [];
      for (let step: string | undefined = to; step !== undefined; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const next of graph.get(node) ?? []) if (!cameFrom.has(next)) cameFrom.set(next, node);
  }
  return undefined;
}

/** One cycle of a graph without dead ends, from a node back to itself. */
export function someCycle(graph: Graph): string[] {
  const path = new Set<string>();
  let [node = ''] = graph.keys();
  while (!path.has(node)) {
    path.add(node);
    node = graph.get(node)?.find((next) => graph.has(next)) ?? node;
  }
  return [...[...path].slice([...path].indexOf(node)), node];
}
