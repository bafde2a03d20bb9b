import { randomBytes } from 'node:crypto';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../../store/database.js';
import { findAccount, nameHashOf, sha256, type Account } from './accounts.js';
import { isPassword, NOBODYS_HASH } from './passwords.js';
import * as stored from '../../store/own/accounts.js';

export const SIGN_IN_LASTS_MS = 12 * 3_600_000;
export const THROTTLE_MINUTES = 15;

/** Failed attempts allowed in that time. The limit for a name alone is wider, as anyone can use it up. */
const LIMITS: [limit: number, counts: (keyof stored.Attempt)[]][] = [
  [5, ['nameHash', 'address']],
  [25, ['nameHash']],
  [50, ['address']],
];

export type Outcome = { token: string } | { refused: 'wrong' | 'throttled' };

/** Who is signed in. It is all in the database, so every process knows. */
export class SignIns {
  constructor(private readonly database: Database) {}

  accountOf(token: string): Promise<Account | undefined> {
    return this.database.read(ALL_RIGHTS, (db) => stored.findSignedIn(db, sha256(token)));
  }

  async start(name: string, password: string, address: string): Promise<Outcome> {
    const source = { nameHash: nameHashOf(name), address };
    if (!(await this.noteAttempt({ ...source, at: new Date() }))) return { refused: 'throttled' };
    const account = await this.database.read(ALL_RIGHTS, (db) => findAccount(db, name));
    if (!(await isPassword(password, account?.passwordHash ?? NOBODYS_HASH)) || !account) return { refused: 'wrong' };

    const token = randomBytes(32).toString('base64url');
    return this.database.write(ALL_RIGHTS, async (db): Promise<Outcome> => {
      // The password may have been changed while it was being checked.
      if ((await findAccount(db, name))?.passwordHash !== account.passwordHash) return { refused: 'wrong' };
      await stored.forgetAttempts(db, source);
      const expiresAt = new Date(Date.now() + SIGN_IN_LASTS_MS);
      await stored.insertSignIn(db, { id: sha256(token), accountId: account.id, expiresAt });
      return { token };
    });
  }

  end(token: string): Promise<void> {
    return this.database.write(ALL_RIGHTS, (db) => stored.endSignIns(db, { id: sha256(token) }));
  }

  /** An attempt counts as failed until it succeeds, so that many at once cannot slip past the limit. */
  private noteAttempt(attempt: stored.Attempt): Promise<boolean> {
    return this.database.write(ALL_RIGHTS, async (db) => {
      const recent = await stored.attemptsSince(db, new Date(Date.now() - THROTTLE_MINUTES * 60_000));
      const isAllowed = LIMITS.every(
        ([limit, counts]) =>
          recent.filter((other) => counts.every((part) => other[part] === attempt[part])).length < limit,
      );
      if (isAllowed) await stored.insertAttempt(db, attempt);
      return isAllowed;
    });
  }
}
