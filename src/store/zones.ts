// Prisma sends an instant without its offset, and ignores the one that it gets back. Unless the session is in UTC, it
// then finds, changes and deletes the row that is some hours away. So for as long as it works on such a column, it is.

import { delegateOf, PATIENCE, type Client, type Connection, type Delegate } from '../database/connections/prisma.js';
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

/** A model's delegate, for which a date is the instant that it is to Joinery. */
export function exactDelegate(db: Session, model: Model): Delegate {
  const delegate = db.delegate(model);
  // Reading takes only the key from Prisma's dates. A time of creation or update is put right afterwards.
  const matters = (field: Field): boolean => model.key.includes(field) || (db.isWriting && !field.generatedBy);
  const { timeZone: zone } = db.dialect.syntax;
  if (!zone || !model.fields.some((field) => field.actual?.isShiftedByPrisma && matters(field))) return delegate;

  const inUtc = async (connection: Connection, operation: keyof Delegate, args: never): Promise<unknown> => {
    const [before] = await connection.$queryRawUnsafe(zone.selectCurrent);
    const restore = (): Promise<unknown> => connection.$executeRawUnsafe(zone.setStatement, before?.name);
    await connection.$executeRawUnsafe(zone.setStatement, zone.utc);
    const result = await delegateOf(connection, model.name)
      ?.[operation](args)
      .catch(async (error: unknown) => {
        // Where the failure has spoilt the transaction, the rollback restores it.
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
        ? inUtc(db.connection, operation, args)
        : (db.connection as Client).$transaction((connection) => inUtc(connection, operation, args), PATIENCE),
  ]);
  return Object.fromEntries(calls) as Delegate;
}
