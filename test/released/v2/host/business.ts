import { body } from 'express-validator';
import {
  fieldTypes,
  InvalidValue,
  Refused,
  type ActionContext,
  type Actions,
  type Column,
  type Columns,
  type Control,
  type FieldType,
  type Hooks,
  type Policies,
  type Policy,
  type RecordAction,
  type RowChange,
} from 'prisma-joinery';
import type { PrismaClient } from './generated/client.js';
import { userOf } from './users.js';

const piecePolicy = {
  rows: (asker) => ({
    studioId: userOf(asker).studioId,
    ...(asker.action === 'delete' && { stage: { not: 'SOLD' as const } }),
  }),
  fields: (asker) => (userOf(asker).isOwner ? {} : { cost: 'hidden', price: 'readOnly' }),
  fill: (asker) => ({ studioId: userOf(asker).studioId }),
  choices: { glazes: () => ({ retired: false }) },
} satisfies Policy<PrismaClient, 'Piece'>;

export const policies = {
  Piece: piecePolicy,
  Studio: { rows: (asker) => ({ id: userOf(asker).studioId }) },
  Note: { rows: (asker) => ({ piece: { studioId: userOf(asker).studioId } }) },
  Potter: {
    rows: (asker) => ({ studioId: userOf(asker).studioId }),
    secrets: {
      passwordHash(typed, asker) {
        if (typed.length < 6) throw new Refused('Choose a longer password.');
        return `${[...typed].reverse().join('')} by ${userOf(asker).name}`;
      },
    },
  },
} satisfies Policies<PrismaClient>;

function describe(change: RowChange<PrismaClient>): string {
  const verb = !change.before ? 'add' : change.after ? 'change' : 'remove';
  if (change.model === 'Potter') return `${verb} Potter ${change.after?.passwordHash}`;
  if (change.model === 'Piece') return `${verb} Piece ${change.before?.stage ?? ''}>${change.after?.stage ?? ''}`;
  return `${verb} ${change.model}`;
}

/** What the hooks were told, outside the database. */
export const told: string[] = [];

export const hooks: Hooks<PrismaClient> = {
  async beforeCommit(context) {
    const { changes, prisma, isPreview } = context;
    for (const change of changes) {
      if (change.model !== 'Piece' || change.after?.stage !== 'FOR_SALE') continue;
      if ((await prisma.firing.count({ where: { pieceId: change.after.id } })) === 0)
        throw new Refused('Only a fired piece can be for sale.', 'stage');
    }
    await prisma.audit.create({ data: { who: userOf(context).name, what: `${changes.length} rows` } });
    if (isPreview) told.push('preview');
  },
  afterCommit(context) {
    told.push(`${userOf(context).name}: ${context.changes.map(describe).sort().join(', ')}`);
  },
};

async function sell({ records, inputs, update, on, prisma }: ActionContext<PrismaClient, 'Piece'>): Promise<void> {
  if (records.some(({ stage }) => stage === 'SOLD')) throw new Refused('That is sold already.');
  await update(records, { stage: 'SOLD', price: inputs.price });
  for (const { id } of records) {
    await on('Note').create({ pieceId: id, text: `Sold to ${inputs.buyer}` });
    await on('Stock').remove(await prisma.stock.findMany({ where: { pieceId: id } }));
  }
}

const reglaze: RecordAction<PrismaClient, 'Piece'> = {
  async run({ records, link, unlink }) {
    await unlink(records, 'glazes', { id: 1 });
    await link(records, 'glazes', [{ id: 2 }]);
  },
};

export const actions: Actions<PrismaClient> = {
  Piece: {
    sell: {
      title: 'Mark as sold',
      needs: 'edit',
      when: (asker) => userOf(asker).isOwner,
      inputs: ['price', { name: 'buyer', title: 'Sold to', type: 'String' }],
      run: sell,
    },
    reglaze,
  },
};

const margin: Column<PrismaClient, 'Piece'> = {
  when: (asker) => userOf(asker).isOwner,
  value: ({ record: { price, cost } }) => (price === null || cost === null ? null : price.toNumber() - cost),
};

export const columnsOver = (prisma: PrismaClient): Columns<PrismaClient> => ({
  Piece: { margin },
  Kiln: { load: { title: 'Times fired', value: ({ record }) => prisma.firing.count({ where: { kilnId: record.id } }) } },
});

export const rules = {
  Piece: [body('Piece.Name').trim().isLength({ min: 3 }).withMessage('The name is too short.')],
};

export const grams: FieldType<number> = {
  ...fieldTypes.float,
  handles: (field) => field.modelName === 'Piece' && field.name === 'weight',
  parse(text, field) {
    if (text.endsWith('oz')) throw new InvalidValue('must be in grams');
    return fieldTypes.float.parse(text.replace(/ ?g$/, ''), field);
  },
  display: (value) => `${value} g`,
  control: (): Control => ({ partial: 'grams', attributes: { inputmode: 'decimal' }, hint: 'After the last firing.' }),
  rules: (chain) => chain.custom((value: number) => value < 50_000).withMessage('That is too heavy.'),
};
