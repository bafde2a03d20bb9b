// The rows that the history knows to have been deleted.

import { and, not, or, sql } from '../../database/dialects/sql.js';
import { optionalKeyOf, renamed, type Key, type Row } from '../../model/fields/keys.js';
import type { Hop } from '../../model/policies/condition.js';
import type { Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { chunksOf, distinct, groupBy, mapInTurn } from '../../util/collections.js';
import { Session } from '../session.js';
import { columnName, isAnyOf } from '../sql/fragments.js';
import { changes, entries, isLinkStep, stepsOf, type Entry, type KeptStep } from './tables.js';
import { decodeRow } from './values.js';

export interface RecordedDeletion {
  entry: Entry;
  changeId: number;
  /** Its step's place in the change. */
  order: number;
  row: Row;
}

const KEYS_PER_QUERY = 500;

/** The deletes of some records that have not been undone, oldest first, each with the row as it was. */
export async function deletionsOf(db: Session, model: Model, keys: Key[]): Promise<RecordedDeletion[]> {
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
      const [order = -1, , , before] = stepsOf(entry).find((step) => !isLinkStep(step)) ?? [];
      return { entry, changeId: entry.changeId, order, row: decodeRow(model, before ?? {}) };
    });
}

/** More than this would not fit a statement. What depends on more is not judged, and so is not shown. */
const MAX_GONE = 5000;

/** The related rows that went with some rows of a change, or later with the records that those pointed at. */
export async function goneSince(
  db: Session,
  changeId: number,
  model: Model,
  rows: Row[],
  hops: Hop[],
): Promise<Map<Model, Row[]> | undefined> {
  const gone = new Map(hops.map(({ related }): [Model, Row[]] => [related.model, []]));
  const pointers = hops.filter(({ related }) => related.isHeld && isSubset(related.model.key, related.to));
  const changeIds = new Set(hops.length > 0 ? [changeId] : []);
  // A Set visits what is added to it during the loop.
  for (const id of changeIds) {
    const steps = await deletedBy(db, id, [...gone.keys()]);
    if (!steps) return undefined;
    const fresh = new Map(
      [...gone.keys()].map((other) => [
        other,
        steps.flatMap(([, name, , before]) => (name === other.name && before ? [decodeRow(other, before)] : [])),
      ]),
    );
    for (const [other, some] of fresh) gone.get(other)?.push(...some);
    if ([...gone.values()].flat().length > MAX_GONE) return undefined;

    for (const {
      source,
      related: { from, model: target, to },
    } of pointers) {
      const pointing = [...(source === model && id === changeId ? rows : []), ...(fresh.get(source) ?? [])];
      const keys = distinct(pointing.flatMap((row) => optionalKeyOf(target.key, renamed(row, from, to)) ?? []));
      const later = (await deletionsOf(db, target, keys)).filter((deletion) => deletion.changeId >= id);
      for (const [first] of groupBy(later, ({ entry }) => entry.key).values()) if (first) changeIds.add(first.changeId);
    }
  }
  return gone;
}

async function deletedBy(db: Session, changeId: number, models: Model[]): Promise<KeptStep[] | undefined> {
  const table = entries(db);
  const mentionsOne = or(models.map(({ name }) => table.holds('steps', `,${JSON.stringify(name)},`)));
  const found = await table.find(and([table.is({ changeId }), mentionsOne]), {
    slice: { offset: 0, limit: MAX_GONE + 1 },
  });
  const steps = new Map(found.flatMap(stepsOf).map((step) => [step[0], step]));
  return found.length > MAX_GONE ? undefined : [...steps.values()].filter(([, , , , after]) => !after);
}
