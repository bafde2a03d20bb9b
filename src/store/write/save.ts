// Saves or deletes one record, as its form or its delete page asks. Both run in the writer's transaction.

import { keyOf, type Key } from '../../model/fields/keys.js';
import type { Input, Model, Reference } from '../../model/schema/description.js';
import { mapSeries } from '../../util/collections.js';
import { planDeleteOfRows, cascadeCounts } from '../read/delete-plan.js';
import { readLabel } from '../read/names.js';
import { readRecord } from '../read/records.js';
import { blockedRefusal, Refusal, type Edit } from './edit.js';
import { withMirroredRows } from './symmetric-links.js';
import { planLinkChanges, writeLinkChanges, type LinkChangeCounts } from './save-links.js';
import { writeRecords } from './save-many.js';
import { mergeCells } from './three-way-merge.js';
import type { Writer } from './writer.js';

/** What a save really changed. That is less than was asked if someone else had already made the same change. */
export interface SavedEdit {
  key: Key;
  label: string;
  created: boolean;
  inputs: Input[];
  links: LinkChangeCounts[];
  /** For a copy: the other records that were copied with it. */
  copied?: { title: string; count: number }[];
}

/** Applies one person's changes to the record as it is now. Throws a `Refusal` on a conflict or a problem. */
export async function saveEdit(writer: Writer, { model, key, cells, links }: Edit): Promise<SavedEdit> {
  const { db } = writer;
  const stored = key === undefined ? undefined : await readRecord(db, model, key);
  const mergedCells = stored ? mergeCells(cells, stored, {}) : { cells, conflicts: [] };
  const plans = await mapSeries(links, async ({ link, rows }) => {
    const changes = rows.map((change) => ({ owner: stored, change, at: { link, row: change.id } }));
    return { link, plan: await planLinkChanges(db, link, changes) };
  });

  const conflicts = [mergedCells, ...plans.flatMap(({ plan }) => plan)].flatMap((merged) => merged.conflicts);
  if (conflicts.length > 0) throw new Refusal([], conflicts);

  const isUnchanged = stored && mergedCells.cells.length === 0;
  const recordChange = { stored, cells: mergedCells.cells, at: {} };
  const [record] = isUnchanged ? [stored] : await writeRecords(writer, model, [recordChange]);
  if (!record) throw new Error(`Writing a ${model.name} returned no row.`);
  const linkCounts = await mapSeries(plans, async ({ link, plan }) => {
    // If the save changed the column that the links point at, their rows changed with it, and must be read again.
    const isStale = stored && keyOf(link.near.targetFields, stored) !== keyOf(link.near.targetFields, record);
    const changes = plan.map(({ change, at }) => ({ owner: record, change, at }));
    return writeLinkChanges(writer, link, isStale ? await planLinkChanges(db, link, changes) : plan, record);
  });
  const savedKey = keyOf(model.key, record);
  writer.journal.subject = { model: model.name, key: savedKey };
  const inputs = mergedCells.cells.map(({ input }) => input);
  return { key: savedKey, label: await readLabel(db, model, record), created: !stored, inputs, links: linkCounts };
}

export interface DeleteOptions {
  /** The foreign keys of links that would block the delete, and that the person chose to remove with the record. */
  along: Reference[];
  /** The `cascadeCounts` that the confirmation page showed. The delete is refused if it would now affect more rows. */
  shown: number[] | undefined;
}

/** Returns the label that the record had. */
export async function deleteByKey(writer: Writer, model: Model, key: Key, options: DeleteOptions): Promise<string> {
  const { along, shown } = options;
  const { db } = writer;
  const record = await readRecord(db, model, key);
  const label = await readLabel(db, model, record);
  const counts = shown ? cascadeCounts(await planDeleteOfRows(db, model, [record], along)) : [];
  if (counts.some((count, index) => count > (shown?.[index] ?? 0)))
    throw blockedRefusal('More would go with it now than the page showed. Check it, and confirm again.');
  await writer.delete(model, await withMirroredRows(db, model, [record]), {}, along);
  writer.journal.subject = { model: model.name, key: keyOf(model.key, record) };
  return label;
}
