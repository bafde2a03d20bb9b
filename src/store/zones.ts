// Prisma sends an instant without its offset, and ignores the offset that it gets back. Unless the database session is
// in UTC, Prisma then finds or changes a row that is some hours away. So the session is put in UTC for such a query.

import type { Delegate, Queryable } from '../database/connections/connection.js';
import type { Field, Model } from '../model/schema/description.js';
import type { Session } from './session.js';

const OPERATIONS = [
  'findMany',
  'createManyAndReturn',
  'updateManyAndReturn',
  'create',
  'updateMany',
  'deleteMany',
] as const satisfies (keyof Delegate)[];

/** Gives a model's delegate, whose dates mean the same instants as Joinery's. */
export function exactDelegate(db: Session, model: Model): Delegate {
  const delegate = db.delegate(model);
  // Reading takes only the key from Prisma's dates. A time of creation or update is put right afterwards.
  const matters = (field: Field): boolean => model.key.includes(field) || (db.isWriting && !field.generatedBy);
  const { timeZone: zone } = db.dialect.syntax;
  if (!zone || !model.fields.some((field) => field.actual?.isShiftedByPrisma && matters(field))) return delegate;

  const inUtc = async (queryable: Queryable, operation: keyof Delegate, args: never): Promise<unknown> => {
    const [before] = await queryable.query(zone.selectCurrent, []);
    const restore = (): Promise<unknown> => queryable.execute(zone.setStatement, [before?.name]);
    await queryable.execute(zone.setStatement, [zone.utc]);
    const result = await queryable
      .delegate(model.name)
      ?.[operation](args)
      .catch(async (error: unknown) => {
        // Where the failure has spoilt the transaction, the rollback restores the zone.
        await restore().catch(() => undefined);
        throw error;
      });
    await restore();
    return result;
  };
  const calls = OPERATIONS.map((operation) => [
    operation,
    (args: never) =>
      db.isWriting
        ? inUtc(db.queryable, operation, args)
        : db.connection.transaction((transaction) => inUtc(transaction, operation, args), false),
  ]);
  return Object.fromEntries(calls) as Delegate;
}
