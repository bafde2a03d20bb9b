import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { PostedForm } from '../binding/posted-form.js';
import type { Key } from '../fields/keys.js';
import { findChange } from '../store/history/read.js';
import type { Edit } from '../store/write/edit.js';
import { saveEdit } from '../store/write/save.js';
import type { Writer } from '../store/write/writer.js';
import { savedMessage } from '../view-models/messages.js';
import type { Visit } from './visit.js';

/** Different in every rendering of a form. */
export const FORM_ID = '_once';

export interface Outcome {
  key: Key;
  message: string;
}

/** The outcomes of recent submissions to this process, finished or not. */
export class Submissions extends LRUCache<string, Promise<Outcome>> {
  constructor() {
    super({ max: 5000, ttl: 10 * 60_000 });
  }
}

/** Saves an edit, unless this very form was saved before: a repeated submission gets the outcome of the first. */
export function saveOnce(visit: Visit, edit: Edit): Promise<Outcome> {
  const { submissions } = visit.site;
  const id = submissionId(visit.form, edit);
  const outcome = submissions.get(id ?? '') ?? visit.write((writer) => saveUnlessRecorded(writer, edit, id));
  if (id !== undefined) {
    submissions.set(id, outcome);
    outcome.catch(() => submissions.delete(id));
  }
  return outcome;
}

/** The second click may reach another process, which can know of the first only through the history. */
async function saveUnlessRecorded(writer: Writer, edit: Edit, submission: string | undefined): Promise<Outcome> {
  const earlier = submission && writer.isRecorded ? await findChange(writer.db, { submission }) : undefined;
  if (earlier?.savedKey) return { key: earlier.savedKey, message: 'Saved.' };
  writer.journal.submission = submission;
  const saved = await saveEdit(writer, edit);
  return { key: saved.key, message: savedMessage(edit.model, saved) };
}

/**
 * The same for two clicks on one Save button, and different once the person has changed anything or opened the form
 * anew. Only new records and new rows need one: posting any other change twice changes nothing the second time.
 */
function submissionId(form: PostedForm, { model, key, links }: Edit): string | undefined {
  const addsRows = links.some(
    ({ link, rows }) => link.editor === 'rows' && rows.some(({ action }) => action === 'add'),
  );
  if (!form.has(FORM_ID) || (key !== undefined && !addsRows)) return undefined;
  return createHash('sha256')
    .update(JSON.stringify([model.name, key, form.entries()]))
    .digest('base64url');
}
