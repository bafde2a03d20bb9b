import { Accounts, noSuchAccount } from '../../operations/accounts/accounts.js';
import { SetupError } from '../../util/setup-error.js';
import { askPassword } from '../password.js';
import { withDatabase, type ProjectFlags } from '../project.js';

export interface AccountFlags extends ProjectFlags {
  role: string;
  passwordStdin?: boolean;
}

export function addAccount(name: string, flags: AccountFlags): Promise<void> {
  return withAccounts(flags, async (accounts) => {
    await accounts.add(name, flags.role, () => askPassword(flags.passwordStdin));
    return `Added the account ${name}, as ${flags.role}.`;
  });
}

export function listAccounts(flags: ProjectFlags): Promise<void> {
  return withAccounts(flags, async (accounts) => {
    const lines = (await accounts.list()).map(({ name, role }) => `${name}\t${role}`);
    return lines.join('\n') || 'There are no accounts.';
  });
}

export function setPassword(name: string, flags: AccountFlags): Promise<void> {
  return withAccounts(flags, async (accounts) => {
    if (!(await accounts.find(name))) throw noSuchAccount(name);
    await accounts.setPassword(name, await askPassword(flags.passwordStdin));
    return `Changed the password of ${name}, and ended their sign-ins.`;
  });
}

export function removeAccount(name: string, flags: ProjectFlags): Promise<void> {
  return withAccounts(flags, async (accounts) => {
    await accounts.remove(name);
    if (await accounts.exist()) return `Removed the account ${name}.`;
    return `Removed the account ${name}. It was the last, so Joinery now serves this computer only, without sign-in.`;
  });
}

/** Opens the database, runs `work`, and prints the message that it returns. */
function withAccounts(flags: ProjectFlags, work: (accounts: Accounts) => Promise<string>): Promise<void> {
  return withDatabase(flags, false, async (database) => {
    if (!database.schema.ownModels)
      throw new SetupError('This schema has no models for accounts. Add them with "prisma-joinery init".');
    console.log(await work(new Accounts(database)));
  });
}
