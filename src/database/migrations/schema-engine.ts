// Prisma's schema engine, in the WebAssembly build that needs no download. It is not a documented API, so its version
// is pinned and no other file uses it. It only writes the SQL of migrations.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import {
  bindMigrationAwareSqlAdapterFactory,
  type SqlMigrationAwareDriverAdapterFactory as Adapter,
} from '@prisma/driver-adapter-utils';
import type { DiffTarget, SchemaEngine } from '@prisma/schema-engine-wasm';
import type { SchemaSource } from '../../model/schema/source.js';
import { dialectOf, dialects } from '../dialects/index.js';

interface Bindings {
  SchemaEngine: typeof SchemaEngine;
  __wbg_set_wasm(exports: object): void;
}

/** Node's type definitions leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  instantiate(bytes: Buffer, imports: object): Promise<{ instance: { exports: { __wbindgen_start(): void } } }>;
};

const NO_FILTERS = { externalTables: [], externalEnums: [] };

/** The SQL that takes a database from one schema, or from nothing, to another. */
export async function sqlBetween(from: SchemaSource | undefined, to: SchemaSource): Promise<string> {
  const { difference } = dialectOf(to.provider).migrations;
  if (difference) return difference(from, to);
  const target = (source?: SchemaSource): DiffTarget =>
    source ? { tag: 'schemaDatamodel', files: source.files } : { tag: 'empty' };
  // The engine insists on a connection, but takes the dialect from the schemas.
  const scratch = bindMigrationAwareSqlAdapterFactory(unconnected());
  const engine = await (
    await (bindings ??= loadBindings())
  ).SchemaEngine.new({ datamodels: undefined }, () => undefined, scratch);
  const { stdout } = await engine.diff({
    from: target(from),
    to: target(to),
    script: true,
    exitCode: null,
    filters: NO_FILTERS,
  });
  return stdout ?? '';
}

/** A connection to nothing, so that writing SQL for one database takes no other's driver. */
function unconnected(): Adapter {
  const about = { provider: dialects[0].provider as Adapter['provider'], adapterName: 'none' };
  const refuse = (): Promise<never> => Promise.reject(new Error('Comparing two schemas takes no database.'));
  const connect: Adapter['connect'] = () =>
    Promise.resolve({
      ...about,
      queryRaw: refuse,
      executeRaw: refuse,
      executeScript: refuse,
      startTransaction: refuse,
      dispose: () => Promise.resolve(),
    });
  return { ...about, connect, connectToShadowDb: connect };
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
