import { SetupError } from '../util/setup-error.js';

/** For pages that were made for one kind of host, and are called by another. `gives` says what they are. */
export function wrongHost(gives: string): SetupError {
  return new SetupError(
    `${gives} Use joineryFastify() for a Fastify plugin, joineryFetch() for a handler of Fetch requests, as in Next.js, and joinery() for an Express app.`,
  );
}
