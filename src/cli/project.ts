import { checkTables } from '../database/check-tables.js';
import { inspecting } from '../database/connections/adapters.js';
import type { GeneratedClient } from '../database/connections/client.js';
import { dialectForProvider, dialects, parseDatabaseUrl, type DatabaseLocation } from '../database/dialects/index.js';
import { introspectDatabase } from '../database/introspection/introspect.js';
import { openWithoutModels, type OpenDatabase } from '../database/open.js';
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
  /** Missing for one that was introspected. */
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
  return inspecting(address, async (query) => {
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

/** A schema written for the plainest database is also one for the others, but not the other way round. */
function sourceFor(files: SchemaFile[], { dialect }: DatabaseLocation): SchemaSource {
  const declared = dialectForProvider(toSchemaSource(files).provider);
  if (declared !== dialect && declared !== dialects[0]) {
    throw new SetupError(
      `The schema is for ${declared.title}, but the URL names a ${dialect.title} database. Give ${declared.address.example}.`,
    );
  }
  return toSchemaSource(files, dialect.provider);
}

export function openProject({ source, address }: Project, readOnly = false): Promise<OpenDatabase<GeneratedClient>> {
  return openWithoutModels(address, source, readOnly);
}

/** For a command that does its work and ends. */
export async function withDatabase(
  flags: ProjectFlags,
  readOnly: boolean,
  work: (database: Database, source: SchemaSource) => Promise<void>,
): Promise<void> {
  const project = await findProject(flags);
  const { prisma, schema } = await openProject(project, readOnly);
  try {
    await work(await openStore(prisma, schema), schema);
  } catch (error) {
    const reason = explainFailure(project.address.dialect, error);
    throw reason ? new SetupError(reason, { cause: error }) : error;
  } finally {
    await prisma.$disconnect();
  }
}
