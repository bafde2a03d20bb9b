import type { Request } from 'express';
import getRawBody from 'raw-body';
import { MalformedForm, PostedForm } from '../binding/posted-form.js';
import { PageError } from '../controllers/page-error.js';

const MAX_BYTES = 10 * 1024 * 1024;
const MAX_FIELDS = 100_000;
const FORM_TYPE = 'application/x-www-form-urlencoded';

/** Not `express.urlencoded`: its extended mode merges indexed rows into one list, and so moves values between rows. */
export async function readForm(request: Request): Promise<PostedForm> {
  if (request.method !== 'POST') return new PostedForm([]);
  const body = await readBody(request);
  if (body && (!request.is(FORM_TYPE) || request.get('Content-Encoding'))) {
    throw new MalformedForm(`Forms must be sent as ${FORM_TYPE}, uncompressed.`);
  }
  if (body.split('&', MAX_FIELDS + 1).length > MAX_FIELDS) throw tooLarge('more than 100,000 fields');
  return new PostedForm(new URLSearchParams(body));
}

async function readBody(request: Request): Promise<string> {
  try {
    return await getRawBody(request, { length: request.get('Content-Length'), limit: MAX_BYTES, encoding: 'utf8' });
  } catch (error) {
    // A browser shows no answer until it has sent everything, so the rest is read and thrown away.
    request.resume();
    if ((error as getRawBody.RawBodyError).status === 413) throw tooLarge('more than 10 MB');
    throw new MalformedForm('The form did not arrive whole.');
  }
}

function tooLarge(what: string): PageError {
  return new PageError(
    413,
    'This form is too large',
    `It holds ${what}. Nothing was saved. Go back and save in smaller steps.`,
  );
}
