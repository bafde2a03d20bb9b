import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Express, RequestHandler } from 'express';
import { toDataSource, type DataSource } from '../../database/connections/connect.js';
import type { AnyPrismaClient } from '../../database/connections/connection.js';
import { DatabaseUnavailable } from '../../database/dialects/failure.js';
import type { Schema } from '../../model/schema/description.js';
import { Accounts } from '../../operations/accounts/accounts.js';
import { SignIns } from '../../operations/accounts/sign-ins.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { defaultLogger, logOmissions, logRequests, type Logger } from '../../web/middleware/log.js';
import type { Checked, Closable, SiteOptions } from '../../web/options.js';
import { pages } from '../../web/pages.js';
import { sitesFrom, type Sites } from '../../web/sites.js';
import { PageError } from '../../web/visit/page-error.js';
import { warnOfUnknownOptions } from '../../web/warnings.js';
import { accountAuthenticator, howToAddAccount, withAppChecks, type AppChecks } from './authenticate.js';
import { isKnownHost, readSettings, whyExposed, type Settings } from './settings.js';

export interface StandaloneOptions<Client extends AnyPrismaClient = AnyPrismaClient> extends SiteOptions<Client> {
  /** Nobody may change a record, whatever their role. */
  readOnly?: boolean;
  /** Where PORT, HOST, PUBLIC_HOST, TRUST_PROXY and NODE_ENV are read from. By default, the environment. */
  env?: NodeJS.ProcessEnv;
}

export interface ServerOptions<Client extends AnyPrismaClient = AnyPrismaClient> extends StandaloneOptions<Client> {
  prisma: Client;
}

/** How long requests under way may take to finish after SIGTERM. */
const GRACE_MS = 25_000;

/** Joinery as an app of its own, with its own accounts. */
export function standalone<Client extends AnyPrismaClient, Given = unknown>(
  options: Checked<ServerOptions<Client>, Client, Given>,
): Express & Closable;
export function standalone(options: StandaloneOptions): Express & Closable {
  const { app, sites } = build(options, toDataSource(options), logOmissions);
  return Object.assign(app, { close: sites.close });
}

/** Runs the `standalone` app and gives its address. SIGTERM or SIGINT closes the database and ends the process. */
export function serve<Client extends AnyPrismaClient, Given = unknown>(
  options: Checked<ServerOptions<Client>, Client, Given>,
): Promise<string>;
export async function serve(options: StandaloneOptions): Promise<string> {
  const dataSource = toDataSource(options);
  try {
    return await startServer(options, dataSource, logOmissions);
  } catch (error) {
    await dataSource.connection.close();
    throw error instanceof DatabaseUnavailable && error.cause instanceof SetupError ? error.cause : error;
  }
}

/** Is told the schema once the database has been opened. */
type Announce = (logger: Logger, schema: Schema) => void;

export async function startServer(
  options: StandaloneOptions,
  dataSource: DataSource,
  announce: Announce,
  checks: AppChecks = {},
): Promise<string> {
  const { app, sites, settings } = build(options, dataSource, announce, checks);
  const site = await sites.opened();
  const exposed = whyExposed(settings);
  if (exposed && !(await site.team?.accounts.exist())) {
    throw new SetupError(
      `Joinery does not start ${exposed} until it has an account, as anyone could edit everything. ${howToAddAccount(site)}`,
    );
  }
  const server = await listen(app, settings);
  const disconnect = (): Promise<void> => options.prisma?.$disconnect() ?? dataSource.connection.close();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop(server, disconnect));
  const host = settings.host.replace(/^(0\.0\.0\.0|::)$/, 'localhost');
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
}

function build(
  options: StandaloneOptions,
  dataSource: DataSource,
  announce: Announce,
  checks: AppChecks = {},
): { app: Express; sites: Sites; settings: Settings } {
  const settings = readSettings(options.env ?? process.env);
  const logger = options.logger ?? defaultLogger();
  warnOfUnknownOptions(logger, options, ['readOnly', 'env']);
  // An action that needs only the right to read may write all the same.
  const sites = sitesFrom(options.readOnly ? { ...options, actions: {} } : options, dataSource, logger, (site) => {
    if (site.schema.ownModels)
      site.team = { accounts: new Accounts(site.database), signIns: new SignIns(site.database) };
    announce(logger, site.schema);
  });
  const authenticate = withAppChecks(accountAuthenticator(settings, options.readOnly ?? false), checks);
  const app = pages(sites, authenticate, logger, [logRequests(logger), knownHostsOnly(settings)]);
  try {
    app.set('trust proxy', settings.trustProxy);
  } catch {
    throw new SetupError(
      `TRUST_PROXY is "${settings.trustProxy}". Give the proxy's address or subnet, "loopback", or a number of hops.`,
    );
  }
  return { app, sites, settings };
}

function knownHostsOnly(settings: Settings): RequestHandler {
  const advice = 'This server was not told that it goes by this name. Whoever runs it can add the name to PUBLIC_HOST.';
  return (request, _response, next) => {
    const name = (request.hostname as string | undefined)?.toLowerCase() ?? '';
    next(isKnownHost(name, settings) ? undefined : new PageError(400, 'Unknown host', advice));
  };
}

async function listen(app: Express, { host, port }: Settings): Promise<Server> {
  // Longer than proxies keep an idle connection, or they would now and then send a request down a closing one.
  const server = createServer({ keepAliveTimeout: 75_000 }, app).listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    const isBusy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new SetupError(
      isBusy
        ? `Port ${port} is in use. Stop the program that has it, or set PORT to another (or --port, for "prisma-joinery serve").`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Check the host and the port.`,
    );
  }
}

/** Ctrl-C reaches the process twice, from the terminal and from npm. */
function stop(server: Server, disconnect: () => Promise<void>): void {
  if (!server.listening) return;
  server.close(() => void disconnect().finally(() => process.exit(0)));
  // A connection whose request has just been answered would be kept alive.
  setInterval(() => server.closeIdleConnections(), 50);
  setTimeout(() => server.closeAllConnections(), GRACE_MS);
}
