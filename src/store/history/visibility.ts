// What the history may tell a person whose policies confine them to some rows. It follows the record: all of it shows
// while the record exists for them, and that of a deleted one if it did when it went.

import { and, not, or, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, parseKey, type Key } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { allModels } from '../../model/schema/lookup.js';
import { distinct, groupBy, zip } from '../../util/collections.js';
import { permittedKeys } from '../read/records.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { columnName } from '../sql/fragments.js';
import { pointedAt } from '../sql/links.js';
import { rowsWhere } from '../sql/scope.js';
import { deletionsOf } from './deletions.js';
import { meetingPolicy, type RecordedRow } from './recorded-rows.js';
import { entries, isLinkStep, stepsOf, type Entry, type KeptStep } from './tables.js';
import { decodeRow } from './values.js';

/** For each entry, its steps less those about a link that does not exist for the viewer; none if its record does not. */
export async function stepsInSight(db: Session, found: Entry[]): Promise<KeptStep[][]> {
  const byName = new Map(allModels(db.schema).map((model) => [model.name, model]));
  const seen = new Set<Entry | KeptStep>();
  for (const [name, some] of groupBy(found, (entry) => entry.model)) {
    const model = byName.get(name);
    const answers = model ? await areSeen(db, model, some) : [];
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

/** Whether records were the viewer's at the time of a change. A key may have been used again since. */
async function areSeen(
  db: Session,
  model: Model,
  asked: { key: Key | undefined; changeId: number }[],
  depth = 0,
): Promise<boolean[]> {
  if (!db.viewer.isConfined(model)) return asked.map(() => true);
  const keys = distinct(asked.flatMap(({ key }) => key ?? []));
  const live = await findByKey(
    db.withDeleted(),
    model,
    model.key,
    keys.map((key) => parseKey(model.key, key)).filter((row) => row !== undefined),
    [],
  );
  const deletions = await deletionsOf(db, model, keys);
  const wereSeen =
    depth < MAX_DEPTH ? await withEndsSeen(db, model, await meetingPolicy(db, model, deletions), depth) : undefined;
  const byKey = groupBy(deletions, ({ entry }) => entry.key);
  return asked.map(({ key = '', changeId }) => {
    const deletion = byKey.get(key)?.find((one) => one.changeId >= changeId);
    return deletion ? wereSeen?.has(deletion) === true : live.has(key);
  });
}

async function areLinksSeen(
  db: Session,
  model: Model,
  links: { step: KeptStep; changeId: number }[],
): Promise<boolean[]> {
  if (!db.viewer.isConfined(model)) return links.map(() => true);
  const recorded = links.map(({ step: [order, , , before, after], changeId }) => ({
    order,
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
  const seen = await withEndsSeen(db, model, meeting, 0);
  return recorded.map((one) => seen.has(one));
}

async function withEndsSeen<T extends RecordedRow & { order: number }>(
  db: Session,
  model: Model,
  rows: Set<T>,
  depth: number,
): Promise<Set<T>> {
  for (const end of model.join?.parties.filter(({ target }) => db.viewer.isConfined(target)) ?? []) {
    const pointing = [...rows].filter(({ row }) => optionalKeyOf(end.fields, row) !== undefined);
    const answers =
      pointing.length > 0 ? await areSeen(db, end.target, await keysAt(db, end, pointing), depth + 1) : [];
    for (const [one, isSeen] of zip(pointing, answers)) if (!isSeen) rows.delete(one);
  }
  return rows;
}

/** What a link points with may be another record's by now. The entry that the change made for that end has its key. */
async function keysAt(
  db: Session,
  end: Reference,
  links: (RecordedRow & { order: number })[],
): Promise<{ key: Key | undefined; changeId: number }[]> {
  const { target } = end;
  if (isSubset(target.key, end.targetFields))
    return links.map(({ row, changeId }) => ({ key: keyOf(target.key, pointedAt(end, row)), changeId }));
  const keys = new Map<string, Key>();
  for (const changeId of distinct(links.map((link) => link.changeId)))
    for (const entry of await entries(db).find(entries(db).is({ changeId, model: target.name })))
      for (const [order, , , , , by] of stepsOf(entry))
        if (by === end.name) keys.set(`${changeId} ${order}`, entry.key);
  return links.map(({ changeId, order }) => ({ key: keys.get(`${changeId} ${order}`), changeId }));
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
    const live = sql`SELECT ${db.dialect.syntax.asExactText(columnName(id))} ${rowsWhere(db.withDeleted(), model, TRUE)}`;
    const deleted = sql`SELECT "key" FROM ${table.name} WHERE ${isOfModel} AND label IS NOT NULL`;
    return [or([not(isOfModel), sql`"key" IN (${live})`, table.holds('key', '%'), sql`"key" IN (${deleted})`])];
  });
  return and(tests);
}
