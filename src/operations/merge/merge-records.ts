// Merges several records into one. One record, the survivor, stays. Whatever points at the others, the duplicates, is
// moved to the survivor, and the duplicates are then deleted. The preview is a dry run of the same work.

import { pick, keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Reference } from '../../model/schema/description.js';
import { joinAnd, formatCount, lowerFirst } from '../../model/schema/words.js';
import { losesValues } from '../../store/history/record.js';
import { encodeRow, isSameValue } from '../../store/history/row-json.js';
import { MERGE } from '../../store/history/tables.js';
import { nameRows } from '../../store/read/names.js';
import type { Session } from '../../store/session.js';
import { describeUniqueFields } from '../../store/write/constraints.js';
import { toRefusal } from '../../store/write/edit.js';
import type { Step } from '../../store/write/journal.js';
import { collidingUniques } from '../../store/write/unique-swaps.js';
import { reloadRows } from '../../store/write/statements.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { assertNotMasked } from './move-checks.js';
import { countRelated, findReferencesInUse, cascadesUpdates } from './references.js';
import { repairSymmetricLinks } from './repair-symmetric-links.js';
import { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { RowMover } from './row-mover.js';
import { assertNoNewCycles, detachFromEachOther, findCycles, withOutsideParents } from './self-references.js';
import {
  chooseSources,
  findSurvivor,
  readRecordsToMerge,
  setPlaceholders,
  updateIfChanged,
  valuesFrom,
} from './values.js';

const MAX_NAMED_DUPLICATES = 3;

export interface MergedLabels {
  survivor: string;
  /** For example "“Ann” and “Anne”", or "5 people". */
  duplicates: string;
}

/** Fills `report` as it goes, so that the caller has the questions so far even if the merge is refused. */
export async function mergeRecords(
  baseWriter: Writer,
  request: MergeRequest,
  report: MergeReport,
): Promise<MergedLabels> {
  const writer = baseWriter.with({ reinsertsRows: true, movesRows: true, recordsEveryState: true });
  const { db, guard, journal } = writer;
  const { model } = request;
  // Every list of records below is in the order of `request.keys`.
  const survivorIn = (rows: Row[]): Row => findSurvivor(request, rows);
  const duplicatesIn = (rows: Row[]): Row[] => rows.filter((_, index) => request.keys[index] !== request.survivor);

  const visible = await readRecordsToMerge(db, request);
  const labels = await readLabels(db, request, visible);
  const visibleFields = db.viewer.inputsOf(model).flatMap(({ fields }) => fields);
  const visibleValues = visible.map((record) => encodeRow(visibleFields, record));
  report.addToFingerprint([request.survivor, visibleValues, await countRelated(db, model, visible)]);
  const noteLostValues = (steps: Step[]): void => void (report.losesValues ||= steps.some(losesValues));
  journal.listeners.push(noteLostValues);

  const records = await reloadRows(db.unscoped, model, visible);
  await guard.authorizeChanges(model, [{ record: survivorIn(records), at: {} }]);
  await guard.preauthorizeDelete(model, duplicatesIn(records));
  journal.subject = { model: model.name, key: request.survivor };
  journal.summary = `merged ${labels.duplicates} into “${labels.survivor}”`;
  journal.action = MERGE;
  journal.noteUnchanged(model, survivorIn(records));

  // Decide which values the survivor will have.
  const cyclesBefore = await findCycles(db, model, records);
  const candidates = withOutsideParents(model, records, survivorIn(records));
  const base = survivorIn(candidates);
  const sources = chooseSources(request, candidates);
  const fromDuplicates = [...sources].filter(([, source]) => source !== base);
  await assertNotMasked(db, model, fromDuplicates);
  const wanted = { ...base, ...valuesFrom(model, base, sources) };

  // Move whatever points at a duplicate to the survivor.
  const detached = await detachFromEachOther(writer, model, records, survivorIn(records), wanted);
  await repairSymmetricLinks(writer, model, detached, duplicatesIn(detached));
  const references = await findReferencesInUse(db, model, duplicatesIn(detached));
  // Rows cannot point at null, so the survivor gets a temporary value in each empty field that they are to point at.
  const empty = referencedFieldsOf(references).filter(({ name }) => survivorIn(detached)[name] === null);
  const survivor = await setPlaceholders(writer, model, survivorIn(detached), empty);
  const mover = new RowMover(writer, request, report);
  for (const duplicate of duplicatesIn(detached)) mover.redirect(references, duplicate, survivor);
  await mover.moveAll();

  // Delete the duplicates, and write the survivor's values.
  const current = await reloadRows(db.unscoped, model, detached);
  const compared = model.fields.filter((field) => field.generatedBy !== 'updatedAt');
  const changed = compared.filter((field) => !isSameValue(field, survivor, wanted));
  const values = pick({ ...wanted, ...mover.redirects.valuesFor(model, wanted) }, changed);
  const merged = await finishMerge(writer, request, survivorIn(current), duplicatesIn(current), values);
  await assertNoNewCycles(db, model, merged, cyclesBefore);
  noteLostValues(journal.steps);
  return labels;
}

async function readLabels(db: Session, { model, keys, survivor }: MergeRequest, records: Row[]): Promise<MergedLabels> {
  const names = await nameRows(db, model, records);
  const quoted = names.filter((_, index) => keys[index] !== survivor).map(({ label }) => `“${label}”`);
  const duplicates = quoted.length > MAX_NAMED_DUPLICATES ? formatCount(quoted.length, model.title) : joinAnd(quoted);
  return { survivor: names[keys.indexOf(survivor)]?.label ?? '', duplicates };
}

function referencedFieldsOf(references: Reference[]): Field[] {
  return distinct(references.flatMap(({ targetFields }) => targetFields));
}

/** Deletes the duplicates before it writes the survivor's `values`, which may include their unique values. */
async function finishMerge(
  writer: Writer,
  request: MergeRequest,
  survivor: Row,
  duplicates: Row[],
  values: Row,
): Promise<Row> {
  const { model } = request;
  const wanted = { ...survivor, ...values };
  const inUse = await findReferencesInUse(writer.db, model, [survivor]);
  const affected = inUse.filter(({ targetFields }) => keyOf(targetFields, survivor) !== keyOf(targetFields, wanted));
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
    // These moves stay out of the real report: they are internal, and their number depends on the person's choices.
    const mover = new RowMover(writer, request, new MergeReport());
    mover.redirect(references, from, to);
    await mover.moveAll();
  };
  const changing = referencedFieldsOf(references).filter((field) => !isSameValue(field, survivor, wanted));
  const standIn = await setPlaceholders(writer, model, duplicate, changing);
  await moveAll(survivor, standIn);
  const changed = await updateIfChanged(writer, model, survivor, pick(wanted, changing));
  await moveAll(standIn, changed);
  await writer.hardDeleteAlone(model, [standIn]);
  return changed;
}
