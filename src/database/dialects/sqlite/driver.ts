// better-sqlite3 has to be compiled where its binary cannot be downloaded. So it is an optional dependency: an
// install without a compiler goes on without it, and only someone who opens a SQLite file hears of that.

import { createRequire } from 'node:module';
import type { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import type Sqlite from 'better-sqlite3';
import { messageOf, SetupError } from '../../../util/setup-error.js';

interface Driver {
  Sqlite: typeof Sqlite;
  Adapter: typeof PrismaBetterSqlite3;
}

let driver: Promise<Driver> | undefined;

export function loadDriver(): Promise<Driver> {
  return (driver ??= load());
}

/** The adapter may have a copy of better-sqlite3 of its own, and Joinery must load no second one. */
export function requireAsAdapter(): NodeJS.Require {
  return createRequire(createRequire(import.meta.url).resolve('@prisma/adapter-better-sqlite3'));
}

async function load(): Promise<Driver> {
  try {
    const { PrismaBetterSqlite3: Adapter } = await import('@prisma/adapter-better-sqlite3');
    const Database = requireAsAdapter()('better-sqlite3') as typeof Sqlite;
    // The binary is loaded only with the first database.
    new Database(':memory:').close();
    return { Sqlite: Database, Adapter };
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
    const [fault, command] = isMissing
      ? ['is not installed', 'npm install better-sqlite3@12 @prisma/adapter-better-sqlite3']
      : [`does not load (${messageOf(error).replace(/\.?( Tried:)?\n.*/s, '')})`, 'npm rebuild better-sqlite3'];
    throw new SetupError(
      `SQLite needs the package better-sqlite3, which ${fault}. Run "${command}", with install scripts allowed. Where it cannot download its binary, that takes Python, make and a C++ compiler.`,
      { cause: error },
    );
  }
}
