import { and, join, sql, TRUE } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import type { Work } from '../database.js';
import type { Session } from '../session.js';
import { column, columns, parameter } from '../sql/fragments.js';
import type { Selection } from '../sql/select.js';
import { readRecords } from './records.js';

/** Runs a piece of work: each in a transaction of its own, or all in one that is already open. */
export type Reader = <T>(work: Work<T>) => Promise<T>;

export function readerOf(db: Session): Reader {
  return (work) => work(db);
}

const BATCH_SIZE = 2000;

/**
 * Reads any number of records, a batch at a time. Without an order they come by key, each batch starting after the
 * last one, which costs the same at any depth and neither skips nor repeats a record while others write.
 */
export async function* walk(
  read: Reader,
  model: Model,
  fields: Field[],
  selectionIn: (db: Session) => Selection = () => ({ where: TRUE }),
): AsyncGenerator<Row[]> {
  // A time is stored more finely than it is read, so "after this one" could give the same record again.
  const canResume = model.key.length > 0 && model.key.every(({ type }) => type !== 'DateTime');
  let last: Row | undefined;
  for (let offset = 0; ; offset += BATCH_SIZE) {
    const batch = await read((db) => {
      const { where, order } = selectionIn(db);
      const isAfterLast = last && canResume && !order ? isAfter(model.key, last) : undefined;
      return readRecords(db, model, [...model.key, ...fields], {
        where: isAfterLast ? and([where, isAfterLast]) : where,
        order: order ?? model.key.map((field) => column(field, 't')),
        slice: { offset: isAfterLast ? 0 : offset, limit: BATCH_SIZE },
      });
    });
    last = batch.at(-1);
    if (!last) return;
    yield batch;
  }
}

function isAfter(key: Field[], row: Row): Selection['where'] {
  return sql`(${columns(key)}) > (${join(key.map((field) => parameter(field, row[field.name])))})`;
}
