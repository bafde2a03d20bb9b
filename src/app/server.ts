import { setFlagsFromString } from 'node:v8';
import { exitOnSetupError, serve } from '../index.js';
import { databaseUrl, DEFAULT_URL, openAppDatabase } from './database.js';
import { appPages } from './pages.js';
import { seed } from './seed/index.js';

// Optimising Prisma's WebAssembly takes 40 MB, and few requests spend any time in it.
setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');

await exitOnSetupError(async () => {
  const database = await openAppDatabase();
  if (database.created && databaseUrl === DEFAULT_URL) await seed(database);
  const url = await serve({ ...database, ...appPages });
  // By default V8 lets garbage grow to several times what is in use.
  setFlagsFromString('--heap-growing-percent=30');
  console.log(`Joinery is running at ${url}`);
});
