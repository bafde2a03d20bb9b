// Works out the idempotency key of a post, by which operations/idempotency.ts recognises a repeated form.

import { randomUUID } from 'node:crypto';
import { COMMAND, FORM_ID } from '../../operations/drafts/field-names.js';
import { Submission } from '../../operations/idempotency.js';
import { digestOf } from '../../util/digest.js';
import { digestOfFile } from './import-form.js';
import type { PostedForm } from './posted-form.js';

/** The field in which an error page keeps the key of a post whose COMMIT went unanswered. */
export const RECEIPT = '_receipt';

export function receiptIn(form: PostedForm): string | undefined {
  return form.all(RECEIPT).find((text) => /^[\w-]{43}$/.test(text));
}

/** A form that the person has changed, or opened anew, gets another key. So does every post without a form id. */
export function bindSubmission(form: PostedForm, url: string): Submission {
  const formId = form.has(FORM_ID) ? digestOf([url.replace(/\?.*/s, ''), form.one(FORM_ID)]) : undefined;
  const receipt = receiptIn(form);
  const file = form.file && digestOfFile(form.file);
  // The page's script sends the pressed button last, and the browser sends it in its place. Both are the same post.
  const key = receipt ?? digestOf(formId ? [url, form.all(COMMAND), form.without(COMMAND), file] : randomUUID());
  return new Submission(key, formId, receipt !== undefined);
}
