import compression from 'compression';
import type { RequestHandler } from 'express';

/**
 * Compresses responses, except to requests that another site started. That site could have its own text reflected in a
 * page, and guess the rest of the page from the compressed length (the BREACH attack).
 */
export const compressResponses: RequestHandler = compression({
  filter: (request, response) =>
    !/^(cross|same)-site$/.test(request.get('Sec-Fetch-Site') ?? '') && compression.filter(request, response),
});
