// HTTP within the process, with no port. Node's own client and server are at the two ends, so streaming, HEAD and a
// broken connection mean what they do on a socket, and no request or response has to be imitated.

import { AsyncResource } from 'node:async_hooks';
import { createServer, request as httpRequest, type IncomingMessage, type RequestListener } from 'node:http';
import { duplexPair, type Readable } from 'node:stream';

/** Node's default leaves too little for a long address beside several cookies. */
const MAX_HEADER_BYTES = 1024 * 1024;

export interface Message {
  method: string;
  body: Readable | undefined;
  /** Breaks the connection. */
  signal: AbortSignal;
}

/** Gives the answer as soon as its headers are there. Destroying it breaks the connection too. */
export function sendInMemory(listener: RequestListener, { method, body, signal }: Message): Promise<IncomingMessage> {
  const [near, far] = duplexPair();
  near.on('close', () => far.destroy());
  far.on('close', () => near.push(null));
  // Bound, since hosts keep the current request in an AsyncLocalStorage, as for Next's `cookies()`.
  createServer({ requireHostHeader: false }, AsyncResource.bind(listener)).emit('connection', far);

  return new Promise((resolve, reject) => {
    const request = httpRequest({
      method,
      signal,
      createConnection: () => near,
      // Under "close", an answer that comes before the whole body was sent would be cut short.
      headers: { connection: 'keep-alive', ...(body && { 'transfer-encoding': 'chunked' }) },
      maxHeaderSize: MAX_HEADER_BYTES,
    });
    request.on('error', reject).on('response', (answer) => {
      answer.on('close', () => {
        near.destroy();
        // A browser shows no answer until it has sent everything.
        body?.unpipe(request).resume();
      });
      resolve(answer);
    });
    if (body) body.on('error', (error) => request.destroy(error)).pipe(request);
    else request.end();
  });
}
