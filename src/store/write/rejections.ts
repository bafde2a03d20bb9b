import type { Dialect } from '../../database/dialects/dialect.js';
import { driverFailureOf, isRejection } from '../../database/dialects/failure.js';
import type { Row } from '../../model/fields/keys.js';
import type { Link, Model } from '../../model/schema/description.js';
import { wordsOf } from '../../model/schema/words.js';
import { chunksOf, mapInTurn } from '../../util/collections.js';
import type { Session } from '../session.js';
import { Refusal, type Place } from './edit.js';
import { insertRows } from './insert.js';
import type { RowWrite } from './row-write.js';
import { TransactionEnded, trying } from './savepoints.js';

/**
 * Turns the database's own refusal (a CHECK, a trigger, a constraint that the schema does not mention) into a
 * message for the form, at the field that the refusal names if it names one.
 */
export async function explainingRejections<T>(
  dialect: Dialect,
  model: Model | undefined,
  at: Place,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isRejection(dialect, error)) throw error;
    const { kind, originalCode = '', originalMessage = '' } = driverFailureOf(error, dialect.failures);
    const detail = dialect.failures.detail.exec(originalMessage)?.[1] ?? originalMessage;
    const words = ` ${wordsOf(detail).join(' ')} `;
    const input = (at.link?.payload ?? model?.inputs ?? []).findLast(
      ({ editable, fields }) =>
        editable !== 'never' && fields.some(({ column }) => words.includes(` ${wordsOf(column).join(' ')} `)),
    );
    const isAboutOtherRecords =
      !dialect.failures.byTrigger.test(originalCode) &&
      (!kind || /^(ForeignKeyConstraint|Restrict)Violation$/.test(kind));
    const message = isAboutOtherRecords
      ? 'The database refused this, because it would leave a record pointing at one that does not exist.'
      : kind === 'UniqueConstraintViolation'
        ? 'The database refused this, because another record already has the same value.'
        : `The database refused this, because it breaks one of its rules: ${detail}`;
    throw new Refusal([{ at: { ...at, input }, message }]);
  }
}

/** Gives nothing, and leaves no trace, where the database refuses the work or the work itself gives nothing. */
export async function attempting<T>(
  db: Session,
  model: Model,
  link: Link | undefined,
  work: () => Promise<T | undefined>,
): Promise<T | undefined> {
  try {
    return await trying(db, work, (error) => isRejection(db.dialect, error));
  } catch (error) {
    if (!(error instanceof TransactionEnded)) throw error;
    return explainingRejections(db.dialect, model, { link }, () => Promise.reject(error.cause as Error));
  }
}

/** When the database refuses one of many rows it does not say which, so they are then tried again by halves. */
export async function insertNamingCulprit(db: Session, model: Model, inserts: RowWrite[]): Promise<Row[]> {
  const insert = (): Promise<Row[]> =>
    insertRows(
      db,
      model,
      inserts.map(({ values }) => values),
    );
  if (inserts.length <= 1) return explainingRejections(db.dialect, model, inserts[0]?.at ?? {}, insert);

  const inserted = await attempting(db, model, inserts[0]?.at.link, insert);
  if (inserted) return inserted;
  const halves = chunksOf(inserts, Math.ceil(inserts.length / 2));
  return (await mapInTurn(halves, (half) => insertNamingCulprit(db, model, half))).flat();
}
