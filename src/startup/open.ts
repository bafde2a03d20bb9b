import path from 'node:path';
import type { Adapter } from '../dialects/dialect.js';
import { locate, type Location } from '../dialects/index.js';
import { quoted } from '../dialects/sql.js';
import { describeSchema } from '../schema/describe.js';
import type { Schema } from '../schema/description.js';
import { readSchemaFiles, schemaSource, type SchemaSource } from '../schema/source.js';
import { messageOf, SetupError } from '../setup-error.js';
import { driverFailureOf } from '../store/failures.js';
import { adapterFor, connected, query } from './adapters.js';
import { clientFor, type GeneratedClient } from './client.js';
import { migrate } from './migrate.js';
import { checkTables } from './tables.js';

export interface OpenOptions {
  /** The path of the schema's file or folder. Its provider is replaced by that of `url`. */
  schema: string | SchemaSource;
  /** `file:./data.db` or `postgresql://...` */
  url: string;
  /**
   * A folder with a folder of migrations for each provider. Giving it makes the database Joinery's own: it is created,
   * migrated and tuned. Without it, no table or setting is ever changed.
   */
  migrations?: string;
  /** Has the database refuse every write, unless the schema has accounts: signing in needs to write. */
  readOnly?: boolean;
}

export interface OpenDatabase<Client> {
  prisma: Client;
  schema: SchemaSource;
  /** Whether the SQLite file did not exist before. */
  created: boolean;
}

/** Connects to a database with a Prisma client generated for the schema. The schema's own generators are never run. */
export async function openDatabase<Client = GeneratedClient>(options: OpenOptions): Promise<OpenDatabase<Client>> {
  const { migrations, readOnly } = options;
  const address = locate(options.url);
  const source =
    typeof options.schema === 'string'
      ? schemaSource(readSchemaFiles(options.schema), address.dialect.provider)
      : options.schema;
  const description = describeSchema(source);

  const created = address.dialect.connect.isMissing(address);
  if (!(created && migrations)) await checkReachable(address);
  if (migrations)
    await migrate(await adapterFor(address), address, source, path.join(migrations, address.dialect.provider));

  await checkTables(await adapterFor(address), address, description);
  const datesAsMilliseconds =
    address.dialect.provider === 'sqlite' &&
    (await storedTimestampFormat(await adapterFor(address), description)) === 'unixepoch-ms';
  const PrismaClient = await clientFor(source);
  const prisma = new PrismaClient({
    adapter: await adapterFor(address, { readOnly: readOnly && !description.ownModels, datesAsMilliseconds }),
    errorFormat: 'minimal',
  });
  for (const statement of address.dialect.connect.tuning(!!migrations)) await prisma.$executeRawUnsafe(statement);
  return { prisma: prisma as Client, schema: source, created };
}

export async function checkReachable(address: Location): Promise<void> {
  const where = address.description;
  if (address.dialect.connect.isMissing(address)) {
    throw new SetupError(
      `There is no database at ${where}. Check the URL, or create the database with your migrations.`,
    );
  }
  try {
    const { probe } = address.dialect.connect;
    await connected(await adapterFor(address), (connection) => query(connection, probe));
  } catch (error) {
    const { kind, originalMessage } = driverFailureOf(error);
    const cause = originalMessage ?? (kind === 'DatabaseNotReachable' ? 'nothing answers there' : messageOf(error));
    const { advice } = address.dialect.connect;
    throw new SetupError(`Cannot connect to the database at ${where}: ${cause}. ${advice}`);
  }
}

/** SQLite has no date type. Prisma up to 6 stored milliseconds and 7 stores text, and mixed they sort wrongly. */
function storedTimestampFormat(adapter: Adapter, { models }: Schema): Promise<string> {
  return connected(adapter, async (connection) => {
    for (const { table, fields } of models) {
      for (const { column } of fields.filter(({ type }) => type === 'DateTime')) {
        const sample = `SELECT typeof(v) FROM (SELECT ${quoted(column)} AS v FROM ${quoted(table.name)} LIMIT 100) WHERE v IS NOT NULL LIMIT 1`;
        const [[type] = []] = await query(connection, sample).catch(() => []);
        if (type === 'integer') return 'unixepoch-ms';
      }
    }
    return 'iso8601';
  });
}
