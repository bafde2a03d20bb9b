import type { Dialect } from '../database/dialects/dialect.js';
import { DatabaseUnavailable, driverFailureOf, isRejection } from '../database/dialects/failure.js';
import { CommitUnconfirmed } from '../store/commit-unconfirmed.js';

/** Returns a message for an error that the database caused. Returns undefined for any other error, which is a bug. */
export function explainFailure(dialect: Dialect, error: unknown): string | undefined {
  if (error instanceof CommitUnconfirmed)
    return 'The database stopped answering just as a change was being saved, so that may have gone through.';
  if (error instanceof DatabaseUnavailable) return 'The database is not answering, or takes no writes.';
  const { originalMessage } = driverFailureOf(error, dialect.failures);
  if (!originalMessage || !isRejection(dialect, error)) return undefined;
  return `The database refused this: ${originalMessage.replace(/\.$/, '')}.`;
}
