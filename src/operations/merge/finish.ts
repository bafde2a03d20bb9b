// The last step of a merge, after everything that pointed at the duplicates has moved to the survivor.

import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import type { Reference } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { isSameValue } from '../../store/history/row-json.js';
import { describeUniqueFields } from '../../store/write/constraints.js';
import { toRefusal } from '../../store/write/edit.js';
import { collidingUniques, createPlaceholderValues } from '../../store/write/placeholder-values.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { cascadesUpdates, findReferencesInUse } from './references.js';
import { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { RowMover } from './row-mover.js';
import { updateIfChanged } from './values.js';

/** Deletes the duplicates before it writes the survivor's `values`, which may include their unique values. */
export async function finishMerge(
  writer: Writer,
  request: MergeRequest,
  survivor: Row,
  duplicates: Row[],
  values: Row,
): Promise<Row> {
  const { model } = request;
  const wanted = { ...survivor, ...values };
  const affected = (await findReferencesInUse(writer.db, model, [survivor])).filter(
    ({ targetFields }) => keyOf(targetFields, survivor) !== keyOf(targetFields, wanted),
  );
  const orphaned = affected.find(({ targetFields }) => optionalKeyOf(targetFields, wanted) === undefined);
  if (orphaned) {
    const [noun, titles] = [lowerFirst(model.title), describeUniqueFields(writer.db, model, orphaned.targetFields)];
    throw toRefusal(`The ${noun} that stays needs a value for ${titles}, since other records point at it by that.`);
  }

  const nonCascading = affected.filter((reference) => !cascadesUpdates(reference));
  const [standIn] = nonCascading.length > 0 ? duplicates : [];
  const others = duplicates.filter((duplicate) => duplicate !== standIn);
  // A soft-deleted row keeps its unique values, so a duplicate whose values the survivor needs is deleted for good.
  const canSoftDelete = (row: Row): boolean => !!model.softDelete && collidingUniques(model, row, wanted).length === 0;
  const [toSoftDelete, toErase] = [others.filter(canSoftDelete), others.filter((row) => !canSoftDelete(row))];
  await writer.delete(model, toSoftDelete, {});
  await writer.hardDeleteAlone(model, toErase);
  const current = standIn ? await changeViaStandIn(standIn, writer, request, nonCascading, survivor, wanted) : survivor;
  return updateIfChanged(writer, model, current, values);
}

/**
 * Changes values of the survivor that foreign keys without ON UPDATE CASCADE point at. The referring rows are moved to
 * a duplicate while the values change, and are then moved back. That duplicate is deleted afterwards.
 */
async function changeViaStandIn(
  duplicate: Row,
  writer: Writer,
  request: MergeRequest,
  references: Reference[],
  survivor: Row,
  wanted: Row,
): Promise<Row> {
  const { model } = request;
  const moveAll = async (from: Row, to: Row): Promise<void> => {
    // These moves stay out of the real report: they are no news, and their number depends on the person's choices.
    const mover = new RowMover(writer, request, new MergeReport());
    mover.redirect(references, from, to);
    await mover.moveAll();
  };
  const referenced = distinct(references.flatMap(({ targetFields }) => targetFields));
  const changing = referenced.filter((field) => !isSameValue(field, survivor, wanted));
  const standIn = await updateIfChanged(
    writer,
    model,
    duplicate,
    await createPlaceholderValues(writer.db, model, changing),
  );
  await moveAll(survivor, standIn);
  const changed = await updateIfChanged(writer, model, survivor, pick(wanted, changing));
  await moveAll(standIn, changed);
  await writer.hardDeleteAlone(model, [standIn]);
  return changed;
}
