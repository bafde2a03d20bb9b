import { fileURLToPath } from 'node:url';
import type { PrismaClient } from '../../prisma/generated/client.js';
import { openDatabase, type OpenDatabase } from '../index.js';

export function projectFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url));
}

export const DEFAULT_URL = `file:${projectFile('data/joinery.db')}`;

/** An empty setting counts as none, as it does in most deployment tools. */
export const databaseUrl = process.env.DATABASE_URL?.length ? process.env.DATABASE_URL : DEFAULT_URL;

/** Opens the app's database and applies pending migrations. */
export function openAppDatabase(url = databaseUrl): Promise<OpenDatabase<PrismaClient>> {
  return openDatabase({ url, schema: projectFile('prisma/schema'), migrations: projectFile('prisma/migrations') });
}
