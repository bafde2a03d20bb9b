// Finds a project's schema and database URL, in the places where Prisma 5, 6 or 7 would look.

import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'dotenv';
import { requireAsPrisma } from '../database/connections/installed-prisma.js';
import { parseDatabaseUrl, type DatabaseLocation } from '../database/dialects/index.js';
import { datasourceSetting, type SchemaFile } from '../model/schema/source.js';
import { messageOf } from '../util/setup-error.js';

interface PrismaConfig {
  schema?: string;
  datasource?: { url?: string };
}

const DEFAULT_SCHEMA_PATHS = ['prisma/schema.prisma', 'schema.prisma', 'prisma/schema'];
const CONFIG_FILES = ['prisma.config', '.config/prisma'].flatMap((name) =>
  ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((type) => `${name}.${type}`),
);

/** Merges the .env files under the real environment. `process.env` is left alone, so their PORT is not picked up. */
export function readEnvironment(schemaFolder: string): NodeJS.ProcessEnv {
  const files = [path.join(schemaFolder, '.env'), 'prisma/.env', '.env'].filter((file) => existsSync(file));
  const variables: NodeJS.ProcessEnv = {
    ...Object.fromEntries(files.flatMap((file) => Object.entries(parse(readFileSync(file))))),
    ...process.env,
  };
  const expand = (value = ''): string => value.replace(/\$\{(\w+)\}/g, (_, name: string) => variables[name] ?? '');
  return Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [name, name in process.env ? value : expand(value)]),
  );
}

let cachedConfig: Promise<PrismaConfig> | undefined;

/** Runs Prisma's config file. That is slow, so it happens only if a flag for the schema or the URL is missing. */
async function loadPrismaConfig(): Promise<PrismaConfig> {
  if (!CONFIG_FILES.some((file) => existsSync(file))) return {};
  const { loadConfigFromFile } = requireAsPrisma('@prisma/config') as typeof import('@prisma/config');
  const environment = process.env;
  process.env = readEnvironment('.');
  try {
    const { config: loaded, error } = await loadConfigFromFile({});
    if (error) {
      const reason = 'error' in error ? messageOf(error.error).replace(/\n.*/s, '') : error._tag;
      console.error(`Prisma's config file was skipped, as it does not load: ${reason}`);
    }
    return loaded ?? {};
  } finally {
    process.env = environment;
  }
}

export async function findSchemaPath(): Promise<string | undefined> {
  const manifest = existsSync('package.json')
    ? (JSON.parse(readFileSync('package.json', 'utf8').trim()) as { prisma?: PrismaConfig })
    : {};
  const { schema } = await (cachedConfig ??= loadPrismaConfig());
  return schema ?? manifest.prisma?.schema ?? DEFAULT_SCHEMA_PATHS.find((candidate) => existsSync(candidate));
}

export async function findDatabase(files: SchemaFile[]): Promise<DatabaseLocation | undefined> {
  const datasourceFile = files.find((file) => datasourceSetting([file], 'provider') !== undefined);
  const schemaFolder = datasourceFile ? path.dirname(datasourceFile.path) : '.';
  const variables = readEnvironment(schemaFolder);
  const [, variable, literal] = /^env\(\s*"(.*)"\s*\)$|^"(.*)"$/.exec(datasourceSetting(files, 'url') ?? '') ?? [];
  const inSchema = literal ?? (variable && variables[variable]);
  const inConfig = inSchema ? undefined : (await (cachedConfig ??= loadPrismaConfig())).datasource?.url;
  const url = [inSchema, inConfig, variables.DATABASE_URL].find(Boolean);
  if (!url) return undefined;

  // Prisma 5 and 6 resolve a relative path from the schema's folder, and Prisma 7 from the project. Try both.
  const locations = (inSchema ? [schemaFolder, '.'] : ['.', schemaFolder]).map((base) => parseDatabaseUrl(url, base));
  return locations.find((location) => !location.dialect.connect.isMissing(location)) ?? locations[0];
}
