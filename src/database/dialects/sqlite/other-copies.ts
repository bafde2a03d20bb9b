// SQLite locks a file with POSIX locks, which belong to the process. Two copies of the library in one process therefore
// see nothing of each other's locks, and even release them: https://www.sqlite.org/howtocorrupt.html, section 2.2.1.

import { createRequire } from 'node:module';
import path from 'node:path';
import { datasourceSetting, type SchemaFile } from '../../../model/schema/source.js';
import { SetupError } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { requireAsAdapter } from './driver.js';

const require = createRequire(import.meta.url);

/** An app may load its driver long after the start, but looking through every module is too slow for each query. */
const CHECK_EVERY_MS = 1000;
const DRIVER_MODULE = /[\\/](better-sqlite3|libsql|sqlite3)[\\/](lib[\\/])?(index|sqlite3)\.js$/;
const RUST_ENGINE_MODULE = /[\\/]runtime[\\/]library\.js$/;
const RUST_ENGINE = "Prisma's Rust engine";

/** Gives a function that throws if another copy could open the file. No copy tells which files it will open. */
export function otherCopyCheck({ description }: Address, appSchema: SchemaFile[]): () => void {
  let other = usesRustEngine(appSchema) ? RUST_ENGINE : undefined;
  let checkedAt = -Infinity;
  return () => {
    if (!other && performance.now() > checkedAt + CHECK_EVERY_MS)
      [other, checkedAt] = [findLoadedCopy(), performance.now()];
    if (!other) return;
    throw new SetupError(
      `Joinery does not open ${description} by \`url\` here, because this app has a SQLite of its own in ${other}, and two copies of SQLite in one process can corrupt a file. Run "npx prisma-joinery serve" as a process of its own, or pass \`prisma\`: a client of Prisma 6.19 or 7 with a driver adapter.`,
    );
  };
}

/** Only up to Prisma 6 does a schema name its URL. The binary engine is a process of its own. */
function usesRustEngine(files: SchemaFile[]): boolean {
  const has = (setting: RegExp): boolean => files.some(({ content }) => setting.test(content));
  return (
    datasourceSetting(files, 'url') !== undefined &&
    has(/^\s*provider\s*=\s*"prisma-client(-js)?"/m) &&
    !has(/^\s*engineType\s*=\s*"(client|binary)"/m)
  );
}

function findLoadedCopy(): string | undefined {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  if (moduleLoadList?.includes('NativeModule sqlite')) return 'node:sqlite';
  const modules = Object.keys(require.cache);
  if (modules.some((file) => RUST_ENGINE_MODULE.test(file))) return RUST_ENGINE;
  const other = modules.find((file) => DRIVER_MODULE.test(file) && file !== findOwnCopy());
  return other && path.dirname(other);
}

function findOwnCopy(): string | undefined {
  try {
    return requireAsAdapter().resolve('better-sqlite3');
  } catch {
    return undefined;
  }
}
