// The "Data map" page: an SVG diagram of the models and their relations.

import * as dagre from '#dagre';
import type { Model, Omission } from '../../model/schema/description.js';
import { truncate } from '../../model/schema/words.js';
import type { Cell } from './cells.js';
import type { ViewContext } from './context.js';

export interface DiagramViewModel {
  title: string;
  width: number;
  height: number;
  boxes: (Box & { text: string; href: string; kind: 'record' | 'join'; focused: boolean })[];
  /** An `arrow` is a foreign key. A `pair` is a many-to-many relation whose join model has no box. */
  lines: { path: string; kind: 'arrow' | 'pair'; title: string }[];
  /** The models that the drawing can be centred on. */
  choices: { value: string; label: string; selected: boolean }[];
  canShowAll: boolean;
  /** The focused model's neighbours as plain links, each of which centres the diagram on that model. */
  neighbours: Cell[];
}

type Point = { x: number; y: number };
type Size = { width: number; height: number };
/** A box's `x` and `y` are its centre. */
type Box = Point & Size;

/** The part of the dagre library that is used here. Its own type definitions do not resolve under Node's rules. */
interface Dagre {
  Graph: new (options: object) => {
    setGraph(options: object): void;
    setNode(id: string, size: Size): void;
    setEdge(from: string, to: string, label: object, name: string): void;
    graph(): Size;
    node(id: string): Box;
    edge(from: string, to: string, name: string): { points: Point[] };
  };
  layout: (graph: object) => void;
}

interface Relation {
  from: Model;
  to: Model;
  kind: 'arrow' | 'pair';
  title: string;
}

/** With more models than this, a full diagram is unreadable, so only one model's neighbours are drawn. */
const MAX_MODELS_DRAWN = 30;
const MAX_TEXT_LENGTH = 32;
const LOOP_WIDTH = 40;

export function buildDiagram({ schema, rights, urls }: ViewContext, focusName: string | undefined): DiagramViewModel {
  const readable = schema.models.filter((model) => rights.canRead(model));
  const relations = readable.flatMap((from): Relation[] => [
    ...rights
      .inputsOf(from)
      .flatMap(({ reference, title }) =>
        reference ? [{ from, to: reference.target, kind: 'arrow' as const, title }] : [],
      ),
    ...rights
      .linksOf(from)
      .filter(({ join, near }) => !rights.canRead(join.model) && (near === join.parties[0] || join.symmetric))
      .map(({ target, title }) => ({ from, to: target, kind: 'pair' as const, title })),
  ]);
  const relationsOf = (model: Model): Relation[] => relations.filter(({ from, to }) => from === model || to === model);

  const canShowAll = readable.length <= MAX_MODELS_DRAWN;
  const mostConnected = (): Model | undefined =>
    readable.toSorted((a, b) => relationsOf(b).length - relationsOf(a).length)[0];
  const focus = readable.find(({ name }) => name === focusName) ?? (canShowAll ? undefined : mostConnected());
  // If a neighbour is a join model, also draw what is at its other ends.
  const withOtherEnds = (relation: Relation): Relation[] =>
    relation.from.join ? [relation, ...relations.filter(({ from }) => from === relation.from)] : [relation];
  const drawn = focus ? [...new Set(relationsOf(focus).flatMap(withOtherEnds))] : relations;
  const models = focus ? [...new Set([focus, ...drawn.flatMap(({ from, to }) => [from, to])])] : readable;

  const textOf = (model: Model): string => truncate(model.pluralTitle, MAX_TEXT_LENGTH);
  const { Graph, layout } = dagre as unknown as Dagre;
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 70, marginx: 12, marginy: 12 });
  for (const model of models) graph.setNode(model.name, { width: 28 + 8 * textOf(model).length, height: 34 });
  const edges = drawn.filter(({ from, to }) => from !== to);
  edges.forEach(({ from, to }, index) => graph.setEdge(from.name, to.name, {}, String(index)));
  layout(graph);

  const pathOf = (relation: Relation): string => {
    const { from, to } = relation;
    if (from === to) return loopPath(graph.node(from.name));
    return curvePath(graph.edge(from.name, to.name, String(edges.indexOf(relation))).points);
  };
  const choices = readable.map((model) => ({ value: model.name, label: model.pluralTitle, selected: model === focus }));
  return {
    title: focus ? `${focus.pluralTitle} and their neighbours` : 'Data map',
    width: Math.ceil(graph.graph().width) + LOOP_WIDTH,
    height: Math.ceil(graph.graph().height),
    boxes: models.map((model) => ({
      ...graph.node(model.name),
      text: textOf(model),
      href: urls.list(model),
      kind: model.join ? 'join' : 'record',
      focused: model === focus,
    })),
    lines: drawn.map((relation) => ({
      path: pathOf(relation),
      kind: relation.kind,
      title: `${relation.from.title}: ${relation.title}`,
    })),
    choices: choices.sort((a, b) => a.label.localeCompare(b.label)),
    canShowAll,
    neighbours: focus
      ? models.slice(1).map((model) => ({ text: model.pluralTitle, href: urls.own('schema', { model: model.name }) }))
      : [],
  };
}

/** An SVG path from the right edge of a box back to the same edge, for a model that refers to itself. */
function loopPath({ x, y, width }: Box): string {
  return `M${x + width / 2},${y - 9} c${LOOP_WIDTH},-14 ${LOOP_WIDTH},32 0,18`;
}

/** An SVG path from the first point to the last, which curves smoothly past the points between. */
function curvePath(points: Point[]): string {
  const format = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  const segments = points.map((point, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${format(point)}`;
    return `Q${format(point)} ${format({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  return segments.join(' ');
}

/**
 * Lists what the pages leave out of the database, without naming a model that the person may not read. An entry about a
 * table that has no model is shown only to someone who may read every model.
 */
export function visibleOmissions({ schema, rights }: ViewContext): Omit<Omission, 'models'>[] {
  const allModels = schema.models.filter(({ hidden }) => !hidden);
  return schema.omissions.filter(({ models }) =>
    (models.length > 0 ? models : allModels).every((model) => rights.canRead(model)),
  );
}
