import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { AnyPrismaClient } from '../database/connections/connection.js';
import type { Checked, Closable } from '../web/options.js';
import { wrongHost } from './hosted-pages.js';
import { relayTo, type RelayOptions } from './relay.js';

// What Joinery asks of Fastify 5. Its own types would make every app install it.

interface FastifyRequest {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: unknown;
  protocol: string;
  host: string;
  ip: string;
}

interface FastifyReply {
  raw: { once(event: 'close', listener: () => void): unknown };
  code(status: number): unknown;
  getHeader(name: string): string | number | string[] | undefined;
  header(name: string, value: string): unknown;
  send(body?: Readable): unknown;
}

interface FastifyScope {
  prefix: string;
  addHook(name: 'onClose', hook: () => Promise<void>): void;
  removeAllContentTypeParsers(): void;
  addContentTypeParser(type: string, parse: (request: unknown, body: Readable) => Promise<unknown>): void;
  route(route: { method: string[]; url: string; handler(request: FastifyRequest, reply: FastifyReply): unknown }): void;
}

export type FastifyOptions<
  Client extends AnyPrismaClient = AnyPrismaClient,
  HostRequest = FastifyRequest,
  User = unknown,
> = RelayOptions<Client, HostRequest, User>;

type Plugin = (fastify: unknown) => Promise<void>;

/** The pages as a plugin: `fastify.register(joineryFastify({ ... }), { prefix: '/admin' })`. */
export function joineryFastify<
  Client extends AnyPrismaClient,
  Given = unknown,
  HostRequest = FastifyRequest,
  User = undefined,
>(options: Checked<FastifyOptions<Client, HostRequest, User>, Client, Given>): Plugin & Closable;
export function joineryFastify(options: Omit<FastifyOptions, 'prisma'>): Plugin & Closable {
  const { relay, close } = relayTo(options, []);

  const plugin: Plugin = (fastify) => {
    const scope = fastify as FastifyScope;
    if (typeof scope.addContentTypeParser !== 'function')
      throw wrongHost('joineryFastify() gives a plugin for register().');
    scope.addHook('onClose', close);
    // A plugin has its own copy of the parsers, so the host's routes keep theirs.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', (_request, body) => Promise.resolve(body));
    // The prefix is matched by its number of segments, since it may have parameters.
    const prefix = new RegExp(`^(/+[^/?]+){${scope.prefix.split('/').filter(Boolean).length}}`);

    const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
      const { method, url, headers, protocol, host, ip } = request;
      const [base = ''] = prefix.exec(url) ?? [];
      const gone = new AbortController();
      reply.raw.once('close', () => gone.abort());
      const answer = await relay(request, {
        method,
        signal: gone.signal,
        // A link that started with two slashes would lead to another site.
        base: base.replace(/\/+/g, '/'),
        url: url.slice(base.length),
        headers,
        body: request.body instanceof Readable ? request.body : undefined,
        protocol,
        host,
        ip,
      }).catch((error: unknown) => {
        if (!gone.signal.aborted) throw error;
      });
      if (!answer) return reply.send();
      reply.code(answer.status);
      // A `Vary` header that the host's hooks have set still holds.
      const varying = [reply.getHeader('vary') ?? []].flat();
      for (const [name, value] of answer.headers)
        reply.header(name, name === 'vary' ? [...varying, value].join(', ') : value);
      return reply.send(answer.body);
    };
    for (const url of ['/', '/*']) scope.route({ method: ['GET', 'HEAD', 'POST'], url, handler });
    return Promise.resolve();
  };
  return Object.assign(plugin, { close });
}
