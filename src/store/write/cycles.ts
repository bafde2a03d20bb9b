import { keyOf, optionalKeyOf, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isParty } from '../../model/schema/relations.js';
import { distinct } from '../../util/collections.js';
import { findNames } from '../read/names.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { pointingAt } from '../sql/links.js';
import type { Problem } from './edit.js';
import { shortestPath, withoutDeadEnds, type Graph } from './graph.js';
import { placeOf, rowAfter, touches, type RowWrite } from './row-write.js';

/** Each row of `to.model` is an edge, from the record that its `from` fields name to the one that `to` points at. */
export interface Edges {
  from: Field[];
  to: Reference;
}

const MAX_NAMED = 12;

/** The relations in a model's rows that must not loop. `near` is the end to name a loop from. */
export function acyclicEdgesOf({ references, join }: Model, near?: Reference): Edges[] {
  const trees = references.filter((tree) => tree.acyclic).map((tree) => ({ from: tree.targetFields, to: tree }));
  const from = near ?? join?.parties[0];
  const to = join?.parties.find((party) => party !== from);
  return join?.acyclic && from && to ? [...trees, { from: from.fields, to }] : trees;
}

/** Runs after the rows are written, so that loops formed by several of them together are found too. */
export async function newCycles(db: Session, model: Model, writes: RowWrite[]): Promise<Problem[]> {
  for (const edges of acyclicEdgesOf(model, writes[0]?.at.link?.near)) {
    // A link that was removed is no edge until it comes back. A deleted record still is a node, as it may be restored.
    const isLink = isParty(edges.to);
    const isGone = (row: Row): boolean => isLink && isSoftDeleted(model, row);
    const watched = [...edges.from, ...edges.to.fields, ...(isLink && model.softDelete ? [model.softDelete] : [])];
    const all = db.unscoped.withDeleted((other) => !isLink || other !== model);
    const suspects = isLink ? writes : await withoutNewLeaves(all, edges, writes);
    const added = suspects.flatMap((write) => {
      const [from, to] = [optionalKeyOf(edges.from, rowAfter(write)), optionalKeyOf(edges.to.fields, rowAfter(write))];
      return from && to && touches(write, watched) && !isGone(rowAfter(write)) ? [{ write, from, to }] : [];
    });
    const graph = withoutDeadEnds(await readReachable(all, edges, distinct(added.map(({ to }) => to))));
    for (const { write, from, to } of added) {
      const wayBack = shortestPath(graph, to, from);
      if (!wayBack) continue;
      const message = `That would make a loop: ${await describePath(db, edges, [from, ...wayBack])}.`;
      return [{ at: placeOf(model, write, edges.to.fields), message }];
    }
  }
  return [];
}

/** A new record that nothing points at closes no loop, however deep it hangs. */
async function withoutNewLeaves(db: Session, { from, to }: Edges, writes: RowWrite[]): Promise<RowWrite[]> {
  const fresh = writes.filter(({ before, values }) => !before && optionalKeyOf(from, values) !== undefined);
  const children = await findRows(
    db,
    to.model,
    to.fields,
    fresh.map(({ values }) => pointingAt(to, values)),
    [],
  );
  const parents = new Set(children.map((child) => optionalKeyOf(to.fields, child)));
  return writes.filter(({ before, values }) => before ?? parents.has(optionalKeyOf(from, values)));
}

export async function readReachable(db: Session, { from, to }: Edges, starts: Key[]): Promise<Graph> {
  const graph: Graph = new Map();
  for (let frontier = starts; frontier.length > 0;) {
    for (const node of frontier) graph.set(node, []);
    const rows = await findRows(
      db,
      to.model,
      from,
      frontier.map((node) => rowOfKey(from, node)),
      to.fields,
    );
    for (const row of rows) {
      const next = optionalKeyOf(to.fields, row);
      if (next) graph.get(keyOf(from, row))?.push(next);
    }
    frontier = distinct(frontier.flatMap((node) => graph.get(node) ?? [])).filter((node) => !graph.has(node));
  }
  return graph;
}

export async function describePath(db: Session, { to: { target, targetFields } }: Edges, path: Key[]): Promise<string> {
  const named = path.length > MAX_NAMED ? [...path.slice(0, MAX_NAMED - 2), undefined, ...path.slice(-2)] : path;
  const keys = named.flatMap((node) => (node === undefined ? [] : [rowOfKey(targetFields, node)]));
  const names = await findNames(db, target, targetFields, keys);
  const isConfined = db.viewer.isConfined(target);
  return named
    .map((node) => (node === undefined ? '…' : (names.get(node)?.label ?? (isConfined ? '…' : node))))
    .join(' → ');
}
