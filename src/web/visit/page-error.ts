import { DatabaseUnavailable } from '../../database/dialects/failure.js';
import type { Refusal } from '../../store/write/edit.js';

/** Ends a request with a page that says, in plain words, what went wrong. */
export class PageError extends Error {
  override readonly name = 'PageError';

  constructor(
    readonly status: number,
    readonly title: string,
    message: string,
  ) {
    super(message);
  }
}

export function notFound(): PageError {
  return new PageError(404, 'Page not found', 'There is no page at this address.');
}

/** The status of a form that is shown again: 409 where other people or records are in the way, 422 where the input is at fault. */
export function statusOf(refusal: Refusal | undefined): number {
  if (!refusal) return 200;
  return refusal.blocked || refusal.conflicts.length > 0 ? 409 : 422;
}

/** For a read that follows a save. An error page at that point would have the person send a saved form again. */
export async function unlessUnavailable<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof DatabaseUnavailable) return undefined;
    throw error;
  }
}
