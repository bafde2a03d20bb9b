// Foreign keys from the merged model to itself. One that leads from a merged record to another would come to mean
// itself.

import { keyOf, optionalKeyOf, pick, type Key, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isClearable } from '../../model/schema/foreign-keys.js';
import { ownColumnsOf, pointingNowhere } from '../../model/schema/relations.js';
import { Session } from '../../store/session.js';
import { pointingAt } from '../../store/sql/links.js';
import { describePath, readReachable, type Edges } from '../../store/write/cycles.js';
import { refusalOf } from '../../store/write/edit.js';
import { shortestPath } from '../../store/write/graph.js';
import { Writer } from '../../store/write/writer.js';
import { mapInTurn } from '../../util/collections.js';
import { rewrite } from './values.js';

function selfReferencesOf(model: Model): Reference[] {
  return model.references.filter(({ target }) => target === model);
}

function parentAmong(records: Row[], { fields, targetFields }: Reference, record: Row): Row | undefined {
  const pointer = optionalKeyOf(fields, record);
  return records.find((other) => pointer !== undefined && optionalKeyOf(targetFields, other) === pointer);
}

function lettingGoOf(reference: Reference, survivor: Row): Row {
  return ownColumnsOf(reference).every(isClearable) ? pointingNowhere(reference) : pointingAt(reference, survivor);
}

/** The records as candidates for the survivor's values: each points at the first of its ancestors that is not merged. */
export function untied(model: Model, records: Row[], survivor: Row): Row[] {
  return records.map((record) => {
    const candidate = { ...record };
    for (const reference of selfReferencesOf(model)) {
      const line = new Set([record]);
      // A Set visits what is added to it during the loop.
      for (const one of line) line.add(parentAmong(records, reference, one) ?? one);
      const top = [...line].at(-1) ?? record;
      const parent = parentAmong(records, reference, top);
      const inside = parent === top ? pointingAt(reference, survivor) : lettingGoOf(reference, survivor);
      Object.assign(candidate, parent ? inside : pick(top, ownColumnsOf(reference)));
    }
    return candidate;
  });
}

/**
 * The losers let go of the merged records, and the survivor takes its place, so that only a loop which would last is
 * refused. A place that is part of something unique may still be a loser's, and has to wait.
 */
export function untie(writer: Writer, model: Model, records: Row[], survivor: Row, wanted: Row): Promise<Row[]> {
  const valuesOf = (record: Row, reference: Reference): Row => {
    const own = ownColumnsOf(reference);
    if (record !== survivor) return parentAmong(records, reference, record) ? lettingGoOf(reference, survivor) : {};
    const isContested = model.uniques.some((unique) => unique.some((field) => own.includes(field)));
    return isContested && keyOf(own, record) !== keyOf(own, wanted)
      ? lettingGoOf(reference, survivor)
      : pick(wanted, own);
  };
  return mapInTurn(records, (record) =>
    rewrite(
      writer,
      model,
      record,
      Object.fromEntries(selfReferencesOf(model).flatMap((reference) => Object.entries(valuesOf(record, reference)))),
    ),
  );
}

export interface Loop {
  reference: Reference;
  path: Key[];
}

/** The loops that lead through any of some records, other than from one straight back to itself. */
export async function loopsThrough(db: Session, model: Model, records: Row[]): Promise<Loop[]> {
  const loops: Loop[] = [];
  for (const reference of selfReferencesOf(model)) {
    const nodes = records.flatMap((record) => optionalKeyOf(reference.targetFields, record) ?? []);
    const graph = await readReachable(db.unscoped, edgesOf(reference), nodes);
    for (const node of nodes) {
      const [parent = node] = graph.get(node) ?? [];
      const wayBack = parent === node ? undefined : shortestPath(graph, parent, node);
      if (wayBack) loops.push({ reference, path: [node, ...wayBack] });
    }
  }
  return loops;
}

/** A form may close a loop where the schema does not forbid it. A merge would do so without anyone meaning to. */
export async function refuseNewLoops(db: Session, model: Model, survivor: Row, earlier: Loop[]): Promise<void> {
  const loops = await loopsThrough(db, model, [survivor]);
  const loop = loops.find(({ reference }) => !earlier.some((other) => other.reference === reference));
  if (loop) throw refusalOf(`That would make a loop: ${await describePath(db, edgesOf(loop.reference), loop.path)}.`);
}

function edgesOf(reference: Reference): Edges {
  return { from: reference.targetFields, to: reference };
}
