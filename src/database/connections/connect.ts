// Chooses the connection for an app's `url` or `prisma` option.

import path from 'node:path';
import { Annotations } from '../../model/schema/annotations.js';
import { describeSchema } from '../../model/schema/describe.js';
import { parseSchema } from '../../model/schema/dmmf.js';
import { datasourceSetting, readSchemaFiles, toSchemaSource } from '../../model/schema/source.js';
import type { SchemaFile, SchemaSource } from '../../model/schema/source.js';
import { SetupError } from '../../util/setup-error.js';
import { dialectForProvider, dialects, parseDatabaseUrl, type DatabaseLocation } from '../dialects/index.js';
import type { AnyPrismaClient, Connection } from './connection.js';
import { ClientConnection, delegateName, type Client } from './host-client/client-connection.js';
import { describeClient } from './host-client/internals.js';
import { checkSupported } from './host-client/supported.js';
import { UrlConnection } from './url-connection.js';

export interface ConnectOptions {
  prisma?: AnyPrismaClient;
  url?: string;
  schema: string | SchemaSource;
  readOnly?: boolean;
}

/** A connection, and the schema in the form that suits its database. */
export interface DataSource {
  connection: Connection;
  source: SchemaSource;
  /** The fields in a client's global `omit`, named like `User.phone`, except those marked `@joinery.visible`. */
  omitted?: string[];
}

/** The connection beneath each client of `openDatabase`. Using it for an extended client would skip the extensions. */
export const ownConnections = new WeakMap<AnyPrismaClient, Connection>();

/** Opens nothing yet. `isMounted` says that the process belongs to an app, which may have a driver of its own. */
export function toDataSource(options: ConnectOptions, isMounted = false): DataSource {
  checkOptions(options);
  const { prisma, url = '', schema, readOnly } = options;
  const files = schemaFilesOf(schema);
  if (!prisma) {
    const location = locateFrom(url, files);
    // A database file is not opened where the app, by its schema or its loaded modules, has another driver for it.
    const checkProcess = location.dialect.connect.processCheck?.(location, isMounted ? files : []);
    checkProcess?.();
    const source = sourceFor(files, location);
    return { connection: new UrlConnection(location, source, { readOnly, checkProcess }), source };
  }
  checkSupported(prisma);
  const { provider, omit, hasExtensions } = describeClient(prisma);
  const source =
    typeof schema === 'string'
      ? toSchemaSource(files, dialectForProvider(provider ?? toSchemaSource(files).provider).provider)
      : schema;
  // Only an extended client is asked through its models, so only that one must have them all.
  const missing = hasExtensions && describeSchema(source).models.find(({ name }) => !(delegateName(name) in prisma));
  if (missing)
    throw new SetupError(`The Prisma client has no model ${missing.name}. Run "prisma generate", then start again.`);
  const dialect = dialectForProvider(source.provider);
  const connection = ownConnections.get(prisma) ?? new ClientConnection(prisma as Client, dialect);
  const omitted = parseSchema(source).models.flatMap((model) =>
    model.fields
      .filter((field) => omit[delegateName(model.name)]?.[field.name] && !new Annotations(model, field).has('visible'))
      .map((field) => `${model.name}.${field.name}`),
  );
  return { connection, source, omitted };
}

function checkOptions(options: Partial<ConnectOptions>): void {
  const { prisma, url, schema } = options;
  if (prisma !== undefined && url !== undefined)
    throw new SetupError('joinery() takes either `url` or `prisma`, but was given both.');
  if (prisma === undefined && 'url' in options) {
    if (typeof url !== 'string' || !url.trim())
      throw new SetupError(
        "joinery() needs the database's URL as `url`, but that is empty or not a string. Is DATABASE_URL set?",
      );
  } else if (typeof prisma?.$transaction !== 'function')
    throw new SetupError("joinery() needs `prisma`: your Prisma client. Or give it the database's URL as `url`.");
  if (!schema) throw new SetupError('joinery() needs `schema`: the path of your Prisma schema.');
}

/** Reads the `schema` option as a path, as the schema's text, or as what `openDatabase` gave. */
export function schemaFilesOf(schema: string | SchemaSource): SchemaFile[] {
  if (typeof schema !== 'string') return schema.files;
  const isText = /^\s*model\s+\w+\s*\{/m.test(schema);
  return isText ? [{ path: 'schema.prisma', content: schema }] : readSchemaFiles(schema);
}

/** A relative path starts at the schema's folder up to Prisma 6, and at the project from 7 on. The file that exists wins. */
export function locateFrom(url: string, files: SchemaFile[]): DatabaseLocation {
  const holder = files.find((file) => datasourceSetting([file], 'url') !== undefined);
  const besideSchema = parseDatabaseUrl(url, holder && path.dirname(holder.path));
  return besideSchema.dialect.connect.isMissing(besideSchema) ? parseDatabaseUrl(url) : besideSchema;
}

/** A schema written for the first dialect, which has the fewest features, also suits the others. The reverse is false. */
export function sourceFor(files: SchemaFile[], { dialect }: DatabaseLocation): SchemaSource {
  const declared = dialectForProvider(toSchemaSource(files).provider);
  if (declared !== dialect && declared !== dialects[0]) {
    throw new SetupError(
      `The schema is for ${declared.title}, but the URL names a ${dialect.title} database. Give ${declared.address.example}.`,
    );
  }
  return toSchemaSource(files, dialect.provider);
}
