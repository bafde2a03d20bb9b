// What becomes of a form around a save that the database did not see through.

import { DatabaseUnavailable } from '../../database/dialects/failure.js';
import { actionOf, type Change } from '../../store/history/tables.js';
import { receiptIn, stopIfSaved } from './receipts.js';
import type { Visit } from './visit.js';

/** Comes before a page looks at anything else, since a form that is saved may no longer be valid, or have its record. */
export async function stopIfResent(visit: Visit): Promise<void> {
  const receipt = receiptIn(visit.form);
  if (receipt) await visit.read((db) => stopIfSaved(db, receipt));
}

export function redirectToSaved(visit: Visit, change: Change): void {
  visit.lastChange = change.id;
  visit.redirect(placeAfter(visit, change), 'This went through the first time, and has not been done again.');
}

function placeAfter(visit: Visit, change: Change): string {
  const [, name = '', page = ''] = visit.request.path.toLowerCase().split('/');
  const model = visit.schema.models.find((candidate) => candidate.name.toLowerCase() === name);
  if (!model) return visit.urls.change(change.undoes ?? change.id);
  const key = /^(create|edit)$/.test(page) && !actionOf(change) ? change.savedKey : null;
  return key ? visit.urls.details(model, key) : visit.listHref(model);
}

/** For what is read after a save. An error page there would have the person send a saved form again. */
export async function ifAnswered<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof DatabaseUnavailable) return undefined;
    throw error;
  }
}
