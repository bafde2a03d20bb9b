// Queries on Joinery's own tables of accounts, sign-ins (login sessions) and attempts to sign in.

import { sql } from '../../database/dialects/sql.js';
import { unwrapRow } from '../../model/fields/stored-value.js';
import type { Session } from '../session.js';
import { columnName } from '../sql/fragments.js';
import { createRowDecoder, resultColumns } from '../sql/results.js';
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

export interface SignInAttempt {
  nameHash: string;
  address: string;
  at: Date;
}

const accounts = (db: Session): OwnTable<Account> => new OwnTable(db, 'account');
const signIns = (db: Session): OwnTable<SignIn> => new OwnTable(db, 'signIn');
const attempts = (db: Session): OwnTable<SignInAttempt> => new OwnTable(db, 'attempt');

export async function hasAccounts(db: Session): Promise<boolean> {
  return (await accounts(db).find(undefined, { slice: { offset: 0, limit: 1 } })).length > 0;
}

export async function listAccounts(db: Session): Promise<Account[]> {
  return (await accounts(db).find()).sort((a, b) => a.name.localeCompare(b.name));
}

export async function insertAccount(db: Session, account: Omit<Account, 'id'>): Promise<void> {
  await accounts(db).insert(account);
}

export async function updateAccount(db: Session, { id }: Account, values: Partial<Account>): Promise<void> {
  await accounts(db).update(accounts(db).where({ id }), values);
}

export async function deleteAccount(db: Session, account: Account): Promise<void> {
  await deleteSignIns(db, { accountId: account.id });
  await accounts(db).delete(accounts(db).where({ id: account.id }));
}

/** Runs on every request, so it is a single short query, and the expiry is compared in JavaScript. */
export async function findSignedInAccount(db: Session, signInId: string): Promise<Account | undefined> {
  const [table, { model, name }] = [signIns(db), accounts(db)];
  const expiresAt = table.field('expiresAt');
  const fields = [...model.fields, expiresAt];
  const found =
    await db.query(sql`SELECT ${resultColumns(db, fields, (field) => columnName(field, field === expiresAt ? 's' : 'a'))}
    FROM (SELECT * FROM ${table.name} WHERE ${table.where({ id: signInId })}) s JOIN ${name} a ON a.id = ${columnName(table.field('accountId'), 's')}`);
  const [{ expiresAt: expiry, ...account } = {}] = found.map(createRowDecoder(fields)).map(unwrapRow);
  return expiry instanceof Date && expiry > new Date() ? (account as unknown as Account) : undefined;
}

export async function insertSignIn(db: Session, signIn: SignIn): Promise<void> {
  const table = signIns(db);
  await table.delete(table.whereBefore('expiresAt', new Date()));
  await table.insertAll([signIn]);
}

export function deleteSignIns(db: Session, filter: Partial<SignIn>): Promise<void> {
  return signIns(db).delete(signIns(db).where(filter));
}

/** Deletes the attempts made before `since`, and returns the rest. */
export async function pruneAndListAttempts(db: Session, since: Date): Promise<SignInAttempt[]> {
  const table = attempts(db);
  await table.delete(table.whereBefore('at', since));
  return table.find();
}

export function insertAttempt(db: Session, attempt: SignInAttempt): Promise<void> {
  return attempts(db).insertAll([attempt]);
}

export function deleteAttempts(db: Session, filter: Partial<SignInAttempt>): Promise<void> {
  return attempts(db).delete(attempts(db).where(filter));
}
