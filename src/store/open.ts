import type { AnyPrismaClient } from '../database/connections/prisma.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import { describeSchema } from '../model/schema/describe.js';
import { namespacesOf } from '../model/schema/lookup.js';
import type { SchemaSource } from '../model/schema/source.js';
import { assignCodecs } from './codecs.js';
import { Database } from './database.js';
import { checkSavepoints } from './write/savepoints.js';

/** Describes the schema together with what the database really has, and makes the two ready for use. */
export async function openStore(prisma: AnyPrismaClient, source: SchemaSource, secrets?: string[]): Promise<Database> {
  const asWritten = new Database(prisma, describeSchema(source));
  if (!asWritten.dialect.syntax.supportsPreparedSavepoints) await asWritten.write(ALL_RIGHTS, checkSavepoints);
  return asWritten.read(ALL_RIGHTS, async (db) => {
    const catalogue = await db.dialect.catalogue(
      (statement) => db.query(statement),
      namespacesOf(asWritten.schema, db.namespace),
    );
    const schema = describeSchema(source, catalogue, secrets);
    await assignCodecs(db, schema);
    return new Database(prisma, schema);
  });
}
