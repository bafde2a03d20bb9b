import { seed } from '../../prisma/seed/index.js';
import { exitOnSetupError, listen, standalone } from '../index.js';
import { databaseUrl, DEFAULT_URL, openAppDatabase } from './database.js';
import { appPages } from './pages.js';

await exitOnSetupError(async () => {
  const database = await openAppDatabase();
  if (database.created && databaseUrl === DEFAULT_URL) await seed(database);
  const { url } = await listen(standalone({ ...database, ...appPages }), Number(process.env.PORT ?? 3000));
  console.log(`Joinery is running at ${url}`);
});
