// What the history may tell a person whose policies confine them to some rows. It follows the record: all of it shows
// while the record exists for them, and that of a deleted one if it did when it went.

import { chunksOf, distinct, groupBy, mapInTurn, zip } from '../../collections.js';
import { and, not, or, sql, Sql, TRUE } from '../../dialects/sql.js';
import { keyOf, optionalKeyOf, parseKey, type Key } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import { allModels } from '../../schema/lookup.js';
import { permittedKeys } from '../read/records.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { columnName, isAnyOf } from '../sql/fragments.js';
import { pointedAt } from '../sql/links.js';
import { rowsWhere } from '../sql/scope.js';
import { contains } from '../sql/search.js';
import { meetingPolicy, type RecordedRow } from './recorded-rows.js';
import { changes, entries, isLinkStep, stepsOf, type Entry, type KeptStep } from './tables.js';
import { decodeRow } from './values.js';

/** For each entry, its steps less those about a link that does not exist for the viewer; none if its record does not. */
export async function stepsInSight(db: Session, found: Entry[]): Promise<KeptStep[][]> {
  const byName = new Map(allModels(db.schema).map((model) => [model.name, model]));
  const seen = new Set<Entry | KeptStep>();
  for (const [name, some] of groupBy(found, (entry) => entry.model)) {
    const model = byName.get(name);
    const records = some.map(({ key, changeId }) => ({ row: (model && parseKey(model.key, key)) ?? {}, changeId }));
    const answers = model ? await areSeen(db, model, model.key, records) : [];
    some.forEach((entry, index) => answers[index] && seen.add(entry));
  }

  const read = found.map((entry) => ({ entry, steps: seen.has(entry) ? stepsOf(entry) : [] }));
  const links = read.flatMap(({ entry: { changeId }, steps }) =>
    steps.filter(isLinkStep).map((step) => ({ step, changeId })),
  );
  for (const [name, some] of groupBy(links, ({ step }) => step[1])) {
    const model = byName.get(name);
    const answers = model ? await areLinksSeen(db, model, some) : [];
    some.forEach(({ step }, index) => answers[index] && seen.add(step));
  }
  return read.map(({ steps }) => steps.filter((step) => !isLinkStep(step) || seen.has(step)));
}

/** Cycles of links between links are not followed further than this. */
const MAX_DEPTH = 4;

/** Whether records, known by unique fields, were the viewer's at the time of a change. A key may have been used again. */
async function areSeen(db: Session, model: Model, by: Field[], asked: RecordedRow[], depth = 0): Promise<boolean[]> {
  if (!db.viewer.isConfined(model)) return asked.map(() => true);
  const live = await findByKey(
    db.withDeleted(),
    model,
    by,
    asked.map(({ row }) => row),
    [],
  );
  const keys = asked.map(({ row }) => keyOf(by, row));
  const isByKey = by.length === model.key.length && by.every((field, index) => field === model.key[index]);
  const deletions = isByKey && depth < MAX_DEPTH ? await deletionsOf(db, model, distinct(keys)) : [];
  const wereSeen = new Map(
    zip(deletions, await areRowsSeen(db, model, deletions, await meetingPolicy(db, model, deletions), depth)),
  );
  const byKey = groupBy(deletions, ({ entry }) => entry.key);
  return zip(asked, keys).map(([{ changeId }, key]) => {
    const deletion = byKey.get(key)?.find((one) => one.changeId >= changeId);
    return deletion ? wereSeen.get(deletion) === true : live.has(key);
  });
}

async function areLinksSeen(
  db: Session,
  model: Model,
  links: { step: KeptStep; changeId: number }[],
): Promise<boolean[]> {
  if (!db.viewer.isConfined(model)) return links.map(() => true);
  const recorded = links.map(({ step: [, , , before, after], changeId }) => ({
    row: decodeRow(model, after ?? before ?? {}),
    changeId,
    isUpdate: !!before && !!after,
  }));
  // Of an update only the changed values are kept, so there the row counts as it is now.
  const byKind = groupBy(recorded, ({ isUpdate }) => isUpdate);
  const meeting = await meetingPolicy(db, model, byKind.get(false) ?? []);
  const updates = byKind.get(true) ?? [];
  const permitted = await permittedKeys(
    db,
    model,
    updates.map(({ row }) => row),
    'read',
  );
  for (const one of updates) if (permitted.has(keyOf(model.key, one.row))) meeting.add(one);
  return areRowsSeen(db, model, recorded, meeting, 0);
}

/** Those that meet their own policy, and whose ends were seen. */
async function areRowsSeen(
  db: Session,
  model: Model,
  rows: RecordedRow[],
  meeting: Set<RecordedRow>,
  depth: number,
): Promise<boolean[]> {
  for (const end of model.join?.parties ?? []) {
    const pointing = [...meeting].filter(({ row }) => optionalKeyOf(end.fields, row) !== undefined);
    const ends = pointing.map(({ row, changeId }) => ({ row: pointedAt(end, row), changeId }));
    const answers = ends.length > 0 ? await areSeen(db, end.target, end.targetFields, ends, depth + 1) : [];
    pointing.forEach((one, index) => answers[index] || meeting.delete(one));
  }
  return rows.map((one) => meeting.has(one));
}

const KEYS_PER_QUERY = 500;

/** The deletes of some records that have not been undone, oldest first, each with the row as it was. */
export async function deletionsOf(db: Session, model: Model, keys: Key[]): Promise<(RecordedRow & { entry: Entry })[]> {
  const table = entries(db);
  const isUndone = sql`EXISTS (SELECT 1 FROM ${changes(db).name} later WHERE later.undoes = ${columnName(table.field('changeId'), 't')})`;
  const found = await mapInTurn(chunksOf(keys, KEYS_PER_QUERY), (chunk) =>
    table.find(
      and([table.is({ model: model.name }), isAnyOf(table.field('key'), chunk), sql`label IS NOT NULL`, not(isUndone)]),
    ),
  );
  return found
    .flat()
    .sort((a, b) => a.changeId - b.changeId)
    .map((entry) => {
      const [, , , before] = stepsOf(entry).find((step) => !isLinkStep(step)) ?? [];
      return { entry, changeId: entry.changeId, row: decodeRow(model, before ?? {}) };
    });
}

/**
 * A quick first sieve for entries, so that a quiet tenant's activity is not looked for among all the others' one by one.
 * It lets through whatever it cannot tell by the text of a key.
 */
export function mayBeInSight(db: Session): Sql {
  const table = entries(db);
  const tests = db.schema.models.flatMap((model) => {
    const [id, ...others] = model.key;
    const isPlain =
      id && others.length === 0 && (/Int/.test(id.type) || /^(cuid|uuid|ulid|nanoid)$/.test(id.generatedBy ?? ''));
    if (!isPlain || !db.viewer.isConfined(model) || !db.viewer.canRead(model)) return [];
    const isOfModel = table.is({ model: model.name });
    const live = sql`SELECT CAST(${columnName(id)} AS TEXT) ${rowsWhere(db.withDeleted(), model, TRUE)}`;
    const deleted = sql`SELECT 1 FROM ${table.name} later WHERE later.model = t.model AND later."key" = t."key" AND later.label IS NOT NULL`;
    return [
      or([not(isOfModel), sql`"key" IN (${live})`, contains(db, table.field('key'), '%'), sql`EXISTS (${deleted})`]),
    ];
  });
  return and(tests);
}
