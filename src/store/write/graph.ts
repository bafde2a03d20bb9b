import { addToGroup } from '../../util/collections.js';

/** A directed graph: for each node, the nodes that it has edges to. */
export type Graph = Map<string, string[]>;

/** Drops every node from which no cycle can be reached. What is left is empty for a graph without cycles. */
export function withoutDeadEnds(graph: Graph): Graph {
  const predecessors: Graph = new Map();
  const outDegrees = new Map<string, number>();
  for (const [node, successors] of graph) {
    outDegrees.set(node, successors.length);
    for (const successor of successors) addToGroup(predecessors, successor, node);
  }
  const deadEnds = new Set([...graph.keys(), ...predecessors.keys()].filter((node) => !outDegrees.get(node)));
  // Iterating over a Set also visits the items that are added during the loop.
  for (const deadEnd of deadEnds) {
    for (const node of predecessors.get(deadEnd) ?? []) {
      const outDegree = (outDegrees.get(node) ?? 0) - 1;
      outDegrees.set(node, outDegree);
      if (outDegree === 0) deadEnds.add(node);
    }
  }
  return new Map([...graph].filter(([node]) => !deadEnds.has(node)));
}

/** The shortest path from one node to another, both included, by breadth-first search. */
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

/** Returns one cycle, from a node back to itself. The graph must be a non-empty result of `withoutDeadEnds`. */
export function findCycle(graph: Graph): string[] {
  const path = new Set<string>();
  let [node = ''] = graph.keys();
  while (!path.has(node)) {
    path.add(node);
    node = graph.get(node)?.find((next) => graph.has(next)) ?? node;
  }
  return [...[...path].slice([...path].indexOf(node)), node];
}
