// Refuses writes that would make a loop in a tree, or in a self-relation that is declared acyclic.

import { keyOf, optionalKeyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isParty } from '../../model/schema/relations.js';
import { distinct } from '../../util/collections.js';
import { findNames } from '../read/names.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { toForeignKey } from '../sql/links.js';
import type { Problem } from './edit.js';
import { shortestPath, withoutDeadEnds, type Graph } from './graph.js';
import { locationOf, rowAfter, setsAnyOf, type RowWrite } from './row-write.js';

/** Each row of `to.model` is an edge, from the record in its `from` fields to the record that `to` points at. */
export interface Edges {
  from: Field[];
  to: Reference;
}

const MAX_NAMED = 12;

/** The relations stored in a model's rows that must not loop. `near` is the end from which a loop is described. */
export function acyclicEdgesOf({ references, join }: Model, near?: Reference): Edges[] {
  const trees = references.filter((tree) => tree.acyclic).map((tree) => ({ from: tree.targetFields, to: tree }));
  const from = near ?? join?.parties[0];
  const to = join?.parties.find((party) => party !== from);
  return join?.acyclic && from && to ? [...trees, { from: from.fields, to }] : trees;
}

/** Call after the rows are written, so that a loop formed by several of them together is found too. */
export async function findNewCycles(db: Session, model: Model, writes: RowWrite[]): Promise<Problem[]> {
  for (const edges of acyclicEdgesOf(model, writes[0]?.at.link?.near)) {
    // A soft-deleted link is not an edge. A soft-deleted record is still a node, since it may be restored.
    const isLink = isParty(edges.to);
    const isRemovedLink = (row: Row): boolean => isLink && isSoftDeleted(model, row);
    const watched = [...edges.from, ...edges.to.fields, ...(isLink && model.softDelete ? [model.softDelete] : [])];
    const unscoped = db.unscoped.withDeleted((other) => !isLink || other !== model);
    const suspects = isLink ? writes : await withoutNewLeaves(unscoped, edges, writes);
    const added = suspects.flatMap((write) => {
      const [from, to] = [optionalKeyOf(edges.from, rowAfter(write)), optionalKeyOf(edges.to.fields, rowAfter(write))];
      return from && to && setsAnyOf(write, watched) && !isRemovedLink(rowAfter(write)) ? [{ write, from, to }] : [];
    });
    const graph = withoutDeadEnds(await readReachableGraph(unscoped, edges, distinct(added.map(({ to }) => to))));
    for (const { write, from, to } of added) {
      const pathBack = shortestPath(graph, to, from);
      if (!pathBack) continue;
      const message = `That would make a loop: ${await describePath(db, edges, [from, ...pathBack])}.`;
      return [{ at: locationOf(model, write, edges.to.fields), message }];
    }
  }
  return [];
}

/** A new record that nothing points at cannot close a loop, so its ancestors need not be read. */
async function withoutNewLeaves(db: Session, { from, to }: Edges, writes: RowWrite[]): Promise<RowWrite[]> {
  const inserts = writes.filter(({ before, values }) => !before && optionalKeyOf(from, values) !== undefined);
  const parentKeys = inserts.map(({ values }) => toForeignKey(to, values));
  const children = await findRows(db, to.model, to.fields, parentKeys, []);
  const parents = new Set(children.map((child) => optionalKeyOf(to.fields, child)));
  return writes.filter(({ before, values }) => before ?? parents.has(optionalKeyOf(from, values)));
}

export async function readReachableGraph(db: Session, { from, to }: Edges, starts: Key[]): Promise<Graph> {
  const graph: Graph = new Map();
  for (let frontier = starts; frontier.length > 0;) {
    for (const node of frontier) graph.set(node, []);
    const keys = frontier.map((node) => parseValidKey(from, node));
    const rows = await findRows(db, to.model, from, keys, to.fields);
    for (const row of rows) {
      const next = optionalKeyOf(to.fields, row);
      if (next) graph.get(keyOf(from, row))?.push(next);
    }
    frontier = distinct(frontier.flatMap((node) => graph.get(node) ?? [])).filter((node) => !graph.has(node));
  }
  return graph;
}

/** "A → B → A". Hidden records, and the middle of a long path, are shown as "…". */
export async function describePath(db: Session, { to: { target, targetFields } }: Edges, path: Key[]): Promise<string> {
  const named = path.length > MAX_NAMED ? [...path.slice(0, MAX_NAMED - 2), undefined, ...path.slice(-2)] : path;
  const keys = named.flatMap((node) => (node === undefined ? [] : [parseValidKey(targetFields, node)]));
  const names = await findNames(db, target, targetFields, keys);
  const isConfined = db.viewer.hasHiddenRows(target);
  return named
    .map((node) => (node === undefined ? '…' : (names.get(node)?.label ?? (isConfined ? '…' : node))))
    .join(' → ');
}
