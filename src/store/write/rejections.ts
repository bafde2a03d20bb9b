import type { Model } from '../../schema/description.js';
import { wordsOf } from '../../schema/words.js';
import { driverFailureOf, isRejection } from '../failures.js';
import { Refusal, type Place } from './edit.js';

/**
 * Turns the database's own refusal (a CHECK, a trigger, a constraint that the schema does not mention) into a
 * message for the form, at the field that the refusal names if it names one.
 */
export async function explainingRejections<T>(model: Model | undefined, at: Place, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isRejection(error)) throw error;
    const { kind, originalCode, originalMessage = '' } = driverFailureOf(error);
    const detail =
      /(?:constraint failed: |violates \w+ constraint )(.*)/i.exec(originalMessage)?.[1] ?? originalMessage;
    const words = ` ${wordsOf(detail).join(' ')} `;
    const input = (at.link?.payload ?? model?.inputs ?? []).findLast(
      ({ editable, fields }) =>
        editable !== 'never' && fields.some(({ column }) => words.includes(` ${wordsOf(column).join(' ')} `)),
    );
    const isAboutOtherRecords =
      originalCode !== 'SQLITE_CONSTRAINT_TRIGGER' &&
      (!kind || /^(ForeignKeyConstraint|Restrict)Violation$/.test(kind));
    const message = isAboutOtherRecords
      ? 'The database refused this, because it would leave a record pointing at one that does not exist.'
      : kind === 'UniqueConstraintViolation'
        ? 'The database refused this, because another record already has the same value.'
        : `The database refused this, because it breaks one of its rules: ${detail}`;
    throw new Refusal([{ at: { ...at, input }, message }]);
  }
}
