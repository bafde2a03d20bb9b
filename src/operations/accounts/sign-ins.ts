import { randomBytes } from 'node:crypto';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../../store/database.js';
import { findAccount, hashName, sha256, type Account } from './accounts.js';
import { verifyPassword, DUMMY_HASH } from './passwords.js';
import * as stored from '../../store/own/accounts.js';

export const SIGN_IN_LASTS_MS = 12 * 3_600_000;
export const THROTTLE_MINUTES = 15;

/** Failed attempts allowed within `THROTTLE_MINUTES`. The limit for a name alone is higher, as anyone can use it up. */
const LIMITS: [limit: number, groupedBy: (keyof stored.SignInAttempt)[]][] = [
  [5, ['nameHash', 'address']],
  [25, ['nameHash']],
  [50, ['address']],
];

type SignInResult = { token: string } | { refused: 'wrong' | 'throttled' };

/** Signs people in and out, and throttles failed attempts. The state is in the database, so processes share it. */
export class SignIns {
  constructor(private readonly database: Database) {}

  accountOf(token: string): Promise<Account | undefined> {
    return this.database.read(ALL_RIGHTS, (db) => stored.findSignedInAccount(db, sha256(token)));
  }

  async start(name: string, password: string, address: string): Promise<SignInResult> {
    const origin = { nameHash: hashName(name), address };
    if (!(await this.tryRecordAttempt({ ...origin, at: new Date() }))) return { refused: 'throttled' };
    const account = await this.database.read(ALL_RIGHTS, (db) => findAccount(db, name));
    if (!(await verifyPassword(password, account?.passwordHash ?? DUMMY_HASH)) || !account) return { refused: 'wrong' };

    const token = randomBytes(32).toString('base64url');
    return this.database.write(ALL_RIGHTS, async (db): Promise<SignInResult> => {
      // The password may have been changed while it was being checked.
      if ((await findAccount(db, name))?.passwordHash !== account.passwordHash) return { refused: 'wrong' };
      await stored.deleteAttempts(db, origin);
      const expiresAt = new Date(Date.now() + SIGN_IN_LASTS_MS);
      await stored.insertSignIn(db, { id: sha256(token), accountId: account.id, expiresAt });
      return { token };
    });
  }

  end(token: string): Promise<void> {
    return this.database.write(ALL_RIGHTS, (db) => stored.deleteSignIns(db, { id: sha256(token) }));
  }

  /** Returns false if throttled. An attempt counts as failed until it succeeds, so parallel attempts all count. */
  private tryRecordAttempt(attempt: stored.SignInAttempt): Promise<boolean> {
    return this.database.write(ALL_RIGHTS, async (db) => {
      const recent = await stored.pruneAndListAttempts(db, new Date(Date.now() - THROTTLE_MINUTES * 60_000));
      const isAllowed = LIMITS.every(
        ([limit, groupedBy]) =>
          recent.filter((other) => groupedBy.every((field) => other[field] === attempt[field])).length < limit,
      );
      if (isAllowed) await stored.insertAttempt(db, attempt);
      return isAllowed;
    });
  }
}
