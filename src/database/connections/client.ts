import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import type { Row } from '../../model/fields/keys.js';
import type { SchemaSource } from '../../model/schema/source.js';
import { SetupError } from '../../util/setup-error.js';
import type { Adapter } from '../dialects/dialect.js';
import { cachePath } from './cache.js';
import { installedPrisma } from './installed-prisma.js';
import type { AnyPrismaClient } from './prisma.js';
import { releasingOnFailure } from './releasing.js';
import { isAtLeast } from './supported.js';

const require = createRequire(import.meta.url);

export type GeneratedClient = AnyPrismaClient & {
  $executeRawUnsafe(sql: string): Promise<unknown>;
  $queryRawUnsafe(sql: string): Promise<Row[]>;
};

type ClientClass = new (options: { adapter: object; errorFormat: 'minimal' }) => GeneratedClient;

export async function newClient(source: SchemaSource, adapter: Adapter): Promise<GeneratedClient> {
  const PrismaClient = await clientFor(source);
  const isMended = isAtLeast(installedPrisma().version, 7, 0);
  return new PrismaClient({ adapter: isMended ? adapter : releasingOnFailure(adapter), errorFormat: 'minimal' });
}

/** Generates a Prisma client for a schema, or finds the one that was generated for it before. */
export async function clientFor(source: SchemaSource): Promise<ClientClass> {
  const { version, nodeModules } = installedPrisma();
  const texts = source.files.map(({ content }, index, { length }) =>
    index === length - 1 ? configurationFor(version, content) : content,
  );
  const folder = cachePath([version, nodeModules, texts]);
  if (!existsSync(folder)) await generate(texts, folder, nodeModules);
  return (require(path.join(folder, 'client')) as { PrismaClient: ClientClass }).PrismaClient;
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
  try {
    const options = { cwd, env: { ...withoutSchemaEngine(), CHECKPOINT_DISABLE: '1' }, maxBuffer: 2 ** 28 };
    return (await promisify(execFile)(process.execPath, command, options)).stdout;
  } catch (error) {
    const report = stripVTControlCharacters((error as { stderr?: string }).stderr ?? '').trim();
    throw new SetupError(`"prisma ${args[0] ?? ''}" failed:\n${report}`);
  }
}

/** Prisma downloads its native schema engine before any command, even one that has no use for it, unless given a file. */
function withoutSchemaEngine(): NodeJS.ProcessEnv {
  return { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
}
