import type { Dialect } from '../../database/dialects/dialect.js';
import { driverFailureOf, isRejection } from '../../database/dialects/failure.js';
import type { Link, Model } from '../../model/schema/description.js';
import { splitWords } from '../../model/schema/words.js';
import type { Session } from '../session.js';
import { Refusal, type FormLocation } from './edit.js';
import { TransactionEnded, tryInSavepoint } from './savepoints.js';

/**
 * Runs `work`, and turns a rejection by the database (a CHECK, a trigger, a constraint that the schema does not
 * mention) into a `Refusal`. The message is placed at the input whose column the error names, if any.
 */
export async function withRejectionMessages<T>(
  dialect: Dialect,
  model: Model | undefined,
  at: FormLocation,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isRejection(dialect, error)) throw error;
    const { kind, originalCode = '', originalMessage = '' } = driverFailureOf(error, dialect.failures);
    const detail = dialect.failures.constraintName.exec(originalMessage)?.[1] ?? originalMessage;
    const words = ` ${splitWords(detail).join(' ')} `;
    const isNamed = (column: string): boolean => words.includes(` ${splitWords(column).join(' ')} `);
    const editable = (at.link?.payload ?? model?.inputs ?? []).filter((input) => input.editable !== 'never');
    const input = editable.findLast(({ fields }) => fields.some(({ column }) => isNamed(column)));
    const isAboutOtherRecords =
      !dialect.failures.raisedByTrigger.test(originalCode) &&
      (!kind || /^(ForeignKeyConstraint|Restrict)Violation$/.test(kind));
    let reason = `it breaks one of its rules: ${detail}`;
    if (isAboutOtherRecords) reason = 'it would leave a record pointing at one that does not exist.';
    else if (kind === 'UniqueConstraintViolation') reason = 'another record already has the same value.';
    throw new Refusal([{ at: { ...at, input }, message: `The database refused this, because ${reason}` }]);
  }
}

/** Runs `work` in a savepoint. Rolls back and returns undefined if the database rejects it or it returns undefined. */
export async function tryWrite<T>(
  db: Session,
  model: Model,
  link: Link | undefined,
  work: () => Promise<T | undefined>,
): Promise<T | undefined> {
  try {
    return await tryInSavepoint(db, work, (error) => isRejection(db.dialect, error));
  } catch (error) {
    if (!(error instanceof TransactionEnded)) throw error;
    return withRejectionMessages(db.dialect, model, { link }, () => Promise.reject(error.cause as Error));
  }
}
