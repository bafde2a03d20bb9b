// Parameters are sent as text without a type, so PostgreSQL reads each as a value of the column that it meets.

import { Stored } from '../../../model/fields/stored.js';
import type { Field } from '../../../model/schema/description.js';
import { inRange, type Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { and, raw, sql, TRUE } from '../sql.js';
import { columnOf, conversions, listConversions } from './values.js';

export const codecs: Dialect['codecs'] = (_query, models, pointedAt) => {
  const fields = models.flatMap((model) => model.fields);
  return Promise.resolve(new Map(fields.map((field) => [field, codecOf(field, pointedAt(field))])));
};

function codecOf(field: Field, target: Field | undefined): Codec {
  const { baseType = '', isWithheld } = columnOf(field);
  const { read, decode, textOf } = field.list ? listConversions(field) : conversions(field);
  const encode = (value: unknown): unknown => {
    const text = value instanceof Stored ? value.raw : textOf(value);
    // How money is read and written as text depends on the server's locale.
    return baseType === 'money' && !field.list ? sql`${text}::numeric::money` : text;
  };
  const bound = (value: unknown): unknown => (value === undefined ? undefined : encode(value));
  const compared = target && comparedAs(field, target);
  const isLoose = !field.list && takesOthersForEqual(target ?? field);
  return {
    read: isWithheld ? () => raw('NULL') : read,
    decode,
    encode,
    // Prisma takes longer over a parameter than the server does over a number.
    spellings: /^int[248]$/.test(baseType)
      ? (value) => [Number.isSafeInteger(value) ? raw(String(value)) : encode(value)]
      : undefined,
    // NaN counts as greater than every number. Infinity is where one would look for it.
    within: (column, from, to) =>
      and([
        inRange(column, bound(from), bound(to)),
        /^(numeric|float)/.test(baseType) ? sql`${column} <> 'NaN'` : TRUE,
      ]),
    listTest: (column, test, items) =>
      test === 'isEmpty'
        ? sql`cardinality(${column}) = 0`
        : sql`${column} ${raw(test === 'hasEvery' ? '@>' : '&&')} ${encode(items)}`,
    sorted: /^(xml|json)$/.test(baseType) ? (column) => sql`${column}::text` : undefined,
    compared,
    isRespelled: isLoose && target !== undefined,
    alike: isLoose ? (column, value) => sql`${compared?.(column) ?? column} = ${encode(value)}` : undefined,
    holdsDays: baseType === 'date',
  };
}

function takesOthersForEqual(field: Field): boolean {
  const { baseType = '', looseCollation } = columnOf(field);
  return looseCollation !== undefined || /^(citext|bpchar|inet)$/.test(baseType);
}

/** A foreign key is compared as the column that it points at is. */
function comparedAs(field: Field, target: Field): Codec['compared'] {
  const [own, theirs] = [columnOf(field), columnOf(target)];
  if (theirs.looseCollation !== own.looseCollation)
    return (column) => sql`${column} COLLATE ${raw(theirs.looseCollation ?? '"default"')}`;
  if (theirs.baseType === own.baseType || !takesOthersForEqual(target)) return undefined;
  return (column) => sql`${column}::${raw(theirs.baseType === 'bpchar' ? 'bpchar' : (theirs.type ?? ''))}`;
}
