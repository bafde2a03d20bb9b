import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

export async function download(
  response: Response,
  name: string,
  pieces: AsyncGenerator<string | Buffer>,
): Promise<void> {
  // Until the first piece is there, a failure can still be told on a page.
  const first = await pieces.next();
  response.attachment(name).write(first.done ? '' : first.value);
  await sendRest(response, pieces);
}

/** A browser may lose interest at any time. */
export async function sendRest(
  response: Response,
  pieces: AsyncIterable<string | Buffer> | Iterable<string>,
): Promise<void> {
  await pipeline(pieces, response).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
