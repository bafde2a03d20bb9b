// Reads an app's `.prisma` files, and makes the normalized copy of them that the rest of Joinery works from.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../../util/setup-error.js';
import type { Provider } from './description.js';

export interface SchemaFile {
  path: string;
  content: string;
}

/** A copy of a schema in the form that Prisma 7 accepts, without the original's generators or connection settings. */
export interface SchemaSource {
  provider: Provider;
  files: SchemaFile[];
}

/** Prisma ends a block at the first brace that is outside a string and a comment. */
const BLOCK_BODY = String.raw`\{((?:"(?:[^"\\\n]|\\.)*"|//[^\n]*\n|/(?!/)|[^"/}])*)\}`;
const CONFIGURATION_BLOCK = new RegExp(String.raw`^[ \t]*(datasource|generator)\s+(\S+?)\s*${BLOCK_BODY}`, 'gm');
export const MODEL_BLOCK = new RegExp(String.raw`^[ \t]*(?:model|view)\s+([^\s{]+)\s*${BLOCK_BODY}`, 'gm');

/** The datasource settings that affect what the models mean. The others only say how to connect. */
const KEPT_SETTINGS = ['relationMode', 'schemas'];

/** Reads a `.prisma` file, or every such file in a folder. */
export function readSchemaFiles(location: string): SchemaFile[] {
  if (!existsSync(location))
    throw new SetupError(`There is no schema at ${location}. Give the path of a .prisma file, or of a folder of them.`);
  const paths = statSync(location).isDirectory() ? prismaFilesIn(location) : [location];
  if (paths.length === 0)
    throw new SetupError(`The folder ${location} holds no .prisma file. Give the path of your Prisma schema.`);
  return paths.map((file) => ({ path: file, content: decodeFile(readFileSync(file)) }));
}

function prismaFilesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const entryPath = path.join(folder, entry.name);
    if (!entry.isDirectory()) return entry.name.endsWith('.prisma') ? [entryPath] : [];
    // A generated client holds a copy of the schema, which would define every model twice.
    const isPackage = entry.name === 'node_modules' || existsSync(path.join(entryPath, 'package.json'));
    return isPackage ? [] : prismaFilesIn(entryPath);
  });
}

/** Windows PowerShell writes UTF-16 when output is redirected to a file. */
function decodeFile(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

/** The value of a setting in the datasource block, as written: `"sqlite"` or `env("DATABASE_URL")`. */
export function datasourceSetting(files: SchemaFile[], name: string): string | undefined {
  const setting = new RegExp(String.raw`(?:^|\n)\s*${name}\s*=\s*(\[[^\]]*\]|env\([^)]*\)|"(?:[^"\\]|\\.)*")`);
  return setting.exec(findBlocks(files, 'datasource')[0]?.body ?? '')?.[1];
}

/** The datasource's name, which is the prefix of native types: the `db` of `@db.VarChar(10)`. */
export function datasourceName(files: SchemaFile[]): string {
  return findBlocks(files, 'datasource')[0]?.name ?? 'db';
}

function findBlocks(files: SchemaFile[], kind: 'datasource' | 'generator'): { name: string; body: string }[] {
  const blocks = files.flatMap((file) => [...file.content.matchAll(CONFIGURATION_BLOCK)]);
  return blocks.filter(([, keyword]) => keyword === kind).map(([, , name = '', body = '']) => ({ name, body }));
}

/** The module from which an app imports this schema's generated client: a package name or a file path. */
export function clientModuleOf(files: SchemaFile[]): string | undefined {
  const generators = files.flatMap((file) =>
    findBlocks([file], 'generator').map(({ body }) => {
      const setting = (name: string): string | undefined =>
        new RegExp(String.raw`(?:^|\n)\s*${name}\s*=\s*"([^"]*)"`).exec(body)?.[1];
      const [provider, output] = [setting('provider'), setting('output')];
      if (provider !== 'prisma-client' && provider !== 'prisma-client-js') return undefined;
      if (output === undefined || output.includes('node_modules')) return '@prisma/client';
      return path.resolve(path.dirname(file.path), output, provider === 'prisma-client' ? 'client.js' : 'index.js');
    }),
  );
  return generators.find((module) => module !== undefined);
}

/** Makes the normalized copy. `provider` overrides the schema's own, so that one schema can serve every database. */
export function toSchemaSource(files: SchemaFile[], provider?: Provider): SchemaSource {
  provider ??= datasourceSetting(files, 'provider')?.slice(1, -1);
  if (!provider)
    throw new SetupError('The schema has no datasource block. Add one that names the provider of your database.');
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
  // Replace each configuration block with blank lines, so that Prisma's errors have the original line numbers.
  const models = files.map((file) => ({
    path: file.path,
    content: file.content
      .replace(CONFIGURATION_BLOCK, (block) => block.replace(/[^\n]/g, ''))
      .replace(MODEL_BLOCK, withoutViewKeys),
  }));
  return { provider, files: [...models, { path: 'joinery-datasource.prisma', content: configuration.join('\n') }] };
}

function isViewBlock(block: string): boolean {
  return /^\s*view\s/.test(block);
}

const KEY_ATTRIBUTE = /"(?:[^"\\\n]|\\.)*"|\/\/.*|(@@?)(id|unique|index)\b(\((?:[^()]|\([^()]*\))*\))?/g;

