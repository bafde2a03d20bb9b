// What a schema's text says and Prisma's description of it leaves out, or rounds.

import { MODEL_BLOCK, type SchemaSource } from './source.js';

export interface WrittenField {
  name: string;
  column: string;
  isUnsupported: boolean;
  /** What stands in its `@default()`. */
  default: string | undefined;
}

const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(`(${TEXT})|//.*`, 'g');
const DEFAULT = new RegExp(String.raw`@default\(((?:${TEXT}|[^()"]|\((?:${TEXT}|[^()"])*\))*)\)`);
const MAP = new RegExp(String.raw`@map\(\s*(?:name:\s*)?(${TEXT})`);

/** By the name of their model. */
export function writtenFields({ files }: SchemaSource): Map<string, WrittenField[]> {
  const models = files.flatMap((file) => [...file.content.matchAll(MODEL_BLOCK)]);
  return new Map(models.map(([, name = '', body = '']) => [name, body.split('\n').flatMap(fieldOn)]));
}

function fieldOn(line: string): WrittenField[] {
  const code = line.replace(COMMENT, '$1');
  const [, name, type] = /^\s*(\w+)\s+(\w+)/.exec(code) ?? [];
  if (name === undefined) return [];
  const column = MAP.exec(code)?.[1]?.slice(1, -1).replace(/\\(.)/g, '$1') ?? name;
  return [{ name, column, isUnsupported: type === 'Unsupported', default: DEFAULT.exec(code)?.[1] }];
}
