import type { DataSource } from '../database/connections/connect.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import { describeSchema } from '../model/schema/describe.js';
import { namespacesOf } from '../model/schema/lookup.js';
import { assignCodecs } from './codecs.js';
import { Database } from './database.js';
import { checkSavepoints } from './write/savepoints.js';

/** Reads the database's catalogue, matches it with the schema, and gives each column its codec. */
export async function openStore({ connection, source, omitted }: DataSource, secrets?: string[]): Promise<Database> {
  const fromSchema = new Database(connection, describeSchema(source));
  if (!fromSchema.dialect.syntax.supportsPreparedSavepoints) await fromSchema.write(ALL_RIGHTS, checkSavepoints);
  return fromSchema.read(ALL_RIGHTS, async (db) => {
    const catalogue = await db.dialect.catalogue(
      (statement) => db.query(statement),
      namespacesOf(fromSchema.schema, db.namespace),
    );
    const schema = describeSchema(source, catalogue, secrets);
    await assignCodecs(db, schema);
    return new Database(connection, schema, omitted);
  });
}
