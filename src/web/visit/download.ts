import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

export async function download(
  response: Response,
  name: string,
  pieces: AsyncGenerator<string | Buffer>,
): Promise<void> {
  // The headers wait for the first piece, so that an early failure can still get an error page.
  const first = await pieces.next();
  response.attachment(name).write(first.done ? '' : first.value);
  await sendRest(response, pieces);
}

/** Streams the rest of a response. A browser that closes the connection early is not an error. */
export async function sendRest(
  response: Response,
  pieces: AsyncIterable<string | Buffer> | Iterable<string>,
): Promise<void> {
  await pipeline(pieces, response).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
