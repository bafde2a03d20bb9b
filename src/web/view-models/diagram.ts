import type { Model } from '../../model/schema/description.js';
import { shortened } from '../../model/schema/words.js';
import type { Cell } from './cells.js';
import type { ViewContext } from './context.js';
import { layOut, type Point, type Size } from './graph-layout.js';

export interface DiagramViewModel {
  title: string;
  width: number;
  height: number;
  boxes: (Box & { text: string; href: string; kind: 'record' | 'join'; focused: boolean })[];
  /** An `arrow` is a foreign key; a `pair` is a many-to-many relation with no model of its own. */
  lines: { path: string; kind: 'arrow' | 'pair'; title: string }[];
  /** The models that the drawing can be centred on. */
  choices: { value: string; label: string; selected: boolean }[];
  canShowAll: boolean;
  /** The same in words, each with the address of the other model's own neighbours. */
  neighbours: Cell[];
}

type Box = Point & Size;

interface Relation {
  from: Model;
  to: Model;
  kind: 'arrow' | 'pair';
  title: string;
}

/** Beyond this many models a drawing of all of them is a tangle. */
const MAX_DRAWN = 30;
const MAX_TEXT_LENGTH = 32;

export function diagramOf({ schema, rights, urls }: ViewContext, wanted: string | undefined): DiagramViewModel {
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
  const around = (model: Model): Relation[] => relations.filter(({ from, to }) => from === model || to === model);

  const canShowAll = readable.length <= MAX_DRAWN;
  const busiest = (): Model | undefined => readable.toSorted((a, b) => around(b).length - around(a).length)[0];
  const focus = readable.find(({ name }) => name === wanted) ?? (canShowAll ? undefined : busiest());
  // A join is only half a relation without its other end.
  const drawn = focus
    ? [
        ...new Set(
          around(focus).flatMap((relation) => [
            relation,
            ...(relation.from.join ? relations.filter(({ from }) => from === relation.from) : []),
          ]),
        ),
      ]
    : relations;
  const models = focus ? [...new Set([focus, ...drawn.flatMap(({ from, to }) => [from, to])])] : readable;

  const textOf = (model: Model): string => shortened(model.pluralTitle, MAX_TEXT_LENGTH);
  const between = drawn.filter(({ from, to }) => from !== to);
  const { boxOf, routes, ...size } = layOut(
    new Map(models.map((model) => [model.name, { width: 28 + 8 * textOf(model).length, height: 34 }])),
    between.map(({ from, to }) => [from.name, to.name]),
  );
  const pathOf = (relation: Relation): string =>
    relation.from === relation.to
      ? loopAt(boxOf(relation.from.name))
      : curveThrough(routes[between.indexOf(relation)] ?? []);
  return {
    title: focus ? `${focus.pluralTitle} and their neighbours` : 'Data map',
    width: Math.ceil(size.width) + LOOP_WIDTH,
    height: Math.ceil(size.height),
    boxes: models.map((model) => ({
      ...boxOf(model.name),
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
    choices: readable
      .map((model) => ({ value: model.name, label: model.pluralTitle, selected: model === focus }))
      .sort((a, b) => a.label.localeCompare(b.label)),
    canShowAll,
    neighbours: focus
      ? models.slice(1).map((model) => ({ text: model.pluralTitle, href: urls.own('schema', { model: model.name }) }))
      : [],
  };
}

const LOOP_WIDTH = 40;

function loopAt({ x, y, width }: Box): string {
  return `M${x + width / 2},${y - 9} c${LOOP_WIDTH},-14 ${LOOP_WIDTH},32 0,18`;
}

/** Starts and ends at the outer points, and bends smoothly past those between. */
function curveThrough(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  return points
    .map((point, index) => {
      const next = points[index + 1];
      if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${at(point)}`;
      return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
    })
    .join(' ');
}
