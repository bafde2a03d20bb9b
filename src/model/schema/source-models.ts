// Reads from the text of a schema what Prisma's parser omits or rounds: views, `Unsupported` fields and defaults.

import { isViewBlock, MODEL_BLOCK, type SchemaSource } from './source.js';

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
  const models = files.flatMap((file) => [...file.content.matchAll(MODEL_BLOCK)]);
  return new Map(
    models.map(([block, name = '', body = '']) => [
      name,
      { isView: isViewBlock(block), fields: body.split('\n').flatMap(parseFieldLine) },
    ]),
  );
}

function parseFieldLine(line: string): SourceField[] {
  const code = line.replace(COMMENT, '$1');
  const [, name, type, modifier] = FIELD.exec(code) ?? [];
  if (name === undefined) return [];
  const column = MAP.exec(code)?.[1]?.slice(1, -1).replace(/\\(.)/g, '$1') ?? name;
  return [
    { name, column, isUnsupported: type === 'Unsupported', isRequired: !modifier, default: DEFAULT.exec(code)?.[1] },
  ];
}
