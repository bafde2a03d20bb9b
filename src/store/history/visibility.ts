// Applies policies on rows to the history. A record's whole history is visible while the record is. A deleted record's
// history is visible if the record was visible when it was deleted.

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
import { toReferencedKey } from '../sql/links.js';
import { scopedFrom } from '../sql/scope.js';
import { findDeletions, filterByReadPolicy, type RecordedRow } from './recorded-rows.js';
import { decodeRow } from './row-json.js';
import { entries, isLinkStep, stepsOf, type Entry, type StoredStep } from './tables.js';

/** Returns each entry's steps, without those about hidden links. An entry about a hidden record gets no steps. */
export async function filterVisibleSteps(db: Session, found: Entry[]): Promise<StoredStep[][]> {
  const byName = new Map(allModels(db.schema).map((model) => [model.name, model]));
  const visible = new Set<Entry | StoredStep>();
  for (const [model, group] of groupBy(found, (entry) => byName.get(entry.model))) {
    const areVisible = model ? await areRecordsVisible(db, model, group) : [];
    group.forEach((entry, index) => areVisible[index] && visible.add(entry));
  }

  const withSteps = found.map((entry) => ({ entry, steps: visible.has(entry) ? stepsOf(entry) : [] }));
  const links = withSteps.flatMap(({ entry: { changeId }, steps }) =>
    steps.filter(isLinkStep).map((step) => ({ step, changeId })),
  );
  for (const [model, group] of groupBy(links, ({ step: [, name] }) => byName.get(name))) {
    const areVisible = model ? await areLinksVisible(db, model, group) : [];
    group.forEach(({ step }, index) => areVisible[index] && visible.add(step));
  }
  return withSteps.map(({ steps }) => steps.filter((step) => !isLinkStep(step) || visible.has(step)));
}

/** A link can be the end of another link, even in a loop. Ends are followed only this deep. */
const MAX_DEPTH = 4;

/** A record that a change touched. The key is missing if the history does not say which record that was. */
type ChangedRecord = Pick<Entry, 'changeId'> & { key: Key | undefined };

/** A key may have been reused since a change. So the record's next deletion decides, or else the live record. */
async function areRecordsVisible(db: Session, model: Model, records: ChangedRecord[], depth = 0): Promise<boolean[]> {
  if (!db.viewer.hasHiddenRows(model)) return records.map(() => true);
  const keys = distinct(records.flatMap(({ key }) => key ?? []));
  const keyRows = keys.map((key) => parseKey(model.key, key)).filter((row) => row !== undefined);
  const live = await findByKey(db.withDeleted(), model, model.key, keyRows, []);
  const deletions = await findDeletions(db, model, keys);
  const allowed = await filterByReadPolicy(db, model, depth < MAX_DEPTH ? deletions : []);
  await removeIfEndIsHidden(db, model, allowed, depth);
  const byKey = groupBy(deletions, ({ entry }) => entry.key);
  return records.map(({ key = '', changeId }) => {
    const deletion = byKey.get(key)?.find((item) => item.changeId >= changeId);
    return deletion ? allowed.has(deletion) : live.has(key);
  });
}

async function areLinksVisible(
  db: Session,
  model: Model,
  links: { step: StoredStep; changeId: number }[],
): Promise<boolean[]> {
  if (!db.viewer.hasHiddenRows(model)) return links.map(() => true);
  const recorded = links.map(({ step: [order, , , before, after], changeId }) => ({
    order,
    row: decodeRow(model, after ?? before ?? {}),
    changeId,
    isUpdate: !!before && !!after,
  }));
  // An update records only the changed values, so the policy is checked against the row as it is now.
  const updates = recorded.filter(({ isUpdate }) => isUpdate);
  const wholeRows = recorded.filter(({ isUpdate }) => !isUpdate);
  const allowed = await filterByReadPolicy(db, model, wholeRows);
  const updatedRows = updates.map(({ row }) => row);
  const permitted = await permittedKeys(db, model, updatedRows, 'read');
  for (const item of updates) if (permitted.has(keyOf(model.key, item.row))) allowed.add(item);
  await removeIfEndIsHidden(db, model, allowed, 0);
  return recorded.map((item) => allowed.has(item));
}

async function removeIfEndIsHidden(db: Session, model: Model, rows: Set<RecordedRow>, depth: number): Promise<void> {
  for (const end of model.join?.parties.filter(({ target }) => db.viewer.hasHiddenRows(target)) ?? []) {
    const pointing = [...rows].filter(({ row }) => optionalKeyOf(end.fields, row) !== undefined);
    if (pointing.length === 0) continue;
    const areVisible = await areRecordsVisible(db, end.target, await findEndKeys(db, end, pointing), depth + 1);
    for (const [item, isVisible] of zip(pointing, areVisible)) if (!isVisible) rows.delete(item);
  }
}

/**
 * Finds the primary key of the record at one end of each link. If the link points at another column, that value may
 * belong to a different record by now, so the key is taken from the entry that the change made for that end.
 */
async function findEndKeys(db: Session, end: Reference, links: RecordedRow[]): Promise<ChangedRecord[]> {
  const { target } = end;
  if (isSubset(target.key, end.targetFields))
    return links.map(({ row, changeId }) => ({ key: keyOf(target.key, toReferencedKey(end, row)), changeId }));
  const keys = new Map<string, Key>();
  for (const changeId of distinct(links.map((link) => link.changeId)))
    for (const entry of await entries(db).find(entries(db).where({ changeId, model: target.name })))
      for (const [order, , , , , endName] of stepsOf(entry))
        if (endName === end.name) keys.set(`${changeId} ${order}`, entry.key);
  return links.map(({ changeId, order }) => ({ key: keys.get(`${changeId} ${order}`), changeId }));
}

/**
 * A cheap SQL prefilter for entries, so that a quiet tenant's activity is not sought entry by entry among everyone
 * else's. It lets through every entry that it cannot decide from the text of the key.
 */
export function whereMayBeVisible(db: Session): Sql {
  const table = entries(db);
  const tests = db.schema.models.flatMap((model) => {
    const [id, ...others] = model.key;
    const hasSimpleKey =
      id && others.length === 0 && (/Int/.test(id.type) || /^(cuid|uuid|ulid|nanoid)$/.test(id.generatedBy ?? ''));
    if (!hasSimpleKey || !db.viewer.hasHiddenRows(model) || !db.viewer.canRead(model)) return [];
    const isOfModel = table.where({ model: model.name });
    const live = sql`SELECT ${db.dialect.syntax.asExactText(columnName(id))} ${scopedFrom(db.withDeleted(), model, TRUE)}`;
    const deleted = sql`SELECT "key" FROM ${table.name} WHERE ${isOfModel} AND label IS NOT NULL`;
    return [or([not(isOfModel), sql`"key" IN (${live})`, table.whereContains('key', '%'), sql`"key" IN (${deleted})`])];
  });
  return and(tests);
}
