// What a schema's text says and Prisma's description of it leaves out, or rounds.

import { isViewBlock, MODEL_BLOCK, type SchemaSource } from './source.js';

export interface WrittenModel {
  isView: boolean;
  fields: WrittenField[];
}

export interface WrittenField {
  name: string;
  column: string;
  isUnsupported: boolean;
  /** Neither optional nor a list. */
  isRequired: boolean;
  /** What stands in its `@default()`. */
  default: string | undefined;
}

const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENT = new RegExp(`(${TEXT})|//.*`, 'g');
const DEFAULT = new RegExp(String.raw`@default\(((?:${TEXT}|[^()"]|\((?:${TEXT}|[^()"])*\))*)\)`);
const FIELD = new RegExp(String.raw`^\s*([^\s@]+)\s+([^\s(?[]+)(?:\(\s*${TEXT}\s*\))?\s*([?[])?`);
const MAP = new RegExp(String.raw`@map\(\s*(?:name:\s*)?(${TEXT})`);

/** By their names. */
export function writtenModels({ files }: SchemaSource): Map<string, WrittenModel> {
  const models = files.flatMap((file) => [...file.content.matchAll(MODEL_BLOCK)]);
  return new Map(
    models.map(([block, name = '', body = '']) => [
      name,
      { isView: isViewBlock(block), fields: body.split('\n').flatMap(fieldOn) },
    ]),
  );
}

function fieldOn(line: string): WrittenField[] {
  const code = line.replace(COMMENT, '$1');
  const [, name, type, modifier] = FIELD.exec(code) ?? [];
  if (name === undefined) return [];
  const column = MAP.exec(code)?.[1]?.slice(1, -1).replace(/\\(.)/g, '$1') ?? name;
  return [
    { name, column, isUnsupported: type === 'Unsupported', isRequired: !modifier, default: DEFAULT.exec(code)?.[1] },
  ];
}
