import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { databaseUrl, openAppDatabase } from '../src/app/database.js';
import { describeAddress, parseDatabaseUrl } from '../src/database/url.js';
import { exitOnSetupError, SetupError } from '../src/setup-error.js';
import { seed } from './seed/index.js';

const options = new Command('npm run seed --')
  .description('Adds sample data to each area that has no records yet, in the database of DATABASE_URL.')
  .option('--large', 'also add 100,000 posts, 50,000 tags and 1,000,000 links')
  .option('--reset', 'delete all records first, after asking')
  .option('--yes', 'do not ask')
  .parse()
  .opts<{ large?: true; reset?: true; yes?: true }>();

async function confirmReset(): Promise<void> {
  process.stdout.write(
    `This deletes every record in ${describeAddress(parseDatabaseUrl(databaseUrl))}. Type "yes" to go on: `,
  );
  const lines = createInterface({ input: process.stdin, terminal: false });
  const first = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!/^y(es)?$/i.test(String(first.value).trim())) throw new SetupError('Nothing was changed.');
}

await exitOnSetupError(async () => {
  if (options.reset && !options.yes) await confirmReset();
  const database = await openAppDatabase();
  await seed(database, { reset: options.reset, large: options.large && 1, report: console.log });
  await database.prisma.$disconnect();
});
