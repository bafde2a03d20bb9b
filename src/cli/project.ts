import { existsSync } from 'node:fs';
import { checkTables } from '../database/check-tables.js';
import { inspectDatabase } from '../database/connections/inspect.js';
import {
  locateFrom,
  schemaFilesOf,
  sourceFor,
  toDataSource,
  type DataSource,
} from '../database/connections/connect.js';
import { UrlConnection } from '../database/connections/url-connection.js';
import { dialectForProvider, parseDatabaseUrl, type DatabaseLocation } from '../database/dialects/index.js';
import { introspectDatabase } from '../database/introspection/introspect.js';
import type { JoineryConfig } from '../hosts/hosted-pages.js';
import { secretFieldNames } from '../model/policies/policy-resolver.js';
import { describeSchema } from '../model/schema/describe.js';
import { readSchemaFiles, toSchemaSource, type SchemaFile, type SchemaSource } from '../model/schema/source.js';
import type { Database } from '../store/database.js';
import { openStore } from '../store/open.js';
import { SetupError } from '../util/setup-error.js';
import { loadConfig, type ConfigFlags } from './config.js';
import { findDatabase, findSchemaPath } from './discovery.js';
import { explainFailure } from './explain-failure.js';

export interface ProjectFlags extends ConfigFlags {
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
  const config = await loadConfig(flags);
  if (flags.schema === undefined && config.schema)
    return { path: pathOf(config.schema), files: schemaFilesOf(config.schema) };
  const path = flags.schema ?? (await findSchemaPath());
  const given = flags.url === undefined ? undefined : parseDatabaseUrl(flags.url);
  if (path !== undefined && (flags.schema !== undefined || !given || (await fits(path, given))))
    return { path, files: readSchemaFiles(path) };
  const address = givenLocation(flags, config, []) ?? (await findDatabase([]));
  if (!address)
    throw new SetupError('There is no Prisma schema in this folder. Give one with --schema, or a database with --url.');
  return { path: undefined, files: await introspectDatabase(address) };
}

/** A schema that a config file gives as text is taken to lie in the current folder. */
function pathOf(schema: string | SchemaSource): string {
  return typeof schema === 'string' && existsSync(schema) ? schema : '.';
}

function givenLocation(flags: ProjectFlags, config: JoineryConfig, files: SchemaFile[]): DatabaseLocation | undefined {
  if (flags.url !== undefined) return parseDatabaseUrl(flags.url);
  // Falling back on another database would be worse than stopping.
  if ('url' in config && !config.url) throw new SetupError("The config file's `url` is empty. Is its variable set?");
  return config.url ? locateFrom(config.url, files) : undefined;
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
  const address = givenLocation(flags, await loadConfig(flags), schema.files) ?? (await findDatabase(schema.files));
  if (address) return { ...schema, address, source: sourceFor(schema.files, address) };
  describeSchema(source);
  throw new SetupError('No database is given. Set DATABASE_URL, or pass --url.');
}

export interface OpenProject extends DataSource {
  schemaPath: string | undefined;
  /** Names the database, without its password. */
  description: string;
}

export async function openProject(flags: ProjectFlags, readOnly: boolean): Promise<OpenProject> {
  const config = await loadConfig(flags);
  const { prisma, url } = config;
  if (prisma) {
    // Another connection would lack the client's extensions, which may encrypt values or hide rows.
    if (flags.url !== undefined)
      throw new SetupError('--url cannot replace the `prisma` of the config file. Leave it out, or add --no-config.');
    const schema = flags.schema ?? config.schema ?? (await findSchemaPath()) ?? '';
    return { ...toDataSource({ prisma, url, schema }), schemaPath: pathOf(schema), description: "the config's client" };
  }
  const { path, address, source } = await findProject(flags);
  // A config file's imports may load a database driver of the app's own.
  const checkProcess = Object.keys(config).length > 0 ? address.dialect.connect.processCheck?.(address, []) : undefined;
  checkProcess?.();
  const connection = new UrlConnection(address, source, { readOnly, checkProcess });
  await connection.connect();
  return { connection, source, schemaPath: path, description: address.description };
}

/** For a command that does its work and ends. */
export async function withDatabase(
  flags: ProjectFlags,
  readOnly: boolean,
  work: (database: Database, source: SchemaSource) => Promise<void>,
): Promise<void> {
  const config = await loadConfig(flags);
  const project = await openProject(flags, readOnly);
  try {
    await work(await openStore(project, secretFieldNames(config.policies)), project.source);
  } catch (error) {
    const reason = explainFailure(project.connection.dialect, error);
    throw reason ? new SetupError(reason, { cause: error }) : error;
  } finally {
    await project.connection.close();
    await config.prisma?.$disconnect();
  }
}
