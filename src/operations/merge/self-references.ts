// Handles a merged model's foreign keys to itself, such as a category's parent. If one merged record points at another,
// the survivor would end up pointing at itself. A merge could also close a longer cycle.

import { keyOf, optionalKeyOf, pick, type Key, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isNullable } from '../../model/schema/foreign-keys.js';
import { ownColumnsOf, detachedValues } from '../../model/schema/relations.js';
import type { Session } from '../../store/session.js';
import { toForeignKey } from '../../store/sql/links.js';
import { describePath, readReachableGraph, type Edges } from '../../store/write/cycles.js';
import { toRefusal } from '../../store/write/edit.js';
import { shortestPath } from '../../store/write/graph.js';
import type { Writer } from '../../store/write/writer.js';
import { mapSeries } from '../../util/collections.js';
import { updateIfChanged } from './values.js';

function selfReferencesOf(model: Model): Reference[] {
  return model.references.filter(({ target }) => target === model);
}

function findParentAmong(records: Row[], { fields, targetFields }: Reference, record: Row): Row | undefined {
  const parentKey = optionalKeyOf(fields, record);
  return records.find((other) => parentKey !== undefined && optionalKeyOf(targetFields, other) === parentKey);
}

/** The values that clear a foreign key. A key that cannot be null points at the survivor instead. */
function valuesToDetach(reference: Reference, survivor: Row): Row {
  return ownColumnsOf(reference).every(isNullable) ? detachedValues(reference) : toForeignKey(reference, survivor);
}

/** Copies the records, to choose values from. Each copy has as parent its nearest ancestor outside the merge. */
export function withOutsideParents(model: Model, records: Row[], survivor: Row): Row[] {
  return records.map((record) => {
    const copy = { ...record };
    for (const reference of selfReferencesOf(model)) {
      const ancestors = new Set([record]);
      // A loop over a Set also visits what is added during the loop, and so stops at the top or at a cycle.
      for (const ancestor of ancestors) ancestors.add(findParentAmong(records, reference, ancestor) ?? ancestor);
      const top = [...ancestors].at(-1) ?? record;
      const parent = findParentAmong(records, reference, top);
      // If the top is its own parent, the survivor will be too. A longer cycle within the merge is cut.
      const ifCycle = parent === top ? toForeignKey(reference, survivor) : valuesToDetach(reference, survivor);
      Object.assign(copy, parent ? ifCycle : pick(top, ownColumnsOf(reference)));
    }
    return copy;
  });
}

/**
 * Detaches the duplicates from the other merged records and gives the survivor its `wanted` parent, so that no
 * temporary cycle is refused. If the parent is in a unique key, a duplicate may still hold that value, and the
 * survivor gets its parent only at the end.
 */
export function detachFromEachOther(
  writer: Writer,
  model: Model,
  records: Row[],
  survivor: Row,
  wanted: Row,
): Promise<Row[]> {
  const valuesFor = (record: Row, reference: Reference): Row => {
    const fields = ownColumnsOf(reference);
    if (record !== survivor)
      return findParentAmong(records, reference, record) ? valuesToDetach(reference, survivor) : {};
    const isInUniqueKey = model.uniques.some((unique) => unique.some((field) => fields.includes(field)));
    const mustWait = isInUniqueKey && keyOf(fields, record) !== keyOf(fields, wanted);
    return mustWait ? valuesToDetach(reference, survivor) : pick(wanted, fields);
  };
  return mapSeries(records, (record) => {
    const values: Row = {};
    for (const reference of selfReferencesOf(model)) Object.assign(values, valuesFor(record, reference));
    return updateIfChanged(writer, model, record, values);
  });
}

interface Cycle {
  reference: Reference;
  path: Key[];
}

/** Finds the cycles that pass through any of these records. A record that is its own parent does not count. */
export async function findCycles(db: Session, model: Model, records: Row[]): Promise<Cycle[]> {
  const cycles: Cycle[] = [];
  for (const reference of selfReferencesOf(model)) {
    const nodes = records.flatMap((record) => optionalKeyOf(reference.targetFields, record) ?? []);
    const graph = await readReachableGraph(db.unscoped, edgesOf(reference), nodes);
    for (const node of nodes) {
      const [parent = node] = graph.get(node) ?? [];
      const pathBack = parent === node ? undefined : shortestPath(graph, parent, node);
      if (pathBack) cycles.push({ reference, path: [node, ...pathBack] });
    }
  }
  return cycles;
}

/** Refuses a new cycle even if the schema allows cycles, because a merge would create it without anyone meaning to. */
export async function assertNoNewCycles(db: Session, model: Model, survivor: Row, before: Cycle[]): Promise<void> {
  const cycles = await findCycles(db, model, [survivor]);
  const added = cycles.find(({ reference }) => !before.some((cycle) => cycle.reference === reference));
  if (added)
    throw toRefusal(`That would make a loop: ${await describePath(db, edgesOf(added.reference), added.path)}.`);
}

function edgesOf(reference: Reference): Edges {
  return { from: reference.targetFields, to: reference };
}
