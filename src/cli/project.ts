import { checkTables } from '../database/check-tables.js';
import { inspectDatabase } from '../database/connections/adapters.js';
import { sourceFor, type DataSource } from '../database/connections/connect.js';
import { UrlConnection } from '../database/connections/url-connection.js';
import { dialectForProvider, parseDatabaseUrl, type DatabaseLocation } from '../database/dialects/index.js';
import { introspectDatabase } from '../database/introspection/introspect.js';
import type { Policies } from '../model/policies/policy.js';
import { secretFieldNames } from '../model/policies/policy-resolver.js';
import { describeSchema } from '../model/schema/describe.js';
import { readSchemaFiles, toSchemaSource, type SchemaFile, type SchemaSource } from '../model/schema/source.js';
import { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import { SetupError } from '../util/setup-error.js';
import { findDatabase, findSchemaPath } from './discovery.js';
import { explainFailure } from './explain-failure.js';

export interface ProjectFlags {
  schema?: string;
  url?: string;
}

export interface FoundSchema {
  /** Missing for a schema that was introspected. */
  path: string | undefined;
  files: SchemaFile[];
}

/** With only `--url`, a schema that happens to lie in this folder is used only if it fits that database. */
export async function findSchema(flags: ProjectFlags): Promise<FoundSchema> {
  const path = flags.schema ?? (await findSchemaPath());
  const given = flags.url === undefined ? undefined : parseDatabaseUrl(flags.url);
  if (path !== undefined && (flags.schema !== undefined || !given || (await fits(path, given))))
    return { path, files: readSchemaFiles(path) };
  const address = given ?? (await findDatabase([]));
  if (!address)
    throw new SetupError('There is no Prisma schema in this folder. Give one with --schema, or a database with --url.');
  return { path: undefined, files: await introspectDatabase(address) };
}

async function fits(path: string, address: DatabaseLocation): Promise<boolean> {
  return inspectDatabase(address, async (query) => {
    try {
      await checkTables(query, address, sourceFor(readSchemaFiles(path), address));
      return true;
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      console.error(
        `The schema at ${path} does not fit this database, so it is introspected. Use --schema to see why.`,
      );
      return false;
    }
  });
}

export interface Project extends FoundSchema {
  address: DatabaseLocation;
  source: SchemaSource;
}

export async function findProject(flags: ProjectFlags): Promise<Project> {
  const schema = await findSchema(flags);
  // A fault in the schema is the first thing to hear of.
  const source = toSchemaSource(schema.files);
  dialectForProvider(source.provider);
  const address = flags.url === undefined ? await findDatabase(schema.files) : parseDatabaseUrl(flags.url);
  if (address) return { ...schema, address, source: sourceFor(schema.files, address) };
  describeSchema(source);
  throw new SetupError('No database is given. Set DATABASE_URL, or pass --url.');
}

export async function openProject({ source, address }: Project, readOnly = false): Promise<DataSource> {
  const connection = new UrlConnection(address, source, { readOnly });
  await connection.connect();
  return { connection, source };
}

/** For a command that does its work and ends. `app` is the app's options, whose policies may make fields secret. */
export async function withDatabase(
  flags: ProjectFlags,
  readOnly: boolean,
  work: (database: Database, source: SchemaSource) => Promise<void>,
  app: { policies?: Policies } = {},
): Promise<void> {
  const project = await findProject(flags);
  const dataSource = await openProject(project, readOnly);
  try {
    await work(await openStore(dataSource, secretFieldNames(app.policies)), project.source);
  } catch (error) {
    const reason = explainFailure(project.address.dialect, error);
    throw reason ? new SetupError(reason, { cause: error }) : error;
  } finally {
    await dataSource.connection.close();
  }
}
