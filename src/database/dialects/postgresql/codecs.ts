// Builds a codec for each PostgreSQL column. Parameters are sent as untyped text, so the server casts each parameter to
// the type of the column that it is compared with or assigned to.

import { StoredValue } from '../../../model/fields/stored-value.js';
import type { Field } from '../../../model/schema/description.js';
import { inRange, type Codec } from '../codec.js';
import type { Dialect } from '../dialect.js';
import { and, raw, sql, TRUE } from '../sql.js';
import { postgresColumnOf, scalarConversions, arrayConversions } from './values.js';

export const createCodecs: Dialect['codecs'] = (_query, models, targetOf) => {
  const fields = models.flatMap((model) => model.fields);
  return Promise.resolve(new Map(fields.map((field) => [field, createCodec(field, targetOf(field))])));
};

function createCodec(field: Field, target: Field | undefined): Codec {
  const { baseType = '', isReadDenied } = postgresColumnOf(field);
  const { read, decode, format } = field.list ? arrayConversions(field) : scalarConversions(field);
  const encode = (value: unknown): unknown => {
    const text = value instanceof StoredValue ? value.raw : format(value);
    // The text format of `money` depends on the server's locale, so convert through `numeric`.
    return baseType === 'money' && !field.list ? sql`${text}::numeric::money` : text;
  };
  const comparable = target && compareLikeTarget(field, target);
  const canBeNaN = /^(numeric|float)/.test(baseType);
  const isLoose = !field.list && hasLooseEquality(target ?? field);
  return {
    read: isReadDenied ? () => raw('NULL') : read,
    decode,
    encode,
    // Integers are inlined, because Prisma takes longer to bind a parameter than the server takes to parse a number.
    lookupOperands: /^int[248]$/.test(baseType)
      ? (value) => [Number.isSafeInteger(value) ? raw(String(value)) : encode(value)]
      : undefined,
    // PostgreSQL sorts NaN above every number, so it must be excluded from ranges. Infinity needs no such care.
    between: (column, from, to) => and([inRange(column, from, to, encode), canBeNaN ? sql`${column} <> 'NaN'` : TRUE]),
    listTest: (column, test, items) =>
      test === 'isEmpty'
        ? sql`cardinality(${column}) = 0`
        : sql`${column} ${raw(test === 'hasEvery' ? '@>' : '&&')} ${encode(items)}`,
    sortKey: /^(xml|json)$/.test(baseType) ? (column) => sql`${column}::text` : undefined,
    forComparison: comparable,
    mayDifferFromTarget: isLoose && target !== undefined,
    looselyEquals: isLoose ? (column, value) => sql`${comparable?.(column) ?? column} = ${encode(value)}` : undefined,
    isDateOnly: baseType === 'date',
  };
}

/** True if different texts can compare as equal in the column, for example by ignoring case or padding. */
function hasLooseEquality(field: Field): boolean {
  const { baseType = '', looseCollation } = postgresColumnOf(field);
  return looseCollation !== undefined || /^(citext|bpchar|inet)$/.test(baseType);
}

/** A foreign key must be compared with the collation and the type of the column that it references. */
function compareLikeTarget(field: Field, target: Field): Codec['forComparison'] {
  const [source, referenced] = [postgresColumnOf(field), postgresColumnOf(target)];
  if (referenced.looseCollation !== source.looseCollation)
    return (column) => sql`${column} COLLATE ${raw(referenced.looseCollation ?? '"default"')}`;
  if (referenced.baseType === source.baseType || !hasLooseEquality(target)) return undefined;
  return (column) => sql`${column}::${raw(referenced.baseType === 'bpchar' ? 'bpchar' : (referenced.type ?? ''))}`;
}
