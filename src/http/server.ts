import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type Express, type RequestHandler } from 'express';
import { SetupError } from '../setup-error.js';
import { securityHeaders } from './headers.js';
import type { JoineryOptions } from './options.js';
import { joinery } from './pages.js';

export type ServerOptions = Omit<JoineryOptions, 'authorize'>;

/** Joinery as an app of its own. */
export function standalone(options: ServerOptions): Express {
  const app = express();
  app.disable('x-powered-by');
  app.use(knownHostsOnly, joinery({ ...options, authorize: () => true }));
  return app;
}

const knownHostsOnly: RequestHandler = (request, response, next) => {
  if (/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(request.headers.host ?? '')) return next();
  securityHeaders(request, response, () => response.status(400).type('text').send('Unknown host.'));
};

export function listen(app: Express, port: number): Promise<{ server: Server; url: string }> {
  return new Promise((resolve, reject) => {
    const server = app.listen(port, '127.0.0.1', (error) => {
      if (error) reject(new SetupError(error.message));
      else resolve({ server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` });
    });
  });
}
