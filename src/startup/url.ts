import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SetupError } from '../setup-error.js';

export type DatabaseAddress =
  { provider: 'sqlite'; file: string } | { provider: 'postgresql'; url: string; namespace: string | undefined };

/** A relative SQLite path is taken from `base`. */
export function parseDatabaseUrl(url: string, base = process.cwd()): DatabaseAddress {
  const scheme = /^([a-z][a-z\d+]+):/i.exec(url)?.[1]?.toLowerCase();
  if (scheme === 'postgresql' || scheme === 'postgres') {
    const namespace = new URLSearchParams(/\?.*/.exec(url)?.[0]).get('schema') ?? undefined;
    return { provider: 'postgresql', url, namespace };
  }
  if (scheme !== undefined && scheme !== 'file') {
    throw new SetupError(
      `Joinery cannot open a "${scheme}:" database. Give a file: URL for SQLite, or a postgresql:// one.`,
    );
  }
  const file = url.startsWith('file:///') ? fileURLToPath(url) : url.replace(/^file:|\?.*/g, '');
  if (!file) throw new SetupError('The database URL names no file. Give one like file:./data.db.');
  return { provider: 'sqlite', file: path.resolve(base, file) };
}

/** For messages and logs: it has no password in it. */
export function describeAddress(address: DatabaseAddress): string {
  return address.provider === 'sqlite' ? address.file : address.url.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '');
}

export function urlOf(address: DatabaseAddress): string {
  return address.provider === 'sqlite' ? pathToFileURL(address.file).href : address.url;
}
