// Prints introspected models and enums in Prisma's schema language.

import { Decimal } from '@prisma/client/runtime/client';
import type { ScalarType } from '../../model/schema/description.js';
import { singular, humanize } from '../../model/schema/words.js';
import { decodeJson } from '../dialects/codec.js';
import { hasKey, printFieldList, type IntrospectedField, type IntrospectedModel } from './models.js';
import { mapAttribute, titleAnnotation } from './names.js';

export interface IntrospectedEnum {
  name: string;
  /** The enum's name in the database. */
  original: string;
  /** Maps each stored value to its name in the schema. */
  values: Map<string, string>;
}

type EnumOf = (field: IntrospectedField) => IntrospectedEnum | undefined;

export function printEnum({ name, original, values }: IntrospectedEnum): string {
  const lines = [...values].map(([stored, value]) => `${value} ${mapAttribute('@map', value, stored)}`);
  return printBlock(`enum ${name}`, [...lines, mapAttribute('@@map', name, original)]);
}

/** A table without a key is printed as a view, which is Prisma's way to declare rows that can only be listed. */
export function printModel(model: IntrospectedModel, enumOf: EnumOf): string {
  const { name, table, fields, id, uniques, indexes, relations } = model;
  const isModel = hasKey(model);
  const constraint = (attribute: string) => (indexed: IntrospectedField[], position: number) =>
    `@@${attribute}(${printFieldList(indexed)}${isModel ? `, map: "${attribute}_${position}_${name.slice(-45)}"` : ''})`;
  const isId = (field: IntrospectedField): boolean => id?.length === 1 && id[0] === field;
  const lines = [
    ...fields.flatMap((field) => printField(field, isId(field), enumOf(field))),
    ...relations.owning,
    ...relations.inverse,
    ...relations.implicit,
    id && id.length > 1 ? `@@id(${printFieldList(id)})` : '',
    ...uniques.map(constraint('unique')),
    ...(isModel ? indexes : []).map(constraint('index')),
    mapAttribute('@@map', name, table.name),
  ];
  const title = titleAnnotation(table.name, (text) => humanize(singular(text)));
  return [...title, printBlock(`${isModel ? 'model' : 'view'} ${name}`, lines)].join('\n');
}

function printBlock(heading: string, lines: string[]): string {
  const body = lines.filter(Boolean).map((line) => `  ${line.trim()}\n`);
  return `${heading} {\n${body.join('')}}\n`;
}

function printField(field: IntrospectedField, isId: boolean, enumeration: IntrospectedEnum | undefined): string[] {
  const { name, column, type, nativeType, list, required } = field;
  const typeText = enumeration?.name ?? type ?? `Unsupported(${JSON.stringify(column.type)})`;
  const parts = [
    `${name} ${typeText}${list && type ? '[]' : required ? '' : '?'}`,
    isId && '@id',
    (field.default !== undefined || column.computed) && `@default(${printDefault(field, enumeration)})`,
    mapAttribute('@map', name, column.name),
    nativeType && `@db.${nativeType}`,
  ];
  return [...titleAnnotation(column.name), parts.filter(Boolean).join(' ')];
}

/** A default that is not a valid literal for the field is left to the database, as `dbgenerated()`. */
function printDefault(field: IntrospectedField, enumeration: IntrospectedEnum | undefined): string {
  const { default: declared, type, list } = field;
  if (!Array.isArray(declared)) return `${declared ?? 'dbgenerated'}()`;
  const items = declared.map((text) => (enumeration ? enumeration.values.get(text) : printLiteral(type, text)));
  if (!type || items.includes(undefined)) return 'dbgenerated()';
  return list ? `[${items.join(', ')}]` : items.join();
}

function printLiteral(type: ScalarType | undefined, text: string): string | undefined {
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
