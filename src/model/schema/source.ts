import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../../util/setup-error.js';
import type { Provider } from './description.js';

export interface SchemaFile {
  path: string;
  content: string;
}

/** A private copy of a schema, in the form that Prisma 7 accepts and with none of the original's generators. */
export interface SchemaSource {
  provider: Provider;
  files: SchemaFile[];
}

/** Prisma ends a block at the first brace that is outside a string and a comment. */
const BLOCK_BODY = String.raw`\{((?:"(?:[^"\\\n]|\\.)*"|//[^\n]*\n|/(?!/)|[^"/}])*)\}`;
const CONFIGURATION_BLOCK = new RegExp(String.raw`^[ \t]*(datasource|generator)\s+(\S+?)\s*${BLOCK_BODY}`, 'gm');
export const MODEL_BLOCK = new RegExp(String.raw`^[ \t]*(?:model|view)\s+([^\s{]+)\s*${BLOCK_BODY}`, 'gm');

/** Datasource settings that say what the models mean. The others say how to connect. */
const KEPT_SETTINGS = ['relationMode', 'schemas'];

/** Reads a `.prisma` file, or every such file in a folder. */
export function readSchemaFiles(location: string): SchemaFile[] {
  if (!existsSync(location)) {
    throw new SetupError(`There is no schema at ${location}. Give the path of a .prisma file, or of a folder of them.`);
  }
  const paths = statSync(location).isDirectory() ? prismaFilesIn(location) : [location];
  if (paths.length === 0) {
    throw new SetupError(`The folder ${location} holds no .prisma file. Give the path of your Prisma schema.`);
  }
  return paths.map((file) => ({ path: file, content: decode(readFileSync(file)) }));
}

function prismaFilesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const entryPath = path.join(folder, entry.name);
    if (!entry.isDirectory()) return entry.name.endsWith('.prisma') ? [entryPath] : [];
    // A generated client holds a copy of the schema, which would define every model twice.
    const isForeign = entry.name === 'node_modules' || existsSync(path.join(entryPath, 'package.json'));
    return isForeign ? [] : prismaFilesIn(entryPath);
  });
}

/** Windows PowerShell writes UTF-16 when output is redirected to a file. */
function decode(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

/** The value of a setting in the datasource block, as written: `"sqlite"` or `env("DATABASE_URL")`. */
export function datasourceSetting(files: SchemaFile[], name: string): string | undefined {
  const setting = new RegExp(String.raw`(?:^|\n)\s*${name}\s*=\s*(\[[^\]]*\]|env\([^)]*\)|"(?:[^"\\]|\\.)*")`);
  return setting.exec(datasourceOf(files)?.body ?? '')?.[1];
}

/** Native types are spelled with it: `@db.VarChar(10)`. */
export function datasourceName(files: SchemaFile[]): string {
  return datasourceOf(files)?.name ?? 'db';
}

function datasourceOf(files: SchemaFile[]): { name: string; body: string } | undefined {
  const blocks = files.flatMap((file) => [...file.content.matchAll(CONFIGURATION_BLOCK)]);
  const [, , name, body = ''] = blocks.find(([, kind]) => kind === 'datasource') ?? [];
  return name === undefined ? undefined : { name, body };
}

/** What the schema's own generator has an app import its client from: a package, or the path of a file. */
export function clientModuleOf(files: SchemaFile[]): string | undefined {
  const generators = files.flatMap((file) =>
    [...file.content.matchAll(CONFIGURATION_BLOCK)].map(([, kind, , body = '']) => {
      const setting = (name: string): string | undefined =>
        new RegExp(String.raw`(?:^|\n)\s*${name}\s*=\s*"([^"]*)"`).exec(body)?.[1];
      const [provider, output] = [kind === 'generator' ? setting('provider') : undefined, setting('output')];
      if (provider !== 'prisma-client' && provider !== 'prisma-client-js') return undefined;
      if (output === undefined || output.includes('node_modules')) return '@prisma/client';
      return path.resolve(path.dirname(file.path), output, provider === 'prisma-client' ? 'client.js' : 'index.js');
    }),
  );
  return generators.find((module) => module !== undefined);
}

/** Makes the private copy. `provider` overrules the schema's own, so that one schema can serve every database. */
export function schemaSource(files: SchemaFile[], provider?: Provider): SchemaSource {
  provider ??= datasourceSetting(files, 'provider')?.slice(1, -1);
  if (!provider) {
    throw new SetupError('The schema has no datasource block. Add one that names the provider of your database.');
  }
  const settings = KEPT_SETTINGS.flatMap((name) => {
    const value = datasourceSetting(files, name);
    return value ? [`${name} = ${value}`] : [];
  });
  const configuration = [
    `datasource ${datasourceName(files)} {`,
    `provider = "${provider}"`,
    ...settings,
    '}',
    'generator joinery {',
    'provider = "prisma-client-js"',
    'output = "../client"',
    'previewFeatures = ["views", "partialIndexes"]',
    '}',
  ];
  // Blocks give way to as many blank lines, so that Prisma's errors name the lines of the original.
  const models = files.map((file) => ({
    path: file.path,
    content: file.content
      .replace(CONFIGURATION_BLOCK, (block) => block.replace(/[^\n]/g, ''))
      .replace(MODEL_BLOCK, withoutViewKeys),
  }));
  return { provider, files: [...models, { path: 'joinery-datasource.prisma', content: configuration.join('\n') }] };
}

export function isViewBlock(block: string): boolean {
  return /^\s*view\s/.test(block);
}

const KEY_ATTRIBUTE = /"(?:[^"\\\n]|\\.)*"|\/\/.*|(@@?)(id|unique|index)\b(\((?:[^()]|\([^()]*\))*\))?/g;

/** In Prisma 5 a view had to have a key. Now it may only be said to be unique, and has no indexes. */
function withoutViewKeys(block: string): string {
  if (!isViewBlock(block)) return block;
  return block.replace(KEY_ATTRIBUTE, (text, at?: string, name?: string) => {
    if (at === undefined) return text;
    const fields = /\[[^\]]*\]/.exec(text)?.[0] ?? '';
    return name === 'index' ? '' : at === '@' ? '@unique' : `@@unique(${fields})`;
  });
}
