import { createHash } from 'node:crypto';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import { oneOf } from '../../model/schema/words.js';
import type { Database } from '../../store/database.js';
import type { Session } from '../../store/session.js';
import { SetupError } from '../../util/setup-error.js';
import { hashPassword } from './passwords.js';
import { ROLES } from './roles.js';
import * as stored from '../../store/own/accounts.js';

export type Account = stored.Account;

/** Its message is for the person who asked, on a page or at the command line. */
export class AccountError extends SetupError {}

export const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 1000;
const NAME = /^[^\p{C}]{1,100}$/u;

/** Who has an account, and with which role. */
export class Accounts {
  constructor(private readonly database: Database) {}

  exist(): Promise<boolean> {
    return this.database.read(ALL_RIGHTS, stored.hasAccounts);
  }

  list(): Promise<Account[]> {
    return this.database.read(ALL_RIGHTS, stored.allAccounts);
  }

  find(name: string): Promise<Account | undefined> {
    return this.database.read(ALL_RIGHTS, (db) => findAccount(db, name));
  }

  /** `password` is asked for last, so that nobody types one for an account that cannot be made. */
  async add(name: string, role: string, password: () => Promise<string> | string): Promise<void> {
    const refuseIfTaken = async (db: Session): Promise<void> => {
      if (await findAccount(db, name)) throw new AccountError(`There is already an account named “${name}”.`);
    };
    if (!NAME.test(name.trim())) throw new AccountError('A name has between 1 and 100 printable characters.');
    checkRole(role);
    await this.database.read(ALL_RIGHTS, refuseIfTaken);
    const passwordHash = await checkedHash(await password());
    await this.database.write(ALL_RIGHTS, async (db) => {
      await refuseIfTaken(db);
      await stored.insertAccount(db, { name: name.trim(), role, passwordHash });
    });
  }

  /** Also ends the person's sign-ins, and lets them in again if they had tried too often. */
  async setPassword(name: string, password: string): Promise<void> {
    const passwordHash = await checkedHash(password);
    await this.change(name, async (db, account) => {
      await stored.updateAccount(db, account, { passwordHash });
      await stored.endSignIns(db, { accountId: account.id });
      await stored.forgetAttempts(db, { nameHash: nameHashOf(name) });
    });
  }

  async setRole(name: string, role: string): Promise<void> {
    checkRole(role);
    await this.change(name, (db, account) => stored.updateAccount(db, account, { role }));
  }

  remove(name: string): Promise<void> {
    return this.change(name, stored.deleteAccount);
  }

  private change(name: string, work: (db: Session, account: Account) => Promise<void>): Promise<void> {
    return this.database.write(ALL_RIGHTS, async (db) => {
      const account = await findAccount(db, name);
      if (!account) throw noSuchAccount(name);
      await work(db, account);
    });
  }
}

export function noSuchAccount(name: string): AccountError {
  return new AccountError(`There is no account named “${name}”.`);
}

/** Not in SQL, where the two databases disagree about letter case. A team has few accounts. */
export async function findAccount(db: Session, name: string): Promise<Account | undefined> {
  return (await stored.allAccounts(db)).find((account) => folded(account.name) === folded(name));
}

/** People do type their password into the name field, so a name that was tried is never stored as it is. */
export function nameHashOf(name: string): string {
  return sha256(folded(name));
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

function folded(name: string): string {
  return name.trim().normalize('NFKC').toLowerCase();
}

function checkRole(role: string): void {
  if (!ROLES.some((known) => known === role)) throw new AccountError(`The role must be ${oneOf([...ROLES])}.`);
}

function checkedHash(password: string): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
    throw new AccountError(`A password has between ${MIN_PASSWORD_LENGTH} and 1,000 characters.`);
  }
  return hashPassword(password);
}
