// Passes the requests of a host without Express to Joinery's own Express app.
// An app's functions thus get an Express request, and a policy is written alike for every host.

import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { Request } from 'express';
import type { AnyPrismaClient } from '../database/connections/connection.js';
import type { Action } from '../model/policies/resolved-policy.js';
import { SetupError } from '../util/setup-error.js';
import type { SiteOptions } from '../web/options.js';
import { hostedPages, type JoineryOptions } from './hosted-pages.js';
import { sendInMemory, type Message } from './memory-connection.js';

type WithUser<User> = Request & { user: User };

export interface RelayOptions<Client extends AnyPrismaClient, HostRequest, User> extends SiteOptions<Client> {
  prisma: Client;
  /** Is asked once for each page, with the host's own request. What it gives becomes `request.user`. */
  user?: (request: HostRequest) => User | PromiseLike<User>;
  authorize: (request: WithUser<NoInfer<User>>, model: string, action: Action) => boolean | Promise<boolean>;
  identify?: (request: WithUser<NoInfer<User>>) => string | undefined | Promise<string | undefined>;
}

/** A request as the host understands it. The host has already decided whether to trust a proxy's headers. */
export interface Relayed extends Message {
  /** The path that Joinery is under, and the rest of the address. Both are still percent-encoded. */
  base: string;
  url: string;
  headers: IncomingHttpHeaders;
  protocol: string;
  host: string;
  ip?: string;
}

export interface Answer {
  status: number;
  headers: [name: string, value: string][];
  body: IncomingMessage | undefined;
}

const OPEN_TO_ALL = /^\/_(assets\/|health\/?(\?|$))/;
const CONNECTION_HEADERS = ['connection', 'keep-alive', 'transfer-encoding', 'date'];

export function relayTo<HostRequest>(
  options: Omit<RelayOptions<AnyPrismaClient, HostRequest, unknown>, 'prisma'>,
  ownOptions: string[],
): { relay: (hostRequest: HostRequest, relayed: Relayed) => Promise<Answer>; close: () => Promise<void> } {
  if (!['function', 'undefined'].includes(typeof options.user))
    throw new SetupError("`user` must be a function that is given the host's request, and returns who sent it.");
  const { app, sites } = hostedPages(options as JoineryOptions, ['user', ...ownOptions]);

  const relay = async (hostRequest: HostRequest, relayed: Relayed): Promise<Answer> => {
    const isOpen = ['GET', 'HEAD'].includes(relayed.method) && OPEN_TO_ALL.test(relayed.url);
    // The host answers whatever `user` throws, such as Next's `redirect()`.
    const user = isOpen ? undefined : await options.user?.(hostRequest);
    const listener = (request: IncomingMessage, response: ServerResponse): void =>
      void app(Object.assign(withHostDetails(request, relayed), { user }), response);
    return toAnswer(await sendInMemory(listener, relayed), relayed.method);
  };
  return { relay, close: sites.close };
}

/** Headers are added only here, so that a body shorter than its `Content-Length` is refused rather than awaited. */
function withHostDetails(
  request: IncomingMessage,
  { base, url, headers, protocol, host, ip }: Relayed,
): IncomingMessage {
  Object.defineProperties(request, { protocol: { value: protocol }, ip: { value: ip } });
  const framing = request.headers['transfer-encoding'] &&
    !headers['content-length'] && { 'transfer-encoding': 'chunked' };
  return Object.assign(request, {
    baseUrl: base,
    url: url.startsWith('/') ? url : `/${url}`,
    originalUrl: base + url,
    headers: { ...headers, ...framing, host },
  });
}

function toAnswer(message: IncomingMessage, method: string): Answer {
  const { statusCode: status = 500, headersDistinct } = message;
  const headers = Object.entries(headersDistinct)
    .filter(([name]) => !CONNECTION_HEADERS.includes(name))
    .flatMap(([name, values = []]) => values.map((value): [string, string] => [name, value]));
  const isEmpty = method === 'HEAD' || [204, 205, 304].includes(status);
  if (isEmpty) message.resume();
  return { status, headers, body: isEmpty ? undefined : message };
}
