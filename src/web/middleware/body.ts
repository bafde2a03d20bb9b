// Reads the body of a POST into a `PostedForm`, within limits on its size.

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

const MAX_FORM_BYTES = 10 * 1024 * 1024;
const MAX_FIELDS = 100_000;
const FORM_TYPE = 'application/x-www-form-urlencoded';
/** An import's preview posts its file back in base64 (a third longer), perhaps together with a newly chosen file. */
const MAX_UPLOAD_BYTES = MAX_FILE_BYTES * 2.4;

/** Avoids `express.urlencoded`, whose extended mode merges indexed rows and so moves values between rows. */
export async function readForm(request: Request): Promise<PostedForm> {
  const body = request.readableEnded ? rebuildParsedBody(request) : await readBody(request);
  if (body && (!request.is(FORM_TYPE) || request.get('Content-Encoding'))) {
    throw new MalformedRequest(`Forms must be sent as ${FORM_TYPE}, uncompressed.`);
  }
  if (body.split('&', MAX_FIELDS + 1).length > MAX_FIELDS) throw tooLargeError('more than 100,000 fields');
  return new PostedForm(new URLSearchParams(body));
}

async function readBody(request: Request): Promise<string> {
  const length = request.get('Content-Length');
  try {
    return await getRawBody(request, { length, limit: MAX_FORM_BYTES, encoding: 'utf8' });
  } catch (error) {
    await drain(request);
    if ((error as getRawBody.RawBodyError).status === 413) throw tooLargeError('more than 10 MB');
    throw new MalformedRequest('The form did not arrive whole.');
  }
}

/**
 * Drains the request before an error is sent. Responding earlier would reset a connection that is due to close, and a
 * browser shows no response until it has sent everything anyway.
 */
function drain(request: Request): Promise<void> {
  return new Promise((resolve) => finished(request.unpipe().resume(), () => resolve()));
}

/**
 * Rebuilds a body that the host's parser has already read, where hosts/express/host-parsers.ts could not prevent that.
 * Throws if the parser nested any fields, since their original names are lost.
 */
function rebuildParsedBody(request: Request): string {
  const body: unknown = request.body ?? {};
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.toString();
  const entries = Object.entries(body as Record<string, unknown>);
  if (entries.length === 0 && request.readableDidRead) throw bodyConsumedError();
  const fields = entries.flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
  // Merged rows look like a repeated field. Only listboxes ("Selected…") and names starting with "_" really repeat.
  const hasNestedFields = entries.some(([name, value]) => typeof value !== 'string' && !/^(Selected|_)/i.test(name));
  if (!hasNestedFields) return new URLSearchParams(fields as [string, string][]).toString();
  throw new SetupError(
    "The host app's body parser took this form apart. Mount Joinery with app.use(), or before the parser.",
  );
}

/** Reads a multipart form with one file: a newly chosen file, or else the file that a preview has posted back. */
export async function readUpload(request: Request): Promise<PostedForm> {
  if (!request.is('multipart/form-data')) return readForm(request);
  const fields: [string, string][] = [];
  const [chosen, carried] = [new FileCollector(), new FileCollector()];
  let chosenName: string | undefined;
  if (request.readableEnded && !Buffer.isBuffer(request.body)) throw bodyConsumedError();
  try {
    if (Number(request.get('Content-Length')) > MAX_UPLOAD_BYTES) throw fileTooLargeError();
    const limits = { files: 1, fields: MAX_FIELDS, fieldSize: MAX_FILE_BYTES * 1.4 };
    const parser = busboy({ headers: request.headers, limits, defParamCharset: 'utf8' })
      .on('field', (name, value) =>
        name.startsWith(CARRIED) ? carried.addCarried(value) : void fields.push([name, value]),
      )
      .on('fieldsLimit', () => parser.destroy(tooLargeError('more than 100,000 fields')))
      .on('file', (_name, content, { filename }) => {
        chosenName = filename;
        content.on('data', (chunk: Buffer) => chosen.add(chunk)).on('error', () => undefined);
      });
    await pipeline(uploadStream(request), limitUploadSize, parser);
  } catch (error) {
    await drain(request);
    throw error instanceof PageError ? error : new MalformedRequest('The file did not arrive whole.');
  }
  if (chosenName) return new PostedForm(fields, { name: chosenName, bytes: chosen.bytes });
  const [, carriedName = ''] = fields.find(([name]) => name === CARRIED_NAME) ?? [];
  return new PostedForm(fields, carried.isEmpty ? undefined : { name: carriedName, bytes: carried.bytes });
}

/** Returns a copy of the request stream. A failed pipeline destroys its source, and the error page needs the socket. */
function uploadStream(request: Request): Readable {
  if (request.readableEnded) return Readable.from([request.body as Buffer]);
  const copy = new PassThrough();
  finished(request, (error) => error && copy.destroy(error));
  return request.pipe(copy);
}

/** Enforces the size limit while reading, since a proxy or a streaming host may send no Content-Length. */
async function* limitUploadSize(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_UPLOAD_BYTES) throw fileTooLargeError();
    yield chunk;
  }
}

function bodyConsumedError(): SetupError {
  return new SetupError(
    'A middleware of the host app has read the body of this post. Mount Joinery before it, or have it pass these pages by.',
  );
}

function fileTooLargeError(): PageError {
  return tooLargeError('a file of more than 50 MB');
}

function tooLargeError(contents: string): PageError {
  const message = `It holds ${contents}. Nothing was saved. Go back and save in smaller steps.`;
  return new PageError(413, 'This form is too large', message);
}
