import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import express from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { onTestFinished } from 'vitest';
import { joinery, joineryFastify, joineryFetch } from '../../src/index.js';
import { listening } from '../support/apps.js';

/** A server for the length of a test. */
export async function serving(host) {
  const server = await listening(host);
  onTestFinished(() => void server.close().closeAllConnections());
  return server;
}

export const urlOf = (server) => `http://127.0.0.1:${server.address().port}`;

/** What a host of Fetch handlers does. */
export function fetchServer(handler) {
  return createServer(async (request, response) => {
    const { method, headers, url } = request;
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const body = method === 'POST' ? Readable.toWeb(request) : undefined;
    const init = { method, headers, body, duplex: 'half', signal: gone.signal };
    const answer = await handler(new Request(`http://localhost${url}`, init));
    response.writeHead(answer.status, [...answer.headers].flat());
    await pipeline(answer.body ?? [], response).catch(() => response.destroy());
  });
}

const MOUNTS = {
  directly: (_, host, admin) => host.use('/a/b', admin),
  'under a Router': (framework, host, admin) => host.use('/a', framework.Router().use('/b', admin)),
  'in an app within an app': (framework, host, admin) => host.use('/a', framework().use('/b', admin)),
  'under a Router in an app within an app': (framework, host, admin) =>
    host.use('/a', framework().use(framework.Router().use('/b', admin))),
};

function expressHost(framework, mount) {
  return (options) => {
    const host = framework().set('trust proxy', 'loopback').set('view engine', 'pug').set('query parser', false);
    host.enable('strict routing').enable('case sensitive routing');
    Object.defineProperty(host.request, 'user', {
      get() {
        return this.get('X-User');
      },
    });
    host.use(framework.json(), framework.urlencoded({ extended: true }));
    host.post(['/a/b/own', '/a/b/own/Tech/Create'], (request, response) => response.json(request.body));
    return serving(mount(framework, host, joinery(options)));
  };
}

/**
 * Each starts a host that has Joinery at /a/b, trusts a proxy on this computer, and takes its user from `X-User`. Those
 * with parsers also echo what is posted to /a/b/own.
 */
export const HOSTS = {
  ...Object.fromEntries(
    Object.entries({ 'Express 4': express4, 'Express 5': express }).flatMap(([name, framework]) =>
      Object.entries(MOUNTS).map(([how, mount]) => [`${name}, ${how}`, expressHost(framework, mount)]),
    ),
  ),
  async Fastify(options) {
    const fastify = Fastify({ trustProxy: 'loopback', bodyLimit: 1000, forceCloseConnections: true });
    fastify.addContentTypeParser('application/x-www-form-urlencoded', { parseAs: 'string' }, async (_, text) => ({
      user: { name: new URLSearchParams(text).get('user[name]') },
    }));
    fastify.decorateRequest('user').addHook('preHandler', async (request) => {
      request.user = request.headers['x-user'];
    });
    for (const url of ['/a/b/own', '/a/b/own/Tech/Create']) fastify.post(url, async (request) => request.body);
    fastify.register(joineryFastify({ ...options, user: (request) => request.user }), { prefix: '/a/b' });
    onTestFinished(() => fastify.close());
    await fastify.listen({ host: '127.0.0.1', port: 0 });
    return fastify.server;
  },
  joineryFetch: (options) =>
    serving(fetchServer(joineryFetch({ ...options, basePath: '/a/b', user: ({ headers }) => headers.get('X-User') }))),
};
