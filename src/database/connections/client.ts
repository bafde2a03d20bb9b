// Generates Prisma clients, for `openDatabase` and for hooks and actions that use `prisma`.

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import type { Row } from '../../model/fields/keys.js';
import type { SchemaSource } from '../../model/schema/source.js';
import { packageFile } from '../../util/package-files.js';
import { SetupError } from '../../util/setup-error.js';
import type { AnyPrismaClient } from './connection.js';
import { isAtLeast } from './host-client/supported.js';
import { installedPrisma } from './installed-prisma.js';

const require = createRequire(import.meta.url);

export type GeneratedClient = AnyPrismaClient & {
  $executeRawUnsafe(sql: string): Promise<unknown>;
  $queryRawUnsafe(sql: string): Promise<Row[]>;
};

export type ClientClass = new (options: { adapter: object; errorFormat: 'minimal' }) => GeneratedClient;

/** Generates a Prisma client for a schema, or finds the one that was generated for it before. */
export async function clientFor(source: SchemaSource): Promise<ClientClass> {
  const { version, nodeModules } = installedPrisma();
  const texts = source.files.map(({ content }, index, { length }) =>
    index === length - 1 ? configurationFor(version, content) : content,
  );
  // The name covers all that the client depends on, so a cached client is never stale.
  const hash = createHash('sha256').update(JSON.stringify([version, nodeModules, texts]));
  const folder = path.join(cacheFolder(), hash.digest('hex').slice(0, 24));
  if (!existsSync(folder)) await generate(texts, folder, nodeModules);
  return (require(path.join(folder, 'client')) as { PrismaClient: ClientClass }).PrismaClient;
}

/** The cache is inside the package if that can be written, so that it is removed together with the package. */
function cacheFolder(): string {
  try {
    return ensureWritable(packageFile('node_modules/.cache/joinery'));
  } catch {
    return ensureWritable(path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'prisma-joinery'));
  }
}

function ensureWritable(folder: string): string {
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  return folder;
}

/** A schema's last file has its datasource and its generator, as the latest Prisma takes them. */
function configurationFor(version: string, latest: string): string {
  const configuration = isAtLeast(version, 7, 4) ? latest : latest.replace(', "partialIndexes"', '');
  if (isAtLeast(version, 7, 0)) return configuration;
  // Prisma 6 insists on a URL, which an adapter overrules, and would otherwise download its Rust engine.
  return configuration
    .replace(/^datasource .*/m, '$&\nurl = env("JOINERY_UNUSED_URL")')
    .replace(/^generator .*/m, '$&\nengineType = "client"');
}

/** Works in a folder of its own and renames it at the end, since two processes may be starting at once. */
async function generate(texts: string[], folder: string, nodeModules: string): Promise<void> {
  const workspace = mkdtempSync(`${folder}-`);
  try {
    mkdirSync(path.join(workspace, 'schema'));
    texts.forEach((text, index) => writeFileSync(path.join(workspace, 'schema', `${index}.prisma`), text));
    // The generator and the generated client both need to find Prisma's packages.
    symlinkSync(nodeModules, path.join(workspace, 'node_modules'), 'junction');
    await runPrisma(['generate', '--schema', 'schema', '--no-hints'], workspace);
    renameSync(workspace, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(workspace, { recursive: true, force: true });
  }
}

/** Runs Prisma's command line and gives its output. */
export async function runPrisma(args: string[], cwd: string): Promise<string> {
  const command = [installedPrisma().command, ...args];
  // Unless it is given a file, Prisma downloads its native schema engine before any command, even one that needs none.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  try {
    return (await promisify(execFile)(process.execPath, command, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    const report = stripVTControlCharacters((error as { stderr?: string }).stderr ?? '').trim();
    throw new SetupError(`"prisma ${args[0] ?? ''}" failed:\n${report}`);
  }
}
