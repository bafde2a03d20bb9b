import type { AddressInfo } from 'node:net';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaPg } from '@prisma/adapter-pg';
import express from 'express';
import { body } from 'express-validator';
import {
  exitOnSetupError,
  fieldTypes,
  InvalidValue,
  joinery,
  ModelController,
  type Action,
  type Authorize,
  type Field,
  type FieldType,
  type JoineryOptions,
  type Model,
  type Visit,
} from 'prisma-joinery';
import { PrismaClient } from './generated/client.js';
import { ChairController } from './joinery/controllers/chair.js';

const url = process.env.DATABASE_URL ?? '';
const adapter = url.startsWith('file:')
  ? new PrismaBetterSqlite3({ url }, { timestampFormat: 'unixepoch-ms' })
  : new PrismaPg({ connectionString: url });
const prisma = new PrismaClient({ adapter });

/** Shop names are stored in capitals, and shown with a star. */
const extended = prisma.$extends({
  query: {
    shop: {
      updateManyAndReturn({ args, query }) {
        if (typeof args.data.name === 'string') args.data.name = args.data.name.toUpperCase();
        return query(args);
      },
    },
  },
  result: { shop: { name: { needs: { name: true }, compute: ({ name }) => `${name}*` } } },
});

const kilos: FieldType<number> = {
  ...fieldTypes.float,
  handles: (field: Field) => field.name === 'weight' && field.provider.length > 0,
  parse(text, field) {
    if (text.endsWith('lb')) throw new InvalidValue('must be in kilos');
    return fieldTypes.float.parse(text.replace('kg', ''), field);
  },
  display: (value) => `${value.toFixed(1)} kg`,
  fromSql: Number,
};

const year: FieldType<Date> = {
  ...fieldTypes.date,
  handles: (field) => field.name === 'launched',
  display: (value) => `in ${String(value.getUTCFullYear())}`,
};

class WoodController extends ModelController {
  override async details(visit: Visit, model: Model, key: string): Promise<void> {
    visit.response.set('X-Wood', `${model.name} ${key} ${visit.request.method}`);
    await super.details(visit, model, key);
  }
}

const authorize: Authorize = (_request, model, action: Action) => action !== 'delete' || model !== 'Maker';
const options: JoineryOptions = {
  prisma,
  schema: 'prisma',
  authorize,
  identify: () => 'host',
  title: 'Chairs',
  home: 'Chair',
  views: 'joinery/views',
  controllers: { Chair: new ChairController(), Wood: new WoodController() },
  fieldTypes: [kilos, year],
  rules: { Chair: [body('Chair.Name').isLength({ min: 3 }).withMessage('Too short.')] },
};

await exitOnSetupError(() => {
  const app = express().use(express.urlencoded({ extended: true }));
  app.use('/admin', joinery(options));
  app.use('/extended', joinery({ ...options, prisma: extended }));
  app.get('/chairs', async (_request, response) => {
    response.json(await prisma.chair.findMany({ omit: { serial: true }, orderBy: { id: 'asc' } }));
  });
  const server = app.listen(0, '127.0.0.1', () => {
    console.log(`running at http://127.0.0.1:${String((server.address() as AddressInfo).port)}/`);
  });
  return Promise.resolve();
});
