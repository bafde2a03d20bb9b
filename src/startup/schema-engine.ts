// Prisma's schema engine, in the WebAssembly build that needs no download. It is not a documented API, so its version
// is pinned and no other file uses it. What it reads and writes are ordinary Prisma migrations.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bindMigrationAwareSqlAdapterFactory, type SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import type { DiffTarget, SchemaEngine } from '@prisma/schema-engine-wasm';
import type { Adapter } from '../dialects/dialect.js';
import { scratchAdapter } from '../dialects/index.js';
import type { SchemaFile, SchemaSource } from '../schema/source.js';

export interface Migration {
  name: string;
  sql: string;
}

interface Bindings {
  SchemaEngine: typeof SchemaEngine;
  __wbg_set_wasm(exports: object): void;
}

/** Node's type definitions leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  instantiate(bytes: Buffer, imports: object): Promise<{ instance: { exports: { __wbindgen_start(): void } } }>;
};

const NO_FILTERS = { externalTables: [], externalEnums: [] };

export async function applyMigrations(adapter: Adapter, schema: SchemaFile[], migrations: Migration[]): Promise<void> {
  const migrationsList = {
    baseDir: '.',
    lockfile: { path: 'migration_lock.toml', content: null },
    shadowDbInitScript: '',
    migrationDirectories: migrations.map(({ name, sql }) => ({
      path: name,
      migrationFile: { path: 'migration.sql', content: { tag: 'ok' as const, value: sql } },
    })),
  };
  await withEngine(adapter, schema, (engine) => engine.applyMigrations({ migrationsList, filters: NO_FILTERS }));
}

/** The SQL that takes a database from one schema, or from nothing, to another. */
export async function sqlBetween(from: SchemaSource | undefined, to: SchemaSource): Promise<string> {
  const target = (source?: SchemaSource): DiffTarget =>
    source ? { tag: 'schemaDatamodel', files: source.files } : { tag: 'empty' };
  // The engine insists on a connection, but takes the dialect from the schemas.
  const scratch = await scratchAdapter();
  return withEngine(scratch, [], async (engine) => {
    const { stdout } = await engine.diff({
      from: target(from),
      to: target(to),
      script: true,
      exitCode: null,
      filters: NO_FILTERS,
    });
    return stdout ?? '';
  });
}

/** The schema of an existing SQLite database. On PostgreSQL this engine fails on some ordinary column types. */
export function introspect(adapter: Adapter, configuration: SchemaFile[]): Promise<SchemaFile[]> {
  return withEngine(adapter, configuration, async (engine) => {
    const schema = { files: configuration };
    return (
      await engine.introspect({ schema, baseDirectoryPath: '.', force: true, compositeTypeDepth: 0, namespaces: null })
    ).schema.files;
  });
}

/** The engine never closes its connections, and on SQLite it holds an exclusive lock on them. */
async function withEngine<T>(
  adapter: Adapter,
  schema: SchemaFile[],
  work: (engine: SchemaEngine) => Promise<T>,
): Promise<T> {
  const connections: SqlDriverAdapter[] = [];
  const tracked = async (opening: Promise<SqlDriverAdapter>): Promise<SqlDriverAdapter> => {
    connections.push(await opening);
    return opening;
  };
  const factory = bindMigrationAwareSqlAdapterFactory({
    provider: adapter.provider,
    adapterName: adapter.adapterName,
    connect: () => tracked(adapter.connect()),
    connectToShadowDb: () => adapter.connectToShadowDb(),
  });
  try {
    const datamodels =
      schema.length === 0 ? undefined : schema.map(({ path, content }): [string, string] => [path, content]);
    return await work(
      await (await (bindings ??= loadBindings())).SchemaEngine.new({ datamodels }, () => undefined, factory),
    );
  } finally {
    for (const connection of connections) await connection.dispose();
  }
}

let bindings: Promise<Bindings> | undefined;

/** The package's own entry point imports its .wasm file as a module, which Node 20 cannot do. */
async function loadBindings(): Promise<Bindings> {
  const loaded = (await import('@prisma/schema-engine-wasm/schema_engine_bg')) as unknown as Bindings;
  const wasmFile = createRequire(import.meta.url)
    .resolve('@prisma/schema-engine-wasm')
    .replace(/\.js$/, '_bg.wasm');
  const { instance } = await WebAssembly.instantiate(readFileSync(wasmFile), { './schema_engine_bg.js': loaded });
  loaded.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return loaded;
}