/** Prisma 5 required a key on a view, but Prisma 7 allows only `@unique`. Rewrites `@id`, and drops `@@index`. */
function withoutViewKeys(block: string): string {
  if (!isViewBlock(block)) return block;
  return block.replace(KEY_ATTRIBUTE, (text, sigil?: string, name?: string) => {
    if (sigil === undefined) return text;
    const fields = /\[[^\]]*\]/.exec(text)?.[0] ?? '';
    return name === 'index' ? '' : sigil === '@' ? '@unique' : `@@unique(${fields})`;
  });
}

/** What the text of a schema says and Prisma's parser omits or rounds: views, `Unsupported` fields and defaults. */
export interface SourceModel {
  isView: boolean;
  fields: SourceField[];
}

export interface SourceField {
  name: string;
  column: string;
  isUnsupported: boolean;
  /** True if the field is neither optional nor a list. */
  isRequired: boolean;
  /** The text inside the field's `@default()`. */
  default: string | undefined;
}

const STRING_LITERAL = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(`(${STRING_LITERAL})|//.*`, 'g');
const DEFAULT = new RegExp(String.raw`@default\(((?:${STRING_LITERAL}|[^()"]|\((?:${STRING_LITERAL}|[^()"])*\))*)\)`);
const FIELD = new RegExp(String.raw`^\s*([^\s@]+)\s+([^\s(?[]+)(?:\(\s*${STRING_LITERAL}\s*\))?\s*([?[])?`);
const MAP = new RegExp(String.raw`@map\(\s*(?:name:\s*)?(${STRING_LITERAL})`);

/** Returns the models and views, keyed by name. */
export function parseSourceModels({ files }: SchemaSource): Map<string, SourceModel> {
  const models = new Map<string, SourceModel>();
  for (const [block, name = '', body = ''] of files.flatMap((file) => [...file.content.matchAll(MODEL_BLOCK)]))
    models.set(name, { isView: isViewBlock(block), fields: body.split('\n').flatMap(parseFieldLine) });
  return models;
}

function parseFieldLine(line: string): SourceField[] {
  const code = line.replace(COMMENT, '$1');
  const [, name, type, modifier] = FIELD.exec(code) ?? [];
  if (name === undefined) return [];
  const column = MAP.exec(code)?.[1]?.slice(1, -1).replace(/\\(.)/g, '$1') ?? name;
  const isUnsupported = type === 'Unsupported';
  return [{ name, column, isUnsupported, isRequired: !modifier, default: DEFAULT.exec(code)?.[1] }];
}
