// The command behind `npm run seed`. The sample data itself is in src/app/seed/.

import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { databaseUrl, openAppDatabase } from '../src/app/database.js';
import { seed } from '../src/app/seed/index.js';
import { askPassword } from '../src/cli/password.js';
import { parseDatabaseUrl } from '../src/database/dialects/index.js';
import { Accounts } from '../src/operations/accounts/accounts.js';
import { toDataSource } from '../src/database/connections/connect.js';
import { openStore } from '../src/store/open.js';
import { exitOnSetupError, SetupError } from '../src/util/setup-error.js';

const options = new Command('npm run seed --')
  .description('Adds sample data to each area that has no records yet, in the database of DATABASE_URL.')
  .option('--large', 'also add 100,000 posts, 50,000 tags and 1,000,000 links')
  .option('--reset', 'delete all records and their history first, after asking; accounts stay')
  .option('--yes', 'do not ask')
  .option('--admin <name>', 'also create an admin account, asking for its password')
  .option('--password-stdin', 'read that password from standard input')
  .parse()
  .opts<{ large?: true; reset?: true; yes?: true; admin?: string; passwordStdin?: true }>();

async function confirmReset(): Promise<void> {
  process.stdout.write(
    `This deletes every record in ${parseDatabaseUrl(databaseUrl).description}. Type "yes" to go on: `,
  );
  const lines = createInterface({ input: process.stdin, terminal: false });
  const answer = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!/^y(es)?$/i.test(String(answer.value).trim())) throw new SetupError('Nothing was changed.');
}

async function addAdmin(accounts: Accounts, name: string): Promise<void> {
  const exists = await accounts.find(name);
  if (!exists) await accounts.add(name, 'admin', () => askPassword(options.passwordStdin));
  console.log(`Account ${name}: ${exists ? 'exists already, and was left as it is' : 'added as admin'}`);
}

await exitOnSetupError(async () => {
  if (options.reset && !options.yes) await confirmReset();
  const database = await openAppDatabase();
  if (options.admin !== undefined) await addAdmin(new Accounts(await openStore(toDataSource(database))), options.admin);
  await seed(database, { reset: options.reset, large: options.large && 1, report: console.log });
  await database.prisma.$disconnect();
});
