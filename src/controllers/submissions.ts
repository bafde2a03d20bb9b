import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { PostedForm } from '../binding/posted-form.js';
import type { Edit } from '../store/write/edit.js';
import type { Saved } from '../store/write/save.js';

/** Different in every rendering of a form. */
export const FORM_ID = '_once';

/**
 * The same for two clicks on one Save button, and different once the person has changed anything or opened the form
 * anew. Only new records and new rows need one: posting any other change twice changes nothing the second time.
 */
export function submissionId(form: PostedForm, { key, links }: Edit): string | undefined {
  const addsRows = links.some(
    ({ link, rows }) => link.editor === 'rows' && rows.some(({ action }) => action === 'add'),
  );
  if (!form.has(FORM_ID) || (key !== undefined && !addsRows)) return undefined;
  return createHash('sha256').update(JSON.stringify(form.entries())).digest('base64url');
}

/** Answers a repeated submission with the outcome of the first, also while that is still under way. */
export class Submissions {
  private readonly outcomes = new LRUCache<string, Promise<Saved>>({ max: 5000, ttl: 10 * 60_000 });

  once(id: string | undefined, save: () => Promise<Saved>): Promise<Saved> {
    if (id === undefined) return save();
    const outcome = this.outcomes.get(id) ?? save();
    this.outcomes.set(id, outcome);
    outcome.catch(() => this.outcomes.delete(id));
    return outcome;
  }
}
