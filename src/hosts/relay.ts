// The one road into Joinery for hosts without Express. An app's functions get an Express request all the same, so a
// policy is written alike for every host.

import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { Request } from 'express';
import type { AnyPrismaClient } from '../database/connections/prisma.js';
import type { Action } from '../model/policies/resolved-policy.js';
import { SetupError } from '../util/setup-error.js';
import type { SiteOptions } from '../web/options.js';
import { hostedPages, type JoineryOptions } from './hosted-pages.js';
import { sendInMemory, type Message } from './memory-connection.js';

type WithUser<User> = Request & { user: User };

export interface RelayOptions<Client extends AnyPrismaClient, HostRequest, User> extends SiteOptions<Client> {
  /** Is asked once for each page, with the host's own request. What it gives becomes `request.user`. */
  user?: (request: HostRequest) => User | PromiseLike<User>;
  authorize: (request: WithUser<NoInfer<User>>, model: string, action: Action) => boolean | Promise<boolean>;
  identify?: (request: WithUser<NoInfer<User>>) => string | undefined | Promise<string | undefined>;
}

/** A request as its host understands it, which has had the say on what a proxy's headers are worth. */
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
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'transfer-encoding', 'date'];

export function relayTo<HostRequest>(
  options: RelayOptions<AnyPrismaClient, HostRequest, unknown>,
  ownOptions: string[],
): (hostRequest: HostRequest, relayed: Relayed) => Promise<Answer> {
  if (!['function', 'undefined'].includes(typeof options.user))
    throw new SetupError("`user` must be a function that is given the host's request, and returns who sent it.");
  const { app } = hostedPages(options as JoineryOptions, ['user', ...ownOptions]);

  return async (hostRequest, relayed) => {
    const isOpen = ['GET', 'HEAD'].includes(relayed.method) && OPEN_TO_ALL.test(relayed.url);
    // What this throws is the host's to answer, such as Next's `redirect()`.
    const user = isOpen ? undefined : await options.user?.(hostRequest);
    const listener = (request: IncomingMessage, response: ServerResponse): void =>
      void app(Object.assign(described(request, relayed), { user }), response);
    return answerOf(await sendInMemory(listener, relayed), relayed.method);
  };
}

/** Only the body has come down the connection. One that falls short of its `Content-Length` thus ends, and is refused. */
function described(request: IncomingMessage, { base, url, headers, protocol, host, ip }: Relayed): IncomingMessage {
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

function answerOf(message: IncomingMessage, method: string): Answer {
  const { statusCode: status = 500, headersDistinct } = message;
  const headers = Object.entries(headersDistinct)
    .filter(([name]) => !OF_THE_CONNECTION.includes(name))
    .flatMap(([name, values = []]) => values.map((value): [string, string] => [name, value]));
  const isEmpty = method === 'HEAD' || [204, 205, 304].includes(status);
  if (isEmpty) message.resume();
  return { status, headers, body: isEmpty ? undefined : message };
}
