// A host app's body parser runs before Joinery does. `express.urlencoded` refuses large forms, and in its extended mode
// merges `T[0].A` and `T[0].B` beyond repair. So a post to one of Joinery's routes gets a content type that no parser
// knows, before the host's own handlers see it, and its body arrives unread.

import type { IncomingMessage } from 'node:http';
import type { Schema } from '../../model/schema/description.js';
import { routes } from '../../web/routes.js';

/** This is not even a media type, so that a parser for all types skips the request too. */
const DISGUISE = 'joinery';

/** The real type is kept on the request, since a process may have two copies of this package that both hide it. */
const REAL_TYPE = Symbol.for('prisma-joinery.content-type');

type Disguised = IncomingMessage & { [REAL_TYPE]?: string };

/** `url` is what follows the path that Joinery is mounted at. The request need not have been through Express yet. */
export type Shield = (request: IncomingMessage, url: string) => void;

/** The host may have routes of its own under the same path, and those keep their content type. */
export function shieldFor({ models }: Schema): Shield {
  const names = models.filter(({ hidden }) => !hidden).map(({ name }) => name.replace(/\W/g, '\\$&'));
  const paths = routes
    .filter(({ method }) => method === 'post')
    .map(({ path }) => path.replace(/:(\w+)/g, (_, name) => (name === 'model' ? `(${names.join('|')})` : '[^/?]+')));
  const posts = new RegExp(`^(${paths.join('|')})/?(\\?|$)`, 'i');
  return (request: Disguised, url) => {
    if (request.method !== 'POST' || REAL_TYPE in request || !posts.test(url)) return;
    request[REAL_TYPE] = request.headers['content-type'];
    request.headers['content-type'] = DISGUISE;
  };
}

export function restoreContentType(request: Disguised, _response: unknown, next: () => void): void {
  if (REAL_TYPE in request) request.headers['content-type'] = request[REAL_TYPE];
  next();
}
