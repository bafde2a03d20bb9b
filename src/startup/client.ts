import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import type { SchemaSource } from '../schema/source.js';
import { SetupError } from '../setup-error.js';
import type { AnyPrismaClient } from '../store/prisma.js';
import { cachePath } from './cache.js';

const require = createRequire(import.meta.url);

export type GeneratedClient = AnyPrismaClient & {
  $executeRawUnsafe(sql: string): Promise<unknown>;
};

type ClientClass = new (options: { adapter: object; errorFormat: 'minimal' }) => GeneratedClient;

/** Generates a Prisma client for a schema, or finds the one that was generated for it before. */
export async function clientFor(source: SchemaSource): Promise<ClientClass> {
  const prismaPackage = require.resolve('@prisma/client/package.json');
  const { version } = require(prismaPackage) as { version: string };
  const folder = cachePath([version, prismaPackage, source.files.map((file) => file.content)]);
  if (!existsSync(folder)) await generate(source, folder, path.resolve(prismaPackage, '../../..'));
  return (require(path.join(folder, 'client')) as { PrismaClient: ClientClass }).PrismaClient;
}

/** Works in a folder of its own and renames it at the end, since two processes may be starting at once. */
async function generate(source: SchemaSource, folder: string, nodeModules: string): Promise<void> {
  const workspace = mkdtempSync(`${folder}-`);
  try {
    mkdirSync(path.join(workspace, 'schema'));
    source.files.forEach((file, index) =>
      writeFileSync(path.join(workspace, 'schema', `${index}.prisma`), file.content),
    );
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
  const command = [require.resolve('prisma/build/index.js'), ...args];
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
