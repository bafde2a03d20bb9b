// Each command's code is loaded only when it runs, so that `--help` and a start are quick.

import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, Option } from 'commander';
import { dialects } from '../database/dialects/index.js';
import { ROLES } from '../operations/accounts/roles.js';
import { packageFile } from '../util/package-files.js';
import { exitOnSetupError } from '../util/setup-error.js';

// Optimising Prisma's WebAssembly takes a third of a short command's processor time, and speeds up no long one.
setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');

const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };

const program = new Command('prisma-joinery')
  .description('Pages for editing many-to-many data, driven by a Prisma schema.')
  .version(version)
  .showHelpAfterError('Add --help to see what this command takes.');

function command(usage: string, description: string, parent = program): Command {
  return parent
    .command(usage)
    .description(description)
    .option('--schema <path>', 'the Prisma schema, a file or a folder (default: where Prisma looks)')
    .option('--url <url>', 'the database (default: DATABASE_URL); without a schema it is introspected')
    .option('--config <file>', "a module that exports the app's options (default: joinery.config.ts, if it exists)")
    .option('--no-config', 'ignore that file');
}

function run<Name extends string>(load: () => Promise<Record<Name, (...args: never[]) => Promise<void>>>, name: Name) {
  return async (...args: unknown[]): Promise<void> => (await load())[name](...(args as never[]));
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

command('serve', 'serve list, details, create, edit and delete pages for every model')
  .option('--port <number>', 'the port to listen on (default: PORT, or 3000)')
  .option('--host <address>', 'the address to listen on (default: HOST, or 127.0.0.1)')
  .option('--read-only', 'let nobody change a record')
  .action(run(() => import('./commands/serve.js'), 'serveProject'));

command('scaffold [models...]', 'write a controller, a view model and views for some models, for you to change')
  .option('--all', 'for every model')
  .option('--out <folder>', 'where to write them', 'joinery')
  .option('--force', 'overwrite files that exist')
  .option('--dry-run', 'only list the files')
  .action(run(() => import('./commands/scaffold.js'), 'scaffold'));

command('init', 'add the models for accounts and history to your schema')
  .option('--dry-run', 'only print what would be added')
  .action(run(() => import('./commands/init.js'), 'init'));

const account = program.command('account').description('manage who may sign in');
const accounts = (): Promise<typeof import('./commands/account.js')> => import('./commands/account.js');
const passwordStdin = new Option('--password-stdin', 'read the password from standard input instead of asking');

command('add <name>', 'add an account', account)
  .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
  .addOption(passwordStdin)
  .action(run(accounts, 'addAccount'));
command('list', 'list the accounts and their roles', account).action(run(accounts, 'listAccounts'));
command('password <name>', 'set a new password, and end the sign-ins of that account', account)
  .addOption(passwordStdin)
  .action(run(accounts, 'setPassword'));
command('remove <name>', 'remove an account, and end its sign-ins', account).action(run(accounts, 'removeAccount'));

command('import <target> <file>', 'import records (Tech) or links (Tech.techsLocations) from CSV, TSV or xlsx')
  .option('--dry-run', 'only show what would change')
  .option('--replace', 'also remove the links that the file lacks, of the records that it names')
  .addOption(new Option('--only <action>', 'only add, or only update what is there').choices(['add', 'update']))
  .option('--create-missing', 'create the linked records that do not exist yet')
  .option('--fill-down', 'take an empty cell under a name for that name again')
  .option('--map <heading=field>', 'read a column as a field, or with "Heading=" ignore it; may be repeated', repeated)
  .option('--skip <lines>', 'leave out some lines, such as 4,17, or with "hidden" the hidden ones', repeated)
  .option('--errors <file>', 'where to write the failing rows, as CSV')
  .addOption(new Option('--dates <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']))
  .addOption(new Option('--decimal <mark>', 'how to read 1,234 and 1.234').choices(['comma', 'point']))
  .option('--encoding <name>', 'for a file that is neither Unicode nor Windows-1252')
  .option('--sheet <name>', 'which sheet of a workbook to read')
  .action(run(() => import('./commands/import.js'), 'importFile'));

command('export <target> [file]', 'export records or links, as xlsx if the file is named so and otherwise as CSV')
  .option('--with <relations>', 'add a column with the links of each, such as JobTags', repeated)
  .option('--grid', 'write a relation as a grid')
  .action(run(() => import('./commands/export.js'), 'exportTarget'));

command('prune', 'remove old changes from the history, for good; records stay as they are')
  .requiredOption('--older-than <age>', 'in days, weeks or years: 90d, 12w or 2y')
  .option('--dry-run', 'only count what would be removed')
  .action(run(() => import('./commands/prune.js'), 'prune'));

command('doctor', 'check the join tables and all values, and say how to mend what is wrong; changes nothing').action(
  run(() => import('./commands/doctor.js'), 'doctor'),
);

command(
  'promote <relation>',
  'print the explicit model and the migration for an implicit join, such as JobPost.jobTags',
)
  .option('--sql', 'print the migration alone')
  .option('--name <model>', 'what to call the new model')
  .addOption(
    new Option('--provider <name>', "the SQL's dialect (default: that of the database)").choices(
      dialects.map(({ provider }) => provider),
    ),
  )
  .action(run(() => import('./commands/promote.js'), 'promote'));

await exitOnSetupError(() => program.parseAsync());
// A config file may have opened something that keeps Node running. What its hooks began gets a moment to finish.
if (program.args[0] !== 'serve') setTimeout(() => process.exit(), 5000).unref();
