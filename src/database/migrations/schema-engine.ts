// Generates migration SQL with the WebAssembly build of Prisma's schema engine, which needs no download. That build is
// not a documented API, so its version is pinned and only this file uses it.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import {
  bindMigrationAwareSqlAdapterFactory,
  type SqlMigrationAwareDriverAdapterFactory as Adapter,
} from '@prisma/driver-adapter-utils';
import type { DiffTarget, SchemaEngine } from '@prisma/schema-engine-wasm';
import { type SchemaSource, datasourceName, toSchemaSource, type SchemaFile } from '../../model/schema/source.js';
import { dialectForProvider, dialects } from '../dialects/index.js';

interface Bindings {
  SchemaEngine: typeof SchemaEngine;
  __wbg_set_wasm(exports: object): void;
}

/** WebAssembly is declared only in TypeScript's DOM library, which this project does not load. */
declare const WebAssembly: {
  instantiate(bytes: Buffer, imports: object): Promise<{ instance: { exports: { __wbindgen_start(): void } } }>;
};

const NO_FILTERS = { externalTables: [], externalEnums: [] };

/** Returns the SQL that migrates a database from one schema (or from empty) to another. */
export async function generateMigrationSql(from: SchemaSource | undefined, to: SchemaSource): Promise<string> {
  const { migrations } = dialectForProvider(to.provider);
  if (migrations.diffSchemas) return migrations.diffSchemas(from, to);
  const toDiffTarget = (source?: SchemaSource): DiffTarget =>
    source ? { tag: 'schemaDatamodel', files: source.files } : { tag: 'empty' };
  // The engine requires a connection, although it takes the SQL dialect from the schemas.
  const adapter = bindMigrationAwareSqlAdapterFactory(createStubAdapter());
  const { SchemaEngine: Engine } = await (bindings ??= loadBindings());
  const engine = await Engine.new({ datamodels: undefined }, () => undefined, adapter);
  const options = { script: true, exitCode: null, filters: NO_FILTERS };
  const { stdout } = await engine.diff({ from: toDiffTarget(from), to: toDiffTarget(to), ...options });
  return stdout ?? '';
}

/** Returns an adapter that connects to nothing, so that generating SQL needs no database driver. */
function createStubAdapter(): Adapter {
  const identity = { provider: dialects[0].provider as Adapter['provider'], adapterName: 'none' };
  const refuse = (): Promise<never> => Promise.reject(new Error('Comparing two schemas takes no database.'));
  const connect: Adapter['connect'] = () =>
    Promise.resolve({
      ...identity,
      queryRaw: refuse,
      executeRaw: refuse,
      executeScript: refuse,
      startTransaction: refuse,
      dispose: () => Promise.resolve(),
    });
  return { ...identity, connect, connectToShadowDb: connect };
}

let bindings: Promise<Bindings> | undefined;

/** Loads the WebAssembly by hand. The package's entry point imports it as a module, which Node 20 cannot do. */
async function loadBindings(): Promise<Bindings> {
  const loaded = (await import('@prisma/schema-engine-wasm/schema_engine_bg')) as unknown as Bindings;
  const entryPoint = createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm');
  const wasm = readFileSync(entryPoint.replace(/\.js$/, '_bg.wasm'));
  const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': loaded });
  loaded.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return loaded;
}

/** Adapts a schema that is written for all databases to one provider, adding any native types that it needs. */
export function schemaForProvider(provider: string, files: SchemaFile[]): SchemaSource {
  const { withTextTypes = (schema: string) => schema } = dialectForProvider(provider).migrations;
  const adapted = files.map((file) => ({ ...file, content: withTextTypes(file.content, datasourceName(files)) }));
  return toSchemaSource(adapted, provider);
}
