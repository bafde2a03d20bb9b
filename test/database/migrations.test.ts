import { expect, it } from 'vitest';
import { openAppDatabase, projectFile } from '../../src/app/database.js';
import { readSchemaFiles } from '../../src/model/schema/source.js';
import { createTables } from '../support/apps.js';
import { createDatabase, inDialect } from '../support/database.js';

const TABLES = `(SELECT name FROM sqlite_master WHERE type = 'table' AND name <> '_prisma_migrations') t`;

// SQLite's label indexes have a collation that a Prisma schema cannot express, so collations are not compared.
const CATALOGUE = inDialect({
  sqlite: [
    `SELECT t.name AS owner, c.name, c.type, c."notnull", c.dflt_value, c.pk FROM ${TABLES}, pragma_table_info(t.name) c`,
    `SELECT i.name AS owner, i."unique", c.seqno, c.name FROM ${TABLES}, pragma_index_list(t.name) i, pragma_index_info(i.name) c`,
    `SELECT t.name, k."table", k."from", k."to", k.on_delete, k.on_update FROM ${TABLES}, pragma_foreign_key_list(t.name) k`,
  ],
  postgresql: [
    `SELECT table_name, column_name, udt_name, is_nullable, column_default, character_maximum_length, numeric_scale
        FROM information_schema.columns WHERE table_schema = 'public'`,
    `SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'`,
    `SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace`,
  ],
  mysql: [
    `SELECT table_name, column_name, column_type, is_nullable, column_default, extra, collation_name FROM information_schema.columns WHERE table_schema = database()`,
    `SELECT table_name, index_name, non_unique, seq_in_index, column_name FROM information_schema.statistics WHERE table_schema = database()`,
    `SELECT constraint_name, referenced_table_name, delete_rule, update_rule FROM information_schema.referential_constraints WHERE constraint_schema = database()`,
  ],
});

async function catalogueOf(build) {
  const database = await createDatabase();
  await build(database);
  const rows = (await Promise.all(CATALOGUE.map(database.query))).flat().map((row) => JSON.stringify(row));
  await database.drop();
  return rows.filter((row) => !row.includes('_prisma_migrations')).sort();
}

it('has migrations that build exactly what the schema describes', async () => {
  const migrated = await catalogueOf(async ({ url }) => (await openAppDatabase(url)).prisma.$disconnect());
  expect(migrated.length).toBeGreaterThan(100);
  expect(migrated).toEqual(
    await catalogueOf((database) => createTables(database, readSchemaFiles(projectFile('prisma/schema')))),
  );
});
