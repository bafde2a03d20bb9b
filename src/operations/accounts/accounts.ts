import { createHash } from 'node:crypto';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import { joinOr } from '../../model/schema/words.js';
import type { Database } from '../../store/database.js';
import type { Session } from '../../store/session.js';
import { SetupError } from '../../util/setup-error.js';
import { hashPassword } from './passwords.js';
import { ROLES } from './roles.js';
import * as stored from '../../store/own/accounts.js';

export type Account = stored.Account;

/** An error whose message is shown to the person, on a page or at the command line. */
export class AccountError extends SetupError {}

export const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 1000;
const VALID_NAME = /^[^\p{C}]{1,100}$/u;

/** Manages the accounts and roles of Joinery's own sign-in, which the standalone server uses. */
export class Accounts {
  constructor(private readonly database: Database) {}

  exist(): Promise<boolean> {
    return this.database.read(ALL_RIGHTS, stored.hasAccounts);
  }

  list(): Promise<Account[]> {
    return this.database.read(ALL_RIGHTS, stored.listAccounts);
  }

  find(name: string): Promise<Account | undefined> {
    return this.database.read(ALL_RIGHTS, (db) => findAccount(db, name));
  }

  /** `getPassword` is called last, so that nobody is prompted for the password of an account that cannot be added. */
  async add(name: string, role: string, getPassword: () => Promise<string> | string): Promise<void> {
    const assertNameIsFree = async (db: Session): Promise<void> => {
      if (await findAccount(db, name)) throw new AccountError(`There is already an account named “${name}”.`);
    };
    if (!VALID_NAME.test(name.trim())) throw new AccountError('A name has between 1 and 100 printable characters.');
    assertKnownRole(role);
    await this.database.read(ALL_RIGHTS, assertNameIsFree);
    const passwordHash = await validateAndHash(await getPassword());
    await this.database.write(ALL_RIGHTS, async (db) => {
      await assertNameIsFree(db);
      await stored.insertAccount(db, { name: name.trim(), role, passwordHash });
    });
  }

  /** Also signs the person out everywhere, and lifts the throttling of their failed sign-ins. */
  async setPassword(name: string, password: string): Promise<void> {
    const passwordHash = await validateAndHash(password);
    await this.withAccount(name, async (db, account) => {
      await stored.updateAccount(db, account, { passwordHash });
      await stored.deleteSignIns(db, { accountId: account.id });
      await stored.deleteAttempts(db, { nameHash: hashName(name) });
    });
  }

  async setRole(name: string, role: string): Promise<void> {
    assertKnownRole(role);
    await this.withAccount(name, (db, account) => stored.updateAccount(db, account, { role }));
  }

  remove(name: string): Promise<void> {
    return this.withAccount(name, stored.deleteAccount);
  }

  private withAccount(name: string, work: (db: Session, account: Account) => Promise<void>): Promise<void> {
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

/** Compares names in code, because databases disagree about letter case. A team has few accounts, so this is cheap. */
export async function findAccount(db: Session, name: string): Promise<Account | undefined> {
  return (await stored.listAccounts(db)).find((account) => normalizeName(account.name) === normalizeName(name));
}

/** People sometimes type their password into the name field, so a sign-in attempt stores only a hash of the name. */
export function hashName(name: string): string {
  return sha256(normalizeName(name));
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

function normalizeName(name: string): string {
  return name.trim().normalize('NFKC').toLowerCase();
}

function assertKnownRole(role: string): void {
  if (!ROLES.some((known) => known === role)) throw new AccountError(`The role must be ${joinOr([...ROLES])}.`);
}

function validateAndHash(password: string): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH)
    throw new AccountError(`A password has between ${MIN_PASSWORD_LENGTH} and 1,000 characters.`);
  return hashPassword(password);
}
