import type { AddressInfo } from 'node:net';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import express from 'express';
import { exitOnSetupError, joinery, standalone, type JoineryOptions } from 'prisma-joinery';
import { actions, columnsOver, grams, hooks, policies, rules, told } from './business.js';
import { PrismaClient } from './generated/client.js';
import { PieceController } from './joinery/controllers/piece.js';
import { changes, ShopController } from './joinery/controllers/shop.js';
import { userOf } from './users.js';

const url = process.env.DATABASE_URL ?? '';
const adapter = url.startsWith('file:')
  ? new PrismaBetterSqlite3({ url })
  : url.startsWith('mysql:')
    ? new PrismaMariaDb(url)
    : new PrismaPg({ connectionString: url });
const prisma = new PrismaClient({ adapter });

const site = {
  prisma,
  schema: 'prisma',
  title: 'Pottery',
  home: 'Piece',
  accent: '#6d28d9',
  views: ['joinery/views', 'copied/pages', 'copied/partials'],
  controllers: { Piece: new PieceController(), Shop: new ShopController() },
  fieldTypes: [grams],
  rules,
  policies,
  hooks,
  actions,
  columns: columnsOver(prisma),
};

const access: Pick<JoineryOptions, 'authorize' | 'identify'> = {
  authorize: (request, _model, action) => action !== 'delete' || userOf({ request }).isOwner,
  identify: (request) => userOf({ request }).name,
};

await exitOnSetupError(async () => {
  const app = express();
  app.use('/admin', joinery({ ...site, ...access }));
  // An app seldom copies every view, so each of these mixes copies with the package's own.
  app.use('/pages', joinery({ ...site, ...access, views: ['joinery/views', 'copied/pages'] }));
  app.use('/partials', joinery({ ...site, ...access, views: ['joinery/views', 'copied/partials'] }));
  app.use('/team', standalone(site));
  app.get('/told', (_request, response) => void response.json(told.splice(0)));
  app.get('/changes', (_request, response) => void response.json(changes.splice(0)));
  const server = app.listen(0, '127.0.0.1', () => {
    console.log(`running at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  });
});
