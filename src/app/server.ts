import { seed } from '../../prisma/seed/index.js';
import { exitOnSetupError, serve } from '../index.js';
import { databaseUrl, DEFAULT_URL, openAppDatabase } from './database.js';
import { appPages } from './pages.js';

await exitOnSetupError(async () => {
  const database = await openAppDatabase();
  if (database.created && databaseUrl === DEFAULT_URL) await seed(database);
  const url = await serve({ ...database, ...appPages });
  console.log(`Joinery is running at ${url}`);
});
