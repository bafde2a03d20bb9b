import { finished, PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import type { Request } from 'express';
import getRawBody from 'raw-body';
import { MalformedRequest } from '../../operations/errors.js';
import { MAX_FILE_BYTES } from '../../sheets/limits.js';
import { SetupError } from '../../util/setup-error.js';
import { CARRIED, CARRIED_NAME, FileCollector } from '../binding/carried-file.js';
import { PostedForm } from '../binding/posted-form.js';
import { PageError } from '../visit/page-error.js';

const MAX_BYTES = 10 * 1024 * 1024;
const MAX_FIELDS = 100_000;
const FORM_TYPE = 'application/x-www-form-urlencoded';
/** A file that comes back from its preview is in base64, which is a third longer, and may come with its successor. */
const MAX_UPLOAD_BYTES = MAX_FILE_BYTES * 2.4;

/** Not `express.urlencoded`: its extended mode merges indexed rows into one list, and so moves values between rows. */
export async function readForm(request: Request): Promise<PostedForm> {
  const body = request.readableEnded ? bodyAsHostParsedIt(request) : await readBody(request);
  if (body && (!request.is(FORM_TYPE) || request.get('Content-Encoding'))) {
    throw new MalformedRequest(`Forms must be sent as ${FORM_TYPE}, uncompressed.`);
  }
  if (body.split('&', MAX_FIELDS + 1).length > MAX_FIELDS) throw tooLarge('more than 100,000 fields');
  return new PostedForm(new URLSearchParams(body));
}

async function readBody(request: Request): Promise<string> {
  try {
    return await getRawBody(request, { length: request.get('Content-Length'), limit: MAX_BYTES, encoding: 'utf8' });
  } catch (error) {
    await discardRest(request);
    if ((error as getRawBody.RawBodyError).status === 413) throw tooLarge('more than 10 MB');
    throw new MalformedRequest('The form did not arrive whole.');
  }
}

/** Answering first would break off a connection that is to be closed, and a browser shows no answer before that anyway. */
function discardRest(request: Request): Promise<void> {
  return new Promise((resolve) => finished(request.unpipe().resume(), () => resolve()));
}

/** For a parser that host-parsers.ts could not keep away. What it has nested cannot be put together again. */
function bodyAsHostParsedIt(request: Request): string {
  const body: unknown = request.body ?? {};
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.toString();
  if (Object.keys(body as object).length === 0 && request.readableDidRead) throw takenByHost();
  const fields = Object.entries(body as object).flatMap(([name, values]) =>
    [values].flat().map((value: unknown) => [name, value]),
  );
  // A merged table looks like a repeated field, but no listbox's name is without the prefix.
  const isMerged = Object.entries(body as object).some(
    ([name, value]) => typeof value !== 'string' && !/^(Selected|_)/i.test(name),
  );
  if (!isMerged) return new URLSearchParams(fields as [string, string][]).toString();
  throw new SetupError(
    "The host app's body parser took this form apart. Mount Joinery with app.use(), or before the parser.",
  );
}

/** A form with one file in it: one that was chosen, or else the one that comes back from its preview. */
export async function readUpload(request: Request): Promise<PostedForm> {
  if (!request.is('multipart/form-data')) return readForm(request);
  const fields: [string, string][] = [];
  const [chosen, carried] = [new FileCollector(), new FileCollector()];
  let chosenName: string | undefined;
  if (request.readableEnded && !Buffer.isBuffer(request.body)) throw takenByHost();
  try {
    if (Number(request.get('Content-Length')) > MAX_UPLOAD_BYTES) throw fileTooLarge();
    const limits = { files: 1, fields: MAX_FIELDS, fieldSize: MAX_FILE_BYTES * 1.4 };
    const parser = busboy({ headers: request.headers, limits, defParamCharset: 'utf8' })
      .on('field', (name, value) =>
        name.startsWith(CARRIED) ? carried.addCarried(value) : void fields.push([name, value]),
      )
      .on('fieldsLimit', () => parser.destroy(tooLarge('more than 100,000 fields')))
      .on('file', (_name, content, { filename }) => {
        chosenName = filename;
        content.on('data', (chunk: Buffer) => chosen.add(chunk)).on('error', () => undefined);
      });
    await pipeline(uploadOf(request), withinLimit, parser);
  } catch (error) {
    await discardRest(request);
    throw error instanceof PageError ? error : new MalformedRequest('The file did not arrive whole.');
  }
  if (chosenName) return new PostedForm(fields, { name: chosenName, bytes: chosen.bytes });
  const [, carriedName = ''] = fields.find(([name]) => name === CARRIED_NAME) ?? [];
  return new PostedForm(fields, carried.isEmpty ? undefined : { name: carriedName, bytes: carried.bytes });
}

/** Not the request itself, which a failure would destroy along with the connection that the error page needs. */
function uploadOf(request: Request): Readable {
  if (request.readableEnded) return Readable.from([request.body as Buffer]);
  const copy = new PassThrough();
  finished(request, (error) => error && copy.destroy(error));
  return request.pipe(copy);
}

/** A proxy, or a host that streams, gives no length beforehand. */
async function* withinLimit(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_UPLOAD_BYTES) throw fileTooLarge();
    yield chunk;
  }
}

function takenByHost(): SetupError {
  return new SetupError(
    'A middleware of the host app has read the body of this post. Mount Joinery before it, or have it pass these pages by.',
  );
}

function fileTooLarge(): PageError {
  return tooLarge('a file of more than 50 MB');
}

function tooLarge(what: string): PageError {
  return new PageError(
    413,
    'This form is too large',
    `It holds ${what}. Nothing was saved. Go back and save in smaller steps.`,
  );
}
