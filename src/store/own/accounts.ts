// Queries on Joinery's own tables of accounts, sign-ins (login sessions) and attempts to sign in.

import { sql } from '../../database/dialects/sql.js';
import { plainRow } from '../../model/fields/stored.js';
import type { Session } from '../session.js';
import { columnName } from '../sql/fragments.js';
import { decoderFor, results } from '../sql/results.js';
import { OwnTable } from './table.js';

export interface Account {
  id: number;
  name: string;
  role: string;
  passwordHash: string;
}

interface SignIn {
  id: string;
  accountId: number;
  expiresAt: Date;
}

export interface Attempt {
  nameHash: string;
  address: string;
  at: Date;
}

const accounts = (db: Session): OwnTable<Account> => new OwnTable(db, 'account');
const signIns = (db: Session): OwnTable<SignIn> => new OwnTable(db, 'signIn');
const attempts = (db: Session): OwnTable<Attempt> => new OwnTable(db, 'attempt');

export async function hasAccounts(db: Session): Promise<boolean> {
  return (await accounts(db).find(undefined, { slice: { offset: 0, limit: 1 } })).length > 0;
}

export async function allAccounts(db: Session): Promise<Account[]> {
  return (await accounts(db).find()).sort((a, b) => a.name.localeCompare(b.name));
}

export async function insertAccount(db: Session, account: Omit<Account, 'id'>): Promise<void> {
  await accounts(db).add(account);
}

export async function updateAccount(db: Session, { id }: Account, values: Partial<Account>): Promise<void> {
  await accounts(db).update(accounts(db).is({ id }), values);
}

export async function deleteAccount(db: Session, account: Account): Promise<void> {
  await endSignIns(db, { accountId: account.id });
  await accounts(db).delete(accounts(db).is({ id: account.id }));
}

/** Runs on every request, so it is a single short query, and the expiry is compared in JavaScript. */
export async function findSignedIn(db: Session, signInId: string): Promise<Account | undefined> {
  const [table, { model, name }] = [signIns(db), accounts(db)];
  const expiresAt = table.field('expiresAt');
  const fields = [...model.fields, expiresAt];
  const found =
    await db.query(sql`SELECT ${results(db, fields, (field) => columnName(field, field === expiresAt ? 's' : 'a'))}
    FROM (SELECT * FROM ${table.name} WHERE ${table.is({ id: signInId })}) s JOIN ${name} a ON a.id = ${columnName(table.field('accountId'), 's')}`);
  const [{ expiresAt: expiry, ...account } = {}] = found.map(decoderFor(fields)).map(plainRow);
  return expiry instanceof Date && expiry > new Date() ? (account as unknown as Account) : undefined;
}

export async function insertSignIn(db: Session, signIn: SignIn): Promise<void> {
  const table = signIns(db);
  await table.delete(table.whereBefore('expiresAt', new Date()));
  await table.addAll([signIn]);
}

export function endSignIns(db: Session, filter: Partial<SignIn>): Promise<void> {
  return signIns(db).delete(signIns(db).is(filter));
}

/** Deletes the attempts made before `since`, and returns the rest. */
export async function attemptsSince(db: Session, since: Date): Promise<Attempt[]> {
  const table = attempts(db);
  await table.delete(table.whereBefore('at', since));
  return table.find();
}

export function insertAttempt(db: Session, attempt: Attempt): Promise<void> {
  return attempts(db).addAll([attempt]);
}

export function forgetAttempts(db: Session, filter: Partial<Attempt>): Promise<void> {
  return attempts(db).delete(attempts(db).is(filter));
}
