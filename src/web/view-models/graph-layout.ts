import * as dagre from '#dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** The part of the dagre library that is used here. Its own type definitions do not resolve under Node's rules. */
interface Dagre {
  Graph: new (options: object) => {
    setGraph(options: object): void;
    setNode(id: string, size: Size): void;
    setEdge(from: string, to: string, label: object, name: string): void;
    graph(): Size;
    node(id: string): Point & Size;
    edge(from: string, to: string, name: string): { points: Point[] };
  };
  layout: (graph: object) => void;
}

/** Lays out boxes from left to right along their edges. A box's `x` and `y` are its centre. */
export function layOutGraph(
  boxes: Map<string, Size>,
  edges: [from: string, to: string][],
): Size & { boxOf: (id: string) => Point & Size; routes: Point[][] } {
  const { Graph, layout } = dagre as unknown as Dagre;
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 70, marginx: 12, marginy: 12 });
  for (const [id, size] of boxes) graph.setNode(id, size);
  edges.forEach(([from, to], index) => graph.setEdge(from, to, {}, String(index)));
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width,
    height,
    boxOf: (id) => graph.node(id),
    routes: edges.map(([from, to], index) => graph.edge(from, to, String(index)).points),
  };
}
