// Finds a project's schema and database where Prisma 5, 6 or 7 would.

import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'dotenv';
import { requireAsPrisma } from '../database/connections/installed-prisma.js';
import { locate, type Location } from '../database/dialects/index.js';
import { datasourceSetting, type SchemaFile } from '../model/schema/source.js';
import { messageOf } from '../util/setup-error.js';

interface Config {
  schema?: string;
  datasource?: { url?: string };
}

const USUAL_PLACES = ['prisma/schema.prisma', 'schema.prisma', 'prisma/schema'];
const CONFIG_FILES = ['prisma.config', '.config/prisma'].flatMap((name) =>
  ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((type) => `${name}.${type}`),
);

/** Variables that are set already win. Only those for the database are of interest, so PORT stays the project's own. */
function dotenvVariables(schemaFolder: string): NodeJS.ProcessEnv {
  const files = [path.join(schemaFolder, '.env'), 'prisma/.env', '.env'].filter((file) => existsSync(file));
  const variables: NodeJS.ProcessEnv = {
    ...Object.fromEntries(files.flatMap((file) => Object.entries(parse(readFileSync(file))))),
    ...process.env,
  };
  const expanded = (value = ''): string => value.replace(/\$\{(\w+)\}/g, (_, name: string) => variables[name] ?? '');
  return Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [name, name in process.env ? value : expanded(value)]),
  );
}

let config: Promise<Config> | undefined;

/** It is code, and slow to load, so it is run only where a flag is missing. */
async function loadConfig(): Promise<Config> {
  if (!CONFIG_FILES.some((file) => existsSync(file))) return {};
  const { loadConfigFromFile } = requireAsPrisma('@prisma/config') as typeof import('@prisma/config');
  const environment = process.env;
  process.env = dotenvVariables('.');
  try {
    const { config: loaded, error } = await loadConfigFromFile({});
    if (error)
      console.error(
        `Prisma's config file was skipped, as it does not load: ${'error' in error ? messageOf(error.error).replace(/\n.*/s, '') : error._tag}`,
      );
    return loaded ?? {};
  } finally {
    process.env = environment;
  }
}

export async function findSchemaPath(): Promise<string | undefined> {
  const manifest = existsSync('package.json')
    ? (JSON.parse(readFileSync('package.json', 'utf8').trim()) as { prisma?: Config })
    : {};
  return (
    (await (config ??= loadConfig())).schema ??
    manifest.prisma?.schema ??
    USUAL_PLACES.find((place) => existsSync(place))
  );
}

export async function findDatabase(files: SchemaFile[]): Promise<Location | undefined> {
  const holder = files.find((file) => datasourceSetting([file], 'provider') !== undefined);
  const schemaFolder = holder ? path.dirname(holder.path) : '.';
  const variables = dotenvVariables(schemaFolder);
  const [, variable, literal] = /^env\(\s*"(.*)"\s*\)$|^"(.*)"$/.exec(datasourceSetting(files, 'url') ?? '') ?? [];
  const inSchema = literal ?? (variable && variables[variable]);
  const url = [
    inSchema,
    inSchema ? undefined : (await (config ??= loadConfig())).datasource?.url,
    variables.DATABASE_URL,
  ].find(Boolean);
  if (!url) return undefined;

  // Up to Prisma 6 a relative path starts at the schema, and from 7 on at the project.
  const addresses = (inSchema ? [schemaFolder, '.'] : ['.', schemaFolder]).map((base) => locate(url, base));
  return addresses.find((address) => !address.dialect.connect.isMissing(address)) ?? addresses[0];
}
