// Merges several records into one. One record, the survivor, stays. Whatever points at the others, the duplicates, is
// moved to the survivor, and the duplicates are then deleted. The preview is a dry run of the same work.

import { pick, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { joinAnd, formatCount } from '../../model/schema/words.js';
import { losesValues } from '../../store/history/record.js';
import { MERGE } from '../../store/history/tables.js';
import { encodeRow, isSameValue } from '../../store/history/row-json.js';
import { nameRows } from '../../store/read/names.js';
import type { Session } from '../../store/session.js';
import type { Step } from '../../store/write/journal.js';
import { createPlaceholderValues } from '../../store/write/placeholder-values.js';
import { reloadRows } from '../../store/write/statements.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { finishMerge } from './finish.js';
import { assertNotMasked } from './move-checks.js';
import { countRelated, findReferencesInUse } from './references.js';
import { repairSymmetricLinks } from './repair-symmetric-links.js';
import type { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { RowMover } from './row-mover.js';
import { assertNoNewCycles, detachFromEachOther, findCycles, withOutsideParents } from './self-references.js';
import { chooseSources, findSurvivor, readRecordsToMerge, updateIfChanged, valuesFrom } from './values.js';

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
  const survivor = await fillReferencedFields(writer, model, survivorIn(detached), references);
  const mover = new RowMover(writer, request, report);
  for (const duplicate of duplicatesIn(detached)) mover.redirect(references, duplicate, survivor);
  await mover.moveAll();

  // Delete the duplicates, and write the survivor's values.
  const current = await reloadRows(db.unscoped, model, detached);
  const changed = model.fields.filter(
    (field) => field.generatedBy !== 'updatedAt' && !isSameValue(field, survivor, wanted),
  );
  const values = pick({ ...wanted, ...mover.redirects.valuesFor(model, wanted) }, changed);
  const merged = await finishMerge(writer, request, survivorIn(current), duplicatesIn(current), values);
  await assertNoNewCycles(db, model, merged, cyclesBefore);
  noteLostValues(journal.steps);
  return labels;
}

async function readLabels(db: Session, { model, keys, survivor }: MergeRequest, records: Row[]): Promise<MergedLabels> {
  const names = await nameRows(db, model, records);
  const quoted = names.filter((_, index) => keys[index] !== survivor).map(({ label }) => `“${label}”`);
  return {
    survivor: names[keys.indexOf(survivor)]?.label ?? '',
    duplicates: quoted.length > MAX_NAMED_DUPLICATES ? formatCount(quoted.length, model.title) : joinAnd(quoted),
  };
}

/** Rows cannot point at null, so the survivor gets a temporary value in each empty field that they are to point at. */
async function fillReferencedFields(
  writer: Writer,
  model: Model,
  survivor: Row,
  references: Reference[],
): Promise<Row> {
  const referenced = distinct(references.flatMap(({ targetFields }) => targetFields));
  const empty = referenced.filter(({ name }) => survivor[name] === null);
  return updateIfChanged(writer, model, survivor, await createPlaceholderValues(writer.db, model, empty));
}
