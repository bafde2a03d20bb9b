import { Readable } from 'node:stream';
import type { AnyPrismaClient } from '../database/connections/connection.js';
import { SetupError } from '../util/setup-error.js';
import type { Checked, Closable } from '../web/options.js';
import { wrongHost } from './hosted-pages.js';
import { relayTo, type RelayOptions } from './relay.js';

export interface FetchOptions<
  Client extends AnyPrismaClient = AnyPrismaClient,
  HostRequest extends Request = Request,
  User = unknown,
> extends RelayOptions<Client, HostRequest, User> {
  /** The path that the pages are under, as a browser sees it: `/admin`. */
  basePath: string;
}

/** What proxies log for a client that went away. Nobody receives it. */
const CLIENT_GONE = 499;

/** The pages as a handler of the Fetch API's requests, such as a route handler of Next.js. */
export function joineryFetch<
  Client extends AnyPrismaClient,
  Given = unknown,
  HostRequest extends Request = Request,
  User = undefined,
>(
  options: Checked<FetchOptions<Client, HostRequest, User>, Client, Given>,
): ((request: HostRequest) => Promise<Response>) & Closable;
export function joineryFetch(
  options: Omit<FetchOptions, 'prisma'>,
): ((request: Request) => Promise<Response>) & Closable {
  const base = parseBasePath(options.basePath);
  const { relay, close } = relayTo(options, ['basePath']);

  const handle = async (request: Request): Promise<Response> => {
    const { method, signal, headers } = request;
    const { pathname, search, protocol, host } = new URL(request.url);
    const path = pathBelow(base, pathname, request);
    if (path === undefined)
      return new Response(`This address is not under Joinery's basePath, ${base}.`, { status: 404 });
    if (request.bodyUsed) throw new SetupError('The body of this request has been read. Pass it to Joinery unread.');
    const forwarded = (name: string): string | undefined => headers.get(`x-forwarded-${name}`)?.split(/\s*,/)[0];
    try {
      const answer = await relay(request, {
        method,
        signal,
        base,
        url: path + search,
        // A Response's body counts as decoded: Next.js takes `Content-Encoding` off it. So the host compresses.
        headers: { ...Object.fromEntries(headers), 'accept-encoding': 'identity' },
        body: request.body ? Readable.from(request.body, { objectMode: false }) : undefined,
        // A request does not say who passed it on. Another site cannot make a browser send these headers, though.
        protocol: protocol === 'https:' || forwarded('proto') === 'https' ? 'https' : 'http',
        host: forwarded('host') ?? headers.get('host') ?? host,
      });
      return new Response(answer.body && toWebStream(answer.body), answer);
    } catch (error) {
      if (signal.aborted) return new Response(null, { status: CLIENT_GONE });
      throw error;
    }
  };
  // Not async, since a rejection would end the process of an app of Express 4.
  const handler = (request: Request): Promise<Response> => {
    if (!isRequest(request)) throw wrongHost("joineryFetch() must be given the Request itself, not a host's wrapper.");
    return handle(request);
  };
  return Object.assign(handler, { close });
}

/** Not `instanceof`, since hosts bring classes of their own. */
function isRequest(given: { headers?: Partial<Headers> }): boolean {
  return typeof given.headers?.get === 'function';
}

function parseBasePath(basePath: unknown): string {
  if (typeof basePath === 'string' && /^(\/[^/\\?#*:;[\]]+)*\/?$/.test(basePath))
    return new URL(basePath, 'http://localhost').pathname.replace(/\/$/, '');
  const given = typeof basePath === 'string' ? `, not "${basePath}"` : '';
  throw new SetupError(
    `joineryFetch() needs \`basePath\`: the plain path that the pages are under, such as "/admin"${given}.`,
  );
}

function pathBelow(base: string, path: string, request: Request): string | undefined {
  if (`${path}/`.startsWith(`${base}/`)) return path.slice(base.length);
  // Next.js takes its own `basePath` off the address, and does not say what it was. Any other host may have guarded
  // only our path, so the pages must not be found under a second one.
  return 'nextUrl' in request && base ? pathBelow(base.replace(/^\/[^/]+/, ''), path, request) : undefined;
}

/** Not `Readable.toWeb`, which in Node 20 reads thousands of chunks ahead of a slow client. */
function toWebStream(body: Readable): ReadableStream<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>;
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void body.destroy(),
  });
}
