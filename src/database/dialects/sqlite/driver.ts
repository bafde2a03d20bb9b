// better-sqlite3 has to be compiled where its binary cannot be downloaded. So it is an optional dependency: an
// install without a compiler goes on without it, and only someone who opens a SQLite file hears of that.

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

async function load(): Promise<Driver> {
  try {
    const { default: Sqlite } = await import('better-sqlite3');
    // The binary is loaded only with the first database.
    new Sqlite(':memory:').close();
    return { Sqlite, Adapter: (await import('@prisma/adapter-better-sqlite3')).PrismaBetterSqlite3 };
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
