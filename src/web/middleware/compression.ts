import compression from 'compression';
import type { RequestHandler } from 'express';

/**
 * Another site that can have a page fetched with a text of its choice in it could guess the rest of that page from its
 * compressed length. So what another site has asked for goes as it is.
 */
export const compressing: RequestHandler = compression({
  filter: (request, response) =>
    !/^(cross|same)-site$/.test(request.get('Sec-Fetch-Site') ?? '') && compression.filter(request, response),
});
