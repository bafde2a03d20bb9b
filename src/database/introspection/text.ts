// Drafts as the text of a Prisma schema.

import { Decimal } from '@prisma/client/runtime/client';
import type { ScalarType } from '../../model/schema/description.js';
import { singular, titleOf } from '../../model/schema/words.js';
import { decodeJson } from '../dialects/codec.js';
import { hasKey, listOf, type DraftField, type DraftModel } from './drafts.js';
import { mapping, titleComment } from './names.js';

export interface DraftEnum {
  name: string;
  original: string;
  /** The name of each stored value. */
  values: Map<string, string>;
}

type EnumOf = (field: DraftField) => DraftEnum | undefined;

export function enumText({ name, original, values }: DraftEnum): string {
  const lines = [...values].map(([stored, value]) => `${value} ${mapping('@map', value, stored)}`);
  return block(`enum ${name}`, [...lines, mapping('@@map', name, original)]);
}

/** A table without a key is written as a view, which is how Prisma lets rows be listed and nothing more. */
export function modelText(draft: DraftModel, enumOf: EnumOf): string {
  const { name, table, fields, id, uniques, indexes, relations } = draft;
  const isModel = hasKey(draft);
  const constraint = (attribute: string) => (indexed: DraftField[], place: number) =>
    `@@${attribute}(${listOf(indexed)}${isModel ? `, map: "${attribute}_${place}_${name.slice(-45)}"` : ''})`;
  const lines = [
    ...fields.flatMap((field) => [...titleComment(field.column.name), fieldText(field, id, enumOf(field))]),
    ...relations.holding,
    ...relations.facing,
    ...relations.implicit,
    id && id.length > 1 ? `@@id(${listOf(id)})` : '',
    ...uniques.map(constraint('unique')),
    ...(isModel ? indexes : []).map(constraint('index')),
    mapping('@@map', name, table.name),
  ];
  return [
    ...titleComment(table.name, (text) => titleOf(singular(text))),
    block(`${isModel ? 'model' : 'view'} ${name}`, lines),
  ].join('\n');
}

function block(heading: string, lines: string[]): string {
  return `${heading} {\n${lines
    .filter(Boolean)
    .map((line) => `  ${line.trim()}\n`)
    .join('')}}\n`;
}

function fieldText(field: DraftField, id: DraftField[] | undefined, enumeration: DraftEnum | undefined): string {
  const { name, column, type, nativeType, list, required } = field;
  const typeText = enumeration?.name ?? type ?? `Unsupported(${JSON.stringify(column.type)})`;
  const parts = [
    `${name} ${typeText}${list && type ? '[]' : required ? '' : '?'}`,
    id?.length === 1 && id[0] === field && '@id',
    (field.default !== undefined || column.computed) && `@default(${defaultText(field, enumeration)})`,
    mapping('@map', name, column.name),
    nativeType && `@db.${nativeType}`,
  ];
  return parts.filter(Boolean).join(' ');
}

/** A default that is no value of its field is the database's own affair. */
function defaultText({ default: given, type, list }: DraftField, enumeration: DraftEnum | undefined): string {
  if (!Array.isArray(given)) return `${given ?? 'dbgenerated'}()`;
  const items = given.map((text) => (enumeration ? enumeration.values.get(text) : literalOf(type, text)));
  if (!type || items.includes(undefined)) return 'dbgenerated()';
  return list ? `[${items.join(', ')}]` : items.join();
}

function literalOf(type: ScalarType | undefined, text: string): string | undefined {
  const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text) ? new Decimal(text) : undefined;
  switch (type) {
    case 'Int':
    case 'BigInt':
      return number?.isInteger() && number.abs().lessThan(2 ** 63) ? number.toFixed() : undefined;
    case 'Float':
    case 'Decimal':
      return number?.toFixed();
    case 'Boolean':
      return /^(true|1)$/i.test(text) ? 'true' : /^(false|0)$/i.test(text) ? 'false' : undefined;
    case 'String':
      return JSON.stringify(text);
    case 'Json':
      return decodeJson(text, text) === undefined ? undefined : JSON.stringify(text);
    default:
      return undefined;
  }
}
