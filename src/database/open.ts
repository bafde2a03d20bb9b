import path from 'node:path';
import { describeSchema } from '../model/schema/describe.js';
import { readSchemaFiles, toSchemaSource, type SchemaSource } from '../model/schema/source.js';
import { checkTables } from './check-tables.js';
import { inspecting, readerOver } from './connections/adapters.js';
import { newClient, type GeneratedClient } from './connections/client.js';
import { installedPrisma } from './connections/installed-prisma.js';
import { attachReader } from './connections/readers.js';
import { isAtLeast } from './connections/supported.js';
import { parseDatabaseUrl, type DatabaseLocation } from './dialects/index.js';
import { migrate } from './migrations/migrate.js';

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
  const location = parseDatabaseUrl(options.url);
  const source =
    typeof options.schema === 'string'
      ? toSchemaSource(readSchemaFiles(options.schema), location.dialect.provider)
      : options.schema;
  return (await open(location, source, source, options)) as OpenDatabase<Client>;
}

/** The pages need no delegates, and one client without any serves every schema. */
export function openWithoutModels(
  location: DatabaseLocation,
  source: SchemaSource,
  readOnly: boolean,
): Promise<OpenDatabase<GeneratedClient>> {
  return open(location, source, toSchemaSource([], location.dialect.provider), { readOnly });
}

async function open(
  location: DatabaseLocation,
  source: SchemaSource,
  clientSource: SchemaSource,
  { migrations, readOnly }: Pick<OpenOptions, 'migrations' | 'readOnly'>,
): Promise<OpenDatabase<GeneratedClient>> {
  const { connect, provider } = location.dialect;
  const { ownModels } = describeSchema(source);
  const created = connect.isMissing(location);
  if (migrations) await migrate(location, path.join(migrations, provider));

  const settings = await inspecting(location, async (query) => {
    const { models } = await checkTables(query, location, source);
    return connect.clientSettings(
      query,
      models.filter(({ actual }) => !actual?.isView && !actual?.obstacle),
    );
  });
  const sendsSavepoints = !isAtLeast(installedPrisma().version, 7, 5);
  const access = { ...settings, readOnly: readOnly && !ownModels, sendsSavepoints };
  const prisma = await newClient(clientSource, await connect.adapterFor(location, access));
  await connect.tune?.((statement) => prisma.$queryRawUnsafe(statement), !!migrations);
  if (connect.sharesConnection)
    attachReader(prisma, readerOver(await connect.adapterFor(location, { ...access, isRetried: true })));
  return { prisma, schema: source, created };
}
