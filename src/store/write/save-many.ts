// Saves changes to many records, for imports and bulk actions. It takes the same steps as save.ts, a batch at a time.

import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Link, Model } from '../../model/schema/description.js';
import { chunksOf } from '../../util/collections.js';
import { pairKey } from '../read/stored-links.js';
import { toAssignment, combineAssignments } from './assignments.js';
import { Refusal, type CellChange, type FormLocation } from './edit.js';
import { withMirroredWrites } from './symmetric-links.js';
import { planLinkChanges, writeLinkChanges, type LinkChangeCounts, type OwnerLinkChange } from './save-links.js';
import type { Writer } from './writer.js';

export interface RecordChange {
  /** As read in this transaction. Missing for a new record. */
  stored: Row | undefined;
  cells: CellChange[];
  at: FormLocation;
}

/** A part of the journal may end after each batch, so that neither recording nor undo holds all the rows at once. */
const BATCH_SIZE = 5000;

export async function saveLinks(writer: Writer, link: Link, changes: OwnerLinkChange[]): Promise<LinkChangeCounts> {
  const counts: LinkChangeCounts = { link, added: 0, removed: 0, changed: 0, reordered: false, newRows: [] };
  writer.journal.subject ??= { model: link.owner.name };
  const isRemoval = ({ change }: OwnerLinkChange): number => Number(change.action === 'remove');
  const removalsFirst = withoutMirroredChanges(link, changes).toSorted((a, b) => isRemoval(b) - isRemoval(a));
  const isOnePart = !writer.options.recordsInParts;
  for await (const batch of inBatches(writer, removalsFirst, 'links', isOnePart)) {
    const plan = await planLinkChanges(writer.db, link, batch);
    const conflicts = plan.flatMap((planned) => planned.conflicts);
    if (conflicts.length > 0) throw new Refusal([], conflicts);
    const written = await writeLinkChanges(writer, link, plan);
    for (const count of ['added', 'removed', 'changed'] as const) counts[count] += written[count];
    counts.newRows?.push(...(written.newRows ?? []));
    counts.reordered ||= written.reordered;
  }
  return counts;
}

/** Returns the record of each change, as stored. */
export async function saveRecords(writer: Writer, model: Model, changes: RecordChange[]): Promise<Row[]> {
  const records: Row[] = [];
  // A row written as the mirror of a symmetric link may come again in a later batch, so all must be one part.
  const isOnePart = !!model.join?.symmetric;
  for await (const batch of inBatches(writer, changes, 'records', isOnePart))
    records.push(...(await writeRecords(writer, model, batch)));
  return records;
}

/** Writes one batch, and returns the record of each change, as stored. */
export async function writeRecords(writer: Writer, model: Model, changes: RecordChange[]): Promise<Row[]> {
  const writes = changes.map(({ stored, cells, at }) => ({
    before: stored,
    values: combineAssignments(model, cells.map(toAssignment), stored, at),
    at,
  }));
  const written = await writer.write(model, await withMirroredWrites(writer.db, model, writes));
  // The mirror rows come after the rows that were asked for.
  return written.slice(0, changes.length);
}

async function* inBatches<T>(writer: Writer, items: T[], noun: string, isOnePart: boolean): AsyncGenerator<T[]> {
  const { db, journal } = writer;
  const progress = db.job.startStage(items.length, noun);
  for (const batch of chunksOf(items, BATCH_SIZE)) {
    yield batch;
    progress.done += batch.length;
    if (progress.done < items.length && !isOnePart) await journal.endPartIfFull();
  }
}

/** A symmetric link that is changed from both its ends is one change. Refuses if the two changes disagree. */
function withoutMirroredChanges(link: Link, changes: OwnerLinkChange[]): OwnerLinkChange[] {
  if (!link.join.symmetric) return changes;
  const signatureOf = ({ change }: OwnerLinkChange): string =>
    JSON.stringify(change.action === 'remove' ? null : change.cells.map(({ input, text }) => [input.name, text]));
  const byPair = new Map<string, OwnerLinkChange>();
  for (const owned of changes) {
    const [lowKey = '', highKey = ''] = [keyOf(link.near.targetFields, owned.owner ?? {}), owned.change.id].sort();
    const first = byPair.get(pairKey(lowKey, highKey)) ?? owned;
    if (signatureOf(first) !== signatureOf(owned)) {
      const message = 'This link holds both ways, and was changed differently from its other end.';
      throw new Refusal([{ at: owned.at, message }]);
    }
    byPair.set(pairKey(lowKey, highKey), first);
  }
  return [...byPair.values()];
}
